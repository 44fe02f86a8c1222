#include "measurement/core/version.hpp"

#include <QDateTime>

namespace ambilab::lab {

std::string programVersion() {
    return AMBILAB_VERSION;
}

std::string timestamp() {
    const QDateTime now = QDateTime::currentDateTime();
    return now.toOffsetFromUtc(now.offsetFromUtc()).toString(Qt::ISODate).toStdString();
}

double minutesBetween(const std::string& earlier, const std::string& later) {
    const auto parse = [](const std::string& text) {
        return QDateTime::fromString(QString::fromStdString(text), Qt::ISODate);
    };
    return static_cast<double>(parse(earlier).secsTo(parse(later))) / 60;
}

} // namespace ambilab::lab
