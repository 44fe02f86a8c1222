#include "measurement/absorption/report_text.hpp"

#include "measurement/files/csv.hpp"

namespace ambilab::lab {
namespace {

/// A band's centre as people name it.
std::string nominalText(Hertz centre) {
    const double hertz = dsp::nominal(centre).value;
    return hertz < 1000 ? fmt::format("{:g} Hz", hertz) : fmt::format("{:g} kHz", hertz / 1000);
}

std::string rangeText(Band range) {
    return range.high > range.low ? tr("{} to {}", nominalText(range.low), nominalText(range.high))
                                  : nominalText(range.low);
}

} // namespace

std::string absorptionAsCsv(const AbsorptionResult& result, Resolution resolution, bool simulated) {
    std::string text = "frequency_hz,alpha,uncertainty,trusted,flags,spread,reflection_re,reflection_im,"
                       "impedance_re,impedance_im,"
                       "alpha_normal,alpha_random_estimate,sample,simulated\n";
    for (const SampleResult& sample : result.samples)
        for (const AbsorptionBand& band : bandsOf(sample.positions, resolution)) {
            std::string flags;
            for (const Flag flag : band.flags)
                flags += (flags.empty() ? "" : " ") + spellingOf(flag);
            const Complex impedance = 1.0 / band.admittance;
            text += csvLine({csvNumber(band.frequency.value), csvNumber(band.alpha),
                             csvNumber(band.uncertainty), band.isTrusted() ? "1" : "0", flags,
                             sample.positions.size() > 1 ? csvNumber(band.spread) : "",
                             csvNumber(band.reflection.real()), csvNumber(band.reflection.imag()),
                             csvNumber(impedance.real()), csvNumber(impedance.imag()),
                             csvNumber(band.normalAlpha), csvNumber(band.randomAlpha), csvText(sample.name),
                             simulated ? "1" : "0"});
        }
    return text;
}

Table octaveTable(const AbsorptionResult& result) {
    Table table{tr("Absorption coefficient α in octaves"),
                {tr("Sample")},
                {},
                tr("Values in brackets cannot be trusted.")};
    for (const SampleResult& sample : result.samples) {
        std::vector<Cell>& row = table.rows.emplace_back(std::vector<Cell>{sample.name});
        for (const AbsorptionBand& band : bandsOf(sample.positions, Resolution::octave)) {
            row.emplace_back(band.alpha, 2);
            if (!band.isTrusted())
                row.back().text = "(" + row.back().text + ")";
            if (table.header.size() < row.size())
                table.header.push_back(fmt::format("{:g} Hz", dsp::nominal(band.frequency).value));
        }
    }
    return table;
}

Table samplesTable(const AbsorptionResult& result) {
    Table table = octaveTable(result);
    table.header.insert(table.header.end(), {tr("Random incidence, estimated"), tr("Fitted layer")});
    for (std::size_t s = 0; s < table.rows.size(); ++s) {
        const SampleResult& sample = result.samples[s];
        table.rows[s].emplace_back(sample.ratingsTrusted ? ratingsText(sample)
                                                         : "(" + ratingsText(sample) + ")");
        table.rows[s].emplace_back(fitText(sample));
    }
    return table;
}

std::string trustedText(const SampleResult& sample) {
    const std::optional<Band> range = trustedRange(sample.thirds);
    return range ? rangeText(*range) : tr("no band");
}

std::string untrustedText(const SampleResult& sample) {
    std::string text;
    for (const Name<Flag>& flag : namesOf(Flag{})) {
        std::optional<Band> range;
        for (const AbsorptionBand& band : sample.thirds)
            if (band.flags.contains(flag.value))
                range = Band{range ? range->low : band.frequency, band.frequency};
        if (range)
            text += fmt::format("{}{}: {}.", text.empty() ? "" : " ", rangeText(*range), titleOf(flag.value));
    }
    return text;
}

std::string ratingsText(const SampleResult& sample) {
    const dsp::Ratings& ratings = sample.ratings;
    return fmt::format("αw {:.2f}{}, NRC {:.2f}, SAA {:.2f}", ratings.weighted,
                       ratings.shape.empty() ? "" : " (" + ratings.shape + ")", ratings.nrc, ratings.saa);
}

std::string fitText(const SampleResult& sample) {
    if (!sample.fit)
        return tr("too few trusted bands");
    constexpr double poorMisfit = 0.06;
    return fmt::format("{:.1f} kPa·s/m², {:.0f} mm{}", sample.fit->layer.resistivity.value / 1000,
                       sample.fit->layer.thickness.value * 1000,
                       sample.fit->misfit > poorMisfit ? tr(" (fits poorly)") : "");
}

} // namespace ambilab::lab
