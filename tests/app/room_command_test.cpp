#include "dsp/room/seven_positions.hpp"
#include "dsp/signal/fft.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/evaluate.hpp"
#include "measurement/room/job.hpp"
#include "measurement/room/procedure.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/room/settings.hpp"
#include "measurement/room/synthesise.hpp"
#include "measurement/room/virtual_hall.hpp"
#include "support/judge.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"
#include "support/whole_session.hpp"

#include <algorithm>
#include <random>

namespace ambilab::test::room_command_test {
namespace {

namespace {
constexpr Hertz rate{48000};

const dsp::RoomBand& bandAt(const std::vector<dsp::RoomBand>& bands, double hertz) {
    return *std::ranges::min_element(
        bands, {}, [=](const dsp::RoomBand& band) { return std::abs(band.centre.value - hertz); });
}

TEST(Room, TheRealHallAgreesWithAcouPar) {
    NEEDS_REFERENCE_DATA();
    const Scratch scratch;
    succeed({"room", referenceData("real/hall/omni.wav"), "--csv", scratch / "hall.csv"});
    const auto ours = lab::parseCsv(lab::readText(scratch / "hall.csv"), {});
    double clarity = 0;
    double decay = 0;
    for (const lab::CsvRow& theirs :
         lab::parseCsv(lab::readText(referenceData("real/hall/acoupar.csv")), {})) {
        const auto value = [](const lab::CsvRow& row, const char* column) {
            return std::stod(row.cells.at(column));
        };
        const double hertz = value(theirs, "frequency_hz");
        if (hertz < 500)
            continue;
        const lab::CsvRow& row = *std::ranges::min_element(
            ours, {}, [&](const lab::CsvRow& each) { return std::abs(value(each, "frequency_hz") - hertz); });
        clarity = std::max(clarity, std::abs(value(row, "c80_db") - value(theirs, "c80_db")));
        decay = std::max(decay, std::abs(value(row, "edt_s") / value(theirs, "edt_s") - 1));
    }
    EXPECT_LE(reported("hall C80 against AcouPar (dB)", clarity), 1);
    EXPECT_LE(reported("hall EDT against AcouPar (%)", 100 * decay), 8);
}

/// One decaying tone in each octave, whose decay has no randomness of its own, and white noise.
dsp::Signal decayInNoise(double seconds, double noise) {
    dsp::Signal response = whiteNoise(1, static_cast<std::size_t>(2 * seconds * rate.value));
    for (std::size_t n = 0; n < response.frames(); ++n) {
        const double t = real(n) / rate.value;
        double& sample = response.channels[0][n];
        sample *= noise;
        for (const double hertz : {250, 1000, 4000})
            sample += std::pow(10, -3 * t / seconds) * std::sin(2 * pi * hertz * t);
    }
    return response;
}

TEST(Room, DecaysInNoiseGiveTheirReverberationTime) {
    double worst = 0;
    for (const double seconds : {0.6, 1.5, 3.0}) {
        const auto bands = dsp::roomParameters(decayInNoise(seconds, 0.03), {Hertz{100}, Hertz{10000}});
        for (const double hertz : {250, 1000, 4000}) {
            const dsp::RoomBand& band = bandAt(bands, hertz);
            ASSERT_TRUE(band.t20 && band.t30) << seconds << " s at " << hertz;
            worst = std::max(
                {worst, std::abs(band.t20->value / seconds - 1), std::abs(band.t30->value / seconds - 1)});
        }
        const double late = std::pow(10, -6 * 0.08 / seconds);
        EXPECT_NEAR(bandAt(bands, 1000).c80->value, 10 * std::log10((1 - late) / late), 0.3);
        EXPECT_NEAR(bandAt(bands, 1000).centreTime->value, seconds / 13.8, 0.003);
    }
    EXPECT_LE(reported("T20 and T30 of decays in noise (%)", 100 * worst), 2);
}

TEST(Room, NoiseThatDiesAwayIsStillNoise) {
    // As in a deconvolved sweep, whose noise ends before the file does.
    dsp::Signal response = decayInNoise(1, 0.03);
    dsp::fade(response.channels[0], 0, 24000);
    const dsp::Signal rest = whiteNoise(1, 100000);
    for (const double sample : rest.channels[0])
        response.channels[0].push_back(1e-8 * sample);
    const dsp::RoomBand band = bandAt(dsp::roomParameters(response, {Hertz{100}, Hertz{10000}}), 4000);
    EXPECT_NEAR(band.t30.value().value, 1, 0.02);
    EXPECT_LT(band.range.value, 60);
}

TEST(Room, ADecayWithTwoSlopesIsFlagged) {
    const auto isFlagged = [](double late) {
        dsp::Signal response = decayInNoise(3, 0);
        const dsp::Samples quick = decayInNoise(1, 0).channels[0];
        for (std::size_t n = 0; n < response.frames(); ++n)
            response.channels[0][n] = late * response.channels[0][n] + (n < quick.size() ? quick[n] : 0);
        return std::ranges::count(lab::evaluateResponse("", {response, {Hertz{800}, Hertz{1300}}}).findings,
                                  lab::codes::curvedDecay, &lab::Finding::code) > 0;
    };
    EXPECT_TRUE(isFlagged(0.05));
    EXPECT_FALSE(isFlagged(0));
}

TEST(Room, TheScatterOfAStraightDecayInTheBassIsNotFlagged) {
    constexpr Seconds reverberation{0.8};
    std::size_t beyondTenPercent = 0;
    std::size_t flagged = 0;
    for (unsigned seed = 1; seed <= 30; ++seed) {
        dsp::Signal response = whiteNoise(1, 60000, seed);
        for (std::size_t n = 0; n < response.frames(); ++n)
            response.channels[0][n] *= std::pow(10, -3 * (durationOf(n, response.rate) / reverberation));
        const lab::RoomResult result = lab::evaluateResponse("", {response, {Hertz{100}, Hertz{300}}});
        const dsp::RoomBand band = bandAt(result.bands, 125);
        beyondTenPercent += std::abs(band.t30.value() / band.t20.value() - 1) > 0.1 ? 1 : 0;
        flagged += std::ranges::count(result.findings, lab::codes::curvedDecay, &lab::Finding::code);
    }
    EXPECT_GE(beyondTenPercent, 2U);
    EXPECT_EQ(flagged, 0U);
}

TEST(Room, ASweepIsNoResponse) {
    const Scratch scratch;
    succeed({"sweep", "--seconds", "2", "-o", scratch / "sweep.wav"});
    EXPECT_THAT(succeed({"room", scratch / "sweep.wav"}).err, HasSubstr("not-a-response"));
    succeed({"synthesise", "--size", "5,4,3", "-o", scratch / "room.wav"});
    EXPECT_THAT(succeed({"room", scratch / "room.wav"}).err, testing::Not(HasSubstr("not-a-response")));
}

TEST(Room, ABandWithTooLittleDecaySaysSoAndGivesNoNumber) {
    const lab::RoomResult result =
        lab::evaluateResponse("noisy", {decayInNoise(1, 1), {Hertz{100}, Hertz{10000}}});
    EXPECT_FALSE(bandAt(result.bands, 4000).t30);
    EXPECT_THAT(result.findings,
                testing::Contains(testing::Field(&lab::Finding::code, lab::codes::shortDecay)));
}

TEST(Room, SevenPositionsFindAPlaneWave) {
    constexpr std::size_t size = 8192;
    double worst = 0;
    for (const dsp::Direction source : dsp::spiralDirections(12)) {
        dsp::Signal responses{rate};
        for (const dsp::Vector& place : dsp::sevenPositions) {
            dsp::Spectrum arrival(size / 2 + 1);
            for (std::size_t bin = 0; bin < size / 2; ++bin)
                arrival[bin] =
                    std::polar(1.0, -2 * pi * real(bin) / size *
                                        (2000 - 0.02 * place.dot(source.unitVector()) / 343 * rate.value));
            responses.channels.push_back(dsp::inverseFft(arrival));
        }
        std::vector<dsp::Spectrum> b;
        for (const dsp::Samples& channel :
             dsp::ambixFromSevenPositions(responses, millimetres(20), MetresPerSecond{343}).channels)
            b.push_back(dsp::fft(channel, 2 * size));
        for (std::size_t bin = 68; bin <= 1366; ++bin) {
            const auto along = [&](std::size_t acn) { return std::real(std::conj(b[0][bin]) * b[acn][bin]); };
            worst = std::max(
                worst, dsp::angleBetween(dsp::directionOf({along(3), along(1), along(2)}), source).value);
        }
    }
    EXPECT_LE(reported("seven positions, direction from 200 Hz to 4 kHz (°)", worst), 3);
}

TEST(Room, SweepMlsAndSevenPositionsHearTheSameHall) {
    const Scratch scratch;
    std::vector<lab::RoomResult> results;
    for (const lab::RoomSettings& settings :
         {lab::RoomSettings{}, {.stimulus = lab::RoomStimulus::sequence}, {.sevenPositions = true}}) {
        lab::Session session = lab::newRoom();
        lab::roomSettings(session) = settings;
        session.sweep.duration = Seconds{2};
        if (settings.sevenPositions) {
            session.microphone = lab::singleOmni();
            session.typedGains.resize(1);
            session.rig.capsuleInputs = {0};
            session.rig.loopback = lab::Loopback{1, 2};
        }
        const Path folder = scratch / std::to_string(results.size());
        measureWhole(folder, session);
        Progress progress;
        const lab::Survey survey = lab::evaluateRoom(lab::loadAndCheck(folder, progress), progress);
        const lab::RoomResult& result = results.emplace_back(survey.positions.front());
        EXPECT_EQ(refusal([&] { lab::requireNoErrors(survey.allFindings()); }), "nothing thrown");
        ASSERT_TRUE(bandAt(result.bands, 2000).t20) << results.size();
        EXPECT_NEAR(bandAt(result.bands, 2000).t20->value, lab::virtualReverberationTime.value, 0.08);
        EXPECT_LT(
            dsp::angleBetween(result.arrivals.each.at(0).direction, results[0].arrivals.each.at(0).direction)
                .value,
            4);
        EXPECT_LT(
            dsp::angleBetween(result.arrivals.each.at(1).direction, results[0].arrivals.each.at(1).direction)
                .value,
            4)
            << "the floor";
    }
    succeed({"report", scratch / "0", "-o", scratch / "r.pdf"});
    EXPECT_THAT(run("pdftotext", {scratch / "r.pdf", "-"}).out,
                AllOf(HasSubstr("room acoustics"), HasSubstr("T30")));
}

TEST(Room, ASynthesisedResponseHoldsItsArrivalsAndTracksAreEncodedThroughIt) {
    const Scratch scratch;
    lab::writeText(scratch / "arrivals.csv",
                   "time_ms,azimuth,elevation,energy\n10,30,0,1\n25,-100,40,0.25\n");
    succeed({"synthesise", "--arrivals", scratch / "arrivals.csv", "-o", scratch / "room.wav"});
    const dsp::Signal response = lab::readAudio(scratch / "room.wav");
    EXPECT_NEAR(response.channels[0][480], 1, 1e-4);
    EXPECT_NEAR(response.channels[1][480], 0.5, 1e-4);
    const auto arrivals = dsp::findArrivals(response).each;
    ASSERT_EQ(arrivals.size(), 2U);
    EXPECT_NEAR(arrivals[1].delay.value, 0.015, 1e-4);
    EXPECT_NEAR(arrivals[1].level.value, -6.02, 0.1);
    EXPECT_LT(dsp::angleBetween(arrivals[1].direction, {Degrees{-100}, Degrees{40}}).value, 0.5);

    const dsp::Signal one = whiteNoise(1, 30000, 1);
    const dsp::Signal two = whiteNoise(1, 20000, 2);
    lab::writeAudio(scratch / "one.wav", one);
    lab::writeAudio(scratch / "two.wav", two);
    lab::writeText(scratch / "tracks.csv",
                   "file,response,azimuth,elevation,gain_db\none.wav,room.wav,,,\ntwo.wav,,90,0,-20\n");
    succeed({"encode", scratch / "tracks.csv", "-o", scratch / "mix.wav"});
    const dsp::Signal mix = lab::readAudio(scratch / "mix.wav");
    EXPECT_EQ(mix.frames(), one.frames() + response.frames() - 1);
    for (const std::size_t frame : {500U, 19999U})
        EXPECT_NEAR(mix.channels[1][frame],
                    directConvolution(one, {response, 1, 0}, 1, frame) + 0.1 * two.channels[0][frame], 1e-5);
}

TEST(Room, AShoeboxHasItsMirrorImagesAndDecaysAboutAsEyringSays) {
    const Scratch scratch;
    succeed({"synthesise", "--size", "6,5,4", "--source", "4.1,2.3,1", "--listener", "1.7,1.6,1",
             "--absorption", "0.3", "-o", scratch / "box.wav"});
    const lab::RoomResult result = lab::evaluateResponse("", lab::readResponse({{scratch / "box.wav"}}));
    EXPECT_NEAR(result.arrivals.each.at(1).direction.elevation.value, -38.66, 1);
    EXPECT_NEAR(result.arrivals.each.at(1).delay.value, (std::sqrt(10.25) - 2.5) / 343.2, 1e-4);
    // Mirror images decay more slowly than a diffuse field. One octave of so short a decay scatters by 9 %.
    double time = 0;
    for (const double hertz : {2000, 4000, 8000, 16000})
        time += bandAt(result.bands, hertz).t20->value / 4;
    EXPECT_THAT(time / (0.161 * 120 / (-148 * std::log(0.7))), AllOf(testing::Gt(0.95), testing::Lt(1.35)));
}

TEST(Room, ABadArrivalIsRefusedWithItsLine) {
    const Scratch scratch;
    lab::writeText(scratch / "bad.csv", "time_ms,azimuth,elevation,energy\n10,30,0,1\n25,0,0,-1\n");
    EXPECT_THAT(cli({"synthesise", "--arrivals", scratch / "bad.csv", "-o", scratch / "room.wav"}).err,
                AllOf(HasSubstr("bad.csv"), HasSubstr("Line 3")));
    EXPECT_THAT(refusal([] { lab::parseArrivals("time_ms;azimuth;elevation;125;1.000\n1;0;0;1;1\n"); }),
                HasSubstr("names no octave"));
}
} // namespace

} // namespace
} // namespace ambilab::test::room_command_test
