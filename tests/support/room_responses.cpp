#include "support/room_responses.hpp"

#include "dsp/signal/fft.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace ambilab::test {

dsp::Signal DiffuseDecay::response() const {
    dsp::Signal made = dsp::silence(rate, channels, framesIn(start + length, rate));
    std::mt19937 engine(seed);
    std::normal_distribution<double> normal;
    for (std::size_t c = 0; c < channels; ++c)
        for (std::size_t n = 0; n < made.frames(); ++n) {
            const Seconds t = durationOf(n, rate) - start;
            const double envelope = t < Seconds{} ? 0 : amplitude * std::pow(10.0, -3 * (t / time));
            made.channels[c][n] =
                std::hypot(envelope, floor) * normal(engine) / (channels == 4 && c > 0 ? std::sqrt(3.0) : 1);
        }
    return made;
}

double DiffuseDecay::energy() const {
    return amplitude * amplitude * rate.value * time.value / std::log(1e6);
}

void addPulse(dsp::Signal& response, Seconds delay, double amplitude, dsp::Direction from) {
    const std::vector<double> gains = dsp::harmonics(from, 1);
    for (std::size_t c = 0; c < response.channels.size(); ++c)
        response.channels[c].at(framesIn(DiffuseDecay::start + delay, response.rate)) +=
            amplitude * (response.channels.size() == 4 ? gains[c] : 1);
}

dsp::Signal recordingOfSweeps(const dsp::Signal& sweep, std::span<const double> times, Seconds period) {
    const Hertz rate = sweep.rate;
    const Seconds lead{0.5};
    dsp::Signal recording =
        DiffuseDecay{
            .length = lead + period * real(times.size()), .amplitude = 0, .floor = 1e-5, .rate = rate}
            .response();
    for (unsigned n = 0; n < times.size(); ++n) {
        const DiffuseDecay room{Seconds{times[n]}, Seconds{1.5 * times[n]}, 0.005, 0, 1, 20 + n, rate};
        const dsp::Samples heard = dsp::convolve(sweep.channels.front(), room.response().channels.front());
        const std::size_t first = framesIn(lead + period * n, rate);
        for (std::size_t frame = first; frame < std::min(first + heard.size(), recording.frames()); ++frame)
            recording.channels[0][frame] += heard[frame - first];
    }
    return recording;
}

dsp::Signal throughAutomaticGain(dsp::Signal recording, double target) {
    const double kept = std::exp(-1 / (0.3 * recording.rate.value));
    double power = 0;
    for (double& sample : recording.channels.front()) {
        power = kept * power + (1 - kept) * sample * sample;
        sample *= target / std::max(target, std::sqrt(power));
    }
    return recording;
}

double stiOfDecay(Seconds time, std::optional<Decibels> speechToNoise) {
    // The weights less the redundancies sum to 1, so equal octaves give their own index.
    double sum = 0;
    for (int third = -2; third < 12; ++third) {
        const double m = 1 / std::hypot(1.0, 2 * pi * std::pow(10.0, third / 10.0) * time.value / 13.8) /
                         (1 + (speechToNoise ? std::pow(10.0, -speechToNoise->value / 10) : 0));
        sum += (std::clamp(10 * std::log10(m / (1 - m)), -15.0, 15.0) + 15) / 30;
    }
    return sum / 14;
}

} // namespace ambilab::test
