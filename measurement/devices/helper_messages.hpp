#pragma once

#include "dsp/signal/signal.hpp"
#include "measurement/devices/device_info.hpp"

#include <QByteArray>
#include <QDataStream>
#include <QIODevice>
#include <cstring>
#include <tuple>

namespace ambilab::lab {

// ambilab reaches PortAudio through a process of its own, ambilab-audio. When a device or a JACK server
// vanishes, PortAudio can hang for good; a new process is the one way to go on. These are the messages on
// that process's pipes. Each service has its own requests, and all share the replies.

enum class HelperReply : quint8 {
    done,    ///< The request's results
    refused, ///< The reason
    silenced,
    news, ///< Unasked, while a stream is open: its callbacks so far, then the service's own values
};

/// A structure that holds more than plain numbers lists its members in a specialisation of this.
template <class T>
struct Members;

template <>
struct Members<DeviceInfo> {
    static auto of(DeviceInfo& v) {
        return std::tie(v.hostApi, v.name, v.inputs, v.outputs, v.defaultRate, v.route, v.busy, v.problem);
    }
};
template <>
struct Members<DeviceRequest> {
    static auto of(DeviceRequest& v) {
        return std::tie(v.hostApi, v.device, v.rate, v.outputs, v.inputs, v.outputDevice, v.buffer,
                        v.otherInputs);
    }
};
template <>
struct Members<StreamFacts> {
    static auto of(StreamFacts& v) { return std::tie(v.device, v.inputs, v.mixingDevice, v.pipeWireProcess); }
};
template <>
struct Members<dsp::Signal> {
    static auto of(dsp::Signal& v) { return std::tie(v.rate, v.channels); }
};

/// Reads or writes, as the stream is opened. Both ends are the same build on the same machine, so numbers go
/// as they lie in memory.
template <class T>
void transfer(QDataStream& stream, T& value) {
    const auto raw = [&stream](void* data, std::size_t bytes) {
        if (stream.device()->isReadable())
            stream.readRawData(static_cast<char*>(data), static_cast<int>(bytes));
        else
            stream.writeRawData(static_cast<const char*>(data), static_cast<int>(bytes));
    };
    if constexpr (std::is_trivially_copyable_v<T>) {
        raw(&value, sizeof value);
    } else if constexpr (requires { value.resize(0); }) {
        std::size_t size = value.size();
        transfer(stream, size);
        value.resize(size);
        if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
            raw(value.data(), size * sizeof(typename T::value_type));
        } else {
            for (auto& element : value)
                transfer(stream, element);
        }
    } else {
        std::apply([&stream](auto&... members) { (transfer(stream, members), ...); }, Members<T>::of(value));
    }
}

/// The bytes of a message: their number, the kind, and the values.
template <class Kind, class... T>
QByteArray packMessage(Kind kind, T... values) {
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
