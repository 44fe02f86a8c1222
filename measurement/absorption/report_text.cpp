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

/// "0.55 to 0.65"; empty if the two are the same.
std::string spanText(double lowest, double highest) {
    return lowest < highest ? tr("{:.2f} to {:.2f}", lowest, highest) : std::string();
}

/// "0.60 (0.55 to 0.65)"
std::string withSpan(const SampleResult& sample, double dsp::Ratings::* rating,
                     const std::string& shape = {}) {
    const std::string span = spanText(sample.ratingRange.lowest.*rating, sample.ratingRange.highest.*rating);
    const std::string remark = shape + (shape.empty() || span.empty() ? "" : "; ") + span;
    return fmt::format("{:.2f}{}", sample.ratings.*rating, remark.empty() ? "" : " (" + remark + ")");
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
    std::string text = "frequency_hz,alpha,uncertainty,trusted,flags,spread,reflection_re,reflection_im,"
                       "impedance_re,impedance_im,"
                       "alpha_normal,alpha_random_estimate,sample,simulated,incidence,angle,reaction,alpha_"
                       "random_uncertainty\n";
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
                             simulated ? "1" : "0", sample.geometry.isOblique() ? "oblique" : "normal",
                             csvNumber(sample.geometry.incidence().value),
                             sample.reaction ? spellingOf(*sample.reaction) : "unknown",
                             csvNumber(band.randomUncertainty)});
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
                             {trustedText(result.samples[s]), fitText(result.samples[s])});
    return table;
}

Table ratingsTable(const AbsorptionResult& result) {
    Table table{tr("Ratings, estimated for random incidence"),
                {tr("Random incidence, estimated"), "αp 250", "αp 500", "αp 1k", "αp 2k", "αp 4k", "αw",
                 tr("Class"), "NRC", "SAA"},
                {},
                tr("Values in round brackets rest on bands that cannot be trusted. Square brackets hold the "
                   "range that the uncertainty allows.")};
    for (const SampleResult& sample : result.samples) {
        const dsp::Ratings& ratings = sample.ratings;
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
            const std::string span =
                spanText(sample.ratingRange.lowest.*rating, sample.ratingRange.highest.*rating);
            add(ratings.*rating, sample.ratingsTrusted, shape + (span.empty() ? "" : " [" + span + "]"));
        };
        addRating(&dsp::Ratings::weighted,
                  ratings.shape.empty() || !ratings.absorberClass ? "" : " " + ratings.shape);
        row.emplace_back(bracketedUnless(sample.ratingsTrusted, classText(sample)));
        addRating(&dsp::Ratings::nrc);
        addRating(&dsp::Ratings::saa);
    }
    return table;
}

std::string trustedText(const SampleResult& sample) {
    const std::vector<Band> ranges = runsOf(sample.thirds, &AbsorptionBand::isTrusted);
    return ranges.empty() ? tr("no band") : rangesText(ranges);
}

std::string untrustedText(const SampleResult& sample) {
    std::string text;
    for (const Name<Flag>& flag : namesOf(Flag{})) {
        const std::vector<Band> ranges = runsOf(sample.thirds, [&](const AbsorptionBand& band) {
            return !band.isTrusted() && band.flags.contains(flag.value);
        });
        if (!ranges.empty() && flag.value != Flag::negative)
            text +=
                fmt::format("{}{}: {}.", text.empty() ? "" : " ", rangesText(ranges), titleOf(flag.value));
    }
    return text;
}

std::string classText(const SampleResult& sample) {
    const char best = sample.ratingRange.highest.absorberClass.value_or('F');
    const char worst = sample.ratingRange.lowest.absorberClass.value_or('F');
    const auto nameOf = [](char letter) { return letter == 'F' ? tr("none") : std::string(1, letter); };
    if (best == worst)
        return nameOf(best);
    return worst == best + 1 ? tr("{} or {}", nameOf(best), nameOf(worst))
                             : tr("{} to {}", nameOf(best), nameOf(worst));
}

std::string likeliestClass(const SampleResult& sample) {
    return sample.ratings.absorberClass ? std::string(1, *sample.ratings.absorberClass) : std::string();
}

std::string reactionName(const SampleResult& sample) {
    if (!sample.reaction)
        return tr("reaction not known");
    return *sample.reaction == dsp::Reaction::local ? tr("locally reacting") : tr("extended reaction");
}

std::string reactionText(const SampleResult& sample) {
    if (!sample.reaction)
        return tr("The sample's reaction is not known: α is as for local reaction, and its uncertainty "
                  "covers extended reaction too.");
    std::string text = *sample.reaction == dsp::Reaction::local
                           ? tr("α is that of a locally reacting surface.")
                           : tr("α is that of a surface with extended reaction; the fitted construction "
                                "gives only its dependence on angle.");
    if (sample.description.reaction != sample.reaction)
        text = tr("The construction was found from the takes. {}", text);
    if (!sample.question.empty())
        text += tr(" Another construction fits as well, and the uncertainty covers it. Describe the sample "
                   "to narrow that: {}",
                   sample.question);
    return text;
}

std::string ratingsText(const SampleResult& sample) {
    const std::string others =
        tr("NRC {}, SAA {}", withSpan(sample, &dsp::Ratings::nrc), withSpan(sample, &dsp::Ratings::saa));
    if (!sample.ratingRange.highest.absorberClass)
        return tr("αw below 0.15, {}", others);
    // Below the lowest class, a shape would describe next to nothing.
    return tr(
        "αw {}, {}",
        withSpan(sample, &dsp::Ratings::weighted, sample.ratings.absorberClass ? sample.ratings.shape : ""),
        others);
}

std::string fitText(const SampleResult& sample) {
    if (!sample.fit)
        return tr("too few trusted bands");
    const dsp::Construction& found = sample.fit->construction;
    std::vector<std::string> parts;
    if (found.facing)
        parts.push_back(tr("a facing of {:.2f} kg/m² and {:.0f} Pa·s/m", found.facing->mass.value,
                           found.facing->resistance.value));
    if (found.thickness > Metres{})
        parts.push_back(fmt::format("{:.1f} kPa·s/m², {:.0f} mm", found.resistivity.value / 1000,
                                    found.thickness.value * 1000));
    if (found.airGap > Metres{})
        parts.insert(found.gapIsInFront ? parts.end() - 1 : parts.end(),
                     tr("air gap {:.0f} mm", found.airGap.value * 1000));
    return fmt::format("{}{}", fmt::join(parts, ", "),
                       sample.fit->misfit > dsp::poorMisfit ? tr(" (fits poorly)") : "");
}

} // namespace ambilab::lab
