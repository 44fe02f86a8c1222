#include "dsp/spatial/spherical_bessel.hpp"

#include <cmath>
#include <gtest/gtest.h>
#include <numbers>

namespace ambilab::test::spherical_bessel_test {
namespace {

#ifdef __GLIBCXX__
TEST(SphericalBessel, AgreesWithTheStandardLibrary) {
    // At pi and at 4.4934, j_0 and j_1 vanish.
    for (const double x : {1e-9, 0.01, 0.999, 1.0, std::numbers::pi, 4.493409457909064, 21.5, 300.0}) {
        const auto order = static_cast<unsigned>(x + 3 * std::cbrt(x)) + 11;
        const std::vector<double> values = dsp::sphericalBessel(order, x);
        for (unsigned n = 0; n <= order; ++n) {
            const double wanted = std::sph_bessel(n, x);
            // Where the function swings, its envelope is about 1 / x. The library's own error is 1e-12.
            EXPECT_NEAR(values[n], wanted, 1e-10 * (n < x ? std::min(1.0, 1 / x) : std::abs(wanted)))
                << n << " at " << x;
        }
    }
}
#endif

TEST(SphericalBessel, SatisfiesTheSumRule) {
    for (const double x : {0.3, 7.0, 120.0}) {
        double sum = 0;
        double weight = -1;
        for (const double value : dsp::sphericalBessel(200, x))
            sum += (weight += 2) * value * value;
        EXPECT_NEAR(sum, 1, 1e-12) << x;
    }
}

} // namespace
} // namespace ambilab::test::spherical_bessel_test
