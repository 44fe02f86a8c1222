#include "measurement/devices/pipewire_graph.hpp"

#include <set>

namespace ambilab::lab {

namespace {

QJsonValue propertyOf(const QJsonObject& info, const char* key) {
    return info["props"].toObject().value(key);
}

/// A node's volumes and mutes; empty for one that has none, such as a JACK client.
QJsonObject volumesOf(const QJsonObject& node) {
    for (const QJsonValue props : node["params"]["Props"].toArray())
        if (props.toObject().contains("channelVolumes"))
            return props.toObject();
    return {};
}

std::string firstNameOf(const QJsonObject& node, std::initializer_list<const char*> keys) {
    for (const char* key : keys)
        if (const QString name = propertyOf(node, key).toString(); !name.isEmpty())
            return name.toStdString();
    return "PipeWire";
}

} // namespace

void PipeWireGraph::update(const QJsonArray& changed) {
    for (const QJsonValue object : changed)
        if (object["info"].isObject())
            infos[object["id"].toInt()] = object["info"].toObject();
        else
            infos.erase(object["id"].toInt());
}

QJsonObject PipeWireGraph::infoOf(const QJsonValue& id) const {
    const auto found = infos.find(id.toInt(-1));
    return found == infos.end() ? QJsonObject() : found->second;
}

DesktopLevel PipeWireGraph::levelAt(const QJsonValue& node, const QJsonValue& port) const {
    const QJsonObject info = infoOf(node);
    const QJsonObject volumes = volumesOf(info);
    const int channel = propertyOf(infoOf(port), "port.id").toInt();
    const auto gainBy = [&](const char* perChannel, const char* mute) {
        return volumes[mute].toBool()
                   ? 0
                   : volumes["volume"].toDouble(1) * volumes[perChannel][channel].toDouble(1);
    };
    const double volume = gainBy("channelVolumes", "mute");
    // A card with routes has a mixer of its own, and leaves only the rest of its volume to PipeWire.
    const bool hasMixer = propertyOf(info, "device.routes").toInt() > 0;
    return {
        firstNameOf(info, {"node.description", "node.name"}),
        hasMixer && volume > 0 ? gainBy("softVolumes", "softMute") : volume, volume,
        Hertz{propertyOf(info, "device.api") == "alsa" ? info["params"]["Format"][0]["rate"].toDouble() : 0}};
}

DesktopRoute PipeWireGraph::routeOf(std::int64_t process) const {
    const auto isOurs = [&](const QJsonValue& node) {
        return propertyOf(infoOf(propertyOf(infoOf(node), "client.id")), "application.process.id")
                   .toInteger() == process;
    };
    // PortAudio calls its ports out_0, in_0 and so on.
    const auto channelOf = [&](const QJsonValue& port) {
        return propertyOf(infoOf(port), "port.name").toString().section('_', -1).toUInt();
    };
    DesktopRoute route;
    std::set<int> played;
    for (const auto& [id, link] : infos) {
        if (isOurs(link["output-node-id"])) {
            route.outputs[channelOf(link["output-port-id"])] =
                levelAt(link["input-node-id"], link["input-port-id"]);
            played.insert(link["input-node-id"].toInt());
        }
        if (isOurs(link["input-node-id"]))
            route.inputs[channelOf(link["input-port-id"])] =
                levelAt(link["output-node-id"], link["output-port-id"]);
    }
    for (const auto& [id, link] : infos)
        if (const QJsonObject source = infoOf(link["output-node-id"]);
            played.contains(link["input-node-id"].toInt(-1)) && !isOurs(link["output-node-id"]) &&
            source["state"] == "running" && !volumesOf(source).value("mute").toBool())
            route.otherPlayer = firstNameOf(source, {"application.name", "node.description", "node.name"});
    return route;
}

} // namespace ambilab::lab
