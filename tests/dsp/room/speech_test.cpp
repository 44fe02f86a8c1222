#include "dsp/room/parameters.hpp"
#include "dsp/room/speech.hpp"
#include "support/judge.hpp"
#include "support/room_responses.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::test::speech_test {

namespace {

auto modulationOf(const dsp::Signal& response) {
    return dsp::speechModulation(dsp::roomParameters(response, {Hertz{100}, Hertz{10000}}));
}

dsp::SpeechSpectrum flatSpectrum(double level) {
    dsp::SpeechSpectrum levels;
    levels.fill(Decibels{level});
    return levels;
}

TEST(Sti, ExponentialDecaysGiveTheClosedFormWhateverTheMeasurementsOwnNoise) {
    double worst = 0;
    unsigned seed = 0;
    for (const double time : {0.3, 0.6, 1.0, 2.0, 4.0})
        for (const double floor : {0.0, 2e-4, 1e-3}) {
            const DiffuseDecay room{Seconds{time}, Seconds{std::max(2.0, time)}, 0.02, floor, 1, ++seed};
            worst =
                worseOf(worst, std::abs(dsp::speechTransmissionIndex(modulationOf(room.response()).value()) -
                                        stiOfDecay(room.time)));
        }
    EXPECT_LE(reported("STI of decays against the closed form", worst), 0.02);
}

TEST(Sti, NoiseInTheRoomLowersItAsTheClosedFormSays) {
    double worst = 0;
    for (const double time : {0.5, 1.5}) {
        const auto modulation = modulationOf(DiffuseDecay{Seconds{time}}.response()).value();
        for (const double ratio : {15.0, 6.0, 0.0, -6.0})
            worst = worseOf(worst, std::abs(dsp::speechTransmissionIndex(
                                                modulation, {{flatSpectrum(58), flatSpectrum(58 - ratio)}}) -
                                            stiOfDecay(Seconds{time}, Decibels{ratio})));
    }
    EXPECT_LE(reported("STI in noise against the closed form", worst), 0.02);
}

TEST(Sti, LoudSpeechMasksItselfAndFaintSpeechIsNotHeard) {
    std::array<dsp::Modulation, dsp::speechOctaves> perfect{};
    for (dsp::Modulation& octave : perfect)
        octave.fill(1);
    EXPECT_NEAR(dsp::speechTransmissionIndex(perfect), 1, 1e-9);
    // Each octave above the first is masked by a tenth: an apparent ratio of 10 dB.
    const double index = 25.0 / 30;
    EXPECT_NEAR(dsp::speechTransmissionIndex(perfect, {{flatSpectrum(110)}}),
                0.085 - 0.085 * std::sqrt(index) + index, 1e-3);
    const dsp::SpeechSpectrum threshold{Decibels{46},  Decibels{27}, Decibels{12}, Decibels{6.5},
                                        Decibels{7.5}, Decibels{8},  Decibels{12}};
    EXPECT_NEAR(dsp::speechTransmissionIndex(perfect, {{threshold}}), 0.5, 1e-3);
}

TEST(Sti, ADirectSoundAndOneEchoNeedNoDecay) {
    dsp::Signal response = DiffuseDecay{.amplitude = 0, .floor = 0}.response();
    addPulse(response, {}, 1);
    EXPECT_GT(dsp::speechTransmissionIndex(modulationOf(response).value()), 0.99);
    addPulse(response, milliseconds(140), 0.7);
    const dsp::Modulation found = modulationOf(response).value()[4];
    for (std::size_t f = 0; f < found.size(); ++f)
        EXPECT_NEAR(found[f],
                    std::abs(1.0 + std::polar(0.49, 2 * pi * dsp::modulationFrequencies[f] * 0.14)) / 1.49,
                    0.01);
}

TEST(Sti, ThereIsNoneForNoiseOrWithoutTheHighestOctave) {
    EXPECT_FALSE(modulationOf(DiffuseDecay{.amplitude = 0, .floor = 0.1}.response()));
    EXPECT_FALSE(modulationOf(DiffuseDecay{.rate = Hertz{16000}}.response()));
}

} // namespace

} // namespace ambilab::test::speech_test
