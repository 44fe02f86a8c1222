#include "dsp/signal/timing_marks.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/delay.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/sweep.hpp"
#include "dsp/signal/time_window.hpp"

#include <algorithm>

namespace ambilab::dsp {

namespace {

constexpr Seconds gapBeforeClosingMark{0.1};

SweepSettings markAt(Hertz rate, double amplitude) {
    return {{Hertz{600}, std::min(Hertz{8000}, rate * 0.45)}, Seconds{0.1}, amplitude, {}};
}

std::size_t markDistance(Hertz rate, std::size_t stimulusFrames) {
    return timingMarkLead(rate) + stimulusFrames + framesIn(gapBeforeClosingMark, rate);
}

} // namespace

std::size_t timingMarkLead(Hertz rate) {
    return framesIn(Seconds{0.7}, rate);
}

Signal withTimingMarks(const Signal& stimulus) {
    const Samples mark =
        makeSweep(markAt(stimulus.rate, peakOf(stimulus.channels.front())), stimulus.rate).channels.front();
    const std::size_t distance = markDistance(stimulus.rate, stimulus.frames());
    Signal marked = excerpt(stimulus, -static_cast<std::ptrdiff_t>(timingMarkLead(stimulus.rate)),
                            distance + mark.size());
    for (const std::size_t start : {std::size_t{0}, distance})
        std::ranges::copy(mark, &marked.channels.front()[start]);
    return marked;
}

std::optional<double> driftFromMarks(const Signal& recordedChannel, std::size_t stimulusFrames) {
    const Hertz rate = recordedChannel.rate;
    const SweepSettings settings = markAt(rate, 1);
    Samples matched = makeSweep(settings, rate).channels.front();
    std::ranges::reverse(matched);
    const auto echoesFrom = [&](std::size_t first, std::size_t frames) {
        return Signal{
            rate,
            {convolve(excerpt(recordedChannel, static_cast<std::ptrdiff_t>(first), frames).channels.front(),
                      matched)}};
    };
    const std::size_t distance = markDistance(rate, stimulusFrames);
    const std::size_t reach = distance / 500 + 2;
    const Signal opening = echoesFrom(0, timingMarkLead(rate));
    const Signal closing = echoesFrom(distance - reach, timingMarkLead(rate) + 2 * reach);
    const std::size_t first = indexOfMaximum(summedPower(opening));
    const std::size_t second =
        first + indexOfMaximum(std::span<const double>(summedPower(closing)).subspan(first, 2 * reach));

    const FrequencyGrid grid{rate, fastFftSize(framesIn(milliseconds(20), rate))};
    const TimeWindow window{milliseconds(4), milliseconds(6)};
    const Spectrum a = windowedSpectra(opening, first, window, grid).front();
    Spectrum cross = windowedSpectra(closing, second, window, grid).front();
    const double scale = std::sqrt(mean(powerOf(a)) * mean(powerOf(cross))) * real(a.size());
    for (std::size_t bin = 0; bin < cross.size(); ++bin)
        cross[bin] *= std::conj(a[bin]);
    const Seconds fraction = estimateDelay(cross, grid, settings.band, milliseconds(1));
    Complex likeness;
    for (std::size_t bin = 0; bin < cross.size(); ++bin)
        likeness += cross[bin] * std::polar(1.0, 2 * pi * grid.frequency(bin).value * fraction.value);
    if (!(likeness.real() > 0.9 * scale))
        return std::nullopt;
    return (real(second - first) - real(reach) + fraction.value * rate.value) / real(distance);
}

} // namespace ambilab::dsp
