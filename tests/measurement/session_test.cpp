#include "measurement/calibration/calibrate.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/session/session_checks.hpp"
#include "measurement/session/session_json.hpp"
#include "measurement/takes/take_checks.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/judge.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace ambilab::test {
using namespace lab;
namespace {

class LabSession : public testing::Test {
protected:
    LabSession() { setUp.sweep.duration = Seconds{0.5}; }

    void begin() {
        folder = SessionFolder::create(scratch / "session", setUp);
        device.emplace(setUp);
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
                          device->microphone().response(testDirections(), {}, {setUp.rate, 4096})};
        const dsp::SpectrumMatrix got = spectraOfPieces(filters.packed(), 4, 4096) * truth.responses;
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
    EXPECT_THAT(ids(true), ElementsAre("below"));
    setUp.calibration.method = Method::axis;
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

    createNextCalibration(*folder, "B-2", scratch / "next");
    folder = SessionFolder::open(scratch / "next");
    EXPECT_EQ(folder->session().serial, "B-2");
    EXPECT_EQ(folder->session().takes.size(), 5U);
    device.emplace(folder->session());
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
    const auto ratio = [all = analyses()](std::size_t take) {
        return signalToNoise(*all.at(take)->inputs, all.at(take)->band)->value;
    };
    EXPECT_NEAR(ratio(2) - ratio(1), 6, 1);
}

TEST_F(LabSession, ARetakeKeepsTheOldTakeAndAMovedFolderStillOpens) {
    begin();
    measure("front");
    measure("front");
    folder.reset();
    std::filesystem::rename(scratch / "session", scratch / "moved");
    folder = SessionFolder::open(scratch / "moved");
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
    writeText(file, bytes);
    EXPECT_THAT(refusal([&] { analyses(); }), HasSubstr("001-front.wav: This file has been altered"));
    std::filesystem::remove(file);
    EXPECT_THAT(refusal([&] { analyses(); }),
                HasSubstr("001-front.wav: This file of the session is missing"));
}

TEST_F(LabSession, ASecondProgramAndANewerVersionAreTurnedAway) {
    begin();
    EXPECT_THAT(refusal([&] { SessionFolder::open(folder->path()); }), HasSubstr("open in another program"));
    EXPECT_THAT(refusal([&] { SessionFolder::create(folder->path(), setUp); }), HasSubstr("exists already"));
    std::string json = printSession(setUp);
    json.replace(json.find("\"version\": 1"), 12, "\"version\": 9");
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

} // namespace
} // namespace ambilab::test
