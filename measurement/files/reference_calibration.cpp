#include "measurement/files/reference_calibration.hpp"

#include "measurement/files/number_table.hpp"
#include "measurement/files/text_file.hpp"

namespace ambilab::lab {

ReferenceCalibration parseReferenceCalibration(std::string_view text) {
    ReferenceCalibration calibration;
    std::vector<dsp::MagnitudeCurve::Point>& points = calibration.response.points;
    for (const NumberRow& row : parseNumberTable(text)) {
        requireRange(fmt::format("Line {}: The level", row.line), row.values[1], -200, 200, " dB");
        if (row.values[0] > 0)
            points.push_back({Hertz{row.values[0]}, Decibels{row.values[1]}});
    }
    if (points.back().frequency < Hertz{1000})
        throw InputError(
            "The curve ends at {:g} Hz. A calibration must reach 1 kHz, with its frequencies in Hz.",
            points.back().frequency.value);
    return calibration;
}

ReferenceCalibration readReferenceCalibration(const Path& file) {
    const std::string text = readText(file);
    ReferenceCalibration calibration = aboutFile(file, [&] { return parseReferenceCalibration(text); });
    calibration.fileName = file.filename().string();
    return calibration;
}

} // namespace ambilab::lab
