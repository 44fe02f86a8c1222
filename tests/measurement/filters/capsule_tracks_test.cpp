#include "measurement/filters/capsule_tracks.hpp"
#include "support/testing.hpp"

namespace ambilab::lab::capsule_tracks_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(CapsuleTracks, AreFoundByTheirNamesInAnySpelling) {
    const std::vector<std::string> capsules{"FLU", "FRD", "BLD", "BRU"};
    EXPECT_THAT(tracksNamed(capsules, {"MixL", "MixR", "Mic lbd", "A-RBU", "LFU", "take_RF"}),
                ElementsAre(4, 5, 2, 3));
    EXPECT_THAT(tracksNamed(capsules, {"FLU", "FRD", "BLD", ""}), IsEmpty());
    EXPECT_THAT(tracksNamed({"1", "2"}, {"Tr 2", "Tr 1"}), IsEmpty());
    EXPECT_THROW(tracksNamed(capsules, {"FLU", "FRD", "BLD", "BRU", "FLU"}), InputError);
}

TEST(CapsuleTracks, ArePickedByRangesAndLists) {
    EXPECT_THAT(parseChannels("3-5, 1"), ElementsAre(2, 3, 4, 0));
    for (const char* bad : {"0", "4-3", "1,1", "x", "1-999", "-2"})
        EXPECT_THROW(parseChannels(bad), InputError) << bad;
}

TEST(CapsuleTracks, ADeadOrClippedOneIsNamedAndAnUnusedOneIsNot) {
    CapsuleWatch watch(
        fromTracks(dsp::passThrough(Hertz{48000}, 4, 4), std::vector<std::size_t>{1, 2, 3, 4}, 5));
    std::vector<float> frames;
    for (int n = 0; n < 20; ++n)
        frames.insert(frames.end(), {0, 0.1F, 1e-5F, -1, 1.5F});
    watch.add(frames);
    const Findings found = watch.findings({"", "", "FRD", "", ""});
    ASSERT_EQ(found.size(), 2U);
    EXPECT_THAT(found[0].message, HasSubstr("channel 3 (FRD) is dead"));
    EXPECT_THAT(found[1].message, HasSubstr("channel 4 is clipped"));
}

} // namespace
} // namespace ambilab::lab::capsule_tracks_test
