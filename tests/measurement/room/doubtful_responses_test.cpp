#include "dsp/filter/convolver.hpp"
#include "dsp/room/synthesis.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/room/evaluate.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/room/tables.hpp"
#include "support/judge.hpp"
#include "support/testing.hpp"

namespace ambilab::test::doubtful_responses_test {

namespace {

using testing::Contains;
using testing::Not;
constexpr Hertz rate{48000};

/// A direct sound at `start`, and noise that decays in `time`, over a floor 90 dB below the direct sound.
dsp::Signal hall(double time, std::size_t start, std::size_t channels = 1) {
    dsp::Signal response = whiteNoise(channels, start + framesIn(Seconds{1.5 * time}, rate), 7);
    for (std::size_t c = 0; c < channels; ++c)
        for (std::size_t n = 0; n < response.frames(); ++n)
            response.channels[c][n] *=
                (2e-4 +
                 (n < start ? 0 : 0.3 * std::pow(10.0, -3 * durationOf(n - start, rate).value / time))) /
                (c == 0 ? 1 : std::sqrt(3.0));
    response.channels[0][start] = response.channels.back()[start] = 1;
    return response;
}

lab::RoomResult evaluated(const dsp::Signal& response) {
    return lab::evaluateResponse("", {response, {Hertz{20}, Hertz{20000}}});
}

std::vector<std::string> codesIn(const lab::RoomResult& result) {
    std::vector<std::string> codes;
    for (const lab::Finding& finding : result.findings)
        codes.push_back(lab::spellingOf(finding.code));
    return codes;
}

TEST(DoubtfulResponses, WhatComesBeforeTheResponseIsLeftOut) {
    const dsp::Signal clean = hall(0.8, 30000);
    dsp::Signal click = clean;
    click.channels[0][500] = 1.2;
    dsp::Signal harmonic = clean;
    for (std::size_t n = 0; n < 14000; ++n)
        harmonic.channels[0][15000 + n] += 0.15 * clean.channels[0][30000 + n];
    const lab::RoomResult wanted = evaluated(clean);
    EXPECT_THAT(codesIn(wanted), Not(Contains("sound-before")));
    for (const dsp::Signal& spoilt : {click, harmonic}) {
        const lab::RoomResult result = evaluated(spoilt);
        EXPECT_THAT(codesIn(result), Contains("sound-before"));
        for (std::size_t n = 0; n < wanted.bands.size(); ++n)
            EXPECT_NEAR(result.bands[n].c80.value().value, wanted.bands[n].c80.value().value, 1e-9);
    }
}

TEST(DoubtfulResponses, TheFiltersOwnRingingIsFlaggedAndADryResponseIsNotCalledWeak) {
    dsp::Signal impulse = whiteNoise(1, 48000, 1);
    for (double& sample : impulse.channels[0])
        sample *= 1e-7;
    impulse.channels[0][100] = 1;
    const lab::RoomResult result = evaluated(impulse);
    EXPECT_THAT(codesIn(result), Contains("filter-ringing"));
    for (const dsp::RoomBand& band : result.bands)
        EXPECT_TRUE(band.ringing || !(band.edt || band.t20 || band.t30)) << band.centre.value;
    EXPECT_THAT(codesIn(evaluated(hall(0.8, 100))), Not(Contains("filter-ringing")));

    const lab::RoomResult booth = evaluated(hall(0.12, 100));
    EXPECT_THAT(lab::tableAsCsv(lab::roomTable(booth)), Not(HasSubstr("too weak")));
}

TEST(DoubtfulResponses, APlateauBetweenTwoArrivalsGivesNoDecayTime) {
    dsp::Signal response = hall(0.4, 1900);
    for (double& sample : response.channels[0])
        sample *= 0.02;
    response.channels[0][500] = 0.5;
    response.channels[0][1800] = 0.8;
    const lab::RoomResult result = evaluated(response);
    EXPECT_THAT(codesIn(result), Contains("uneven-decay"));
    for (const dsp::RoomBand& band : result.bands)
        EXPECT_LT(band.edt.value_or(Seconds{}).value, 1) << band.centre.value;
}

TEST(DoubtfulResponses, AnotherConventionOrCapsulesAreNoticed) {
    const dsp::Signal ambix = hall(0.6, 100, 4);
    EXPECT_THAT(codesIn(evaluated(ambix)), Not(Contains("not-ambix")));
    for (const lab::BFormat format : {lab::BFormat::fuma, lab::BFormat::n3d})
        EXPECT_THAT(codesIn(evaluated(dsp::filtered(ambix, lab::fromAmbix(format, 1, rate)))),
                    Contains("not-ambix"));
    EXPECT_THAT(codesIn(evaluated({rate, std::vector(4, ambix.channels[0])})), Contains("not-ambix"));
}

TEST(DoubtfulResponses, UnequalGainsWithholdTheDirections) {
    const dsp::Signal ambix = hall(0.6, 100, 4);
    ASSERT_TRUE(evaluated(ambix).arrivals.directional);
    for (const double gain : {0.5, 2.0}) {
        dsp::Signal oneChannel = ambix;
        for (double& sample : oneChannel.channels[3])
            sample *= gain;
        // The front left upper capsule of a tetrahedron of cardioids, before they were mixed.
        dsp::Signal oneCapsule = ambix;
        for (std::size_t n = 0; n < ambix.frames(); ++n) {
            const double sum = ambix.channels[1][n] + ambix.channels[2][n] + ambix.channels[3][n];
            const double surplus = (gain - 1) * (ambix.channels[0][n] + sum / std::sqrt(3.0)) / 4;
            for (std::size_t c = 0; c < 4; ++c)
                oneCapsule.channels[c][n] += surplus * (c == 0 ? 1 : std::sqrt(3.0));
        }
        for (const dsp::Signal& spoilt : {oneChannel, oneCapsule}) {
            const lab::RoomResult result = evaluated(spoilt);
            EXPECT_FALSE(result.arrivals.directional || result.bands[4].lateralFraction) << gain;
            EXPECT_TRUE(result.bands[4].t30 && result.bands[4].c80);
        }
    }
}

TEST(DoubtfulResponses, ADryOctaveBetweenLiveOnesHasItsOwnTime) {
    dsp::Echogram echogram(rate, Seconds{3}, 1);
    const dsp::Samples signs = whiteNoise(1, 3 * 48000, 5).channels[0];
    for (std::size_t n = 0; n < signs.size(); n += 2) {
        dsp::SoundRay ray{durationOf(n, rate), dsp::front, {}, signs[n] < 0};
        for (std::size_t octave = 0; octave < ray.energies.size(); ++octave)
            ray.energies[octave] =
                std::pow(10.0, -6 * ray.time.value / (octave == 4 || octave == 5 ? 0.55 : 2.5));
        echogram.add(ray);
    }
    const lab::RoomResult result = evaluated({rate, {echogram.response().channels[0]}});
    EXPECT_THAT(codesIn(result), Contains("band-leak"));
    // Two standard deviations of so narrow a band.
    for (const std::size_t band : {3U, 4U})
        EXPECT_NEAR(result.bands[band].t30.value().value, 0.55, 0.075);
    EXPECT_FALSE(result.bands[5].leaking);
}

TEST(DoubtfulResponses, ChannelsThatAreNoBFormatAreNamed) {
    const Scratch scratch;
    lab::writeAudio(scratch / "pair.wav", hall(0.3, 100, 2));
    EXPECT_THAT(codesIn(lab::evaluateResponse("", lab::readResponse({{scratch / "pair.wav"}}))),
                Contains("unused-channels"));
}

TEST(RoomFindings, ThoseOfTheSessionStandApartFromEachPositions) {
    Progress progress;
    lab::CheckedSession checked = lab::loadAndCheck(fixture("release-0.1/room"), progress);
    for (lab::Take& take : checked.session.takes)
        take.simulated = false;
    const lab::Report report = lab::makeReport(checked, {}, progress);
    EXPECT_EQ(
        std::ranges::count(report.evaluation.findings, lab::storedCode("uncalibrated"), &lab::Finding::code),
        1);
    const lab::Survey survey = lab::evaluateRoom(checked, progress);
    EXPECT_EQ(survey.findings.size(), 1U);
    for (const lab::RoomResult& result : survey.positions)
        EXPECT_THAT(codesIn(result), Not(Contains("uncalibrated")));
}

} // namespace
} // namespace ambilab::test::doubtful_responses_test
