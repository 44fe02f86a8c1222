#include "measurement/files/response_marks.hpp"

#include "measurement/files/ixml.hpp"

#include <QRegularExpression>
#include <QString>
#include <fmt/format.h>
#include <string>

namespace ambilab::lab {

AudioTags tagsWith(const ResponseMarks& marks) {
    const std::string note = fmt::format(
        "Impulse response: low_hz={:.1f} high_hz={:.1f} recorded_s={:.4f} per_octave_s={:.4f} usable={:d}",
        marks.band.low.value, marks.band.high.value, marks.recorded.value, marks.perOctave.value,
        marks.isSound);
    return {.ixml = ixmlWithNote(note), .comment = note};
}

std::optional<ResponseMarks> responseMarksIn(const AudioTags& tags) {
    static const QRegularExpression pattern(
        QString("Impulse response: low_hz=%1 high_hz=%1 recorded_s=%1 per_octave_s=%1 usable=([01])")
            .arg(R"((-?\d{1,6}\.\d{1,6}))"));
    const QRegularExpressionMatch match = pattern.match(QString::fromStdString(tags.ixml + tags.comment));
    const auto number = [&](int n) { return match.captured(n).toDouble(); };
    if (!match.hasMatch() || !(0 <= number(1) && number(1) < number(2)))
        return std::nullopt;
    return ResponseMarks{
        {Hertz{number(1)}, Hertz{number(2)}}, Seconds{number(3)}, Seconds{number(4)}, number(5) > 0};
}

} // namespace ambilab::lab
