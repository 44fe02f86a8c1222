#include "measurement/filters/capsule_tracks.hpp"
#include "support/judge.hpp"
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
    EXPECT_THAT(
        tracksNamed(capsules, {"Back Left Down", "Front Left Up", "rear-right-up", "Front_Right_Down"}),
        ElementsAre(1, 3, 0, 2));
    EXPECT_THAT(tracksNamed(capsules, {"FLU", "FRD", "BLD", ""}), IsEmpty());
    EXPECT_THAT(tracksNamed({"1", "2"}, {"Tr 2", "Tr 1"}), IsEmpty());
    EXPECT_THROW(tracksNamed(capsules, {"FLU", "FRD", "BLD", "BRU", "FLU"}), InputError);
}

TEST(CapsuleTracks, ArePickedByRangesAndLists) {
    EXPECT_THAT(parseChannels("3-5, 1"), ElementsAre(2, 3, 4, 0));
    for (const char* bad : {"0", "4-3", "1,1", "x", "1-999", "-2"})
        EXPECT_THROW(parseChannels(bad), InputError) << bad;
}

TEST(CapsuleTracks, OneThatOnlyHissesOrThatDiesIsDeadAndOneThatFacesAwayIsNot) {
    const auto messages = [](double sound, double hiss, int liveBlocks) {
        CapsuleWatch watch(dsp::passThrough(Hertz{48000}, 4, 4));
        for (int block = 0; block < 4; ++block) {
            dsp::Signal tracks = test::whiteNoise(4, 16384, block + 1);
            const dsp::Samples source = tracks.channels[1] = tracks.channels[2] = tracks.channels[0];
            for (std::size_t n = 3; n < source.size(); ++n)
                tracks.channels[3][n] =
                    (block < liveBlocks ? sound * source[n - 3] : 0) + hiss * tracks.channels[3][n];
            watch.add(dsp::interleaved(tracks));
        }
        const Findings found = watch.findings({"", "", "", ""});
        return found.empty() ? "" : found.front().message;
    };
    EXPECT_EQ(messages(0.02, 0.005, 4), "");
    EXPECT_THAT(messages(0, 0.02, 4), HasSubstr("channel 4 is dead, so"));
    EXPECT_THAT(messages(1, 0, 2), HasSubstr("channel 4 is dead for a part"));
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
