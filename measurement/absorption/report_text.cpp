#include "measurement/absorption/report_text.hpp"

#include "measurement/files/csv.hpp"

#include <algorithm>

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
    std::string text = "frequency_hz,alpha,uncertainty,trusted,flags,spread,reflection_re,reflection_im,"
                       "impedance_re,impedance_im,"
                       "alpha_normal,alpha_random_estimate,sample,simulated,incidence,angle,reaction\n";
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
                             sample.reaction ? spellingOf(*sample.reaction) : "unknown"});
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
    table.header.insert(table.header.end(), {tr("Trusted"), tr("Fitted layer")});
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
                tr("Values in brackets rest on bands that cannot be trusted.")};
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
        add(ratings.weighted, sample.ratingsTrusted,
            ratings.shape.empty() || !ratings.absorberClass ? "" : " " + ratings.shape);
        row.emplace_back(bracketedUnless(sample.ratingsTrusted, classText(sample)));
        add(ratings.nrc, sample.ratingsTrusted);
        add(ratings.saa, sample.ratingsTrusted);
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
    return sample.ratings.absorberClass ? std::string(1, *sample.ratings.absorberClass) : tr("none");
}

std::string reactionText(const SampleResult& sample) {
    if (!sample.reaction)
        return tr(
            "The sample's kind is not known: α is as for a dense or partitioned one, and its interval covers "
            "a fibrous one too.");
    const std::string how =
        *sample.reaction == dsp::Reaction::local
            ? tr("α is that of a locally reacting surface.")
            : tr("α is that of a layer that carries sound sideways; the fitted layer lends only "
                 "its dependence on angle.");
    return sample.description.reaction
               ? how
               : tr("The second height shows the kind: {}. {}", titleOf(*sample.reaction), how);
}

std::string ratingsText(const SampleResult& sample) {
    const dsp::Ratings& ratings = sample.ratings;
    // Below the lowest class, a shape would describe next to nothing.
    if (!ratings.absorberClass)
        return tr("αw below 0.15, NRC {:.2f}, SAA {:.2f}", ratings.nrc, ratings.saa);
    return fmt::format("αw {:.2f}{}, NRC {:.2f}, SAA {:.2f}", ratings.weighted,
                       ratings.shape.empty() ? "" : " (" + ratings.shape + ")", ratings.nrc, ratings.saa);
}

std::string fitText(const SampleResult& sample) {
    if (!sample.fit)
        return tr("too few trusted bands");
    const Metres gap = sample.fit->construction.airGap;
    return fmt::format("{:.1f} kPa·s/m², {:.0f} mm{}{}", sample.fit->construction.resistivity.value / 1000,
                       sample.fit->construction.thickness.value * 1000,
                       gap > Metres{} ? tr(", air gap {:.0f} mm", gap.value * 1000) : "",
                       sample.fit->misfit > poorMisfit ? tr(" (fits poorly)") : "");
}

} // namespace ambilab::lab
