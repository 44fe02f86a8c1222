#include "dsp/spatial/body.hpp"
#include "dsp/spatial/modal_response.hpp"

#include <array>
#include <gtest/gtest.h>

namespace ambilab::test::body_test {
namespace {

using namespace dsp;

TEST(Body, OneBallGivesThePressureOnARigidSphereAndLetsNoAirThrough) {
    const RigidBall ball{{0.01, -0.02, 0.005}, millimetres(20)};
    const Vector outwards = Vector{1, 2, -2}.normalised();
    const Vector point = ball.centre + outwards * ball.radius.value;
    for (const double k : {0.5, 20.0, 150.0})
        for (const Vector source : unitVectors(spiralDirections(7))) {
            const LocalField added = Scattering(std::array{ball}, point, k).field(source, std::nullopt);
            const Complex incident = std::polar(1.0, k * point.dot(source));

            std::vector<Complex> series = modalResponse({"", {}, ball.radius, 1}, Baffle::rigidSphere, k);
            for (std::size_t n = 0; n < series.size(); ++n)
                series[n] *= real(2 * n + 1) * std::polar(1.0, k * ball.centre.dot(source));
            EXPECT_LT(std::abs(incident + added[0] - legendreSeries(series, outwards.dot(source))), 2e-3)
                << k;
            EXPECT_LT(std::abs(incident * source.dot(outwards) +
                               sensed(LocalField{0, outwards.x, outwards.y, outwards.z}, added)),
                      5e-3)
                << k;
        }
}

TEST(Body, ItsVelocityIsTheGradientOfItsPressureAlsoForANearSource) {
    const Body body = typicalBody(tetrahedron());
    const Vector point = tetrahedron().capsules[1].position();
    const Vector source = Direction{Degrees{70}, Degrees{-50}}.unitVector();
    const double k = 60;
    const auto fieldAt = [&](Vector place) { return Scattering(body, place, k).field(source, Metres{0.5}); };
    const std::array<Vector, 3> steps{{{1e-7, 0, 0}, {0, 1e-7, 0}, {0, 0, 1e-7}}};
    for (std::size_t axis = 0; axis < steps.size(); ++axis) {
        const Complex slope = (fieldAt(point + steps[axis])[0] - fieldAt(point - steps[axis])[0]) / 2e-7;
        EXPECT_LT(std::abs(slope / Complex{0, k} - fieldAt(point)[axis + 1]), 1e-6);
        EXPECT_GT(std::abs(fieldAt(point)[axis + 1]), 1e-3);
    }
}

} // namespace
} // namespace ambilab::test::body_test
