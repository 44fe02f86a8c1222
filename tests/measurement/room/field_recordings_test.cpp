#include "dsp/core/statistics.hpp"
#include "dsp/room/recording.hpp"
#include "dsp/signal/fft.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/evaluate.hpp"
#include "measurement/room/parameters.hpp"
#include "support/judge.hpp"
#include "support/room_responses.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <random>
#include <utility>

namespace ambilab::test::field_recordings_test {

namespace {

constexpr Hertz fieldRate{24000};
constexpr Band fieldBands{Hertz{400}, Hertz{5000}};

std::size_t fieldFrames(double seconds) {
    return framesIn(Seconds{seconds}, fieldRate);
}

/// A room that is drawn by lot, and the troubles that its recording may have.
class FieldRoom {
public:
    explicit FieldRoom(unsigned number)
        : seed(number), engine(number), time(0.35 * std::pow(7.0, between(0, 1))) {
        const DiffuseDecay decay{Seconds{time}, Seconds{1.4 * time + 0.6}, 0.01, 0, 1, seed, fieldRate};
        direct = std::max(std::sqrt(decay.energy() * between(0.05, 1)), 0.06);
        dsp::Signal made = decay.response();
        addPulse(made, {}, direct);
        response = made.channels.front();
    }

    double between(double low, double high) {
        return low + (high - low) * (real(engine()) + 0.5) / 4294967296.0;
    }

    void addFocusedEcho() {
        response[start + fieldFrames(between(0.1, 0.2))] += between(2, 5) * direct;
        hasFocusedEcho = true;
    }

    void burstBalloon() {
        dsp::Samples wave(fieldFrames(0.0015));
        for (std::size_t n = 0; n < wave.size(); ++n)
            wave[n] = 1 - 2 * real(n) / real(wave.size() - 1);
        response = dsp::convolve(response, wave);
    }

    void addLateEcho() {
        const std::size_t delay = fieldFrames(between(0.15, 0.5));
        const double gain = between(0.2, 0.7);
        for (std::size_t n = response.size(); n-- > delay;)
            response[n] += gain * response[n - delay];
    }

    /// Adds `sound` from a time on.
    static void mix(dsp::Samples& into, const dsp::Samples& sound, double seconds, double gain = 1) {
        const std::size_t first = fieldFrames(seconds);
        into.resize(std::max(into.size(), first + sound.size()));
        for (std::size_t n = 0; n < sound.size(); ++n)
            into[first + n] += gain * sound[n];
    }

    [[nodiscard]] dsp::Samples withNoise(dsp::Samples sound) const {
        mix(sound, whiteNoise(1, sound.size(), seed + 1000).channels.front(), 0, 4e-5);
        return sound;
    }

    [[nodiscard]] dsp::Samples oneBang() const {
        dsp::Samples sound;
        mix(sound, response, 0.3);
        return withNoise(sound);
    }

    /// By Schroeder's integral of the noiseless response from its known start, with no decision of the
    /// product's.
    [[nodiscard]] std::pair<double, double> trueClarityAndTime(Band edges) const {
        dsp::Spectrum bins = dsp::fft(response, dsp::fastFftSize(2 * response.size()));
        for (std::size_t bin = 0; bin < bins.size(); ++bin) {
            const double f = std::max(real(bin), 0.1) / real(bins.size() - 1) * fieldRate.value / 2;
            bins[bin] /= std::hypot(
                1,
                std::pow((f - edges.low.value * edges.high.value / f) / (edges.high - edges.low).value, 3));
        }
        dsp::Samples rest = dsp::inverseFft(bins);
        rest.resize(response.size());
        double sum = 0;
        for (std::size_t n = rest.size(); n-- > 0;)
            rest[n] = sum += rest[n] * rest[n];
        double count = 0;
        double x = 0;
        double y = 0;
        double xx = 0;
        double xy = 0;
        for (std::size_t n = 0; n < rest.size(); n += 8)
            if (const double level = powerLevel(rest[n] / sum).value; level < -5 && level > -35) {
                ++count;
                x += real(n);
                y += level;
                xx += real(n) * real(n);
                xy += real(n) * level;
            }
        return {powerLevel(sum / rest[start + fieldFrames(0.08)] - 1).value,
                -60 * (count * xx - x * x) / (count * xy - x * y) / fieldRate.value};
    }

    unsigned seed;
    std::mt19937 engine;
    double time;
    double direct = 0;
    bool hasFocusedEcho = false;
    std::size_t start = framesIn(DiffuseDecay::start, fieldRate);
    dsp::Samples response;
};

lab::RoomResult evaluatedInField(const dsp::Samples& sound) {
    lab::RoomResponse response{{fieldRate, {sound}}, fieldBands};
    response.clippedAt = dsp::clippedTimes(response.sound);
    return lab::evaluateResponse("", response);
}

enum class Expect { all, times, anything };

/// Each figure that is given lies within two just-noticeable differences: 10 % and 2 dB. `scatter` is for
/// figures that come from another part of the decay than the truth does, in standard uncertainties.
lab::RoomResult expectRight(const FieldRoom& room, const dsp::Samples& sound, Expect expect,
                            double scatter = 0) {
    SCOPED_TRACE(fmt::format("room {} of {:.2f} s", room.seed, room.time));
    lab::RoomResult result = evaluatedInField(sound);
    EXPECT_EQ(result.bands.size(), 4U);
    for (const dsp::RoomBand& band : result.bands) {
        const auto [clarity, time] = room.trueClarityAndTime(band.edges);
        if (band.c80 || expect == Expect::all) {
            EXPECT_NEAR(lab::parameters::c80.of(band), clarity, 2) << band.centre.value;
        }
        const double tolerance =
            0.1 * time + (band.t30 ? scatter * lab::uncertaintyOf(lab::parameters::t30, band) / 2 : 0);
        // Where an echo bends the curve far from the room's own slope, a time may be withheld.
        const bool isStraight = std::abs(time / room.time - 1) < 0.25 && !room.hasFocusedEcho;
        if (band.t30 || (expect != Expect::anything && band.centre > Hertz{900} && isStraight)) {
            EXPECT_NEAR(lab::parameters::t30.of(band), time, tolerance) << band.centre.value;
        }
    }
    return result;
}

constexpr unsigned fieldRooms = 20;

TEST(FieldRecordings, CleanBangsLoseNothingAndRaiseNoAlarm) {
    for (unsigned seed = 1; seed <= fieldRooms; ++seed) {
        FieldRoom room(seed);
        if (seed % 2 == 0)
            room.burstBalloon();
        EXPECT_THAT(expectRight(room, room.oneBang(), Expect::all).findings, IsEmpty()) << seed;
    }
}

TEST(FieldRecordings, EchoesCrosstalkOffsetsAndWrappedStartsInAnyMixGiveTheTrueFigures) {
    for (unsigned seed = 1; seed <= 3 * fieldRooms; ++seed) {
        FieldRoom room(100 + seed);
        if (seed % 3 == 1)
            room.addFocusedEcho();
        if (seed % 3 == 2)
            room.addLateEcho();
        dsp::Samples sound = room.oneBang();
        if (seed % 2 == 0)
            sound[fieldFrames(room.between(0.22, 0.31))] += room.direct * room.between(0.1, 0.4);
        if (seed % 5 < 2)
            std::ranges::transform(sound, sound.begin(),
                                   [offset = room.between(-0.05, 0.05)](double p) { return p + offset; });
        if (seed % 7 < 3)
            std::ranges::rotate(
                sound, sound.begin() + static_cast<std::ptrdiff_t>(fieldFrames(room.between(0.321, 0.4))));
        expectRight(room, sound, Expect::all);
    }
}

TEST(FieldRecordings, SeveralBangsAreAveragedWithoutTheBadOnes) {
    for (unsigned seed = 1; seed <= fieldRooms; ++seed) {
        FieldRoom room(200 + seed);
        const double gap = std::max(1.1, room.time * room.between(0.9, 1.5));
        const double ceiling = 1.5 * dsp::peakOf(room.response);
        dsp::Samples sound;
        for (unsigned n = 0; n < 4; ++n)
            FieldRoom::mix(sound, room.response, 0.3 + n * gap,
                           seed % 2 == 0 && n == seed / 2 % 4 ? 0.7 * ceiling / 0.01 : room.between(0.7, 1));
        if (seed % 2 == 1)
            FieldRoom::mix(sound, room.response, 0.3 + gap + 0.25, 0.6);
        sound = room.withNoise(sound);
        std::ranges::transform(sound, sound.begin(),
                               [&](double p) { return std::clamp(p / ceiling, -1.0, 1.0); });
        EXPECT_THAT(expectRight(room, sound, Expect::all).decays, testing::AnyOf(2U, 3U)) << seed;
    }
}

TEST(FieldRecordings, ClippingAndALimiterLeaveOnlyWhatIsRight) {
    for (unsigned seed = 1; seed <= fieldRooms; ++seed) {
        FieldRoom room(300 + seed);
        dsp::Samples clipped = room.oneBang();
        std::ranges::transform(clipped, clipped.begin(), [gain = room.between(45, 100)](double p) {
            return std::clamp(gain * p, -1.0, 1.0);
        });
        expectRight(room, clipped, Expect::times, 3);

        dsp::Samples ducked = room.oneBang();
        const double depth = room.between(12, 20);
        const double release = room.time * room.between(0.08, 0.2);
        for (std::size_t n = fieldFrames(0.321); n < ducked.size(); ++n)
            ducked[n] *= amplitudeRatio(
                Decibels{-depth * std::exp((0.321 - durationOf(n, fieldRate).value) / release)});
        expectRight(room, ducked, Expect::anything, 3);
    }
}

// A gain that is back just as the decay meets the noise leaves no trace, so not every one can be noticed.
TEST(FieldRecordings, MostAutomaticGainIsNoticed) {
    double noticed = 0;
    for (unsigned seed = 1; seed <= fieldRooms; ++seed) {
        FieldRoom room(300 + seed);
        room.burstBalloon();
        dsp::Samples sound;
        FieldRoom::mix(sound, room.response, 0.3);
        sound.resize(sound.size() + fieldFrames(2));
        const lab::RoomResult result = evaluatedInField(
            throughAutomaticGain({fieldRate, {room.withNoise(sound)}}, room.between(4e-4, 1.5e-3))
                .channels[0]);
        noticed += std::ranges::count(result.findings, lab::codes::gainControl, &lab::Finding::code) > 0 &&
                           !result.bands[1].c80
                       ? 1
                       : 0;
    }
    EXPECT_GE(reported("bangs of 20 whose automatic gain is noticed", noticed), 15);
}

TEST(FieldRecordings, InterruptedNoiseGivesDecayTimesAlone) {
    for (unsigned seed = 1; seed <= fieldRooms; ++seed) {
        FieldRoom room(400 + seed);
        const double on = std::max(0.6, room.time * room.between(0.6, 1.2));
        dsp::Samples played;
        for (unsigned n = 0; n <= seed % 3; ++n)
            FieldRoom::mix(played, whiteNoise(1, fieldFrames(on), 10 * seed + n).channels[0],
                           0.3 + n * (on + 1.3 * room.time));
        const dsp::Samples sound = room.withNoise(dsp::convolve(played, room.response));
        const lab::RoomResult result = expectRight(room, sound, Expect::times, 3);
        EXPECT_EQ(result.decays, 1 + seed % 3) << seed;
        EXPECT_FALSE(result.bands[1].c80 || result.bands[1].edt) << seed;
    }
}

TEST(FieldRecordings, InterruptedNoiseThroughALimiterGivesNoTime) {
    for (unsigned seed = 1; seed <= fieldRooms / 2; ++seed) {
        FieldRoom room(450 + seed);
        const auto heard = [&](bool repeatsItself) {
            dsp::Samples played;
            for (unsigned n = 0; n < 12; ++n)
                FieldRoom::mix(
                    played, whiteNoise(1, fieldFrames(1), repeatsItself ? seed : 20 * seed + n).channels[0],
                    0.3 + n + std::floor(n / 3.0) * std::ceil(1.3 * room.time));
            return room.withNoise(dsp::convolve(played, room.response));
        };
        expectRight(room, heard(true), Expect::times, 3);

        dsp::Samples limited = heard(false);
        const double ceiling = dsp::peakOf(limited) / room.between(2, 5);
        const double release = std::exp(-1 / real(fieldFrames(room.between(0.1, 0.6))));
        double reduction = 1;
        for (double& sample : limited) {
            reduction = std::max(std::pow(reduction, release), std::abs(sample) / ceiling);
            sample *= 0.7 / ceiling / reduction;
        }
        const lab::RoomResult result = evaluatedInField(limited);
        EXPECT_EQ(std::ranges::count(result.findings, lab::codes::gainControl, &lab::Finding::code), 1)
            << seed;
        EXPECT_FALSE(result.bands[1].t20) << seed;
    }
}

TEST(FieldRecordings, SpeechAndSteadyNoiseGiveNoFigure) {
    for (unsigned seed = 1; seed <= fieldRooms; ++seed) {
        FieldRoom room(500 + seed);
        dsp::Samples spoken;
        double at = 0.3;
        for (unsigned n = 0; n < 4 + seed % 5; ++n) {
            const double length = room.between(0.1, 0.25);
            dsp::Samples syllable = whiteNoise(1, fieldFrames(length), 10 * seed + n).channels[0];
            dsp::fade(syllable, syllable.size() / 4, syllable.size() / 4);
            FieldRoom::mix(spoken, syllable, at, room.between(0.4, 1));
            at += length + room.between(0.03, 0.2);
        }
        for (const dsp::Samples& sound :
             {room.withNoise(dsp::convolve(spoken, room.response)), whiteNoise(1, 48000, seed).channels[0]})
            for (const dsp::RoomBand& band : evaluatedInField(sound).bands)
                EXPECT_FALSE(band.c80 || band.edt || band.t10) << seed << " in " << room.time << " s";
    }
}

} // namespace

} // namespace ambilab::test::field_recordings_test
