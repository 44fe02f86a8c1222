#include "dsp/loudspeakers/decoder.hpp"
#include "support/testing.hpp"

namespace ambilab::test::decoder_test {

namespace {

dsp::Layout ring(std::size_t count) {
    dsp::Layout layout;
    for (std::size_t n = 0; n < count; ++n)
        layout.loudspeakers.push_back({std::to_string(n), {Degrees{360 * real(n) / real(count)}, {}}});
    return layout;
}

/// With feeds of 1 + g·cos θ on a regular ring, the velocity vector is g/2 long and the energy vector 2g/(2 +
/// g²).
TEST(Decoder, OnARingTheVectorsPointAtTheSourceAndHaveGerzonsLengths) {
    const dsp::Layout layout = ring(6);
    const dsp::Direction source{Degrees{37}, {}};
    double power = 0;
    for (const double ratio : {0.5, 1.0, 2.0}) {
        const dsp::Feeds feeds = dsp::Decoder(layout).feedsAt(Hertz{1000}, dsp::Shelf(ratio));
        const double g = feeds[0][3] / feeds[0][0];
        const dsp::Localisation heard = dsp::localise(feeds, layout, source);
        EXPECT_LT(angleBetween(dsp::directionOf(heard.energy), source).value, 0.01);
        EXPECT_NEAR(heard.velocity.length(), g / 2, 1e-6);
        EXPECT_NEAR(heard.energy.length(), 2 * g / (2 + g * g), 1e-6);
        EXPECT_GT(heard.power, 0);
        if (power > 0) {
            EXPECT_NEAR(heard.power / power, 1, 1e-6) << "Γ must not change the loudness";
        }
        power = heard.power;
    }
}

TEST(Decoder, ANearerLoudspeakerIsDelayedAndTurnedDown) {
    constexpr Hertz rate{48000};
    dsp::Layout layout = ring(4);
    layout.loudspeakers[1].distance = Metres{1};
    const dsp::SpectrumMatrix response = dsp::Decoder(layout).filters(dsp::Shelf(), rate, {}).response(4800);
    const Complex nearAgainstFar = response(10, 1, 0) / response(10, 0, 0);
    EXPECT_NEAR(std::abs(nearAgainstFar), 0.5, 0.005);
    EXPECT_NEAR(std::arg(nearAgainstFar), -2 * pi * 100 / 343.2, 0.01);
}

TEST(Shelf, IsInterpolatedByTheLogarithmOfFrequency) {
    dsp::Shelf shelf;
    shelf.ratios[17] = 2;
    EXPECT_NEAR(dsp::Shelf::centre(17).value, 1000, 1e-6);
    EXPECT_NEAR(shelf.ratioAt(Hertz{1000 * std::pow(10.0, 0.05)}), 1.5, 1e-9);
    EXPECT_FALSE(shelf.isConstant());
}

} // namespace

} // namespace ambilab::test::decoder_test
