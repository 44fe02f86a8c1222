#pragma once

#include "dsp/signal/signal.hpp"
#include "measurement/devices/device_info.hpp"

#include <QByteArray>
#include <QDataStream>
#include <QIODevice>
#include <cstring>

namespace ambilab::lab {

// Measurements reach PortAudio through a process of its own, ambilab-audio. When a device or a JACK server
// vanishes, PortAudio can hang for good; a new process is the one way to go on. These are the messages on
// that process's pipes.

enum class AudioMessage : quint8 {
    // To the process.
    list,
    open,   ///< DeviceRequest
    record, ///< Signal, frames
    silence,
    // From it.
    devices, ///< DeviceInfo each
    opened,
    refused,  ///< The reason
    status,   ///< The stream's callbacks, the take's fraction, the peaks
    captured, ///< Signal, dropouts
    silenced,
};

template <class T>
void transfer(QDataStream& stream, T& value);

template <class A, class B, class... Rest>
void transfer(QDataStream& stream, A& first, B& second, Rest&... rest) {
    transfer(stream, first);
    transfer(stream, second, rest...);
}

// Both ends are the same build on the same machine, so numbers go as they lie in memory.
template <class T>
void transfer(QDataStream& stream, T& value) {
    const bool reading = stream.device()->isReadable();
    if constexpr (std::is_trivially_copyable_v<T>) {
        if (reading)
            stream.readRawData(reinterpret_cast<char*>(&value), sizeof value);
        else
            stream.writeRawData(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (std::is_same_v<T, DeviceInfo>) {
        transfer(stream, value.hostApi, value.name, value.inputs, value.outputs, value.defaultRate);
    } else if constexpr (std::is_same_v<T, DeviceRequest>) {
        transfer(stream, value.hostApi, value.device, value.rate, value.outputs, value.inputs,
                 value.outputDevice);
    } else if constexpr (std::is_same_v<T, dsp::Signal>) {
        transfer(stream, value.rate, value.channels);
    } else {
        std::size_t size = value.size();
        transfer(stream, size);
        value.resize(size);
        if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
            const auto bytes = static_cast<int>(size * sizeof value[0]);
            if (reading)
                stream.readRawData(reinterpret_cast<char*>(value.data()), bytes);
            else
                stream.writeRawData(reinterpret_cast<const char*>(value.data()), bytes);
        } else {
            for (auto& element : value)
                transfer(stream, element);
        }
    }
}

/// The bytes of a message: their number, the kind, and the values.
template <class... T>
QByteArray packMessage(AudioMessage kind, T... values) {
    QByteArray bytes(sizeof(qint64), 0);
    QDataStream stream(&bytes, QIODevice::WriteOnly | QIODevice::Append);
    transfer(stream, kind);
    (transfer(stream, values), ...);
    const qint64 size = bytes.size() - qint64{sizeof size};
    std::memcpy(bytes.data(), &size, sizeof size);
    return bytes;
}

template <class T>
T unpackValue(QDataStream& stream) {
    T value{};
    transfer(stream, value);
    return value;
}

} // namespace ambilab::lab
