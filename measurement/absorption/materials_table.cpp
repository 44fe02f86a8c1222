#include "measurement/absorption/materials_table.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/files/csv.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ambilab::lab {
namespace {

/// Room-acoustics programs need a number in each of these octaves.
constexpr Band neededOctaves{Hertz{120}, Hertz{4100}};

struct MaterialOctave {
    Hertz centre;
    double alpha = NAN;
    double uncertainty = NAN; ///< Only of a measured value.
    bool fromModel = false;
    bool isUntrusted = false;
};

/// The mean of its thirds, as ISO 11654 makes its octaves, so that these round to αp.
void takeFromThirds(const std::vector<AbsorptionBand>& thirds, Band band, MaterialOctave& octave) {
    dsp::Samples alphas;
    dsp::Samples uncertainties;
    for (const AbsorptionBand& third : thirds)
        if (band.contains(third.frequency)) {
            alphas.push_back(possibleRandomAlpha(third));
            uncertainties.push_back(third.randomUncertainty);
        }
    octave.alpha = dsp::mean(alphas);
    octave.uncertainty = dsp::mean(uncertainties);
}

std::vector<MaterialOctave> materialOctaves(const SampleResult& sample, MetresPerSecond speed) {
    const std::vector<AbsorptionBand> measured = bandsOf(sample.positions, Resolution::octave);
    std::vector<MaterialOctave> octaves;
    for (const dsp::OctaveBand& band : dsp::octaveBands({Hertz{63}, Hertz{8000}}, 1)) {
        MaterialOctave& octave = octaves.emplace_back(MaterialOctave{dsp::nominal(band.centre)});
        const auto own = std::ranges::find_if(
            measured, [&](const AbsorptionBand& b) { return band.edges.contains(b.frequency); });
        const auto has = [&](Flag flag) { return own != measured.end() && own->flags.contains(flag); };
        const bool isTrusted = own != measured.end() && own->isTrusted();
        // One construction cannot stand for positions that differ.
        const bool modelFits = sample.fit && sample.fit->misfit <= dsp::poorMisfit && !has(Flag::positions);
        if (!isTrusted && !modelFits && !neededOctaves.contains(band.centre))
            continue;
        octave.isUntrusted = !isTrusted && (!modelFits || has(Flag::gain) || has(Flag::plate));
        octave.fromModel =
            !isTrusted && sample.fit && (modelFits || has(Flag::stimulus) || has(Flag::window));
        if (octave.fromModel)
            octave.alpha = dsp::randomIncidenceAbsorption(sample.fit->construction, sample.fit->reaction,
                                                          band.edges, speed);
        else
            takeFromThirds(sample.thirds, band.edges, octave);
    }
    return octaves;
}

/// "63 125"
std::string centresWhere(const std::vector<MaterialOctave>& octaves, bool MaterialOctave::* holds) {
    std::string text;
    for (const MaterialOctave& octave : octaves)
        if (octave.*holds)
            text += fmt::format("{}{:g}", text.empty() ? "" : " ", octave.centre.value);
    return text;
}

} // namespace

Table materialsTable(const AbsorptionResult& result, MetresPerSecond speed) {
    Table table{tr("For simulation: α estimated for random incidence (Paris)"),
                {tr("α at random incidence (Paris)")},
                {},
                tr("* From the fitted construction, since the octave is not measured or not trusted. Values "
                   "in brackets cannot be trusted.")};
    for (const SampleResult& sample : result.samples) {
        std::vector<Cell>& row = table.rows.emplace_back(std::vector<Cell>{sample.name});
        for (const MaterialOctave& octave : materialOctaves(sample, speed)) {
            row.emplace_back(octave.alpha, 2);
            if (octave.fromModel)
                row.back().text += "*";
            else if (!octave.isUntrusted && std::isfinite(octave.uncertainty))
                row.back().text += fmt::format(" ± {:.2f}", octave.uncertainty);
            if (octave.isUntrusted)
                row.back().text = "(" + row.back().text + ")";
            if (table.header.size() < row.size())
                table.header.push_back(fmt::format("{:g} Hz", octave.centre.value));
        }
    }
    return table;
}

std::string materialsAsCsv(const AbsorptionResult& result, MetresPerSecond speed, bool simulated) {
    std::string text =
        "material,63,125,250,500,1000,2000,4000,8000,incidence,from_model,reaction,alpha_w,class,"
        "ratings_trusted,simulated,untrusted,alpha_w_low,alpha_w_high,uncertainty_63,uncertainty_125,"
        "uncertainty_250,uncertainty_500,uncertainty_1000,uncertainty_2000,uncertainty_4000,uncertainty_"
        "8000\n";
    for (const SampleResult& sample : result.samples) {
        std::vector<std::string> cells{csvText(sample.name)};
        const std::vector<MaterialOctave> octaves = materialOctaves(sample, speed);
        for (const MaterialOctave& octave : octaves)
            cells.push_back(Cell(octave.alpha, 3).text);
        cells.insert(cells.end(), {"random", centresWhere(octaves, &MaterialOctave::fromModel),
                                   sample.reaction ? spellingOf(*sample.reaction) : "unknown",
                                   csvNumber(sample.rating.value.weighted), likeliestClass(sample.rating),
                                   sample.rating.isTrusted ? "1" : "0", simulated ? "1" : "0",
                                   centresWhere(octaves, &MaterialOctave::isUntrusted),
                                   csvNumber(sample.rating.range.lowest.weighted),
                                   csvNumber(sample.rating.range.highest.weighted)});
        for (const MaterialOctave& octave : octaves)
            cells.push_back(Cell(octave.uncertainty, 3).text);
        text += csvLine(cells);
    }
    return text;
}

} // namespace ambilab::lab
