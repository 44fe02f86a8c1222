#include "dsp/signal/sweep_harmonics.hpp"

#include "dsp/signal/fft.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/time_window.hpp"

#include <cmath>
#include <optional>

namespace ambilab::dsp {
namespace {

/// Short, so that a room's echoes stay out and the harmonics of a brief sweep stay apart.
constexpr TimeWindow windowOfHarmonic{milliseconds(3), milliseconds(5)};
constexpr double halfOfThirdOctave = 1.122;

/// The frame at which a rising sweep passes a frequency, from the times between its zero crossings.
std::optional<double> frameOfPassing(const Signal& sweep, Hertz frequency) {
    // Over several periods, the error of placing one crossing counts less.
    constexpr std::size_t periods = 8;
    const Samples& samples = sweep.channels.front();
    const double span = real(periods) * (sweep.rate / frequency);
    Samples crossings;
    for (std::size_t n = 1; n < samples.size(); ++n) {
        if (!(samples[n - 1] < 0 && samples[n] >= 0))
            continue;
        crossings.push_back(real(n) - samples[n] / (samples[n] - samples[n - 1]));
        if (crossings.size() <= periods)
            continue;
        const double first = crossings[crossings.size() - 1 - periods];
        if (crossings.back() - first <= span)
            return crossings.size() > periods + 1 ? std::optional((first + crossings.back()) / 2)
                                                  : std::nullopt;
    }
    return std::nullopt;
}

} // namespace

std::vector<double> thdPerChannel(const Signal& responses, std::size_t direct, const Signal& sweep,
                                  Hertz frequency) {
    const std::optional<double> second = frameOfPassing(sweep, frequency * 2);
    const std::optional<double> third = frameOfPassing(sweep, frequency * 3);
    const std::size_t length = framesIn(windowOfHarmonic.before + windowOfHarmonic.after, sweep.rate);
    if (!second || !third || !frameOfPassing(sweep, frequency) || *third - *second < real(length))
        return {};
    const double framesPerNeper = (*third - *second) / std::log(1.5);
    if (framesPerNeper * std::log(3.0) + real(length) > real(direct))
        return {};

    const FrequencyGrid grid{sweep.rate, fastFftSize(8 * length)};
    const auto powersOf = [&](double order) {
        const auto lead = static_cast<std::size_t>(std::lround(framesPerNeper * std::log(order)));
        const Band band{frequency * order / halfOfThirdOctave, frequency * order * halfOfThirdOctave};
        Samples powers;
        for (const Spectrum& spectrum : windowedSpectra(responses, direct - lead, windowOfHarmonic, grid))
            powers.push_back(bandMean(powerOf(spectrum), grid, band));
        return powers;
    };
    Samples shares = powersOf(1);
    const Samples ofSecond = powersOf(2);
    const Samples ofThird = powersOf(3);
    for (std::size_t c = 0; c < shares.size(); ++c)
        shares[c] = std::sqrt((ofSecond[c] + ofThird[c]) / shares[c]);
    return shares;
}

} // namespace ambilab::dsp
