#include "dsp/core/translation.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/core/text.hpp"
#include "support/testing.hpp"

namespace ambilab::test::wording_test {

namespace {

TEST(Wording, ANumberThatRoundsToZeroHasNoMinusAndTextKeepsIts) {
    EXPECT_EQ(tr("{:.1f} dB, {:+.0f}°, {:.2f}", -0.04, -0.3, -0.04), "0.0 dB, +0°, -0.04");
    EXPECT_EQ(tr("{}: {:.{}f} of {}", "take -0.0 dB.wav", -0.001, 2, 3), "take -0.0 dB.wav: 0.00 of 3");
    EXPECT_EQ(tr("{} {:g}", "-0", -0.5), "-0 -0.5");
}

TEST(Wording, ADurationIsGivenInTheUnitThatPeopleUse) {
    const auto ofMinutes = [](double minutes) { return lab::durationText(Seconds{60 * minutes}); };
    EXPECT_EQ(ofMinutes(61), "61 minutes");
    EXPECT_EQ(ofMinutes(185), "3 hours");
    EXPECT_EQ(ofMinutes(1446), "a day");
    EXPECT_EQ(ofMinutes(7 * 1440), "7 days");
    EXPECT_EQ(ofMinutes(2550 * 1440), "7 years");
}

TEST(Wording, AHardSurfaceHasNoShapeIndicator) {
    lab::SampleResult hard;
    hard.rating.value = {0, "L", 0.05, 0.03};
    EXPECT_EQ(lab::ratingsText(hard.rating), "αw below 0.15, NRC 0.05, SAA 0.03");
}

} // namespace

} // namespace ambilab::test::wording_test
