#include "dsp/core/statistics.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_set.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <algorithm>
#include <tuple>
#include <utility>

namespace ambilab::test::reference_data_test {
namespace {

/// Runs the command line on recordings that were made without any of ambilab's code.
class ReferenceData : public testing::Test {
protected:
    void SetUp() override { NEEDS_REFERENCE_DATA(); }

    /// The true responses of a simulated set, and what `convert` makes of them.
    std::pair<Truth, dsp::SpectrumMatrix> convertPlaneWaves(const Path& set) {
        const std::vector<dsp::Direction> directions = lab::readDirectionList(set / "plane-waves.csv");
        succeed(
            {"convert", set / "plane-waves.wav", "--filters", scratch / "filters", "-o", scratch / "b.wav"});
        return {
            {directions, spectraOfPieces(lab::readAudio(set / "plane-waves.wav"), directions.size(), 4096)},
            spectraOfPieces(lab::readAudio(scratch / "b.wav"), directions.size(), 4096)};
    }

    /// Calibrates the Brahma without one take, or with all, and gives the errors at that take, or at all.
    std::vector<double> brahmaErrors(std::optional<std::size_t> leftOut) {
        const auto takes = lab::readTakeList(referenceData("real/brahma/takes.csv"), dsp::tetrahedron());
        std::string list = "file,step,azimuth,elevation\n";
        for (std::size_t n = 0; n < takes.size(); ++n)
            if (n != leftOut)
                list += fmt::format("{}|{},direction,{},0\n", takes[n].files[0].string(),
                                    takes[n].files[1].string(), takes[n].direction.azimuth.value);
        const Scratch work;
        lab::writeText(work / "takes.csv", list);
        succeed({"import", work / "takes.csv", "--radius-mm", "12", "-o", work / "session"});
        succeed({"calibrate", work / "session", "-o", work / "filters"});
        const dsp::SpectrumMatrix filters = lab::readFilterMatrix(work / "filters").response(4096);
        std::vector<double> errors;
        for (std::size_t n = 0; n < takes.size(); ++n) {
            if (n != leftOut.value_or(n))
                continue;
            const dsp::SpectrumMatrix direct =
                spectraOfPieces(excerpt(lab::readAudio(takes[n].files), 150, 350), 1, 4096);
            std::ranges::copy(intensityErrorsInDegrees(filters * direct, {takes[n].direction}),
                              std::back_inserter(errors));
        }
        return errors;
    }

    QJsonObject summary() {
        return QJsonDocument::fromJson(
                   QByteArray::fromStdString(succeed({"summary", scratch / "session"}).out))
            .object();
    }

    Scratch scratch;
};

TEST_F(ReferenceData, TheStatedErrorsAreThoseOfTheWholeSphere) {
    for (const auto& [name, list, distance] : {std::tuple{"calibration", "takes.csv", "2.09"},
                                               {"housed", "takes-ten.csv", "1.5"},
                                               {"housed", "takes.csv", "1.5"}}) {
        const Path set = referenceData("simulated") / name;
        std::filesystem::remove_all(scratch / "session");
        succeed({"import", set / list, "--sweep", set / "sweep.flac", "--reference-channel", "5",
                 "--reference-cal", set / "reference-mic.txt", "--distance", distance, "-o",
                 scratch / "session"});
        succeed({"calibrate", scratch / "session", "-o", scratch / "filters"});
        const auto [truth, got] = convertPlaneWaves(set);
        const double truly =
            reported("true direction error",
                     std::sqrt(dsp::meanSquare(intensityErrorsInDegrees(got, truth.directions))));
        const QJsonObject said = summary();
        EXPECT_NEAR(reported("stated", said["direction_error_deg"].toDouble()) / truly, 1, 0.3)
            << name << list;
        EXPECT_LT(reported("distance from the limit, dB",
                           distanceFromLimit(got, truth, {Hertz{200}, Hertz{8000}}).value),
                  0.5);
        EXPECT_EQ(said["verdict"], "pass");
        for (const auto& finding : said["findings"].toArray())
            EXPECT_EQ(finding.toObject()["code"], "no-preamp-gains");
    }
}

TEST_F(ReferenceData, TheMicroconeIsOfferedTheDirectFitAndThenPointsRight) {
    const Path set = referenceData("real/microcone");
    succeed({"import", set / "takes.csv", "--mic", set / "microphone.json", "--distance", "1", "-o",
             scratch / "session"});
    EXPECT_THAT(succeed({"calibrate", scratch / "session", "--find-mounting", "-o", scratch / "filters"}).err,
                HasSubstr("[model-mismatch]"));
    EXPECT_EQ(summary().value("verdict"), "fail");
    EXPECT_THAT(succeed({"calibrate", scratch / "session", "--method", "direct", "--no-find-mounting", "-o",
                         scratch / "filters"})
                    .err,
                AllOf(HasSubstr("elevation of 17°"), HasSubstr("[limited-directions]")));
    EXPECT_EQ(summary().value("verdict"), "pass");
    EXPECT_TRUE(summary().value("direction_error_deg").isNull());

    const dsp::SpectrumMatrix filters = lab::readFilterMatrix(scratch / "filters").response(2048);
    const auto takes = lab::readTakeList(set / "takes-all.csv", dsp::tetrahedron());
    std::vector<double> errors;
    for (std::size_t n = 0; n < takes.size(); ++n)
        if (n % 3 != 0)
            std::ranges::copy(
                intensityErrorsInDegrees(filters * spectraOfPieces(lab::readAudio(takes[n].files), 1, 2048),
                                         {takes[n].direction}),
                std::back_inserter(errors));
    EXPECT_LT(reported("Microcone at the other 48, degrees", std::sqrt(dsp::meanSquare(errors))), 2.5);
}

TEST_F(ReferenceData, TheBrahmaPassesAllButTheTrebleOfOneCapsule) {
    succeed(
        {"import", referenceData("real/brahma/takes.csv"), "--radius-mm", "12", "-o", scratch / "session"});
    // Its power over the eight takes, against the median of the others, is 5.8 dB down at 8 kHz by NumPy.
    EXPECT_NEAR(summary().value("capsules")[0]["response_deviation_db"].toDouble(), -5.8, 0.3);
    EXPECT_THAT(succeed({"summary", scratch / "session", "--max-capsule-shape", "6"}).out,
                HasSubstr("\"verdict\": \"pass\""));
}

TEST_F(ReferenceData, TheSimulatedTetrahedronReachesTheLimit) {
    const Path set = referenceData("simulated/calibration");
    succeed({"import", set / "takes.csv", "--sweep", set / "sweep.flac", "--reference-channel", "5",
             "--reference-cal", set / "reference-mic.txt", "--distance", "2.09", "-o", scratch / "session"});
    EXPECT_EQ(cli({"check", scratch / "session"}).out, "No findings.\n");
    succeed({"calibrate", scratch / "session", "-o", scratch / "filters"});
    const auto [truth, got] = convertPlaneWaves(set);
    EXPECT_LT(reported("distance from the limit, dB",
                       distanceFromLimit(got, truth, {Hertz{200}, Hertz{8000}}).value),
              1);
    reported("matrix at 200 Hz, dB", patternErrorAt(got, truth, Hertz{200}).value);
    for (const std::size_t output : {0U, 3U})
        EXPECT_LT(reported("front span, dB",
                           levelSpan(got.spectrum(output, 0), got.grid(), {Hertz{250}, Hertz{4000}}).value),
                  1);

    // An independent NumPy implementation of these two gives -11 and -20 dB on microphones like this one.
    succeed({"calibrate", scratch / "session", "--method", "axis", "-o", scratch / "filters"});
    EXPECT_NEAR(reported("axis at 200 Hz, dB",
                         patternErrorAt(convertPlaneWaves(set).second, truth, Hertz{200}).value),
                -11, 1);
    succeed({"calibrate", scratch / "session", "--method", "axis", "--capsule-calibration", "-o",
             scratch / "filters"});
    EXPECT_LT(reported("axis with capsules at 200 Hz, dB",
                       patternErrorAt(convertPlaneWaves(set).second, truth, Hertz{200}).value),
              -20);
}

TEST_F(ReferenceData, TheSimulatedRingReachesTheLimitAtSecondOrder) {
    const Path set = referenceData("simulated/ring");
    succeed({"import", set / "takes.csv", "--sweep", set / "sweep.flac", "--mic", set / "microphone.json",
             "--distance", "1.5", "-o", scratch / "session"});
    EXPECT_EQ(cli({"check", scratch / "session"}).out, "No findings.\n");
    succeed({"calibrate", scratch / "session", "--order", "2", "-o", scratch / "filters"});
    const auto [truth, got] = convertPlaneWaves(set);
    EXPECT_LT(reported("distance from the limit, dB",
                       distanceFromLimit(got, truth, {Hertz{1000}, Hertz{4000}}, {0, 1, 3, 4, 8}).value),
              1);
}

TEST_F(ReferenceData, TheBrahmaPointsRight) {
    EXPECT_LT(reported("fitted, degrees", std::sqrt(dsp::meanSquare(brahmaErrors({})))), 5);
    std::vector<double> errors;
    for (std::size_t take = 0; take < 8; ++take)
        std::ranges::copy(brahmaErrors(take), std::back_inserter(errors));
    EXPECT_LT(reported("left out, degrees", std::sqrt(dsp::meanSquare(errors))), 8);
}

TEST_F(ReferenceData, AnotherProgramsSweepGivesTheRoomsResponse) {
    const Path set = referenceData("real/room-sweep");
    succeed({"deconvolve", set / "recording.wav", "--sweep", set / "sweep.wav", "-o", scratch / "ir.wav"});
    const dsp::Samples power = summedPower(lab::readAudio(scratch / "ir.wav"));
    EXPECT_EQ(dsp::indexOfMaximum(power), 120495U);
    EXPECT_GT(reported("peak over noise, dB",
                       powerLevel(power[120495] / dsp::mean(std::span(power).subspan(170000, 10000))).value),
              70);
}

TEST_F(ReferenceData, TheBrahmasMountingIsFound) {
    std::string list = "file,step,azimuth,elevation\n";
    for (const lab::ListedTake& take :
         lab::readTakeList(referenceData("real/brahma/takes.csv"), dsp::tetrahedron()))
        list += fmt::format("{}|{},direction,{},0\n", take.files[0].string(), take.files[1].string(),
                            take.direction.azimuth.value - 23);
    lab::writeText(scratch / "takes.csv", list);
    succeed({"import", scratch / "takes.csv", "--radius-mm", "12", "-o", scratch / "session"});
    EXPECT_THAT(succeed({"calibrate", scratch / "session", "-o", scratch / "filters"}).err,
                HasSubstr("[misaligned]"));
    const std::string out =
        succeed({"calibrate", scratch / "session", "--method", "batke", "-o", scratch / "filters"}).out;
    EXPECT_NEAR(reported("Brahma's yaw, degrees", std::stod(out.substr(out.find("yaw ") + 4))), 23, 3);
}

TEST_F(ReferenceData, TheBrahmaRaisesNoErrorAndTheMatrixWins) {
    succeed(
        {"import", referenceData("real/brahma/takes.csv"), "--radius-mm", "12", "-o", scratch / "session"});
    succeed({"check", scratch / "session"});
    succeed({"compare", scratch / "session", "--filters", referenceData("real/hall/ambeo-to-ambix.wav"),
             "--csv", scratch / "ranking.csv"});
    const std::vector<lab::CsvRow> rows = lab::parseCsv(lab::readText(scratch / "ranking.csv"), {"method"});
    EXPECT_EQ(rows.front().text("method"), "Measured matrix");
    EXPECT_THAT(lab::readText(scratch / "ranking.csv"), HasSubstr("ambeo-to-ambix.wav"));
}

TEST_F(ReferenceData, SimulatedCapsulesAgreeWithAnotherModel) {
    // That model's capsules are off by up to 1.5 dB in gain, and in pattern and aim.
    const Path set = referenceData("simulated/ring");
    succeed({"simulate", "--mic", set / "microphone.json", "--directions", set / "plane-waves.csv", "--rate",
             fmt::format("{:g}", lab::readAudio(set / "plane-waves.wav").rate.value), "--length", "2048",
             "-o", scratch / "flawless.wav"});
    const std::size_t count = lab::readDirectionList(set / "plane-waves.csv").size();
    const dsp::SpectrumMatrix ours = spectraOfPieces(lab::readAudio(scratch / "flawless.wav"), count, 2048);
    const dsp::SpectrumMatrix theirs = spectraOfPieces(lab::readAudio(set / "plane-waves.wav"), count, 2048);
    const std::size_t bin = ours.grid().nearestBin(Hertz{3000});
    EXPECT_GT(std::norm(dsp::innerProduct(ours.at(bin), theirs.at(bin))) / dsp::energy(ours.at(bin)) /
                  dsp::energy(theirs.at(bin)),
              0.97);
}

} // namespace
} // namespace ambilab::test::reference_data_test
