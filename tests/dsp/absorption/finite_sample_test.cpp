#include "dsp/absorption/finite_sample.hpp"
#include "dsp/absorption/materials.hpp"
#include "dsp/room/air.hpp"
#include "support/judge.hpp"
#include "support/testing.hpp"

namespace ambilab::test::finite_sample_test {
namespace {

using namespace dsp;

constexpr MetresPerSecond inAir{343.2};
const Construction wool{FlowResistivity{20e3}, millimetres(50)};

double sabineAlpha(Hertz frequency, Reaction reaction, SquareMetres area = usualSampleArea) {
    const ConstructionAtFrequency layer(wool, frequency, inAir);
    return FiniteSample(area, wavenumber(frequency, inAir)).absorption([&](double cosine) {
        return layer.admittance(reaction == Reaction::local ? 1 : cosine);
    });
}

// The values come from a direct evaluation of Thomasson's double integral, by other code.
TEST(FiniteSample, MeetsThomassonsFormulaForBothReactions) {
    const std::array local{0.208, 0.642, 0.893, 0.966, 0.978};
    const std::array extended{0.241, 0.707, 0.943, 0.988, 0.979};
    double worst = 0;
    for (std::size_t n = 0; n < local.size(); ++n) {
        const Hertz frequency{125 * std::exp2(real(n))};
        worst = worseOf(worst, std::abs(sabineAlpha(frequency, Reaction::local) - local[n]));
        worst = worseOf(worst, std::abs(sabineAlpha(frequency, Reaction::extended) - extended[n]));
    }
    EXPECT_LT(reported("Thomasson's αs against a direct integration, worst", worst), 0.01);
}

TEST(FiniteSample, ApproachesParisAsItGrows) {
    const Hertz frequency{1000};
    const double paris =
        randomIncidenceAbsorption(ConstructionAtFrequency(wool, frequency, inAir).admittance());
    const auto excess = [&](double area) {
        return sabineAlpha(frequency, Reaction::local, SquareMetres{area}) - paris;
    };
    EXPECT_GT(excess(1), 2 * excess(10));
    EXPECT_GT(excess(10), 2 * excess(100));
    EXPECT_NEAR(excess(10000), 0, 0.01);
}

TEST(Air, AttenuatesAsTabulated) {
    // ISO 9613-2's table for 20 °C and 70 %, in dB/km at the exact centres of the octaves.
    const Climate climate{Celsius{20}, RelativeHumidity{70}};
    for (const auto& [hertz, tabulated] : {std::pair{251.2, 1.1}, {1000, 5.0}, {3981, 22.9}, {7943, 76.6}})
        EXPECT_NEAR(4343 * airAttenuation(Hertz{hertz}, climate), tabulated, 0.06) << hertz;
    EXPECT_THAT(refusal([] { validate(Climate{.humidity = RelativeHumidity{0.6}}); }), HasSubstr("humidity"));
}

} // namespace
} // namespace ambilab::test::finite_sample_test
