#include "dsp/filter/convolver.hpp"
#include "dsp/room/synthesis.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/room/auralise.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/grades.hpp"
#include "measurement/room/job.hpp"
#include "measurement/room/procedure.hpp"
#include "measurement/room/room_charts.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/room/take_checks.hpp"
#include "measurement/room/take_kinds.hpp"
#include "measurement/room/virtual_hall.hpp"
#include "support/judge.hpp"
#include "support/room_responses.hpp"
#include "support/testing.hpp"
#include "support/whole_session.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::test::survey_test {

namespace {

namespace parameters = lab::parameters;

/// A tone at each of two octaves' centres, so that the decay has no randomness of its own.
dsp::Signal decayingTones(double time, double floor = 1e-6) {
    dsp::Signal response =
        DiffuseDecay{.length = Seconds{3}, .amplitude = 0, .floor = floor, .rate = Hertz{16000}}.response();
    for (std::size_t n = 0; n < response.frames(); ++n) {
        const double t = durationOf(n, response.rate).value;
        response.channels[0][n] +=
            std::pow(10.0, -3 * t / time) * (std::sin(2 * pi * 501 * t) + std::sin(2 * pi * 1000 * t));
    }
    return response;
}

lab::Survey surveyOf(const std::vector<dsp::Signal>& responses, const lab::RoomSettings& settings = {}) {
    lab::SurveyInputs inputs{settings};
    for (const dsp::Signal& response : responses)
        inputs.positions.push_back(
            {{0, inputs.positions.size()}, fmt::format("seat {}", inputs.positions.size() + 1), [response] {
                 return lab::RoomResponse{response, {Hertz{400}, Hertz{1300}}};
             }});
    Progress progress;
    return lab::evaluateSurvey(inputs, progress);
}

std::string messagesWith(const lab::Findings& findings, lab::Code code) {
    std::string text;
    for (const lab::Finding& finding : findings)
        if (finding.code == code)
            text += finding.message;
    return text;
}

TEST(SurveyMeans, AreThoseOfTheClosedForms) {
    const lab::Survey survey = surveyOf({decayingTones(1), decayingTones(1.2), decayingTones(1.7)});
    EXPECT_THAT(survey.findings, IsEmpty());
    EXPECT_THAT(messagesWith(surveyOf({decayingTones(1)}, {.grade = lab::AccuracyClass::survey}).findings,
                             lab::codes::noReverberationTime),
                HasSubstr("at 250 Hz and 2000 Hz"));
    ASSERT_EQ(survey.means.size(), 2U);
    EXPECT_NEAR(survey.means[1][parameters::timeUncertainty].mean, 2 * std::sqrt(0.13 / 3), 0.01);
    double clarity = 0;
    for (const double time : {1.0, 1.2, 1.7})
        clarity += 10 * std::log10(std::pow(10.0, 6 * 0.08 / time) - 1) / 3;
    for (const lab::Spread& time : {survey.means[1][parameters::t30], survey.mid(parameters::time)}) {
        EXPECT_NEAR(time.mean, 1.3, 0.005);
        EXPECT_NEAR(time.deviation, std::sqrt(0.13), 0.005);
        EXPECT_EQ(time.count, 3U);
    }
    EXPECT_NEAR(survey.mid(parameters::c80).mean, clarity, 0.1);
    EXPECT_EQ(lab::midTimeKind(survey.means), "T30");
    EXPECT_TRUE(std::isnan(survey.mid(parameters::lateralFraction).mean));
}

TEST(SurveyMeans, APositionWithTooLittleRangeIsNamedAndItsShortTimeIsNotMixedIn) {
    const lab::Survey survey = surveyOf({decayingTones(1), decayingTones(1.2), decayingTones(2, 0.06)});
    EXPECT_EQ(lab::decayTimeOf(survey.positions[2].bands[1]), &parameters::t15);
    EXPECT_NEAR(parameters::time.of(survey.positions[2].bands[1]), 2, 0.06);
    EXPECT_NEAR(survey.means[1][parameters::time].mean, 1.1, 0.005);
    EXPECT_EQ(survey.means[1][parameters::time].count, 2U);
    EXPECT_THAT(messagesWith(survey.findings, lab::codes::partialMean),
                AllOf(HasSubstr("seat 3"), HasSubstr("1000 Hz"), testing::Not(HasSubstr("seat 1"))));
    EXPECT_THAT(lab::rangeChart(survey.positions[2].bands).advice, HasSubstr("for T20"));
    EXPECT_THAT(lab::rangeChart(survey.positions[0].bands).advice, HasSubstr("Every band"));
}

TEST(SurveyMeans, NoiseAndARepeatedResponseAreNamed) {
    const lab::Survey survey = surveyOf({decayingTones(1), decayingTones(1), whiteNoise(1, 48000)});
    EXPECT_THAT(messagesWith(survey.findings, lab::codes::sameResponse),
                HasSubstr("seat 2 is the very same response as seat 1"));
    EXPECT_THAT(messagesWith(survey.findings, lab::codes::partialMean),
                HasSubstr("seat 3 holds no usable decay"));
    EXPECT_EQ(survey.means[1][parameters::range].count, 2U);
}

TEST(SurveyMeans, AnotherConventionIsNamedAndLeftOutOfWhatRestsOnIt) {
    std::vector<dsp::Signal> responses;
    for (unsigned seed = 1; seed <= 4; ++seed) {
        responses.push_back(
            DiffuseDecay{.time = Seconds{0.5}, .length = Seconds{0.7}, .channels = 4, .seed = seed}
                .response());
        addPulse(responses.back(), {}, 0.5);
    }
    EXPECT_THAT(messagesWith(surveyOf(responses).findings, lab::codes::mixedConventions), IsEmpty());
    const Hertz rate = responses[0].rate;
    responses[1] = dsp::filtered(responses[1], lab::fromAmbix(lab::BFormat::fuma, 1, rate));
    responses[2] = dsp::filtered(responses[2], lab::toAmbix(lab::BFormat::fuma, 1, rate));
    const lab::Survey survey = surveyOf(responses);
    EXPECT_THAT(messagesWith(survey.findings, lab::codes::mixedConventions),
                AllOf(HasSubstr("seat 2"), HasSubstr("seat 3"), testing::Not(HasSubstr("seat 1"))));
    EXPECT_EQ(survey.means[0][parameters::lateralFraction].count, 2U);
    EXPECT_EQ(survey.means[0][parameters::t20].count, 4U);
}

TEST(SurveyTarget, IsMetMissedOrLeftOpen) {
    const auto verdicts = [](const lab::RoomTarget& target) {
        std::vector<std::optional<bool>> met;
        for (const lab::Criterion& check :
             lab::targetCriteria(surveyOf({decayingTones(1), decayingTones(1.2)}, {.target = target})))
            met.push_back(check.state == lab::CriterionState::open
                              ? std::nullopt
                              : std::optional(check.state == lab::CriterionState::pass));
        return met;
    };
    EXPECT_THAT(verdicts({}), IsEmpty());
    EXPECT_THAT(verdicts({.shortest = Seconds{1.05}, .longest = Seconds{1.15}}), ElementsAre(true));
    EXPECT_THAT(verdicts({.shortest = Seconds{1.15}}), ElementsAre(false));
    EXPECT_THAT(verdicts({.longest = Seconds{1.05}, .leastSti = 0.1, .mostNoiseRating = 90}),
                ElementsAre(false, std::nullopt, std::nullopt));
}

TEST(SurveyGrades, CountPairsSourcesAndReceivers) {
    const auto reaches = [](std::size_t sources, std::size_t receivers, lab::AccuracyClass grade) {
        lab::RoomSettings settings;
        settings.resize(sources, receivers);
        return lab::reachesClass(settings.allPositions(), grade);
    };
    EXPECT_FALSE(reaches(1, 1, lab::AccuracyClass::survey));
    EXPECT_TRUE(reaches(2, 3, lab::AccuracyClass::engineering));
    EXPECT_FALSE(reaches(1, 12, lab::AccuracyClass::engineering));
    EXPECT_FALSE(reaches(6, 2, lab::AccuracyClass::precision));
    EXPECT_TRUE(reaches(2, 6, lab::AccuracyClass::precision));
}

TEST(VirtualSurvey, AnOmniGivesStrengthAndBackgroundAndTheReportJudgesTheTarget) {
    const Scratch scratch;
    lab::Session session = lab::newRoom();
    session.sweep.duration = Seconds{1};
    session.microphone = lab::singleOmni();
    session.typedGains.resize(1);
    session.rig.capsuleInputs = {0};
    lab::RoomSettings& settings = lab::roomSettings(session);
    settings.microphone = lab::RoomMicrophone::omni;
    settings.sources[0].place = {2, 3, 1.5};
    settings.receivers[0].place = {7, 3, 1.5};
    settings.referenceDistance = Metres{3};
    settings.calibratorLevel = Decibels{94};
    settings.speechLevels = {Decibels{20}};
    settings.target.longest = Seconds{0.6};
    measureWhole(scratch / "hall", session);
    Progress progress;
    const lab::CheckedSession checked = lab::loadAndCheck(scratch / "hall", progress);
    const lab::Survey survey = lab::evaluateRoom(checked, progress);
    EXPECT_THAT(survey.findings, IsEmpty());

    // The early images, and then 4πc/V per second from 35 ms on, each against 1/(10 m)².
    const double timeConstant = lab::virtualReverberationTime.value / std::log(1e6);
    double energy = 4 * pi * 343.2 / (9 * 7 * 3.5) * timeConstant * std::exp(-0.035 / timeConstant);
    dsp::forEachImage({.source = {2, 3, 1.5}, .listener = {7, 3, 1.5}}, milliseconds(35),
                      MetresPerSecond{343.2}, [&](const dsp::SoundRay& ray) { energy += ray.energies[0]; });
    EXPECT_NEAR(parameters::strength.of(survey.positions[0].bands.at(6)), 10 * std::log10(100 * energy), 1);

    // The lab's inputs have white noise of 6e-5, and the calibrator gives 5 mV before a gain of 30 ± 1 dB.
    ASSERT_EQ(survey.background.size(), 9U);
    EXPECT_NEAR(survey.background[5].level.value,
                94 + 20 * std::log10(6e-5 / 0.158) + 10 * std::log10(740.0 / 24000), 2);
    EXPECT_LT(survey.positions[0].sti.value(), stiOfDecay(lab::virtualReverberationTime) - 0.1);
    const lab::Report report = lab::makeReport(checked, {}, progress);
    EXPECT_EQ(report.evaluation.validity(), lab::Verdict::pass);
    EXPECT_EQ(report.evaluation.verdict(), lab::Verdict::fail);
}

TEST(VirtualSurvey, AnEchoFarLouderThanTheDirectSoundIsNotTakenForIt) {
    const Scratch scratch;
    lab::Session session = lab::newRoom();
    session.sweep.duration = Seconds{1};
    lab::RoomSettings& settings = lab::roomSettings(session);
    settings.resize(2, 1);
    session.sweep.amplitude = 0.2;
    settings.sources[1].place = {8.2, 1.1, 1.7};
    settings.receivers[0].place = {0.9, 5.4, 1.1};
    measureWhole(scratch / "hall", session);
    Progress progress;
    const lab::Survey survey = lab::evaluateRoom(lab::loadAndCheck(scratch / "hall", progress), progress);
    EXPECT_THAT(survey.findings, IsEmpty());
    const lab::RoomResult& distant = survey.positions.at(1);
    const dsp::RoomArrival& echo = distant.arrivals.each.at(distant.worstEcho().value());
    // By way of the doorway at (0, 5.5, 1.5), and 22 m down the corridor and back.
    EXPECT_NEAR(echo.delay.value, (9.308 + 44 + 0.990 - 8.494) / 343.2, 1e-4);
    EXPECT_GT(echo.level.value, 8);
    EXPECT_LT(angleBetween(echo.direction, dsp::directionOf({-0.9, 0.1, 0.4})).value, 5);
}

TEST(VirtualSurvey, InterruptedNoiseGivesTheHallsTimeAndNoClarity) {
    const Scratch scratch;
    lab::Session session = lab::newRoom();
    session.sweep.tail = Seconds{1.2};
    session.microphone = lab::singleOmni();
    session.typedGains.resize(1);
    session.rig.capsuleInputs = {0};
    lab::roomSettings(session).microphone = lab::RoomMicrophone::omni;
    lab::roomSettings(session).stimulus = lab::RoomStimulus::noise;
    measureWhole(scratch / "hall", session);
    Progress progress;
    const lab::Survey survey = lab::evaluateRoom(lab::loadAndCheck(scratch / "hall", progress), progress);
    EXPECT_THAT(survey.findings, IsEmpty());
    EXPECT_EQ(survey.positions[0].decays, 3U);
    EXPECT_NEAR(survey.mid(parameters::time).mean / lab::virtualReverberationTime.value, 1, 0.1);
    EXPECT_TRUE(std::isnan(survey.mid(parameters::c80).mean));
}

TEST(RoomTakes, ACaptureThatEndsInTheDecayOffersALongerTail) {
    const auto repairedTail = [](Seconds time) {
        lab::Session session = lab::newRoom();
        const lab::Take take{.number = 1, .placement = {.kind = lab::roomTake}};
        auto analysis = std::make_shared<lab::TakeAnalysis>();
        analysis->whole = DiffuseDecay{.time = time, .floor = 2e-4, .rate = Hertz{16000}}.response();
        for (const lab::Finding& finding : lab::checkRoomTakes(session, {&take}, {{1, analysis}}))
            finding.repair.value().apply(session);
        return session.sweep.tail.value;
    };
    EXPECT_EQ(repairedTail(Seconds{7}), 9);
    EXPECT_EQ(repairedTail(Seconds{1}), 2);
}

TEST(Auralisation, IsTheRecordingThroughTheResponseAtOneGainForAllPositions) {
    const Scratch scratch;
    dsp::Signal quiet = decayingTones(1);
    for (double& sample : quiet.channels[0])
        sample /= 2;
    const lab::Survey survey = surveyOf({decayingTones(1), quiet});
    dsp::Signal click = dsp::silence(quiet.rate, 1, 1000);
    click.channels[0][100] = 1;
    lab::writeAudio(scratch / "click.wav", click);
    const dsp::Signal first = lab::auralise(survey, 0, scratch / "click.wav").sound;
    const dsp::Signal second = lab::auralise(survey, 1, scratch / "click.wav").sound;
    ASSERT_EQ(first.frames(), quiet.frames() + 999);
    const double gain = first.channels[0][103] / quiet.channels[0][3];
    EXPECT_GT(gain, 1e-3);
    EXPECT_NEAR(first.channels[1][2103], gain * quiet.channels[0][2003], 1e-9);
    EXPECT_NEAR(second.channels[0][2103], gain * quiet.channels[0][2003] / 2, 1e-9);
}

TEST(VirtualSurvey, AFlawedArrayPlacesTheFirstReflectionsOnTheirWalls) {
    const Scratch scratch;
    lab::Session session = lab::newRoom();
    session.sweep.duration = Seconds{1};
    const dsp::Vector source{1.8, 2.8, 1.1};
    const dsp::Vector receiver{5.2, 2.3, 1.3};
    lab::roomSettings(session).sources[0].place = source;
    lab::roomSettings(session).receivers[0].place = receiver;
    measureWhole(scratch / "hall", session);
    Progress progress;
    const lab::Survey survey = lab::evaluateRoom(lab::loadAndCheck(scratch / "hall", progress), progress);
    const std::vector<dsp::SoundPath>& paths = survey.positions[0].paths.value().each;
    double worstAngle = 0;
    double worstPlace = 0;
    const MetresPerSecond speed = speedOfSound(roomTemperature);
    std::vector<Seconds> times;
    dsp::forEachImage({.source = source, .listener = receiver}, milliseconds(29), speed,
                      [&](const dsp::SoundRay& ray) { times.push_back(ray.time); });
    std::size_t clear = 0;
    for (const auto& [axis, wall] : {std::pair{&dsp::Vector::x, 0.0},
                                     {&dsp::Vector::x, 9.0},
                                     {&dsp::Vector::y, 0.0},
                                     {&dsp::Vector::y, 7.0},
                                     {&dsp::Vector::z, 0.0},
                                     {&dsp::Vector::z, 3.5}}) {
        dsp::Vector way = source - receiver;
        way.*axis += 2 * (wall - source.*axis);
        // The lab's hall is diffuse from 30 ms on, and an array needs 1 ms between arrivals.
        const double time = way.length() / speed.value;
        if (time > 0.029 ||
            std::ranges::count_if(times, [&](Seconds t) { return std::abs(t.value - time) < 1e-3; }) > 1)
            continue;
        ++clear;
        const dsp::SoundPath& path = *std::ranges::min_element(paths, {}, [&](const dsp::SoundPath& each) {
            return std::abs(each.length.value - way.length());
        });
        EXPECT_FALSE(
            path.higherOrder ||
            survey.positions[0].arrivals.each.at(static_cast<std::size_t>(&path - paths.data())).mixed);
        worstAngle = worseOf(worstAngle, angleBetween(directionOf(path.bearing), directionOf(way)).value);
        worstPlace = worseOf(worstPlace,
                             (path.point - receiver - way * ((wall - receiver.*axis) / way.*axis)).length());
    }
    EXPECT_GE(clear, 4U);
    EXPECT_LE(reported("reflections through the virtual array (°)", worstAngle), 5);
    EXPECT_LE(reported("their place on the wall (m)", worstPlace), 0.3);
}

} // namespace

} // namespace ambilab::test::survey_test
