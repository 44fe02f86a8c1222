#include "dsp/signal/resampling.hpp"
#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/production/next_unit.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/rig/level_check.hpp"
#include "measurement/session/session_json.hpp"
#include "measurement/takes/take_checks.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/judge.hpp"
#include "support/mishaps.hpp"
#include "support/testing.hpp"

#include <QCoreApplication>
#include <QProcess>
#include <QThread>
#include <algorithm>
#include <map>

namespace ambilab::test::session_test {
using namespace lab;
namespace {

class LabSession : public testing::Test {
protected:
    LabSession() { setUp.sweep.duration = Seconds{0.5}; }

    void begin() {
        folder = SessionFolder::create(scratch / "session", setUp);
        device.emplace(setUp, sceneFor(setUp));
        device->skipWaiting(true);
    }
    void measure(const std::string& id) {
        const std::vector<Step> steps = stepsOf(folder->session());
        storeTake(*folder,
                  recordStep(*device, folder->session(), *std::ranges::find(steps, id, &Step::id), progress));
    }
    void measureAll() {
        for (const Step& step : stepsOf(folder->session()))
            if (step.kind == StepKind::take && folder->session().takeFor(step.id) == nullptr)
                measure(step.id);
    }
    Analyses analyses() { return analyseSession(folder->path(), folder->session(), progress); }

    void expectRightFilters() {
        const Analyses all = analyses();
        EXPECT_THAT(checkSession(folder->session(), all), IsEmpty());
        const dsp::FilterMatrix filters = calibrate(folder->session(), all, {}, progress).set.matrix;
        const Truth truth{testDirections(),
                          device->microphone().response(testDirections(), {}, {setUp.rate, 8192})};
        const dsp::SpectrumMatrix got = spectraOfPieces(filters.packed(), 4, 8192) * truth.responses;
        EXPECT_LT(distanceFromLimit(got, truth, {Hertz{200}, Hertz{8000}}).value, 1);
        EXPECT_LT(levelSpan(got.spectrum(0, 0), got.grid(), {Hertz{250}, Hertz{4000}}).value, 1);
    }

    Scratch scratch;
    Progress progress;
    Session setUp = newCalibration();
    std::optional<SessionFolder> folder;
    std::optional<VirtualLab> device;
};

TEST_F(LabSession, StepsFollowTheMethodAndTheReference) {
    const auto ids = [&](bool optional) {
        std::vector<std::string> found;
        for (const Step& step : stepsOf(setUp))
            if (step.optional == optional && step.kind == StepKind::take)
                found.push_back(step.id);
        return found;
    };
    EXPECT_THAT(ids(true), ElementsAre("below", "closing-preamp-1", "closing-preamp-2", "closing-preamp-3",
                                       "closing-preamp-4"));
    calibrationSettings(setUp).design.method = Method::axis;
    setUp.referenceMode = ReferenceMode::alone;
    setUp.typedGains.resize(4);
    EXPECT_THAT(ids(false), ElementsAre("reference", "front", "left", "above"));
}

TEST_F(LabSession, TheNextMicrophoneKeepsThePreampAndReferenceTakes) {
    setUp.referenceMode = ReferenceMode::alone;
    setUp.rig.referenceInput = 0;
    begin();
    measureAll();
    expectRightFilters();

    createNextCalibration(loadAndCheck(folder->path(), progress), "B-2", scratch / "next");
    folder = lab::openSession(scratch / "next");
    EXPECT_EQ(folder->session().serial, "B-2");
    EXPECT_EQ(folder->session().takes.size(), 5U);
    device.emplace(folder->session(), sceneFor(folder->session()));
    device->skipWaiting(true);
    measureAll();
    expectRightFilters();
}

TEST_F(LabSession, TheWindowEndsBeforeTheRoomsFirstEcho) {
    setUp.lab.room = LabRoom::ordinary;
    begin();
    measure("front");
    // The floor's mirror image is 3.6 m below a loudspeaker at 2 m.
    const double echo = (std::hypot(2, 3.6) - 2) / 343.2;
    EXPECT_NEAR(automaticWindow(folder->session().currentTakes(), analyses()).after.value, echo - 0.0002,
                0.0002);
}

TEST_F(LabSession, AveragingFourSweepsGainsSixDecibels) {
    setUp.sweep.amplitude = 0.01;
    begin();
    measure("front");
    setUp = folder->session();
    setUp.repeats = 4;
    folder->save(setUp);
    measure("back");
    const auto ratio = [all = analyses()](std::size_t take) { return all.at(take)->signalToNoise->value; };
    EXPECT_NEAR(ratio(2) - ratio(1), 6, 1);
}

TEST_F(LabSession, ARetakeKeepsTheOldTakeAndAMovedFolderStillOpens) {
    begin();
    measure("front");
    measure("front");
    folder.reset();
    std::filesystem::rename(scratch / "session", scratch / "moved");
    folder = lab::openSession(scratch / "moved");
    const Session& session = folder->session();
    ASSERT_EQ(session.takes.size(), 2U);
    EXPECT_EQ(session.takeFor("front")->number, 2U);
    EXPECT_TRUE(session.isSimulated());
    EXPECT_NE(readTakeAudio(folder->path(), session.takes[0]).recording.channels,
              readTakeAudio(folder->path(), session.takes[1]).recording.channels);
}

TEST_F(LabSession, AMissingOrAlteredTakeIsNamed) {
    begin();
    measure("front");
    const Path file = folder->path() / folder->session().takes[0].files[0].path;
    std::string bytes = readBytes(file);
    bytes[5000] ^= 1;
    overwrite(file, bytes);
    EXPECT_THAT(refusal([&] { analyses(); }), HasSubstr("001-front.wav: This file has been altered"));
    std::filesystem::remove(file);
    EXPECT_THAT(refusal([&] { analyses(); }),
                HasSubstr("001-front.wav: This file of the session is missing"));
}

TEST_F(LabSession, ASecondProgramAndANewerVersionAreTurnedAway) {
    begin();
    EXPECT_THAT(refusal([&] { lab::openSession(folder->path()); }), HasSubstr("open in another program"));
    EXPECT_THAT(refusal([&] { SessionFolder::create(folder->path(), setUp); }), HasSubstr("exists already"));
    std::string json = printSession(setUp);
    json.replace(json.find("\"version\": 2"), 12, "\"version\": 9");
    EXPECT_THAT(refusal([&] { parseSession(json); }), HasSubstr("newer ambilab"));
}

TEST_F(LabSession, ATakeCannotPointOutsideItsSession) {
    begin();
    measure("front");
    Session session = folder->session();
    session.takes[0].files[0].path = "takes/../../elsewhere.wav";
    EXPECT_THAT(refusal([&] { parseSession(printSession(session)); }), HasSubstr("outside the session"));
}

TEST_F(LabSession, TheLevelCheckJudgesWithoutClipping) {
    begin();
    EXPECT_EQ(checkLevel(*device, setUp, progress).verdict, LevelCheck::Verdict::good);
    setUp.sweep.amplitude = 0.02;
    EXPECT_EQ(checkLevel(*device, setUp, progress).verdict, LevelCheck::Verdict::tooQuiet);
    setUp.sweep.amplitude = 1;
    const LevelCheck loud = checkLevel(*device, setUp, progress);
    EXPECT_EQ(loud.verdict, LevelCheck::Verdict::tooLoud);
    EXPECT_THAT(device->takePeaks(), testing::Each(testing::Lt(1)));
    setUp.sweep.amplitude = loud.suggestedAmplitude.value();
    EXPECT_EQ(checkLevel(*device, setUp, progress).verdict, LevelCheck::Verdict::good);
}

TEST_F(LabSession, EveryFaultOfTheVirtualLabIsCaught) {
    setUp.sweep.duration = Seconds{2};
    setUp.typedGains.resize(4);
    begin();
    for (const char* step : {"capsule-1", "capsule-2", "capsule-3", "capsule-4", "back", "left", "right"})
        measure(step);
    using enum LabFault;
    for (const auto& [fault, code] : std::map<LabFault, Code>{{clipping, codes::clipped},
                                                              {deadCapsule, codes::silent},
                                                              {noise, codes::lowSnr},
                                                              {gap, codes::dropout},
                                                              {lostFrames, codes::dropout},
                                                              {lateStart, codes::truncated},
                                                              {wrongAim, codes::wrongDirection},
                                                              {gainChange, codes::gainChanged},
                                                              {clockDrift, codes::clockDrift},
                                                              {distortion, codes::distortion},
                                                              {nearReflector, codes::earlyReflection},
                                                              {wrongRate, codes::rateMismatch},
                                                              {invertedCable, codes::invertedPolarity},
                                                              {swappedCables, codes::swappedChannels}}) {
        device->inject(fault);
        measure(fault == swappedCables ? "left" : "front");
        EXPECT_THAT(checkSession(folder->session(), analyses()),
                    testing::Contains(testing::Field(&Finding::code, code)))
            << spellingOf(fault);
        device->inject(none);
        if (fault == swappedCables)
            measure("left");
    }
}

TEST_F(LabSession, TimingMarksMeasureDriftAndRemoveIt) {
    setUp.sweep.duration = Seconds{3};
    setUp.rig.outputDevice = "another";
    begin();
    const RecordedTake recorded = recordStep(*device, setUp, {.id = "front"}, progress);
    const auto analysed = [&](double ppm) {
        return analyseTake(recorded.take,
                           {dsp::stretched(recorded.recording, 1 + ppm * 1e-6), recorded.stimulus});
    };
    for (const double ppm : {-200.0, 0.0, 37.0, 200.0}) {
        const TakeAnalysis analysis = analysed(ppm);
        EXPECT_NEAR(analysis.timing.markedDrift.value() * 1e6, ppm, 0.5);
        // Left in, 200 ppm would be 110 µs per neper.
        EXPECT_NEAR(analysis.timing.apparentDelayPerNeper.value,
                    analysed(0).timing.apparentDelayPerNeper.value, 1e-6);
        EXPECT_THAT(checkTake(setUp, recorded.take, analysis), IsEmpty());
    }
    EXPECT_THAT(checkTake(setUp, recorded.take, analysed(400)).at(0).message, HasSubstr("differ by 400 ppm"));
}

TEST_F(LabSession, ALoopbackGivesTheTimeOfFlightWhateverTheLatency) {
    setUp.rig.loopback = Loopback{};
    begin();
    for (const char* step : {"front", "back", "left"})
        measure(step);
    for (const auto& [number, analysis] : analyses())
        EXPECT_NEAR((analysis->reference->latency - analysis->timing.loopbackDelay.value()).value, 2 / 343.2,
                    40e-6);
    EXPECT_THAT(checkSession(folder->session(), analyses()), IsEmpty());
}

TEST_F(LabSession, AFullDiskLosesNothing) {
    begin();
    measure("front");
    const std::string before = readText(folder->path() / "session.json");
    {
        const FullDisk full(1000);
        EXPECT_THAT(refusal([&] { measure("back"); }), HasSubstr("Cannot be written"));
        EXPECT_THAT(refusal([&] { folder->save(setUp); }), HasSubstr("session.json: Cannot be written"));
    }
    EXPECT_EQ(readText(folder->path() / "session.json"), before);
    measure("back");
    EXPECT_EQ(analyses().size(), 2U);
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder->path()))
        EXPECT_NE(entry.path().extension(), ".part");
}

TEST_F(LabSession, AReadOnlyFolderIsNamedAndCanStillBeChecked) {
    begin();
    measure("front");
    folder.reset();
    const ReadOnly protection(scratch / "session");
    EXPECT_THAT(refusal([&] { lab::openSession(scratch / "session"); }), HasSubstr("read-only"));
    EXPECT_EQ(analyseSession(scratch / "session", readSession(scratch / "session"), progress).size(), 1U);
}

TEST_F(LabSession, KillingTheProgramLosesNoFinishedTake) {
    setUp.sweep = {.duration = Seconds{0.1}, .tail = {}};
    begin();
    folder.reset();
    Dice dice(5);
    std::size_t finished = 0;
    for (int round = 0; round < 100; ++round) {
        QProcess program;
        program.start(QCoreApplication::applicationFilePath(),
                      {recordForeverOption, QString::fromStdString(scratch / "session")});
        // Most moments fall among the takes, and some into opening the session.
        if (round % 5 != 0)
            program.waitForReadyRead();
        QThread::usleep(static_cast<unsigned long>(dice.between(0, 60000)));
        program.kill();
        program.waitForFinished();
        ASSERT_EQ(program.exitStatus(), QProcess::CrashExit) << program.readAllStandardError().toStdString();
        finished += static_cast<std::size_t>(program.readAllStandardOutput().count('\n'));
        const std::size_t there = lab::openSession(scratch / "session").session().takes.size();
        ASSERT_GE(there, finished);
        finished = there;
    }
    EXPECT_GE(finished, 80U);
    for (const Take& take : readSession(scratch / "session").takes)
        EXPECT_NO_THROW(readTakeAudio(scratch / "session", take));
}

} // namespace
} // namespace ambilab::test::session_test
