#include "measurement/loudspeakers/adjust.hpp"

#include "dsp/calibration/encoders.hpp"
#include "dsp/calibration/equalisation.hpp"
#include "dsp/calibration/fitted_array.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/filter/convolver.hpp"
#include "dsp/filter/fir_design.hpp"
#include "measurement/calibration/design/session_encoder.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/loudspeakers/layout_file.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

constexpr auto inversesName = "inverse-filters.wav";

/// A calibrated array hears as the ideal one does through its least-squares filters, made flat from the
/// front.
dsp::MicrophoneColour colourOfArray(const Session& session) {
    const MetresPerSecond speed = speedOfSound(session.temperature());
    const dsp::FrequencyGrid coarse{session.rate, 2 * dsp::defaultTaps(session.rate)};
    dsp::SpectrumMatrix encoder =
        dsp::ArrayTheory(session.microphone, 1, Decibels{30}, speed, coarse).leastSquares();
    const dsp::FittedArray idealCapsules(session.microphone, dsp::Samples(session.microphone.size(), 1.0),
                                         speed, coarse);
    dsp::removeColour(encoder, dsp::encodedColour(encoder, idealCapsules, {{dsp::front}, {1}}),
                      dsp::defaultPassBandAt(session.rate), dsp::Phase::linear);
    return [=](dsp::Direction direction, const dsp::FrequencyGrid& grid) {
        return dsp::regridded(encoder * idealCapsules.response(std::span(&direction, 1)), grid);
    };
}

void requireAllSounding(std::span<const dsp::Signal> responses, const dsp::Layout& layout) {
    for (std::size_t n = 0; n < responses.size(); ++n)
        if (const dsp::Samples power = summedPower(responses[n]);
            !(dsp::peakOf(power) > 1e3 * dsp::median(power)))
            throw InputError("Loudspeaker {} ({}) is silent, or drowned in noise. Check its cable and its "
                             "output, and measure again.",
                             n + 1, layout.loudspeakers[n].name);
}

dsp::HeardLayout hearTake(const CheckedSession& checked, const Take& take, const dsp::FilterMatrix& encoder) {
    const dsp::Layout& layout = loudspeakerSettings(checked.session).layout;
    if (take.repeats != layout.size())
        throw InputError("\"{}\" has {} loudspeakers, but the layout has {}. Measure again.", take.name,
                         take.repeats, layout.size());
    const TakeAnalysis& analysis = *checked.analyses.at(take.number);
    const Hertz rate = analysis.whole.rate;
    // Each response is looked for around the one that was found, well clear of the next sweep's harmonics.
    const std::size_t latency = framesIn(analysis.main().latency, rate) % analysis.period;
    const std::size_t reach = framesIn(milliseconds(50), rate);
    std::vector<dsp::Signal> responses;
    for (std::size_t n = 0; n < layout.size(); ++n)
        responses.push_back(dsp::filtered(
            excerpt(analysis.whole, static_cast<std::ptrdiff_t>(n * analysis.period + latency - reach),
                    3 * reach),
            encoder));
    requireAllSounding(responses, layout);
    return dsp::hearLoudspeakers(responses, analysis.band, colourOfArray(checked.session));
}

dsp::HeardLayout hearImported(const CheckedSession& checked) {
    std::vector<dsp::Signal> responses;
    for (const Take& take : checked.session.takes)
        responses.push_back(checked.analyses.at(take.number)->whole);
    requireAllSounding(responses, loudspeakerSettings(checked.session).layout);
    return dsp::hearLoudspeakers(responses, {Hertz{20}, checked.session.rate / 2});
}

Adjustment adjustmentOf(dsp::HeardLayout heard, dsp::Layout layout, dsp::Inversion method,
                        MetresPerSecond speed) {
    Adjustment adjustment{{}, std::move(heard)};
    adjustment.inverses = dsp::inverseFilters(adjustment.before, method);
    dsp::Samples offsets;
    for (std::size_t n = 0; n < layout.size(); ++n)
        offsets.push_back(layout.loudspeakers[n].distance.value -
                          adjustment.before.loudspeakers[n].delay.value * speed.value);
    for (std::size_t n = 0; n < layout.size(); ++n) {
        const dsp::HeardLoudspeaker& one = adjustment.before.loudspeakers[n];
        layout.loudspeakers[n].direction = one.direction;
        layout.loudspeakers[n].distance =
            Metres{std::max(dsp::mean(offsets), 0.5) + one.delay.value * speed.value};
        if (one.inverted)
            adjustment.findings.push_back(warning(
                codes::invertedPolarity,
                "Loudspeaker {} ({}) has inverted polarity relative to the others. Its filter corrects that.",
                n + 1, layout.loudspeakers[n].name));
    }
    adjustment.found = std::move(layout);
    return adjustment;
}

} // namespace

Adjustment adjustLoudspeakers(const CheckedSession& checked) {
    const Session& session = checked.session;
    const Take* take = session.takeFor("loudspeakers");
    if (take == nullptr && !session.imported)
        throw InputError("The loudspeakers have not been measured yet.");
    Findings findings = checked.findings;
    const dsp::FilterMatrix encoder = session.imported ? dsp::FilterMatrix{} : encoderOf(checked, findings);
    const dsp::Layout& meant = loudspeakerSettings(session).layout;
    Adjustment adjustment =
        adjustmentOf(take == nullptr ? hearImported(checked) : hearTake(checked, *take, encoder), meant,
                     loudspeakerSettings(session).inversion, speedOfSound(session.temperature()));
    for (std::size_t n = 0; n < meant.size() && !session.imported; ++n)
        if (const Degrees off =
                angleBetween(meant.loudspeakers[n].direction, adjustment.found.loudspeakers[n].direction);
            off > Degrees{25})
            findings.push_back(
                warning(codes::wrongDirection,
                        "Loudspeaker {} ({}) was measured {:.0f}° away from its direction in the layout. The "
                        "decoder uses the measured direction. If the loudspeaker stands where the layout "
                        "says, the microphone is misaligned.",
                        n + 1, meant.loudspeakers[n].name, off.value));
    adjustment.findings.insert(adjustment.findings.begin(), findings.begin(), findings.end());
    // A check that is older than the take says nothing about its filters.
    if (const Take* again = session.takeFor("adjusted");
        take != nullptr && again != nullptr && again->number > take->number)
        adjustment.after = hearTake(checked, *again, encoder);
    return adjustment;
}

Table adjustmentTable(const Adjustment& adjustment) {
    Table table{tr("The loudspeakers as found"),
                {tr("Loudspeaker"), tr("Azimuth (°)"), tr("Elevation (°)"), tr("Extra distance (cm)"),
                 tr("Level re the weakest (dB)"), tr("Polarity")}};
    const Metres nearest =
        std::ranges::min(adjustment.found.loudspeakers, {}, &dsp::Loudspeaker::distance).distance;
    for (std::size_t n = 0; n < adjustment.found.size(); ++n) {
        const dsp::Loudspeaker& one = adjustment.found.loudspeakers[n];
        const dsp::HeardLoudspeaker& heard = adjustment.before.loudspeakers[n];
        table.rows.push_back({one.name,
                              {one.direction.azimuth.value, 1},
                              {one.direction.elevation.value, 1},
                              {(one.distance - nearest).value * 100, 1},
                              {heard.level.value, 1},
                              heard.inverted ? tr("inverted") : tr("normal")});
    }
    return table;
}

void writeAdjustedDecoder(const Path& folder, const Adjustment& adjustment, const dsp::Shelf& shelf) {
    requireNoErrors(adjustment.findings);
    const dsp::FilterMatrix& inverses = adjustment.inverses;
    dsp::Signal each{inverses.rate(), {}};
    for (std::size_t n = 0; n < inverses.outputs(); ++n)
        each.channels.emplace_back(inverses.filter(n, n).begin(), inverses.filter(n, n).end());
    fillFolder(folder, [&](const Path& place) {
        writeText(place / adjustedLayoutName, layoutAsCsv(adjustment.found));
        writeAudio(place / inversesName, each);
        writePackedMatrix(place / "matrix.wav",
                          dsp::Decoder(adjustment.found, inverses).filters(shelf, inverses.rate(), {}));
    });
}

dsp::Decoder readAdjustedDecoder(const Path& folder) {
    const std::string text = readText(folder / adjustedLayoutName);
    dsp::Layout layout = aboutFile(folder / adjustedLayoutName, [&] { return parseLayout(text); });
    layout.name = filtersName(folder);
    const dsp::Signal each = readAudio(folder / inversesName);
    return aboutFile(folder / inversesName, [&] {
        requireRoomInMemory(each.frames(), each.channels.size() * each.channels.size());
        // inverseFilters() delays by a quarter of the taps.
        dsp::FilterMatrix inverses(each.rate, each.channels.size(), each.channels.size(), each.frames(),
                                   each.frames() / 4);
        for (std::size_t n = 0; n < each.channels.size(); ++n)
            std::ranges::copy(each.channels[n], inverses.filter(n, n).begin());
        return dsp::Decoder(layout, inverses);
    });
}

} // namespace ambilab::lab
