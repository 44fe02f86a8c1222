#include "dsp/signal/deconvolution.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/session/session_folder.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <regex>

namespace ambilab::test::absorption_command_test {
namespace {

class AbsorptionCommand : public testing::Test {
protected:
    void SetUp() override { NEEDS_REFERENCE_DATA(); }

    Outcome measure(const Place& set, const char* source, const char* microphone,
                    std::vector<std::string> more, const char* ending = ".flac") {
        more.insert(more.begin(), {"absorption", "--free-field", set / (std::string("free-field") + ending),
                                   "--sample", set / (std::string("sample") + ending), "--source-height",
                                   source, "--mic-height", microphone, "--csv", scratch / "alpha.csv"});
        return cli(more);
    }
    Outcome measureWithSweep(const Place& set, const char* source, const char* microphone,
                             std::vector<std::string> more = {}) {
        more.insert(more.end(), {"--sweep", set / "sweep.flac", "--turned", set / "turned.flac"});
        return measure(set, source, microphone, more);
    }

    /// The largest difference from a table, from this frequency to 8 kHz.
    double worstError(const Path& truthFile, double from) {
        const auto rows = [](const Path& file) {
            return lab::parseCsv(lab::readText(file), {"frequency_hz", "alpha"});
        };
        double worst = -1;
        for (const lab::CsvRow& truth : rows(truthFile))
            for (const lab::CsvRow& got : rows(scratch / "alpha.csv"))
                if (const double hertz = truth.number("frequency_hz");
                    hertz > from * 0.98 && hertz < 8000 && std::abs(got.number("frequency_hz") - hertz) < 1)
                    worst = worseOf(worst, std::abs(got.number("alpha") - truth.number("alpha")));
        fmt::print("figure: {} from {} Hz = {:.4f}\n", truthFile.parent_path().filename().string(), from,
                   worst);
        return worst < 0 ? NAN : worst;
    }

    Scratch scratch;
    Path chamber = referenceData("simulated/absorption-chamber");
};

TEST_F(AbsorptionCommand, TheChamberIsRightFrom200Hz) {
    const Outcome outcome =
        measureWithSweep(chamber, "2.2", "0.04", {"--name", "=wool", "-o", scratch / "session"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_LT(worstError(chamber / "truth.csv", 200), 0.02);
    EXPECT_TRUE(
        std::regex_search(outcome.out, std::regex("Fitted construction: (19.[89]|20.[012]) kPa·s/m², 55 mm")))
        << outcome.out;
    EXPECT_THAT(lab::readText(scratch / "alpha.csv"),
                AllOf(testing::StartsWith("frequency_hz,alpha,"), HasSubstr(",'=wool,")));
    EXPECT_EQ(lab::readSession(scratch / "session").takes.size(), 3U);
    EXPECT_EQ(cli({"check", scratch / "session"}).out, "No findings.\n");
}

TEST_F(AbsorptionCommand, TheRoomIsRightFrom400Hz) {
    const Place set = referenceData("simulated/absorption-room");
    ASSERT_EQ(measureWithSweep(set, "0.3", "0.03").status, 0);
    EXPECT_LT(worstError(set / "truth.csv", 400), 0.05);
    EXPECT_THAT(lab::readText(scratch / "alpha.csv"), HasSubstr(",0,window,"));
}

TEST_F(AbsorptionCommand, DescribedSamplesAreRightAndTrusted) {
    struct Case {
        const char* set;
        const char* source;
        std::vector<std::string> description;
        double limit;
    };
    for (Case c : {Case{"light-foam", "0.5", {"--reaction", "extended"}, 0.02},
                   {"tile-over-plenum", "1", {"--reaction", "extended", "--air-gap-mm", "200"}, 0.02},
                   {"tile-over-plenum", "1", {"--reaction", "extended"}, 0.02},
                   {"tile-flush", "0.5", {"--sample-size", "0.6", "--sample-mounting", "flush"}, 0.03},
                   {"panel-raised",
                    "0.5",
                    {"--sample-size", "0.6", "--sample-length", "0.4", "--sample-mounting", "raised",
                     "--thickness-mm", "50"},
                    0.03}}) {
        const Place set = referenceData("simulated") / c.set;
        c.description.insert(c.description.end(), {"--plate", set / "plate.flac"});
        const Outcome outcome = measureWithSweep(set, c.source, "0.03", c.description);
        EXPECT_EQ(outcome.err, "") << c.set;
        EXPECT_LT(worstError(set / "truth.csv", 200), c.limit) << c.set;
        EXPECT_THAT(outcome.out, HasSubstr("Trusted: 125 Hz to 10 kHz.")) << c.set;
    }
}

TEST_F(AbsorptionCommand, WithNothingSaidTheTrustedBandsHoldTheTruth) {
    double trusted = 0;
    double held = 0;
    for (const auto& [name, source] : {std::pair{"light-foam", "0.5"},
                                       {"tile-over-plenum", "1"},
                                       {"tile-flush", "0.5"},
                                       {"panel-raised", "0.5"}}) {
        const Place set = referenceData("simulated") / name;
        const Outcome outcome = measureWithSweep(set, source, "0.03");
        EXPECT_EQ(outcome.err.find("[edge-waves]") != std::string::npos,
                  name == std::string("tile-flush") || name == std::string("panel-raised"));
        const auto got = lab::parseCsv(lab::readText(scratch / "alpha.csv"), {"alpha"});
        const auto truth = lab::parseCsv(lab::readText(set / "truth.csv"), {"alpha"});
        for (std::size_t n = 3; n < 20; ++n) {
            EXPECT_TRUE(n < 14 || got[n].text("trusted") == "1")
                << name << ", " << got[n].text("frequency_hz");
            if (got[n].text("trusted") != "1")
                continue;
            ++trusted;
            held +=
                std::abs(got[n].number("alpha") - truth[n].number("alpha")) <= got[n].number("uncertainty")
                    ? 1
                    : 0;
        }
    }
    fmt::print("figure: {} of {} trusted bands\n", held, trusted);
    EXPECT_GE(held / trusted, 0.9);
}

TEST_F(AbsorptionCommand, ABuiltRigIsRightWithThePlateAndNothingSaid) {
    const Place set = referenceData("simulated/built-rig");
    for (const std::string material : {"wool", "carpet", "plaster"}) {
        const Outcome outcome = cli(
            {"absorption", "--sweep", set / "sweep.flac", "--free-field", set / "free-field.flac", "--turned",
             set / "turned.flac", "--plate", set / "plate.flac", "--sample", set / (material + ".flac"),
             "--source-height", "0.5", "--mic-height", "0.03", "--csv", scratch / "alpha.csv"});
        EXPECT_EQ(outcome.err, "") << material;
        EXPECT_LT(worstError(set / ("truth-" + material + ".csv"), 200), 0.04) << material;
        EXPECT_THAT(outcome.out, HasSubstr("Trusted: 125 Hz to 10 kHz.")) << material;
    }
}

TEST_F(AbsorptionCommand, ConstructionsAreRightWithNothingSaid) {
    for (const std::string name :
         {"light-foam", "tile-over-plenum", "microperforated", "perforated-board", "membrane"}) {
        const Place set = referenceData("simulated") / name;
        EXPECT_EQ(measureWithSweep(set, name == "light-foam" ? "0.5" : "1", "0.03",
                                   {"--materials", scratch / "materials.csv"})
                      .err,
                  "")
            << name;
        EXPECT_LT(worstError(set / "truth.csv", 200), 0.04) << name;
        const lab::CsvRow got = lab::parseCsv(lab::readText(scratch / "materials.csv"), {"material"}).at(0);
        double worst = 0;
        for (const lab::CsvRow& truth : lab::parseCsv(lab::readText(set / "truth-random.csv"), {"alpha"}))
            worst = worseOf(worst, std::abs(got.number(truth.text("frequency_hz")) - truth.number("alpha")));
        fmt::print("figure: {} at random incidence = {:.3f}\n", name, worst);
        EXPECT_LT(worst, 0.07) << name;
    }
}

TEST_F(AbsorptionCommand, OneMicrophoneIsRightFrom400Hz) {
    const Place set = referenceData("simulated/single-microphone");
    const Outcome outcome = measure(set, "1.25", "0.25", {"--probe", "p", "--sweep", set / "sweep.flac"});
    EXPECT_THAT(outcome.out, HasSubstr("Trusted: 250 Hz to 10 kHz."));
    EXPECT_LT(worstError(set / "truth.csv", 400), 0.04);
}

TEST_F(AbsorptionCommand, TheThesissFormulaNeedsMatchedCapsules) {
    // An independent NumPy implementation errs by 0.09 and 0.70 on these.
    const Path matched = referenceData("simulated/absorption-matched");
    ASSERT_EQ(measureWithSweep(matched, "2.2", "0.04", {"--method", "thesis"}).status, 0);
    EXPECT_NEAR(worstError(matched / "truth.csv", 200), 0.09, 0.015);
    EXPECT_THAT(measureWithSweep(chamber, "2.2", "0.04", {"--method", "thesis"}).err,
                HasSubstr("simpler-method"));
    EXPECT_NEAR(worstError(chamber / "truth.csv", 200), 0.70, 0.03);
}

TEST_F(AbsorptionCommand, ARealPressureVelocityProbeDrivenByNoise) {
    const Place set = referenceData("real/pu-probe");
    // The expected curve is for local reaction.
    ASSERT_EQ(measure(set, "0.33", "0.015", {"--probe", "pu", "--reaction", "local"}, ".wav").status, 0);
    EXPECT_LT(worstError(set / "expected.csv", 631), 0.04);
    // The room's echoes make it read 0.10, 0.37 and 0.20 from 200 to 315 Hz.
    const auto rows = lab::parseCsv(lab::readText(scratch / "alpha.csv"), {"alpha"});
    for (const lab::CsvRow& row : std::span(rows).subspan(3, 3)) {
        EXPECT_GT(row.number("uncertainty"), 0.14);
        EXPECT_THAT(row.text("flags"), HasSubstr("echoes"));
    }
}

TEST_F(AbsorptionCommand, ImpulseResponsesFromAMicrophoneMountedOtherwise) {
    // Renaming the capsules in a cycle turns the microphone so that the sample lies along another of its
    // axes.
    for (const std::string take : {"free-field", "turned", "sample"}) {
        const dsp::Signal responses = dsp::deconvolve(lab::readAudio(chamber / (take + ".flac")),
                                                      lab::readSweep(chamber / "sweep.flac"));
        lab::writeAudio(scratch / (take + ".wav"),
                        selectChannels(excerpt(responses, 0, 12000), std::array<std::size_t, 4>{0, 2, 3, 1}));
    }
    const Outcome outcome = measure(scratch / "", "2.2", "0.04",
                                    {"--impulse-responses", "--turned", scratch / "turned.wav"}, ".wav");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_LT(worstError(chamber / "truth.csv", 200), 0.02);
}

TEST_F(AbsorptionCommand, WhatCannotBeIsRefusedAndNothingIsWritten) {
    EXPECT_THAT(measureWithSweep(chamber, "0.04", "2.2").err, HasSubstr("must be below the source"));
    EXPECT_THAT(measure(chamber, "2.2", "0.04", {"--probe", "pu"}).err,
                HasSubstr("free-field.flac: It has 4 channels"));
    EXPECT_EQ(measureWithSweep(chamber, "2.2", "0.04", {"--impulse-responses"}).status, 2);
    EXPECT_THAT(scratch.contents(), IsEmpty());
}

} // namespace
} // namespace ambilab::test::absorption_command_test
