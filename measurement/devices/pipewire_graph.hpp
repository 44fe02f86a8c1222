#pragma once

#include "dsp/core/units.hpp"

#include <QJsonArray>
#include <QJsonObject>
#include <cstdint>
#include <map>
#include <string>

namespace ambilab::lab {

/// What PipeWire does between one channel of a JACK client and the card.
struct DesktopLevel {
    std::string device;
    double gain = 1;   ///< Applied to the samples; 0 if it is muted.
    double volume = 1; ///< As the desktop shows it, with what the card's own mixer does.
    Hertz cardRate;    ///< 0 if it is not known.

    bool operator==(const DesktopLevel&) const = default;
};

/// How one process's JACK client is connected. Channels count from 0.
struct DesktopRoute {
    std::map<std::size_t, DesktopLevel> outputs;
    std::map<std::size_t, DesktopLevel> inputs;
    std::string otherPlayer; ///< Another program that is playing on the same device; empty if none is.
};

/// PipeWire's objects, as pw-dump prints them.
class PipeWireGraph {
public:
    /// Takes a whole dump, or the objects that have changed.
    void update(const QJsonArray& changed);

    [[nodiscard]] DesktopRoute routeOf(std::int64_t process) const;

private:
    [[nodiscard]] QJsonObject infoOf(const QJsonValue& id) const;
    [[nodiscard]] DesktopLevel levelAt(const QJsonValue& node, const QJsonValue& port) const;

    std::map<int, QJsonObject> infos;
};

} // namespace ambilab::lab
