#include "dsp/signal/fft.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/core/b_format.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/netcdf_file.hpp"
#include "measurement/files/number_table.hpp"
#include "measurement/files/text_file.hpp"
#include "support/absorption_lab.hpp"
#include "support/linux_only.hpp"
#include "support/mishaps.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"
#include "support/whole_session.hpp"

#include <algorithm>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#ifndef _WIN32
#include <mysofa.h>
#endif

namespace ambilab::test::export_test {
namespace {

/// A calibrated microphone whose name would break any file that took it for more than text.
class Exports : public testing::Test {
protected:
    static constexpr auto serial = "=1+1 \"<b>x</b>\" */ \\";

    Exports() {
        rig.addUsualTakes();
        rig.writeTo(scratch / "takes");
        import("session", std::string(serial) + "\n/convolver/new");
        succeed({"calibrate", scratch / "session", "--purpose", "measurement", "-o", scratch / "filters"});
        lab::writeAudio(scratch / "in.wav", input);
    }

    void import(const std::string& name, const std::string& number) {
        succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
                 "--reference-channel", "5", "--distance", "1.8", "--serial", number, "-o", scratch / name});
    }

    /// Exports, and runs a line in the export's folder.
    void use(const std::string& tool, const std::string& line, const std::string& format = "ambix") {
        EXPECT_THAT(succeed({"export", scratch / "filters", "--for", tool, "--format", format, "-o",
                             scratch / "an export"})
                        .out,
                    HasSubstr("The delay is 256 samples"));
        const Outcome outcome = shell(scratch / "an export", line);
        ASSERT_EQ(outcome.status, 0) << outcome.err << outcome.out;
    }

    /// Other tools leave the delay in.
    void expectOwnOutput(const Path& from = "in.wav", const std::string& format = "ambix") {
        succeed({"convert", scratch / from, "--filters", scratch / "filters", "--format", format, "-o",
                 scratch / "own.wav"});
        EXPECT_LT(difference(excerpt(lab::readAudio(scratch / "out.wav"), 256, 40000),
                             excerpt(lab::readAudio(scratch / "own.wav"), 0, 40000))
                      .value,
                  -120);
    }

    Scratch scratch;
    SyntheticRig rig{31};
    dsp::Signal input = whiteNoise(4, 48000);
};

TEST_F(Exports, Fconvolver) {
    for (const char* tool : {"jconvolver", "mcfx"}) {
        use(tool, "fconvolver -T filters.conf ../in.wav ../out.wav", "fuma");
        expectOwnOutput("in.wav", "fuma");
    }
}

TEST_F(Exports, Tetrafile) {
    needsLinux("paths, which tetrafile reads from its configuration");
    // tetrafile always high-passes at 1 Hz, so ambilab gets the input through that, by way of an identity
    // matrix.
    const std::array<std::size_t, 4> ambixFromWxyz{0, 2, 3, 1};
    lab::writePackedMatrix(
        scratch / "identity.wav",
        {selectChannels(dsp::passThrough(input.rate, 4, 4).packed(), ambixFromWxyz), 4, 0});
    succeed({"export", scratch / "identity.wav", "--for", "tetraproc", "-o", scratch / "identity"});
    // Version 0.9 has an option for the order that 0.8 always gives.
    use("tetraproc",
        "run() { tetrafile $(tetrafile --help 2>&1 | grep -o -e --wxyz) --sn3d --wav --float \"$@\"; } && "
        "run filters.tetra ../in.wav ../out.wav && run ../identity/filters.tetra ../in.wav ../passed.wav");
    lab::writeAudio(scratch / "out.wav", selectChannels(lab::readAudio(scratch / "out.wav"), ambixFromWxyz));
    expectOwnOutput("passed.wav");
}

TEST_F(Exports, Brutefir) {
    use("brutefir",
        "ffmpeg -v error -i ../in.wav -f f32le in.raw && brutefir -nodefault -quiet brutefir.conf && ffmpeg "
        "-v error -f f32le -ac 4 -ar 48000 -i out.raw -c:a pcm_f32le ../out.wav");
    expectOwnOutput();
}

TEST_F(Exports, Ffmpeg) {
    use("ffmpeg", "ffmpeg -v error -i ../in.wav -i ffmpeg.wav -filter_complex_script graph.txt -c:a "
                  "pcm_f32le ../out.wav");
    expectOwnOutput();
}

TEST_F(Exports, FfmpegWithFiveCapsules) {
    std::filesystem::remove_all(scratch / "filters");
    succeed({"design", "--mic", "ring5", "--method", "lms", "--purpose", "measurement", "-o",
             scratch / "filters"});
    lab::writeAudio(scratch / "in.wav", whiteNoise(5, 50000));
    use("ffmpeg", "ffmpeg -v error -i ../in.wav -i ffmpeg.wav -filter_complex_script graph.txt -c:a "
                  "pcm_f32le ../out.wav");
    expectOwnOutput();
}

TEST_F(Exports, ASetFromTheoryKeepsItsTemperatureAtAnotherRate) {
    succeed({"design", "--method", "lms", "--temperature", "45", "-o", scratch / "hot"});
    succeed({"design", "--method", "lms", "--temperature", "45", "--rate", "96000", "-o", scratch / "fast"});
    succeed({"export", scratch / "hot", "--for", "wav", "--rate", "96000", "-o", scratch / "out"});
    EXPECT_LT(
        difference(lab::readAudio(scratch / "out/matrix.wav"), lab::readAudio(scratch / "fast/filters.wav"))
            .value,
        -100);
}

TEST_F(Exports, TheHeaderTheTableAndTheFilesHoldTheTaps) {
    const double tap = lab::readFilterMatrix(scratch / "filters").filter(3, 1)[257];
    lab::writeText(scratch / "main.c",
                   "#include \"an export/ambilab_filters.h\"\n#include <stdio.h>\nint main(void) { "
                   "printf(\"%.9g\", ambilab_filters[3][1][AMBILAB_DELAY + 1]); }\n");
    use("c", "cc -Wall -Werror ../main.c -o main && ./main > tap.txt");
    EXPECT_NEAR(std::stod(lab::readText(scratch / "an export/tap.txt")), tap, 1e-8);
    use("csv", "true");
    EXPECT_NEAR(
        lab::parseCsv(lab::readText(scratch / "an export/filters.csv"), {"tap"}).at(257).number("x_from_frd"),
        tap, 1e-8);
    use("wav", "true");
    EXPECT_EQ(lab::readAudio(scratch / "an export/04-02 X from FRD.wav").channels[0][257], tap);
    use("rew", "true");
    const std::vector<lab::NumberRow> curve =
        lab::parseNumberRows(lab::readText(scratch / "an export/X - Input 2.txt"));
    const dsp::SpectrumMatrix response = lab::readFilterMatrix(scratch / "filters").response(4096);
    EXPECT_NEAR(curve[79].values[1], amplitudeLevel(std::abs(response(80, 3, 1))).value, 0.001);
    EXPECT_NEAR(curve[79].values[2], fromRadians(std::arg(response(80, 3, 1))).value, 0.001);
}

TEST_F(Exports, AnotherRateIsDesignedAnewOrSaysThatItIsNot) {
    const SyntheticRig slower(31, dsp::tetrahedron(), Hertz{44100});
    for (const bool withSession : {true, false}) {
        if (!withSession)
            std::filesystem::remove_all(scratch / "session");
        const std::string readme = succeed({"export", scratch / "filters", "--for", "sparta", "--rate",
                                            "44100", "-o", scratch / "out"})
                                       .out;
        EXPECT_EQ(readme.find("were resampled") == std::string::npos, withSession);
        const dsp::FilterMatrix filters = lab::readFilterMatrix(scratch / "out/matrix.wav");
        const dsp::SpectrumMatrix got = slower.through(filters, slower.truth());
        EXPECT_LT(distanceFromLimit(got, slower.truth(), {Hertz{200}, Hertz{8000}}).value, 1);
        EXPECT_NEAR(std::abs(got(got.grid().nearestBin(Hertz{1000}), 0, 0)), 1, 0.1);
    }
}

TEST_F(Exports, TheReportKeepsTextAsTextAndJudges) {
    EXPECT_EQ(
        succeed({"report", scratch / "session", "--lab-name", "<i>Lab</i> & Co", "-o", scratch / "r.pdf"})
            .out,
        "PASS\n");
    const std::string first = run("pdftotext", {"-l", "1", "-layout", scratch / "r.pdf", "-"}).out;
    EXPECT_THAT(first, AllOf(HasSubstr("Certificate of calibration"), HasSubstr("<i>Lab</i> & Co"),
                             HasSubstr("=1+1 \"<b>x</b>\""), HasSubstr("BRU"), HasSubstr("Signature")));
    const std::string all = run("pdftotext", {scratch / "r.pdf", "-"}).out;
    EXPECT_THAT(std::ranges::count(all, '\f'), testing::AnyOf(5, 6));
    EXPECT_THAT(all, AllOf(HasSubstr("X at 4000 Hz"), HasSubstr("Uncertainty"),
                           HasSubstr(lab::sha256Of(scratch / "filters/filters.wav").substr(0, 40)),
                           HasSubstr(lab::sha256Of(scratch / "takes/take9.wav").substr(0, 40))));
    EXPECT_EQ(std::ranges::count(run("pdfimages", {"-list", scratch / "r.pdf"}).out, '\n'), 2)
        << "the plots are not all vectors";

    EXPECT_EQ(
        succeed({"report", scratch / "session", "--max-capsule-deviation", "0.1", "-o", scratch / "r.html"})
            .out,
        "FAIL\n");
    EXPECT_THAT(lab::readText(scratch / "r.html"),
                AllOf(HasSubstr("=1+1 &quot;&lt;b&gt;x&lt;/b&gt;&quot;"), testing::Not(HasSubstr("<b>")),
                      testing::Not(HasSubstr("src=\"http"))));
    EXPECT_TRUE(exists(scratch / "session/issued/002-r.pdf"));
    EXPECT_THAT(cli({"report", scratch / "session", "-o", scratch / "session/issued/002-r.pdf"}).err,
                HasSubstr("kept as they are"));
    EXPECT_THAT(
        cli({"report", scratch / "session", "--logo", scratch / "in.wav", "-o", scratch / "r.pdf"}).err,
        HasSubstr("in.wav: The logo cannot be read"));
}

TEST_F(Exports, TheHistoryNamesTheCapsuleThatDrifted) {
    for (std::size_t take = 4; take < rig.recordings.size(); ++take)
        for (double& sample : rig.recordings[take].channels[2])
            sample *= amplitudeRatio(Decibels{-0.8});
    rig.writeTo(scratch / "takes");
    import("later", "2");
    EXPECT_THAT(succeed({"history", scratch / "session", scratch / "later"}).out,
                AllOf(HasSubstr("Drifted: BLD by -0.8 dB"), HasSubstr("serial numbers differ")));
    EXPECT_THAT(succeed({"history", scratch / "later", scratch / "later"}).out,
                HasSubstr("No capsule has drifted"));
}

TEST_F(Exports, TheMeasuredResponsesGoIntoASofaFile) {
    succeed({"responses", scratch / "session", "-o", scratch / "r.sofa"});
    const lab::NetcdfFile sofa(scratch / "r.sofa");
    EXPECT_EQ(sofa.attribute("", "SOFAConventions"), "GeneralFIR");
    const auto responses = sofa.read("Data.IR").value();
    EXPECT_THAT(responses.shape, ElementsAre(10, 4, 1024));
    EXPECT_EQ(sofa.read("SourcePosition")->values[3 * 6], 90);
    const dsp::SpectrumMatrix truth = rig.truth({dsp::left}).responses;
    const auto stored = [&](std::size_t c) {
        return dsp::fft(std::span(responses.values).subspan((6 * 4 + c) * 1024, 1024), 4096)[400];
    };
    EXPECT_LT(std::abs(stored(1) / stored(0) / (truth(400, 1, 0) / truth(400, 0, 0)) - 1.0), 0.05);
}

#ifndef _WIN32
TEST_F(Exports, LibmysofaLoadsTheSofaFile) {
    succeed({"responses", scratch / "session", "-o", scratch / "r.sofa"});
    int failure = -1;
    const std::unique_ptr<MYSOFA_HRTF, void (*)(MYSOFA_HRTF*)> loaded(
        mysofa_load((scratch / "r.sofa").c_str(), &failure), mysofa_free);
    ASSERT_EQ(failure, MYSOFA_OK);
    EXPECT_THAT((std::array{loaded->M, loaded->R, loaded->N}), ElementsAre(10, 4, 1024));
    EXPECT_THAT(
        std::vector(loaded->DataIR.values, loaded->DataIR.values + loaded->DataIR.elements),
        testing::Pointwise(testing::FloatEq(), lab::NetcdfFile(scratch / "r.sofa").read("Data.IR")->values));
}
#endif

TEST_F(Exports, AFullDiskLeavesNoSofaFileAndNoCrash) {
    for (const std::size_t room : {1000, 100'000, 330'000}) {
        const FullDisk disk(room);
        EXPECT_EQ(cli({"responses", scratch / "session", "-o", scratch / "r.sofa"}).status, 1) << room;
        EXPECT_FALSE(exists(scratch / "r.sofa"));
    }
}

TEST(AbsorptionReport, HasItsCertificateAndItsBands) {
    const Scratch scratch;
    lab::Session session = AbsorptionLab().session;
    lab::absorptionSettings(session).samples = {{"=<u>Wool</u>"}};
    measureWhole(scratch / "session", session);
    EXPECT_THAT(succeed({"report", scratch / "session", "--min-alpha", "0.99", "-o", scratch / "r.pdf"}).out,
                HasSubstr("FAIL (SIMULATED"));
    const std::string text = run("pdftotext", {"-layout", scratch / "r.pdf", "-"}).out;
    EXPECT_EQ(std::ranges::count(text, '\f'), 3);
    EXPECT_THAT(text.substr(0, text.find('\f')),
                AllOf(HasSubstr("Test report: sound absorption"), HasSubstr("=<u>Wool</u>: mean"),
                      HasSubstr("Signature")));
    EXPECT_THAT(text, AllOf(HasSubstr("3150"), HasSubstr("Fitted construction"), HasSubstr("SHA-256")));
}

} // namespace
} // namespace ambilab::test::export_test
