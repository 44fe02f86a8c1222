#include "dsp/core/statistics.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/loudspeakers/decode.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

namespace ambilab::test::foreign_decoders_test {

namespace {

class ForeignDecoders : public testing::Test {
protected:
    [[nodiscard]] Outcome here(const std::string& line) const { return shell(scratch / "", line); }

    Scratch scratch;

    /// AmbDec reads its file first, and then stops because there is no JACK server of this name.
    [[nodiscard]] std::string ambdecSays(const std::string& file) const {
        return here("JACK_NO_START_SERVER=1 JACK_DEFAULT_SERVER=absent-$$ HOME=. ambdec_cli " + file +
                    " 2>&1")
            .out;
    }

    /// From AmbiX to the outputs, at 23 Hz and its multiples.
    [[nodiscard]] dsp::SpectrumMatrix responseOf(const std::string& file) const {
        return lab::findDecoder(scratch / file).filters(dsp::Shelf(), Hertz{48000}, {}).response(2048);
    }
};

TEST_F(ForeignDecoders, AmbDecItselfLoadsWhatIsExportedForIt) {
    lab::writeText(scratch / "l.csv", "name,azimuth,distance\nLeft front,60,0.4\nü#,-60,0.9\nB,180,0.6\n");
    const Outcome outcome = here("ambilab-cli decoder --layout l.csv -o l.ambdec");
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("Left front"), HasSubstr("0.10 m longer"),
                                   HasSubstr("1 are added"), HasSubstr("[fitted-to-tool]")));
    EXPECT_THAT(ambdecSays("l.ambdec"), AllOf(HasSubstr("jack"), testing::Not(HasSubstr("Can't load"))));
    ASSERT_EQ(here("sed 's/add_spkr B /add_spkr Back /' l.ambdec > bad.ambdec").status, 0);
    EXPECT_THAT(ambdecSays("bad.ambdec"), HasSubstr("Can't load"));

    const dsp::SpectrumMatrix wanted = responseOf("l.csv");
    const dsp::SpectrumMatrix got = responseOf("l.ambdec");
    for (std::size_t h = 0; h < 4; ++h) {
        for (std::size_t n = 0; n < 3; ++n)
            EXPECT_LT(std::abs(got(40, n, h) - wanted(40, n, h)), 1e-5);
        EXPECT_EQ(got(40, 3, h), Complex());
    }
}

TEST_F(ForeignDecoders, AllOfAmbDecsOwnPresetsLoadAndVersion2PointsTheRightWay) {
    std::size_t older = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator("/usr/share/ambdec/presets")) {
        if (entry.path().extension() != ".ambdec")
            continue;
        const dsp::Decoder decoder = lab::findDecoder(entry.path().string());
        if (lab::readText(entry.path()).find("hor_order") == std::string::npos)
            continue;
        ++older;
        if (entry.path().stem() != "cube-ip" && entry.path().stem() != "hexagon-1h0v-ip")
            continue;
        const dsp::Direction source{Degrees{70}, Degrees{entry.path().stem() == "cube-ip" ? 25.0 : 0}};
        const dsp::Vector heard =
            dsp::localise(decoder.feedsAt(Hertz{1000}, dsp::Shelf()), decoder.layout(), source).energy;
        EXPECT_LT(angleBetween(dsp::directionOf(heard), source).value, 1) << entry.path();
    }
    EXPECT_GE(older, 8U);
}

TEST_F(ForeignDecoders, AnIemLayoutKeepsItsChannelsAndGains) {
    std::string list;
    for (const auto& [azimuth, channel, gain] :
         {std::tuple{45, 1, 1.0}, {-45, 2, 0.5}, {135, 5, 1.0}, {-135, 6, 1.0}})
        list += fmt::format(
            R"({}{{"Azimuth": {}, "Elevation": 0, "Radius": 2, "IsImaginary": false, "Channel": {}, "Gain": {}}})",
            list.empty() ? "" : ",", azimuth, channel, gain);
    lab::writeText(scratch / "l.json", R"({"LoudspeakerLayout": {"Loudspeakers": [)" + list + "]}}");
    ASSERT_EQ(here("ambilab-cli decoder --layout l.json -o again.json && ambilab-cli decoder --layout l.json "
                   "-o again.ambdec")
                  .status,
              0);
    for (const char* file : {"l.json", "again.json", "again.ambdec"}) {
        const dsp::SpectrumMatrix got = responseOf(file);
        ASSERT_EQ(got.rows(), 6U) << file;
        for (std::size_t n = 0; n < 6; ++n)
            EXPECT_NEAR(std::abs(got(40, n, 0) / got(40, 0, 0)),
                        (std::array{1.0, 0.5, 0.0, 0.0, 1.0, 1.0}[n]), 1e-5)
                << file;
    }
}

TEST_F(ForeignDecoders, AnIemSubwooferGetsTheBassAndIsExportedAgain) {
    lab::writeText(
        scratch / "d.json",
        R"({"Description": "2.1", "Decoder": {"ExpectedInputNormalization": "sn3d", "Matrix": [[0.5, 0.5, 0, 0], [0.5, -0.5, 0, 0]], "Routing": [1, 2], "SubwooferChannel": 4}})");
    EXPECT_EQ(here("ambilab-cli decoder --layout d.json -o again.json").err, "");
    const dsp::SpectrumMatrix got = responseOf("again.json");
    ASSERT_EQ(got.rows(), 4U);
    EXPECT_NEAR(std::abs(got(1, 3, 0)), 1, 0.05);
    EXPECT_LT(std::abs(got(40, 3, 0)), 0.001);
    EXPECT_NEAR(std::abs(got(40, 0, 0)), 0.5, 0.001);
}

TEST_F(ForeignDecoders, WhatAPresetCannotDoForASoundIsSaid) {
    lab::writeAudio(scratch / "second.wav", whiteNoise(9, 500, 1));
    EXPECT_THAT(here("ambilab-cli decode second.wav --from ambix --layout "
                     "/usr/share/ambdec/presets/square-ip.ambdec -o o.wav")
                    .err,
                HasSubstr("[lower-order]"));
    // The preset asks for near-field compensation.
    const std::string line =
        "ambilab-cli decode second.wav --from ambix --layout /usr/share/ambdec/presets/square-ip.ambdec ";
    EXPECT_EQ(here(line + "--near-field -o on.wav; " + line + "--no-near-field -o off.wav").status, 0);
    EXPECT_EQ(lab::readAudio(scratch / "o.wav").channels, lab::readAudio(scratch / "on.wav").channels);
    EXPECT_NE(lab::readAudio(scratch / "o.wav").channels, lab::readAudio(scratch / "off.wav").channels);
}

} // namespace

} // namespace ambilab::test::foreign_decoders_test
