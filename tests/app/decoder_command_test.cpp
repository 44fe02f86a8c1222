#include "dsp/filter/convolver.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/loudspeakers/adjust.hpp"
#include "measurement/loudspeakers/decode.hpp"
#include "measurement/loudspeakers/job.hpp"
#include "measurement/loudspeakers/layout_file.hpp"
#include "measurement/loudspeakers/procedure.hpp"
#include "measurement/loudspeakers/settings.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/judge.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"
#include "support/whole_session.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ambilab::test::decoder_command_test {
namespace {

namespace {
constexpr Hertz rate{48000};

class Decoding : public testing::Test {
protected:
    /// Each loudspeaker's signed gain for a tone from `source`.
    std::vector<double> feeds(std::vector<std::string> options, double hertz, dsp::Direction source) {
        dsp::Samples tone(48000);
        for (std::size_t n = 0; n < tone.size(); ++n)
            tone[n] = 0.25 * std::sin(2 * pi * hertz * real(n) / rate.value);
        const dsp::Vector v = source.unitVector();
        lab::writeAudio(
            scratch / "in.wav",
            dsp::filtered({rate, {tone}}, dsp::gainMatrix(rate, 4, std::array{1.0, v.y, v.z, v.x})));
        options.insert(options.begin(), {"decode", scratch / "in.wav", "-o", scratch / "out.wav"});
        succeed(options);
        std::vector<double> gains;
        for (const dsp::Samples& feed : lab::readAudio(scratch / "out.wav").channels)
            gains.push_back(std::inner_product(&tone[12000], &tone[36000], &feed[12000], 0.0) /
                            (12000 * 0.25 * 0.25));
        return gains;
    }
    Scratch scratch;
};

TEST_F(Decoding, FeedsFollowEquations3To5) {
    const dsp::Direction source{Degrees{20}, Degrees{15}};
    for (const std::string name : {"square", "hexagon", "octagon", "cube"})
        for (const double gamma : {1.0, 1.414, 2.0}) {
            const dsp::Layout layout = *lab::findLayoutPreset(name);
            const double g1 =
                std::sqrt(8 / (((name == "cube" ? 3 : 2) + gamma * gamma) * real(layout.size())));
            const std::vector<double> got =
                feeds({"--layout", name, "--gamma", std::to_string(gamma)}, 1000, source);
            ASSERT_EQ(got.size(), layout.size());
            for (std::size_t n = 0; n < got.size(); ++n)
                EXPECT_NEAR(
                    got[n],
                    0.5 * (g1 + gamma * g1 *
                                    layout.loudspeakers[n].direction.unitVector().dot(source.unitVector())),
                    1e-4)
                    << name;
        }
}

TEST_F(Decoding, AmbdecPresetsPlayAsTheirMatricesSay) {
    NEEDS_REFERENCE_DATA();
    const dsp::Direction source{Degrees{20}, {}};
    for (const std::string name : {"square", "hexagon"})
        for (const auto& [hertz, section] : {std::pair{40.0, "/lfmatrix/{"}, {8000.0, "/hfmatrix/{"}}) {
            const Place file = referenceData("real/ambdec/" + name + ".ambdec");
            const std::string text = lab::readText(file);
            std::istringstream words(text.substr(text.find(section) + 11));
            std::string word;
            std::array<double, 4> orders{};
            words >> word >> orders[0] >> orders[1] >> orders[2] >> orders[3];
            for (const double got : feeds({"--layout", file, "--no-near-field"}, hertz, source)) {
                std::array<double, 3> wyx{};
                words >> word >> wyx[0] >> wyx[1] >> wyx[2];
                // A first-order signal has nothing for the columns of the second order.
                std::getline(words, word);
                const dsp::Vector v = source.unitVector();
                EXPECT_NEAR(
                    got, orders[0] * wyx[0] / std::sqrt(2) + orders[1] * (wyx[1] * v.y + wyx[2] * v.x), 0.003)
                    << name << hertz;
            }
        }
}

TEST_F(Decoding, ExportedDecodersAndShelvesPlayTheSame) {
    const std::vector<double> own = feeds({"--layout", "5.0", "--shelf", "studio"}, 8000, dsp::left);
    lab::writeText(scratch / "shelf.txt",
                   lab::shelfAsText(dsp::shelfOf(dsp::ShelfPreset::studio, *lab::findLayoutPreset("5.0")),
                                    *lab::findLayoutPreset("5.0")));
    EXPECT_THAT(feeds({"--layout", "5.0", "--shelf", scratch / "shelf.txt"}, 8000, dsp::left),
                testing::Pointwise(testing::DoubleNear(0.002), own));
    for (const char* name : {"five.ambdec", "five.json"}) {
        succeed({"decoder", "--layout", "5.0", "--shelf", "studio", "-o", scratch / name});
        EXPECT_THAT(feeds({"--layout", scratch / name}, 8000, dsp::left),
                    testing::Pointwise(testing::DoubleNear(0.002), own))
            << name;
    }
}

TEST_F(Decoding, AnIrregularLayoutGetsADecoderThatSuitsIt) {
    const dsp::Decoder decoder = lab::findDecoder("5.0");
    dsp::Feeds plain;
    for (const dsp::Direction direction : decoder.layout().directions())
        plain.push_back(
            {1, std::sqrt(2) * direction.unitVector().y, 0, std::sqrt(2) * direction.unitVector().x});
    const auto meanError = [&](const dsp::Feeds& gains) {
        double sum = 0;
        for (int azimuth = 5; azimuth < 360; azimuth += 10) {
            const dsp::Direction source{Degrees{1.0 * azimuth}, {}};
            sum += dsp::angleBetween(dsp::directionOf(dsp::localise(gains, decoder.layout(), source).energy),
                                     source)
                       .value /
                   36;
        }
        return sum;
    };
    EXPECT_LT(reported("5.0, mean error of the energy vector (°)",
                       meanError(decoder.feedsAt(Hertz{2000}, dsp::Shelf(std::sqrt(2))))),
              0.7 * reported("5.0 with equation 3 alone (°)", meanError(plain)));
}

TEST_F(Decoding, ABadLayoutOrShelfIsRefusedWithItsLine) {
    lab::writeText(scratch / "layout.csv", "azimuth,distance\n0,2\n120,two\n240,2\n");
    lab::writeText(scratch / "shelf.txt", "0.8 0.8\n0.8 x\n");
    EXPECT_THAT(cli({"decoder", "--layout", scratch / "layout.csv", "-o", scratch / "d.json"}).err,
                AllOf(HasSubstr("layout.csv"), HasSubstr("Line 3")));
    EXPECT_THAT(
        cli({"decoder", "--layout", "square", "--shelf", scratch / "shelf.txt", "-o", scratch / "d.json"})
            .err,
        AllOf(HasSubstr("shelf.txt"), HasSubstr("Line 2")));
}

TEST(LayoutFile, HeadingsMayHaveTheirUnitsButNoOthers) {
    const dsp::Layout layout =
        lab::parseLayout("Azimuth (°);Elevation [deg];Distance (m)\n0;10;1,5\n120;0;2\n240;0;2\n");
    EXPECT_EQ(layout.loudspeakers[0].direction.elevation.value, 10);
    EXPECT_EQ(layout.loudspeakers[0].distance.value, 1.5);
    EXPECT_THAT(refusal([] { lab::parseLayout("azimuth,distance (cm)\n0,150\n180,150\n"); }),
                HasSubstr("distance_cm"));
    EXPECT_THAT(refusal([] { lab::parseLayout("name,azimuth\nA,0\nB,180\nTotal,180\n"); }),
                HasSubstr("Line 4"));
}

class SelfAdjustment : public testing::TestWithParam<dsp::Inversion> {};

TEST_P(SelfAdjustment, EightCarelessLoudspeakersAreLocatedAndMadeToAgree) {
    const Scratch scratch;
    lab::Session session = lab::newLoudspeakers();
    lab::loudspeakerSettings(session) = {
        *lab::findLayoutPreset(GetParam() == dsp::Inversion::minimumPhase ? "cube" : "octagon"), GetParam()};
    session.lab.rigSeed += static_cast<std::size_t>(GetParam());
    measureWhole(scratch / "session", session);
    Progress progress;
    const lab::Adjustment result = lab::adjustLoudspeakers(lab::loadAndCheck(scratch / "session", progress));
    const auto truth =
        lab::virtualLoudspeakers(lab::loudspeakerSettings(session).layout, session.lab.rigSeed);
    double angle = 0;
    std::vector<double> offsets;
    for (std::size_t n = 0; n < truth.size(); ++n) {
        angle = std::max(angle,
                         dsp::angleBetween(result.found.loudspeakers[n].direction, truth[n].direction).value);
        offsets.push_back((result.found.loudspeakers[n].distance - truth[n].distance).value);
        EXPECT_EQ(result.before.loudspeakers[n].inverted, truth[n].gain < 0);
    }
    EXPECT_LE(reported("loudspeakers, direction (°)", angle), 2);
    EXPECT_LE(reported("loudspeakers, relative distance (mm)",
                       1000 * (std::ranges::max(offsets) - std::ranges::min(offsets))),
              10);
    EXPECT_GT(reported("loudspeakers apart as they stand (dB)", dsp::agreementOf(result.before).level.value),
              4);
    ASSERT_TRUE(result.after);
    EXPECT_LE(reported("loudspeakers apart when adjusted (dB)", dsp::agreementOf(*result.after).level.value),
              1);
    EXPECT_LE(reported("loudspeakers apart when adjusted (samples)",
                       dsp::agreementOf(*result.after).delay.value * rate.value),
              1);

    succeed({"adjust", scratch / "session", "-o", scratch / "decoder"});
    EXPECT_EQ(lab::findDecoder(scratch / "decoder").outputs(), 8U);
    succeed({"report", scratch / "session", "-o", scratch / "r.pdf"});
    EXPECT_THAT(run("pdftotext", {scratch / "r.pdf", "-"}).out,
                AllOf(HasSubstr("Test report: adjustment of loudspeakers"), HasSubstr("Polarity")));
}

INSTANTIATE_TEST_SUITE_P(Inversions, SelfAdjustment,
                         testing::Values(dsp::Inversion::kirkeby, dsp::Inversion::minimumPhase,
                                         dsp::Inversion::leastSquares),
                         [](const auto& each) { return std::to_string(each.index); });
} // namespace

} // namespace
} // namespace ambilab::test::decoder_command_test
