#include "dsp/absorption/construction_fit.hpp"
#include "dsp/absorption/ratings.hpp"
#include "dsp/absorption/subtraction.hpp"
#include "dsp/absorption/surface_reader.hpp"
#include "dsp/signal/delay.hpp"
#include "support/testing.hpp"

namespace ambilab::test::surface_reader_test {
using namespace dsp;
namespace {

constexpr MetresPerSecond airSpeed{343.2};
const SurfaceGeometry lowRig{Metres{0.4}, Metres{0.03}};

/// What an ideal pressure-velocity probe observes over a sample, in twelfths of an octave.
std::vector<Observation> observed(const SurfaceModel& truth, const Construction& material) {
    std::vector<Observation> observations;
    for (double hertz = 200; hertz < 6000; hertz *= 1.06) {
        const Hertz frequency{hertz};
        const double k = wavenumber(frequency, airSpeed);
        const Field direct = pointSource(k, {}, lowRig.directPath());
        const Field total =
            direct + Surface(truth, frequency, airSpeed, {})
                         .reflected(lowRig, Metres{0.43},
                                    ConstructionAtFrequency(material, frequency, airSpeed).admittance());
        const Complex pressure = total.pressure / direct.pressure;
        observations.push_back({frequency, k, total.up / direct.up / pressure, 0,
                                Sensor{1, {0, 0, 1.0 / direct.up}}, Sensor{1, {1.0 / direct.pressure}},
                                pressure * std::polar(1.3, -k * 0.02)});
    }
    return observations;
}

Samples errorsOf(const std::vector<Observation>& observations, const std::vector<SurfaceEstimate>& estimates,
                 const Construction& material) {
    Samples errors;
    for (std::size_t n = 0; n < observations.size(); ++n)
        errors.push_back(std::abs(absorptionOf(estimates[n].reflection) -
                                  absorptionOf(planeWaveReflection(
                                      {material, observations[n].frequency, airSpeed}, Reaction::local, 1))));
    return errors;
}

TEST(Materials, TheRicherModelHasTheLimitsOfItsPores) {
    const Construction thin{FlowResistivity{20e3}, millimetres(1), {}, Pores{0.9, 1.5}};
    const auto inBass = ConstructionAtFrequency(thin, Hertz{0.5}, airSpeed).admittance();
    // Slowly enough, its air is an isothermal spring.
    EXPECT_NEAR(inBass.imag() / (wavenumber(Hertz{0.5}, airSpeed) * 0.001), 0.9 * 1.4, 1e-3);
    // Fast enough, a deep layer's impedance is √tortuosity / porosity.
    const Construction deep{FlowResistivity{20e3}, Metres{10}, {}, Pores{0.9, 1.5}};
    EXPECT_NEAR(std::abs(1.0 / ConstructionAtFrequency(deep, Hertz{1e8}, airSpeed).admittance()),
                std::sqrt(1.5) / 0.9, 0.01);
}

TEST(SoundField, TheShortPathNearTheAxisAgreesWithTheLongOne) {
    for (const double hertz : {100.0, 800.0, 5000.0}) {
        const double k = wavenumber(Hertz{hertz}, airSpeed);
        const ConstructionAtFrequency tile({FlowResistivity{40e3}, millimetres(20), millimetres(200)},
                                           Hertz{hertz}, airSpeed);
        // The sum changes its path at this offset.
        const double border = std::min(0.2 * 0.5, std::sqrt(0.5 / k));
        const auto at = [&](double offset) {
            return PlaneWaveSum(k, Metres{offset}, Metres{0.5}).reflected([&](Complex c) {
                return planeWaveReflection(tile, Reaction::extended, c);
            });
        };
        const Field difference = at(border * 0.9999) - at(border * 1.0001);
        // Relative to a mirror source. The long path resolves a plenum's ripple over angle only this well.
        EXPECT_LT((std::abs(difference.pressure) + std::abs(difference.up)) * 0.5, 0.01) << hertz;
    }
}

TEST(SurfaceReader, AFittedLayerLendsItsDependenceOnAngle) {
    const std::shared_ptr<const SmallSample> frame = SmallSample::shared({Metres{0.6}, Metres{0.6}}, lowRig);
    for (const auto& [material, edges] :
         {std::pair<Construction, std::shared_ptr<const SmallSample>>{
              {FlowResistivity{6e3}, millimetres(40), {}, Pores{0.97, 1.4, 1.3, 2.5}}, nullptr},
          {{FlowResistivity{12e3}, millimetres(100)}, nullptr},
          {{FlowResistivity{60e3}, millimetres(15), millimetres(400), Pores{0.9, 1.2}}, nullptr},
          {{FlowResistivity{9e3}, millimetres(50), {}, Pores{}}, frame},
          {{FlowResistivity{40e3}, millimetres(20), millimetres(200), Pores{}}, frame}}) {
        const std::vector<Observation> observations = observed({material, edges}, material);
        SurfaceModel model{{}, edges};
        const auto local = SurfaceReader(model, observations, airSpeed, {}).solve(observations, lowRig);
        EXPECT_GT(std::ranges::max(errorsOf(observations, local, material)), 0.04);

        model.layer = fitConstructions(observations, lowRig, airSpeed, model, {}, Reaction::extended)
                          .front()
                          .construction;
        EXPECT_NEAR(model.layer->airGap.value, material.airGap.value, 0.005);
        const auto extended = SurfaceReader(model, observations, airSpeed, {}).solve(observations, lowRig);
        EXPECT_THAT(errorsOf(observations, extended, material), testing::Each(testing::Lt(0.015)))
            << material.resistivity.value;
    }
}

TEST(SurfaceReader, WavesFromEdgesThatTheModelLacksAreMeasured) {
    const Construction wool{FlowResistivity{20e3}, millimetres(50)};
    const SurfaceModel tile{{}, SmallSample::shared({Metres{0.6}, Metres{0.6}}, lowRig)};
    const std::vector<Observation> observations = observed(tile, wool);
    const auto largest = [&](const SurfaceModel& model) {
        const SurfaceReader reader(model, observations, airSpeed, {});
        const auto estimates = reader.solve(observations, lowRig);
        double sum = 0;
        for (const Complex error :
             reader.strayWaveErrors(observations, lowRig, estimates, {Hertz{1500}, Hertz{6000}}))
            sum += std::norm(error);
        return std::sqrt(sum / real(observations.size()));
    };
    EXPECT_LT(largest(tile), 0.001);
    EXPECT_GT(largest({}), 0.02);
}

TEST(Subtraction, TheAdrienneWindowHasItsThreeParts) {
    EXPECT_EQ(adrienneWindow(milliseconds(-0.71)), 0);
    EXPECT_NEAR(adrienneWindow(milliseconds(-0.45)), 0.21747, 1e-5);
    EXPECT_NEAR(adrienneWindow(milliseconds(-0.2)), 1, 1e-9);
    EXPECT_NEAR(adrienneWindow(milliseconds(4.98)), 1, 1e-9);
    EXPECT_NEAR(adrienneWindow(milliseconds(6.09)), 0.21747, 1e-5);
    EXPECT_EQ(adrienneWindow(milliseconds(7.21)), 0);
}

TEST(Subtraction, AGainAndAFractionOfAFrameAreTakenOut) {
    const FrequencyGrid grid{Hertz{48000}, 2048};
    Signal pulse = silence(grid.rate, 1, 2000);
    for (std::size_t n = 0; n < 400; ++n)
        pulse.channels[0][500 + n] = std::pow(real(n), 2) * std::exp(-real(n) / 3) * std::sin(0.4 * real(n));
    const Seconds late = milliseconds(1.457);
    Signal sample = delayed(pulse, Seconds{0.4 / 48000});
    const Signal echo = delayed(sample, late);
    for (std::size_t n = 0; n < sample.frames(); ++n)
        sample.channels[0][n] = 1.1 * (sample.channels[0][n] + 0.3 * echo.channels[0][n]);
    const SeparatedWaves waves = separateWaves({pulse, 505}, {sample, 504}, late, usualAdrienneLength, grid);
    EXPECT_NEAR(waves.gain, 1.1, 1e-3);
    EXPECT_LT(waves.residual, Decibels{-50});
    for (const std::size_t bin : {20U, 100U, 300U})
        EXPECT_LT(std::abs(waves.reflected[bin] / waves.direct[bin] -
                           std::polar(0.3, -2 * pi * grid.frequency(bin).value * late.value)),
                  0.003);
}

TEST(Ratings, GiveThePracticalCoefficientsAndTheClass) {
    const auto flat = [](double alpha) {
        RatingBands thirds{};
        thirds.fill(alpha);
        return rate(thirds);
    };
    EXPECT_THAT(flat(0.62).practical, testing::Each(0.60));
    EXPECT_THAT(flat(1.2).practical, testing::Each(1.0));
    for (const auto& [alpha, letter] :
         {std::pair{0.9, 'A'}, {0.85, 'B'}, {0.75, 'C'}, {0.6, 'C'}, {0.55, 'D'}, {0.25, 'E'}})
        EXPECT_EQ(flat(alpha).absorberClass, letter) << alpha;
    EXPECT_EQ(flat(0.1).absorberClass, std::nullopt);
}

} // namespace
} // namespace ambilab::test::surface_reader_test
