#include "measurement/calibration/import/sofa_import.hpp"
#include "measurement/calibration/import/take_names.hpp"
#include "measurement/calibration/presentation/array_design.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/netcdf_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace ambilab::test::importing_test {
namespace {

using namespace lab;

/// Per take, in the order of the files' names.
std::vector<std::string> guessed(const std::vector<Path>& files) {
    std::vector<std::string> lines;
    for (const auto& [take, understood] : guessTakes(files, dsp::tetrahedron()).takes)
        lines.push_back(
            !understood    ? "?"
            : take.capsule ? fmt::format("{} {}", take.kind.spelling, *take.capsule + 1)
            : take.kind == directionTake
                ? fmt::format("{:.0f} {:.0f}", take.direction.azimuth.value, take.direction.elevation.value)
                : std::string(take.kind.spelling));
    return lines;
}

TEST(TakeNames, WordsAndAnglesAreRead) {
    EXPECT_THAT(guessed({"1 Back-Left.wav", "2_capsule-BLD.flac", "3 preamp 2.wav", "4_up.wav",
                         "5 reference.wav", "6 az-30_el15.5.wav", "7 notes.wav"}),
                ElementsAre("135 0", "capsule 3", "preamp 2", "0 90", "reference", "-30 16", "?"));
    EXPECT_THAT(guessed({"mic17-000.wav", "mic17-090.wav"}), ElementsAre("0 0", "90 0"));
    EXPECT_THAT(guessed({"ir_045_-30.wav", "ir_090_-30.wav"}), ElementsAre("45 -30", "90 -30"));
    EXPECT_EQ(guessTakes(std::vector<Path>{"a/sweep.flac", "a/left.flac"}, dsp::tetrahedron()).sweep,
              "a/sweep.flac");
}

TEST(TakeNames, NumbersThatCountTheFilesAreNoAngles) {
    EXPECT_THAT(guessed({"take01.wav", "take02.wav", "take03.wav"}), ElementsAre("?", "?", "?"));
    EXPECT_THAT(guessed({"1_120.wav", "2_240.wav"}), ElementsAre("120 0", "240 0"));
    EXPECT_THAT(guessed({"20240101.wav", "20240301.wav"}), ElementsAre("?", "?"));
}

TEST(TakeNames, FilesOfOneNameAreOneTake) {
    const GuessedTakes result = guessTakes(
        std::vector<Path>{"rear/0.wav", "front/0.wav", "front/45.wav", "rear/45.wav"}, dsp::tetrahedron());
    ASSERT_EQ(result.takes.size(), 2U);
    EXPECT_EQ(result.takes[1].take.name, "front/45.wav|rear/45.wav");
    EXPECT_EQ(result.takes[1].take.direction.azimuth.value, 45);
}

TEST(SofaImport, TheOwnExportGivesTheSameFilters) {
    const Scratch scratch;
    SyntheticRig rig(3, dsp::tetrahedron(millimetres(13), 0.6));
    rig.addUsualTakes();
    rig.writeTo(scratch / "takes");
    writeText(scratch / "mic.json", R"({"capsules": [
        {"name": "FLU", "azimuth": 45, "elevation": 35.26, "radius_mm": 13, "omni_share": 0.6},
        {"name": "FRD", "azimuth": -45, "elevation": -35.26, "radius_mm": 13, "omni_share": 0.6},
        {"name": "BLD", "azimuth": 135, "elevation": -35.26, "radius_mm": 13, "omni_share": 0.6},
        {"name": "BRU", "azimuth": -135, "elevation": 35.26, "radius_mm": 13, "omni_share": 0.6}]})");
    succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav", "--mic",
             scratch / "mic.json", "--reference-channel", "5", "--distance", "1.8", "-o", scratch / "first"});
    succeed({"responses", scratch / "first", "-o", scratch / "r.sofa"});
    EXPECT_EQ(succeed({"import", scratch / "r.sofa", "-o", scratch / "second"}).err, "");
    const Session second = readSession(scratch / "second");
    EXPECT_EQ(second.microphone, readSession(scratch / "first").microphone);
    EXPECT_NEAR(second.distance.value().value, 1.8, 1e-9);

    EXPECT_EQ(succeed({"calibrate", scratch / "second", "-o", scratch / "filters"}).err, "");
    const Truth truth = rig.truth();
    const dsp::SpectrumMatrix got = rig.through(readFilterMatrix(scratch / "filters"), truth);
    EXPECT_LT(distanceFromLimit(got, truth, {Hertz{200}, Hertz{8000}}).value, 0.5);
    EXPECT_LT(levelSpan(got.spectrum(0, 0), got.grid(), {Hertz{250}, Hertz{4000}}).value, 1);
}

/// As another program might write it: the source stands still, and the array turns.
void writeTurnedArray(const Path& file, const dsp::Microphone& microphone,
                      const std::vector<dsp::Direction>& directions, double spoilt = 0) {
    constexpr std::size_t length = 256;
    const dsp::Signal waves = simulatePlaneWaves(microphone, directions, Hertz{48000}, length);
    dsp::Samples responses;
    dsp::Samples views;
    dsp::Samples sources;
    dsp::Samples receivers;
    for (std::size_t m = 0; m < directions.size(); ++m) {
        views.insert(views.end(), {std::cos(radians(directions[m].azimuth)),
                                   -std::sin(radians(directions[m].azimuth)), 0});
        sources.insert(sources.end(), {0, directions[m].elevation.value, m == 0 ? 20.0 : 50.0});
        for (const dsp::Samples& channel : waves.channels)
            std::ranges::copy(std::span(channel).subspan(m * length, length), std::back_inserter(responses));
    }
    responses.back() += spoilt;
    for (const dsp::Capsule& capsule : microphone.capsules)
        receivers.insert(receivers.end(), {capsule.direction.azimuth.value, capsule.direction.elevation.value,
                                           capsule.radius.value});
    NetcdfFile sofa(file, 0);
    for (const auto& [name, size] : {std::pair{'I', std::size_t{1}},
                                     {'C', 3},
                                     {'M', directions.size()},
                                     {'R', microphone.size()},
                                     {'N', length}})
        sofa.addDimension(name, size);
    sofa.write("ReceiverPosition", "RCI", receivers, {{"Type", "spherical"}});
    sofa.write("SourcePosition", "MC", sources, {{"Type", "spherical"}});
    sofa.write("ListenerView", "MC", views, {{"Type", "cartesian"}});
    sofa.write("Data.SamplingRate", "I", dsp::Samples{48000});
    sofa.write("Data.IR", "MRN", responses);
    sofa.close();
}

TEST(SofaImport, AnotherProgramsFileGivesDirectionsGeometryAndPattern) {
    const Scratch scratch;
    dsp::Microphone sphere = dsp::sphereArray(12, millimetres(40), 1);
    sphere.baffle = dsp::Baffle::rigidSphere;
    const std::vector<dsp::Direction> directions = dsp::spiralDirections(25);
    writeTurnedArray(scratch / "sphere.sofa", sphere, directions);
    EXPECT_THAT(
        succeed({"import", scratch / "sphere.sofa", "-o", scratch / "session"}).err,
        AllOf(HasSubstr("[guessed-pattern]"), HasSubstr("[unused-takes]"), testing::Not(HasSubstr("error"))));
    const Session session = readSession(scratch / "session");
    EXPECT_EQ(session.microphone.baffle, dsp::Baffle::rigidSphere);
    ASSERT_EQ(session.takes.size(), 24U);
    for (std::size_t n = 0; n < session.takes.size(); ++n)
        EXPECT_LT(angleBetween(session.takes[n].placement.direction, directions[n + 1]).value, 1e-6);
    EXPECT_THAT(succeed({"summary", scratch / "session"}).out, HasSubstr("\"verdict\": \"pass\""));
}

TEST(SofaImport, BrokenFilesAreRefusedByName) {
    const Scratch scratch;
    writeTurnedArray(scratch / "nan.sofa", dsp::tetrahedron(), dsp::spiralDirections(6), NAN);
    writeText(scratch / "text.sofa", "no netCDF");
    EXPECT_THAT(cli({"import", scratch / "nan.sofa", "-o", scratch / "session"}).err,
                AllOf(HasSubstr("nan.sofa"), HasSubstr("not numbers")));
    EXPECT_THAT(cli({"import", scratch / "text.sofa", "-o", scratch / "session"}).err,
                HasSubstr("text.sofa"));
    writeTurnedArray(scratch / "four.sofa", dsp::tetrahedron(), dsp::spiralDirections(6));
    EXPECT_THAT(cli({"import", scratch / "four.sofa", "--mic", "ring5", "-o", scratch / "session"}).err,
                HasSubstr("4 receivers, too few"));
    EXPECT_FALSE(exists(scratch / "session"));
}

} // namespace
} // namespace ambilab::test::importing_test
