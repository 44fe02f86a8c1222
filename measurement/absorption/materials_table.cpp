#include "measurement/absorption/materials_table.hpp"

#include "measurement/absorption/report_text.hpp"
#include "measurement/files/csv.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ambilab::lab {
namespace {

struct MaterialOctave {
    Hertz centre;
    double alpha = NAN;
    bool fromModel = false;
};

double randomAlphaOf(const dsp::ConstructionFit& fit, Band band, MetresPerSecond speed) {
    constexpr int points = 32;
    double sum = 0;
    for (int n = 0; n < points; ++n) {
        const dsp::ConstructionAtFrequency layer(
            fit.construction, band.low * std::pow(band.high / band.low, (n + 0.5) / points), speed);
        // Miki's formulas make a thin layer give off a little sound in the deep bass, where it absorbs none.
        sum += std::max(fit.reaction == dsp::Reaction::extended
                            ? dsp::randomIncidenceAbsorption(layer)
                            : dsp::randomIncidenceAbsorption(layer.admittance()),
                        0.0);
    }
    return sum / points;
}

/// As ISO 11654 makes its octaves, so that these round to αp.
double meanOfThirds(const std::vector<AbsorptionBand>& thirds, Band octave) {
    double sum = 0;
    double count = 0;
    for (const AbsorptionBand& third : thirds)
        if (octave.contains(third.frequency)) {
            sum += third.randomAlpha;
            ++count;
        }
    return sum / count;
}

std::vector<MaterialOctave> materialOctaves(const SampleResult& sample, MetresPerSecond speed) {
    const std::vector<AbsorptionBand> measured = bandsOf(sample.positions, Resolution::octave);
    std::vector<MaterialOctave> octaves;
    for (const dsp::OctaveBand& band : dsp::octaveBands({Hertz{63}, Hertz{8000}}, 1)) {
        MaterialOctave& octave = octaves.emplace_back(MaterialOctave{dsp::nominal(band.centre)});
        const auto own = std::ranges::find_if(
            measured, [&](const AbsorptionBand& b) { return band.edges.contains(b.frequency); });
        if (own != measured.end() && own->isTrusted())
            octave.alpha = meanOfThirds(sample.thirds, band.edges);
        else if (sample.fit && sample.fit->misfit <= poorMisfit)
            octave = {octave.centre, randomAlphaOf(*sample.fit, band.edges, speed), true};
    }
    return octaves;
}

} // namespace

Table materialsTable(const AbsorptionResult& result, MetresPerSecond speed) {
    Table table{
        tr("Materials: α estimated for random incidence"),
        {tr("α at random incidence, estimated")},
        {},
        tr("* From the fitted layer, since the octave is not measured or not trusted. An empty cell has no "
           "layer that fits.")};
    for (const SampleResult& sample : result.samples) {
        std::vector<Cell>& row = table.rows.emplace_back(std::vector<Cell>{sample.name});
        for (const MaterialOctave& octave : materialOctaves(sample, speed)) {
            row.emplace_back(octave.alpha, 2);
            if (octave.fromModel)
                row.back().text += "*";
            if (table.header.size() < row.size())
                table.header.push_back(fmt::format("{:g} Hz", octave.centre.value));
        }
    }
    return table;
}

std::string materialsAsCsv(const AbsorptionResult& result, MetresPerSecond speed, bool simulated) {
    std::string text =
        "material,63,125,250,500,1000,2000,4000,8000,incidence,from_model,reaction,alpha_w,class,"
        "ratings_trusted,simulated\n";
    for (const SampleResult& sample : result.samples) {
        std::vector<std::string> cells{csvText(sample.name)};
        std::string fromModel;
        for (const MaterialOctave& octave : materialOctaves(sample, speed)) {
            cells.push_back(Cell(octave.alpha, 3).text);
            if (octave.fromModel)
                fromModel += fmt::format("{}{:g}", fromModel.empty() ? "" : " ", octave.centre.value);
        }
        cells.insert(cells.end(),
                     {"random", fromModel, sample.reaction ? spellingOf(*sample.reaction) : "unknown",
                      csvNumber(sample.ratings.weighted),
                      sample.ratings.absorberClass ? classText(sample) : "",
                      sample.ratingsTrusted ? "1" : "0", simulated ? "1" : "0"});
        text += csvLine(cells);
    }
    return text;
}

} // namespace ambilab::lab
