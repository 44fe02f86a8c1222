#include "measurement/absorption/report_text.hpp"

#include "measurement/files/csv.hpp"

#include <algorithm>
#include <fmt/ranges.h>

namespace ambilab::lab {
namespace {

/// A band's centre as people name it.
std::string nominalText(Hertz centre) {
    const double hertz = dsp::nominal(centre).value;
    return hertz < 1000 ? fmt::format("{:g} Hz", hertz) : fmt::format("{:g} kHz", hertz / 1000);
}

std::string rangesText(const std::vector<Band>& ranges) {
    std::vector<std::string> texts;
    for (const Band range : ranges)
        texts.push_back(rangeText(range));
    return listed(texts);
}

std::string bracketedUnless(bool trusted, const std::string& text) {
    return trusted ? text : "(" + text + ")";
}

} // namespace

std::string rangeText(Band range) {
    return range.high > range.low ? tr("{} to {}", nominalText(range.low), nominalText(range.high))
                                  : nominalText(range.low);
}

std::string incidenceText(const dsp::SurfaceGeometry& geometry) {
    return geometry.isOblique() ? tr("{:.0f}° incidence", geometry.incidence().value)
                                : tr("normal incidence");
}

std::string absorptionAsCsv(const AbsorptionResult& result, Resolution resolution, bool simulated) {
    std::vector<SampleBands> samples;
    for (const SampleResult& sample : result.samples)
        samples.push_back({sample.name, bandsOf(sample.positions, resolution), sample.positions.size(),
                           sample.geometry.incidence(), sample.reaction});
    return absorptionAsCsv(samples, simulated);
}

std::string absorptionAsCsv(const std::vector<SampleBands>& samples, bool simulated) {
    std::string text = "frequency_hz,alpha,uncertainty,trusted,flags,spread,reflection_re,reflection_im,"
                       "impedance_re,impedance_im,"
                       "alpha_normal,alpha_random_estimate,sample,simulated,incidence,angle,reaction,alpha_"
                       "random_uncertainty,alpha_s_estimate,alpha_s_uncertainty,reflection_uncertainty,"
                       "impedance_uncertainty\n";
    for (const SampleBands& sample : samples)
        for (const AbsorptionBand& band : sample.bands) {
            std::string flags;
            for (const Flag flag : band.flags)
                flags += (flags.empty() ? "" : " ") + spellingOf(flag);
            const Complex impedance = 1.0 / band.admittance;
            text += csvLine({csvNumber(band.frequency.value),
                             csvNumber(band.alpha),
                             csvNumber(band.uncertainty),
                             band.isTrusted() ? "1" : "0",
                             flags,
                             sample.positions > 1 ? csvNumber(band.spread) : "",
                             csvNumber(band.reflection.real()),
                             csvNumber(band.reflection.imag()),
                             csvNumber(impedance.real()),
                             csvNumber(impedance.imag()),
                             csvNumber(band.normalAlpha),
                             csvNumber(band.randomAlpha),
                             csvText(sample.name),
                             simulated ? "1" : "0",
                             sample.incidence > Degrees{} ? "oblique" : "normal",
                             csvNumber(sample.incidence.value),
                             sample.reaction ? spellingOf(*sample.reaction) : "unknown",
                             csvNumber(band.randomUncertainty),
                             csvNumber(band.sabineAlpha),
                             csvNumber(band.sabineUncertainty()),
                             csvNumber(band.reflectionUncertainty),
                             csvNumber(2 * band.reflectionUncertainty / std::norm(1.0 - band.reflection))});
        }
    return text;
}

Table octaveTable(const AbsorptionResult& result) {
    const dsp::SurfaceGeometry& first = result.samples.front().geometry;
    const bool atOneAngle = std::ranges::all_of(result.samples, [&](const SampleResult& sample) {
        return incidenceText(sample.geometry) == incidenceText(first);
    });
    Table table{atOneAngle ? tr("α at {}, in octaves", incidenceText(first))
                           : tr("α at oblique incidence, in octaves"),
                {atOneAngle ? tr("α at {}", incidenceText(first)) : tr("α at oblique incidence")},
                {},
                tr("Values in brackets cannot be trusted. An octave is trusted only if all its thirds are.")};
    for (const SampleResult& sample : result.samples) {
        std::vector<Cell>& row = table.rows.emplace_back(std::vector<Cell>{
            atOneAngle ? sample.name : sample.name + ", " + incidenceText(sample.geometry)});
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
    table.header.insert(table.header.end(), {tr("Trusted"), tr("Fitted construction")});
    for (std::size_t s = 0; s < table.rows.size(); ++s)
        table.rows[s].insert(table.rows[s].end(),
                             {trustedText(result.samples[s].thirds), fitText(result.samples[s].fit)});
    return table;
}

Table ratingsTable(const AbsorptionResult& result) {
    Table table{tr("Ratings, from the estimate of αs"),
                {tr("From αs, estimated"), "αp 250", "αp 500", "αp 1k", "αp 2k", "αp 4k", "αw", tr("Class"),
                 "NRC", "SAA"},
                {},
                tr("Values in round brackets rely on bands that cannot be trusted. Square brackets hold the "
                   "range that the uncertainty allows.")};
    for (const SampleResult& sample : result.samples) {
        const dsp::Ratings& ratings = sample.rating.value;
        const std::vector<AbsorptionBand> octaves = bandsOf(sample.positions, Resolution::octave);
        std::vector<Cell>& row = table.rows.emplace_back(std::vector<Cell>{sample.name});
        const auto add = [&](double value, bool trusted, const std::string& suffix = {}) {
            row.emplace_back(value, 2);
            if (!trusted || !suffix.empty())
                row.back() = bracketedUnless(trusted, row.back().text + suffix);
        };
        for (std::size_t n = 0; n < ratings.practical.size(); ++n)
            add(ratings.practical[n], octaves.at(n + 1).isTrusted());
        const auto addRating = [&](double dsp::Ratings::* rating, const std::string& shape = {}) {
            const std::string span = spanText(sample.rating, rating);
            add(ratings.*rating, sample.rating.isTrusted,
                span.empty() ? shape : fmt::format("{} [{}]", shape, span));
        };
        addRating(&dsp::Ratings::weighted,
                  ratings.shape.empty() || !ratings.absorberClass ? "" : " " + ratings.shape);
        row.emplace_back(bracketedUnless(sample.rating.isTrusted, classText(sample.rating)));
        addRating(&dsp::Ratings::nrc);
        addRating(&dsp::Ratings::saa);
    }
    return table;
}

std::string trustedText(std::span<const AbsorptionBand> thirds) {
    const std::vector<Band> ranges = runsOf(thirds, &AbsorptionBand::isTrusted);
    return ranges.empty() ? tr("no band") : rangesText(ranges);
}

std::string untrustedText(std::span<const AbsorptionBand> thirds) {
    std::string text;
    for (const Name<Flag>& flag : namesOf(Flag{})) {
        const std::vector<Band> ranges = runsOf(thirds, [&](const AbsorptionBand& band) {
            return !band.isTrusted() && band.flags.contains(flag.value);
        });
        if (!ranges.empty() && flag.value != Flag::negative)
            text +=
                fmt::format("{}{}: {}.", text.empty() ? "" : " ", rangesText(ranges), titleOf(flag.value));
    }
    return text;
}

std::string reactionName(const SampleResult& sample) {
    if (!sample.reaction)
        return tr("reaction not known");
    return *sample.reaction == dsp::Reaction::local ? tr("locally reacting") : tr("extended reaction");
}

std::string reactionText(const SampleResult& sample) {
    if (!sample.reaction)
        return tr("The sample's reaction is not known. α is evaluated for local reaction, and its "
                  "uncertainty also covers extended reaction.");
    std::string text =
        *sample.reaction == dsp::Reaction::local
            ? tr("α is that of a locally reacting surface.")
            : tr("α is evaluated for extended reaction. Its value is measured, and the fitted construction "
                 "only describes how the admittance changes with the angle of incidence.");
    if (sample.description.reaction != sample.reaction)
        text = tr("The construction was found from the takes. {}", text);
    if (!sample.question.empty())
        text += tr(" Another construction fits equally well, and the uncertainty covers it. To reduce the "
                   "uncertainty, answer this in the sample's description: {}",
                   sample.question);
    return text;
}

} // namespace ambilab::lab
