#include "measurement/files/osc.hpp"

#include <QtEndian>
#include <cmath>
#include <optional>

namespace ambilab::lab {

namespace {

std::string oscString(std::string_view text) {
    std::string padded(text);
    padded.resize((text.size() / 4 + 1) * 4);
    return padded;
}

/// Removes it from the front of `rest`.
std::optional<std::string_view> takeOscString(std::string_view& rest) {
    const std::string_view text = rest.substr(0, rest.find('\0'));
    const std::size_t size = (text.size() / 4 + 1) * 4;
    if (size > rest.size())
        return std::nullopt;
    rest.remove_prefix(size);
    return text;
}

std::optional<OscNumbers> parseOscMessage(std::string_view rest) {
    const auto path = takeOscString(rest);
    const auto types = takeOscString(rest);
    if (!path || !types || !types->starts_with(','))
        return std::nullopt;
    OscNumbers message{std::string(*path), {}};
    for (const char type : types->substr(1)) {
        const std::size_t size = type == 'd' ? 8 : 4;
        if ((type != 'f' && type != 'd' && type != 'i') || rest.size() < size)
            return std::nullopt;
        message.values.push_back(type == 'd'   ? qFromBigEndian<double>(rest.data())
                                 : type == 'f' ? double{qFromBigEndian<float>(rest.data())}
                                               : qFromBigEndian<qint32>(rest.data()));
        if (!std::isfinite(message.values.back()))
            return std::nullopt;
        rest.remove_prefix(size);
    }
    return message;
}

void collectOsc(std::string_view packet, int depth, std::vector<OscNumbers>& messages) {
    constexpr std::size_t bundleHead = 16;
    if (!packet.starts_with("#bundle")) {
        if (auto message = parseOscMessage(packet))
            messages.push_back(std::move(*message));
        return;
    }
    for (std::size_t at = bundleHead; at + 4 <= packet.size() && depth < 8;) {
        const std::size_t size = qFromBigEndian<quint32>(&packet[at]);
        collectOsc(packet.substr(at + 4, size), depth + 1, messages);
        at += 4 + size;
    }
}

} // namespace

std::string oscInteger(std::int32_t value) {
    std::string bytes(4, '\0');
    qToBigEndian(value, bytes.data());
    return bytes;
}

std::string oscMessage(std::string_view path, std::int32_t value) {
    return oscString(path) + oscString(",i") + oscInteger(value);
}

std::string oscMessage(std::string_view path, std::string_view text) {
    return oscString(path) + oscString(",s") + oscString(text);
}

std::vector<OscNumbers> parseOsc(std::string_view packet) {
    std::vector<OscNumbers> messages;
    collectOsc(packet, 0, messages);
    return messages;
}

} // namespace ambilab::lab
