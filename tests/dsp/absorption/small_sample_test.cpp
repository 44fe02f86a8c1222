#include "dsp/absorption/surface.hpp"
#include "dsp/signal/signal.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <functional>
#include <map>
#include <span>
#include <sstream>

namespace ambilab::test::small_sample_test {
using namespace dsp;
namespace {

constexpr MetresPerSecond publishedSpeed{343};
const SurfaceGeometry halfMetreRig{Metres{0.5}, Metres{0.03}};

/// The largest difference, relative to the pressure of a mirror source.
double apart(const Field& a, const Field& b, const SurfaceGeometry& geometry) {
    const Field d = a - b;
    return std::sqrt(std::norm(d.pressure) + std::norm(d.along) + std::norm(d.up)) *
           geometry.reflectedPath().value;
}

Spectrum solvedByElimination(std::vector<Spectrum> rows) {
    for (std::size_t pivot = 0; pivot < rows.size(); ++pivot)
        for (std::size_t row = 0; row < rows.size(); ++row)
            if (const Complex factor = rows[row][pivot] / rows[pivot][pivot]; row != pivot)
                for (std::size_t column = pivot; column <= rows.size(); ++column)
                    rows[row][column] -= factor * rows[pivot][column];
    Spectrum solution;
    for (std::size_t row = 0; row < rows.size(); ++row)
        solution.push_back(rows[row].back() / rows[row][row]);
    return solution;
}

/// A slow, plain reference for a flush square of 0.4 m: cells of constant pressure on one half, and the layer
/// as a matrix that is summed from the cosine modes of those cells.
Field byPlainCells(const SurfaceGeometry& rig, double k, const std::function<Complex(Complex)>& admittance) {
    constexpr std::size_t across = 20;
    constexpr std::size_t count = across * across / 2;
    constexpr double side = 0.4;
    constexpr double cell = side / across;
    const auto x = [](std::size_t n) { return (real(n % across) + 0.5) * cell - side / 2; };
    const auto y = [](std::size_t n) { return (std::floor(real(n) / across) + 0.5) * cell; };
    const auto g = [k](double r) { return std::polar(1 / r, -k * r); };
    std::vector toVelocity(count, Spectrum(count));
    for (std::size_t mode = 0; mode < count; ++mode) {
        const double kx = pi * real(mode % across) / side;
        const double ky = 2 * pi * std::floor(real(mode) / across) / side;
        Samples shape;
        for (std::size_t n = 0; n < count; ++n)
            shape.push_back(std::cos(kx * (x(n) + side / 2)) * std::cos(ky * y(n)));
        const Complex weight = admittance(std::sqrt(Complex(1 - (kx * kx + ky * ky) / (k * k)))) *
                               (kx > 0 ? 2.0 : 1.0) * (ky > 0 ? 2.0 : 1.0) / real(count);
        for (std::size_t a = 0; a < count; ++a)
            for (std::size_t b = 0; b < count; ++b)
                toVelocity[a][b] += weight * (shape[a] * shape[b]);
    }
    const Complex strength(0, k / (2 * pi));
    std::vector rows(count, Spectrum(count + 1));
    for (std::size_t a = 0; a < count; ++a) {
        rows[a][a] = 1;
        rows[a][count] = 2.0 * g(std::hypot(x(a) - rig.offset.value, y(a), rig.sourceHeight.value));
        for (std::size_t b = 0; b < count; ++b) {
            // The integral of 1/r over a square of side 1, from its middle, is 4·asinh(1).
            const Complex link = strength * cell * cell *
                                 ((a == b ? Complex(4 * std::asinh(1.0) / cell, -k)
                                          : g(std::hypot(x(a) - x(b), y(a) - y(b)))) +
                                  g(std::hypot(x(a) - x(b), y(a) + y(b))));
            for (std::size_t c = 0; c < count; ++c)
                rows[a][c] += link * toVelocity[b][c];
        }
    }
    const Spectrum pressures = solvedByElimination(rows);
    Field sum = pointSource(k, rig.offset, -(rig.sourceHeight + rig.microphoneHeight));
    for (std::size_t a = 0; a < count; ++a) {
        const double lateral = std::hypot(x(a), y(a));
        Field element = pointSource(k, Metres{lateral}, -rig.microphoneHeight);
        element.along *= x(a) / lateral;
        for (std::size_t b = 0; b < count; ++b)
            sum = sum - element * (2.0 * strength * cell * cell * toVelocity[a][b] * pressures[b]);
    }
    return sum;
}

TEST(SmallSample, AFlushSquareAgreesWithPlainCells) {
    const SurfaceGeometry oblique{Metres{0.4}, Metres{0.04}, Metres{0.3}};
    const SmallSample sample({Metres{0.4}, Metres{0.4}}, oblique);
    for (const Hertz frequency : {Hertz{200}, Hertz{900}}) {
        const double k = wavenumber(frequency, publishedSpeed);
        const ConstructionAtFrequency layer({FlowResistivity{15e3}, millimetres(30), millimetres(80)},
                                            frequency, publishedSpeed);
        const Field local = sample.field(k).reflected(layer.admittance());
        const Field extended = sample.field(k, &layer).reflected(1);
        // The reference's cells of 20 mm are good to about 1 %.
        EXPECT_LT(
            apart(local, byPlainCells(oblique, k, [&](Complex) { return layer.admittance(); }), oblique),
            0.02);
        EXPECT_LT(apart(extended, byPlainCells(oblique, k, [&](Complex c) { return layer.admittance(c); }),
                        oblique),
                  0.02);
        EXPECT_GT(apart(local, extended, oblique), 0.1);
    }
}

TEST(SmallSample, ARaisedPanelAgreesWithPlainBoundaryElements) {
    // The reflected pressure from a separate program: constant elements of 12.5 or 20 mm on all faces, and 80
    // points inside. The box's first inner resonance is near 1.8 kHz.
    const SmallSample panel({Metres{0.6}, Metres{0.4}, Metres{0.05}}, halfMetreRig);
    for (const auto& [hertz, admittance, pressure] :
         {std::tuple<double, Complex, Complex>{125, {0.02, 0.15}, {0.373, -1.734}},
          {500, {0.2, 0.5}, {1.438, 0.973}},
          {700, 0, {2.749, -1.518}},
          {1800, {0.8, 0.1}, {0.028, 0.293}},
          {2500, {0.65, 0.05}, {0.259, 0.134}}}) {
        const double k = wavenumber(Hertz{hertz}, publishedSpeed);
        EXPECT_LT(std::abs(panel.field(k).reflected(admittance).pressure - pressure) * 0.53, 0.015) << hertz;
    }
}

TEST(SmallSample, APanelOfNoHeightIsAFlushOne) {
    const SurfaceGeometry oblique{Metres{0.5}, Metres{0.03}, Metres{0.4}};
    const SmallSample flush({Metres{0.6}, Metres{0.5}}, oblique);
    const SmallSample raised({Metres{0.6}, Metres{0.5}, millimetres(0.5)}, oblique);
    for (const double k : {2.0, 6.0, 20.0})
        EXPECT_LT(apart(flush.field(k).reflected({0.3, 0.4}), raised.field(k).reflected({0.3, 0.4}), oblique),
                  0.012);
}

TEST(SmallSample, ALargeOneIsNearlyEndless) {
    const SurfaceGeometry rig{Metres{0.3}, Metres{0.03}};
    const Hertz frequency{700};
    const double k = wavenumber(frequency, publishedSpeed);
    const ConstructionAtFrequency layer({FlowResistivity{8e3}, millimetres(50)}, frequency, publishedSpeed);
    const Field infinite = PlaneWaveSum(k, {}, Metres{0.33}).reflected([&](Complex c) {
        return planeWaveReflection(layer, Reaction::extended, c);
    });
    EXPECT_LT(apart(SmallSample({Metres{3}, Metres{3}}, rig).field(k, &layer).reflected(1), infinite, rig),
              0.025);
    EXPECT_EQ(SmallSample({Metres{30}, Metres{20}}, rig).share(k / 10), 0);
}

TEST(SmallSample, ImpossibleOnesAreRefusedWithTheReason) {
    const auto refused = [](Rectangle sample) { return refusal([&] { validate(sample); }); };
    EXPECT_THAT(refused({Metres{0.02}, Metres{1}}), HasSubstr("sample's size is 0.02 m"));
    EXPECT_THAT(refused({Metres{0.2}, Metres{3}}), HasSubstr("is a strip"));
    EXPECT_THAT(refused({Metres{0.6}, Metres{0.6}, Metres{50}}), HasSubstr("as a panel"));
    EXPECT_EQ(refused({Metres{0.6}, Metres{1.2}, Metres{0.25}}), "nothing thrown");
}

TEST(SmallSample, TheForwardModelsAgreeWithThePublishedFields) {
    NEEDS_REFERENCE_DATA();
    std::ifstream file(referenceData("real/published-fields/fields.csv"));
    std::string line;
    std::getline(file, line);
    std::map<std::string, Samples> errors;
    while (std::getline(file, line)) {
        std::ranges::replace(line, ',', ' ');
        std::string kind;
        std::array<double, 10> v{};
        std::istringstream cells(line);
        cells >> v[0] >> kind;
        for (double& value : std::span(v).subspan(1))
            cells >> value;
        const SurfaceGeometry rig{Metres{v[3]}, Metres{v[4]}};
        const Hertz frequency{v[5]};
        const double k = wavenumber(frequency, publishedSpeed);
        const Complex admittance = 1.0 / Complex(v[6], v[7]);
        const SurfaceModel model =
            kind == "flush" ? SurfaceModel{{}, SmallSample::shared({Metres{0.6}, Metres{0.6}}, rig)}
                            : SurfaceModel{Construction{FlowResistivity{v[1]}, Metres{v[2]}}};
        const Field reflected = Surface(model, frequency, publishedSpeed, {})
                                    .reflected(rig, rig.sourceHeight + rig.microphoneHeight, admittance);
        const Complex pressure = 1.0 + reflected.pressure / pointSource(k, {}, rig.directPath()).pressure;
        errors[kind + (kind == "flush" && frequency > Hertz{630} ? " above 630 Hz" : "")].push_back(
            std::abs(pressure / Complex(v[8], v[9]) - 1.0));
    }
    // The published squares have a coarse mesh, which shows above 630 Hz.
    for (const auto& [kind, limit] :
         {std::pair{"extended", 0.01}, {"flush", 0.02}, {"flush above 630 Hz", 0.06}}) {
        EXPECT_THAT(errors.at(kind), testing::Each(testing::Lt(limit))) << kind;
        fmt::print("figure: {} = {:.2f} %\n", kind, 100 * std::ranges::max(errors.at(kind)));
    }
}

} // namespace
} // namespace ambilab::test::small_sample_test
