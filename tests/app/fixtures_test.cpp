#include "dsp/signal/fft.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "support/judge.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

namespace ambilab::test::fixtures_test {
namespace {

namespace {
TEST(Fixtures, ASessionOfVersion1OpensWholeAndCalibrates) {
    const Scratch scratch;
    std::filesystem::copy(fixture("session-1"), scratch / "session",
                          std::filesystem::copy_options::recursive);
    Progress progress;
    const lab::CheckedSession checked = lab::loadAndCheck(scratch / "session", progress);
    EXPECT_EQ(checked.session.serial, "Fixture 1");
    EXPECT_EQ(checked.session.microphone.size(), 4U);
    EXPECT_EQ(checked.analyses.size(), 6U);
    EXPECT_EQ(checked.session.takes.at(2).placement.direction.azimuth.value, 90);
    succeed({"calibrate", scratch / "session", "-o", scratch / "filters"});
}

TEST(Fixtures, AFilterSetOfVersion1OpensWholeAndConverts) {
    const lab::FilterSet set = lab::readFilterSet(fixture("filter-set-1"));
    EXPECT_EQ(set.matrix.taps(), 512U);
    EXPECT_EQ(set.matrix.delay(), 256U);
    EXPECT_EQ(set.microphone.size(), 4U);

    // The fixture's take from the left must come out as Y = W.
    const Scratch scratch;
    const lab::Session session = lab::readSession(fixture("session-1"));
    succeed({"convert", fixture("session-1") / session.takes.at(2).files.front().path, "--filters",
             fixture("filter-set-1"), "-o", scratch / "left.wav"});
    const dsp::Signal ambix = lab::readAudio(scratch / "left.wav");
    const auto at1500 = [&](std::size_t channel) { return dsp::fft(ambix.channels[channel], 4096)[128]; };
    EXPECT_LT(std::abs(at1500(1) / at1500(0) - 1.0), 0.1);
    EXPECT_LT(std::abs(at1500(3) / at1500(0)), 0.1);
}
} // namespace

} // namespace
} // namespace ambilab::test::fixtures_test
