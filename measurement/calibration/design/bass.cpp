#include "measurement/calibration/design/bass.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"

#include <algorithm>
#include <array>

namespace ambilab::lab {
namespace {

/// It resolves 22 Hz.
constexpr Seconds bassWindow = milliseconds(70);
/// The usual window resolves all above this.
constexpr Hertz topOfBass{60};
/// Any rig that has no finding is good above this.
constexpr Hertz alwaysHeard{125};
/// Noise then moves a take's level by less than 1 dB, and the mean of several by far less.
constexpr Decibels leastBassAboveNoise{20};
/// Against the level at 300 Hz. Further down, the window spills more into a band than the loudspeaker gives.
constexpr Decibels weakestBass{-26};
/// The room and the rig are the same in all takes.
constexpr std::size_t mostTakesForBass = 10;
constexpr Band phaseBand{Hertz{250}, Hertz{800}};

/// A shorter sweep lets the loudspeaker's harmonics come near the time window. The longest is the usual one.
constexpr std::array sweepDurations{Seconds{2}, Seconds{3}, Seconds{4}, Seconds{5}};
/// Noise then moves a take's direction by 0.2°, a tenth of what careful aiming does.
constexpr Decibels ampleSignalToNoise{50};

} // namespace

dsp::TimeWindow lengthenedForBass(dsp::TimeWindow window, std::span<const Take* const> takes,
                                  const Analyses& analyses, Band covered) {
    if (covered.low >= topOfBass || std::ranges::any_of(takes, [&](const Take* take) {
            return analyses.at(take->number)->reflection.has_value();
        }))
        return window;
    Seconds clear = bassWindow;
    for (const Take* take : takes.first(std::min(takes.size(), mostTakesForBass))) {
        const Response& response = analyses.at(take->number)->main();
        if (const auto reflection =
                dsp::findFirstReflection(response.around, response.direct, window.after, bassWindow))
            clear = std::min(clear, reflection->delay);
    }
    return {window.before, clear};
}

Hertz lowestHeard(std::span<const Take* const> takes, const Analyses& analyses, dsp::TimeWindow window,
                  const dsp::FrequencyGrid& grid, Band covered, Decibels moreNoise) {
    dsp::Samples sound(grid.bins());
    dsp::Samples noise(grid.bins());
    for (const Take* take : takes.first(std::min(takes.size(), mostTakesForBass))) {
        const Response& response = analyses.at(take->number)->main();
        for (const dsp::Spectrum& spectrum : response.spectra(window, grid))
            std::ranges::transform(sound, dsp::powerOf(spectrum), sound.begin(), std::plus{});
        // A calibration's takes keep no stretch of noise, so what follows the window stands in for one.
        const std::size_t end = response.direct + framesIn(bassWindow, grid.rate);
        const Response late{.noise = excerpt(response.around, static_cast<std::ptrdiff_t>(end),
                                             framesIn(dsp::longestWindowAfter - bassWindow, grid.rate))};
        for (const dsp::Samples& power : late.noisePower(window, grid))
            std::ranges::transform(noise, power, noise.begin(), std::plus{});
    }
    const double middle = sound[grid.nearestBin(Hertz{300})];
    for (std::size_t bin = grid.nearestBin(alwaysHeard); bin > 0 && grid.frequency(bin) > covered.low; --bin)
        if (powerLevel(sound[bin] / noise[bin]) < leastBassAboveNoise + moreNoise ||
            powerLevel(sound[bin] / middle) < weakestBass)
            return grid.frequency(bin);
    return covered.low;
}

Hertz judgeBassInRoom(const Session& session, std::span<const Take* const> takes, const Analyses& analyses,
                      Hertz windowed, std::span<CapsuleCondition> capsules) {
    // With fewer, the room may favour one capsule over all others. More would only take time.
    constexpr std::size_t fewestTakes = 6;
    constexpr std::size_t mostTakes = 24;
    const Hertz played = std::max(capsuleBassBand.low, commonBand(takes, analyses).low);
    if (takes.size() < fewestTakes || windowed <= std::max(topOfBass, played))
        return windowed;
    std::vector<const Take*> spread;
    for (std::size_t n = 0; n < std::min(takes.size(), mostTakes); ++n)
        spread.push_back(takes[n * takes.size() / std::min(takes.size(), mostTakes)]);
    const dsp::TimeWindow window{automaticWindow(takes, analyses).before, bassWindow};
    const dsp::ArrayTakes array =
        gatherTakes(session, spread, analyses, window, gridFor(session.rate, window));

    dsp::Samples sound(array.grid().binsIn({Hertz{}, phaseBand.high}).end);
    for (std::size_t bin = 0; bin < sound.size(); ++bin)
        for (std::size_t take = 0; take < array.size(); ++take)
            sound[bin] += dsp::energy(array.measured.column(bin, take));
    const double middle = dsp::bandMean(sound, array.grid(), {phaseBand.low, phaseBand.low * 2});
    Hertz lowest = windowed;
    for (const dsp::OctaveBand& third : dsp::octaveBands({played, capsuleBassBand.high}, 3))
        if (powerLevel(dsp::bandMean(sound, array.grid(), third.edges) / middle) > weakestBass)
            lowest = std::min(lowest, dsp::nominal(third.centre));
    if (lowest == windowed)
        return windowed;

    // A floor may favour the lower capsules, but those of one height alike. So only a loss against all
    // counts.
    const std::vector<dsp::ShapeCurve> curves =
        dsp::shapeCurves(array, {lowest, capsuleBassBand.high}, dsp::Peer::weakest);
    for (std::size_t c = 0; c < curves.size(); ++c)
        for (dsp::ShapeDeviation third : curves[c]) {
            third.level = std::min(third.level, Decibels{});
            if (!capsules[c].bass || -third.level.value > std::abs(capsules[c].bass->level.value))
                capsules[c].bass = third;
        }
    return lowest;
}

Seconds shortestSweepFor(std::span<const Take* const> takes, const Analyses& analyses, Seconds played) {
    const Band covered = commonBand(takes, analyses);
    const dsp::TimeWindow usual = automaticWindow(takes, analyses);
    const dsp::TimeWindow window = lengthenedForBass(usual, takes, analyses, covered);
    const dsp::FrequencyGrid grid = gridFor(analyses.at(takes.front()->number)->main().around.rate, window);
    const auto bassWith = [&](Seconds duration) {
        return window == usual
                   ? covered.low
                   : lowestHeard(takes, analyses, window, grid, covered, powerLevel(played / duration));
    };
    const auto isEnough = [&](Seconds duration) {
        return bassWith(duration) <= bassWith(sweepDurations.back()) &&
               std::ranges::all_of(takes, [&](const Take* take) {
                   return analyses.at(take->number)->signalToNoise >=
                          ampleSignalToNoise + powerLevel(played / duration);
               });
    };
    return *std::find_if(sweepDurations.begin(), sweepDurations.end() - 1, isEnough);
}

std::optional<Degrees> phaseAgainstReference(const Session& session, const Analyses& analyses,
                                             dsp::TimeWindow window, const dsp::FrequencyGrid& grid) {
    const std::vector<const Take*> alone = session.currentTakes(referenceTake);
    const std::vector<Connection>& wiring = calibrationSettings(session).wiring;
    const std::vector<const Take*> takes = arrayTakesAmong(session.currentTakes());
    const dsp::BinRange bins = grid.binsIn(phaseBand);
    Complex sum;
    for (const Take* take : std::span(takes).first(std::min(takes.size(), mostTakesForBass))) {
        const std::optional<Response>& reference =
            analyses.at((alone.empty() ? take : alone.back())->number)->reference;
        if (!reference)
            continue;
        // Each response is timed from its own peak, so the two microphones need not stand together.
        const dsp::Spectrum heard = reference->spectra(window, grid).front();
        const std::vector<dsp::Spectrum> inputs = analyses.at(take->number)->inputs->spectra(window, grid);
        for (std::size_t c = 0; c < inputs.size(); ++c)
            for (std::size_t bin = bins.first; bin < bins.end; ++bin)
                sum += (wiring.empty() ? inputs[c][bin]
                                       : inputs[wiring[c].input][bin] * (wiring[c].inverted ? -1.0 : 1.0)) *
                       std::conj(heard[bin]);
    }
    return sum == Complex{} ? std::nullopt : std::optional(fromRadians(std::abs(std::arg(sum))));
}

} // namespace ambilab::lab
