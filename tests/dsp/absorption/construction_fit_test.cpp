#include "dsp/absorption/construction_fit.hpp"
#include "dsp/absorption/hard_plate.hpp"
#include "dsp/absorption/loudspeaker_echo.hpp"
#include "dsp/absorption/ratings.hpp"
#include "dsp/absorption/surface_reader.hpp"
#include "support/testing.hpp"

#include <functional>

namespace ambilab::test::construction_fit_test {
using namespace dsp;
namespace {

constexpr MetresPerSecond speedOfAir{343.2};
const SurfaceGeometry usualRig{Metres{1}, Metres{0.03}};
constexpr Complex unitJ{0, 1};

/// For a frequency in Hz and the cosine of the angle. These closed forms share nothing with the product's.
using AdmittanceAt = std::function<Complex(double, Complex)>;

AdmittanceAt wall() {
    return [](double, Complex) { return Complex{}; };
}

/// Miki's material, or air if it has no resistivity.
AdmittanceAt stratumOn(const AdmittanceAt& behind, double depth, double resistivity = INFINITY) {
    return [=](double hertz, Complex cosine) {
        const bool isAir = std::isinf(resistivity);
        const Complex z = isAir ? 1 : 1.0 + Complex(0.070, -0.107) * std::pow(hertz / resistivity, -0.632);
        const Complex n = isAir ? 1 : 1.0 + Complex(0.109, -0.160) * std::pow(hertz / resistivity, -0.618);
        const Complex across = std::sqrt(n * n - 1.0 + cosine * cosine);
        const Complex own = across / (z * n);
        const Complex tangent = unitJ * std::tan(2 * pi * hertz / 343.2 * depth * across);
        return own * (behind(hertz, cosine) + own * tangent) / (own + behind(hertz, cosine) * tangent);
    };
}

/// Maa's holes of diameter d in a sheet of thickness t, with the open share p.
AdmittanceAt holesOn(const AdmittanceAt& behind, double d, double t, double p) {
    return [=](double hertz, Complex cosine) {
        const double omega = 2 * pi * hertz;
        const double x = d / 2 * std::sqrt(omega * 1.204 / 1.81e-5);
        const Complex z(32 * 1.81e-5 * t / (1.204 * d * d) *
                            (std::sqrt(1 + x * x / 32) + std::sqrt(2) * x * d / (32 * t)),
                        omega * t * (1 + 1 / std::sqrt(9 + x * x / 2) + 0.85 * d / t));
        return 1.0 / (z / (p * 343.2) + 1.0 / behind(hertz, cosine));
    };
}

AdmittanceAt sheetOn(const AdmittanceAt& behind, double resistance, double mass) {
    return [=](double hertz, Complex cosine) {
        return 1.0 /
               (Complex(resistance, 2 * pi * hertz * mass / (1.204 * 343.2)) + 1.0 / behind(hertz, cosine));
    };
}

/// What an ideal pressure-velocity probe observes of the field that `reflected` gives for a frequency.
std::vector<Observation> observeField(const std::function<Field(double hertz, double k)>& reflected) {
    std::vector<Observation> observations;
    for (int step = 0; step < 46; ++step) {
        const double hertz = 150 * std::pow(1.085, step);
        const double k = wavenumber(Hertz{hertz}, speedOfAir);
        const Field direct = pointSource(k, {}, usualRig.directPath());
        const Field total = direct + reflected(hertz, k);
        observations.push_back({Hertz{hertz}, k, total.up / direct.up * direct.pressure / total.pressure, 0,
                                Sensor{1, {0, 0, 1.0 / direct.up}}, Sensor{1, {1.0 / direct.pressure}},
                                total.pressure / direct.pressure});
    }
    return observations;
}

std::vector<Observation> observeOver(const AdmittanceAt& admittance) {
    return observeField([&](double hertz, double k) {
        return PlaneWaveSum(k, {}, usualRig.reflectedPath()).reflected([&](Complex c) {
            return (c - admittance(hertz, c)) / (c + admittance(hertz, c));
        });
    });
}

ConstructionFit bestFit(const std::vector<Observation>& observations, Reaction reaction) {
    return fitConstructions(observations, usualRig, speedOfAir, {}, {}, reaction).front();
}

TEST(ConstructionFit, FindsFacingsLayersAndGapsWithNothingSaid) {
    struct Case {
        const char* name;
        AdmittanceAt admittance;
        double thickness;
        double gap;
    };
    const AdmittanceAt wool = stratumOn(wall(), 0.04, 15e3);
    for (const Case& c :
         {Case{"microperforated", holesOn(stratumOn(wall(), 0.12), 0.4e-3, 0.8e-3, 0.012), 0, 0.12},
          {"board on wool", holesOn(wool, 6e-3, 9e-3, 0.1), 0.04, 0},
          {"membrane", sheetOn(wool, 0.1, 0.5), 0.04, 0},
          {"fabric on wool", sheetOn(wool, 1, 0.02), 0.04, 0},
          {"board, wool, plenum", holesOn(stratumOn(stratumOn(wall(), 0.15), 0.03, 12e3), 8e-3, 12e-3, 0.18),
           0.03, 0.15},
          {"sheet, air, wool", holesOn(stratumOn(wool, 0.07), 0.7e-3, 1e-3, 0.02), 0.04, 0.07}}) {
        SCOPED_TRACE(c.name);
        const std::vector<Observation> observations = observeOver(c.admittance);
        const ConstructionFit fit = bestFit(observations, Reaction::extended);
        ASSERT_TRUE(fit.construction.facing);
        EXPECT_NEAR(fit.construction.thickness.value, c.thickness, 0.005);
        EXPECT_NEAR(fit.construction.airGap.value, c.gap, 0.005);
        EXPECT_EQ(reactionShownBy(bestFit(observations, Reaction::local), fit).likelier, Reaction::extended);
        const SurfaceReader reader({fit.construction}, observations, speedOfAir, {});
        const std::vector<SurfaceEstimate> estimates = reader.solve(observations, usualRig);
        for (std::size_t n = 0; n < observations.size(); ++n) {
            const double hertz = observations[n].frequency.value;
            const auto alphaAt = [&](double cosine) {
                return 1 - std::norm((cosine - c.admittance(hertz, cosine)) /
                                     (cosine + c.admittance(hertz, cosine)));
            };
            double paris = 0;
            for (int angle = 0; angle < 200; ++angle)
                paris += alphaAt((angle + 0.5) / 200) * (angle + 0.5) / 20000;
            // Half of what the manual promises for third octaves and for octaves.
            EXPECT_NEAR(absorptionOf(estimates[n].reflection), alphaAt(1), 0.02) << hertz;
            EXPECT_NEAR(reader.surface(n).randomIncidence(admittanceFor(estimates[n].reflection)).alpha,
                        paris, 0.035)
                << hertz;
        }
    }
}

TEST(ConstructionFit, TellsCellsFromOpenAir) {
    const AdmittanceAt open = holesOn(stratumOn(wall(), 0.05), 0.5e-3, 1e-3, 0.015);
    for (const Reaction truth : {Reaction::local, Reaction::extended}) {
        const auto observations = observeOver(
            [&](double hertz, Complex c) { return open(hertz, truth == Reaction::local ? 1 : c); });
        const ReactionShown shown = reactionShownBy(bestFit(observations, Reaction::local),
                                                    bestFit(observations, Reaction::extended));
        EXPECT_EQ(shown.likelier, truth);
        EXPECT_TRUE(shown.isSure);
    }
}

TEST(ConstructionFit, WhereNothingFitsTheUncertaintyCoversTheAngle) {
    const AdmittanceAt twoSheets =
        holesOn(stratumOn(holesOn(stratumOn(wall(), 0.1), 0.5e-3, 1e-3, 0.006), 0.06), 0.6e-3, 1e-3, 0.02);
    const std::vector<Observation> observations = observeOver(twoSheets);
    const ConstructionFit fit = bestFit(observations, Reaction::extended);
    EXPECT_GT(fit.bassMisfit, 2 * goodBassMisfit);
    const auto estimates =
        SurfaceReader({fit.construction}, observations, speedOfAir, {}).solve(observations, usualRig);
    const Samples shift = unknownAngleShift({observations, estimates}, usualRig, distrustOf(fit));
    double held = 0;
    for (std::size_t n = 0; n < shift.size(); ++n) {
        const Complex truth = twoSheets(observations[n].frequency.value, 1);
        held +=
            std::abs(std::norm((1.0 - truth) / (1.0 + truth)) - std::norm(estimates[n].reflection)) < shift[n]
                ? 1
                : 0;
    }
    EXPECT_GT(held / real(shift.size()), 0.9);
}

TEST(BodyScattering, ThePlateTakesOutWhatIsReflectedTwice) {
    const auto over = [](Complex r) {
        return observeField([&](double hertz, double k) {
            return pointSource(k, {}, -usualRig.reflectedPath()) *
                   (r + r * r * std::polar(0.1 * bodyOnset(Hertz{hertz}), -0.06 * k));
        });
    };
    const Complex truth(0.6, -0.4);
    std::vector<Observation> sample = over(truth);
    BodyScattering(over(1), usualRig, {}).removeFrom(sample, usualRig);
    for (const Observation& o : sample)
        EXPECT_LT(std::abs(invert(o, usualRig, FieldModel::mirrorSource).reflection - truth), 1e-9);
}

TEST(LoudspeakerEcho, NeedsBothItsTimeAndItsDirection) {
    const SurfaceGeometry rig{Metres{0.5}, Metres{0.03}};
    const auto firstEchoWith = [&](double ms, const Samples& gains) {
        Signal response = silence(Hertz{48000}, 4, 3000);
        const Samples ofSource{0.2, 0.2, 0.8, 0.8};
        for (std::size_t c = 0; c < 4; ++c) {
            response.channels[c][500] = ofSource[c];
            // The box's first echo, after 2·hs/c.
            response.channels[c][500 + 140] = 0.3 * ofSource[c];
            response.channels[c][500 + framesIn(milliseconds(ms), response.rate)] += 0.1 * gains[c];
        }
        const auto echo = findEchoOfRoom(response, 500, milliseconds(2), milliseconds(25), rig, speedOfAir);
        return echo ? echo->delay.value * 1000 : 0;
    };
    EXPECT_EQ(firstEchoWith(5.83, {0.2, 0.2, 0.8, 0.8}), 0);
    EXPECT_NEAR(firstEchoWith(5.83, {0.8, 0.2, 0.8, 0.2}), 5.6, 0.3);
    EXPECT_NEAR(firstEchoWith(7.6, {0.2, 0.2, 0.8, 0.8}), 7.4, 0.3);
}

TEST(Ratings, CarryTheUncertaintyOfTheBands) {
    RatingBands alpha{};
    RatingBands uncertainty{};
    alpha.fill(0.59);
    uncertainty.fill(0.03);
    EXPECT_EQ(rateRange(alpha, uncertainty).lowest.absorberClass, 'D');
    EXPECT_EQ(rateRange(alpha, uncertainty).highest.absorberClass, 'C');
    uncertainty.fill(NAN);
    EXPECT_EQ(rateRange(alpha, uncertainty).lowest.absorberClass, std::nullopt);
    EXPECT_EQ(rateRange(alpha, uncertainty).highest.absorberClass, 'A');
}

} // namespace
} // namespace ambilab::test::construction_fit_test
