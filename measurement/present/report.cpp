#include "measurement/present/report.hpp"

#include "measurement/files/json.hpp"
#include "measurement/files/text_file.hpp"

namespace ambilab::lab {

std::optional<double> ReportSettings::valueOf(const Limit& limit) const {
    const auto set = limits.find(limit.key);
    return set == limits.end() ? limit.usual : set->second;
}

ReportSettings parseReportSettings(std::string_view json) {
    const QJsonObject object = detail::parseObject(json);
    ReportSettings settings{object["lab_name"].toString().toStdString(),
                            object["logo"].toString().toStdString()};
    settings.compareMethods = object["compare_methods"].toBool();
    for (const QString& key : object.keys())
        if (object[key].isDouble())
            settings.limits[key.toStdString()] = object[key].toDouble();
    return settings;
}

std::string printReportSettings(const ReportSettings& settings) {
    QJsonObject object{{"lab_name", toJson(settings.labName)},
                       {"logo", toJson(settings.logo)},
                       {"compare_methods", settings.compareMethods}};
    for (const auto& [key, value] : settings.limits)
        object.insert(QString::fromStdString(key), value);
    return detail::print(object);
}

Attachment textAttachment(std::string name, std::string text) {
    return {std::move(name), [content = std::move(text)](const Path& file) { writeText(file, content); }};
}

} // namespace ambilab::lab
