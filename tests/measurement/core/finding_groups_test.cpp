#include "measurement/core/finding_groups.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

namespace ambilab::test::finding_groups_test {

namespace {

lab::Finding about(const char* take, lab::Code code, const char* message,
                   lab::Severity severity = lab::Severity::warning) {
    return {code, severity, message, take};
}

TEST(FindingGroups, AlikeOnesShareALineThatGivesTheRangeAndEveryTake) {
    const lab::Code code = lab::codes::earlyReflection;
    EXPECT_THAT(
        lab::groupedLines({about("a.wav", code, "After 1.9 ms, at -9 dB."),
                           about("b.wav", lab::codes::clipped, "Input 2.", lab::Severity::error),
                           about("c.wav", code, "After 1.2 ms, at -10 dB."),
                           about("d.wav", code, "After 1.5 ms, at -9 dB.")}),
        ElementsAre(
            "error: b.wav: Input 2. [clipped]",
            "warning: a.wav; c.wav; d.wav: After 1.2 to 1.9 ms, at -10 to -9 dB. [early-reflection]"));
}

TEST(FindingGroups, OtherInputsNamesAndStatesStayApart) {
    const lab::Code code = lab::codes::clipped;
    lab::Finding accepted = about("e", code, "Input 2 is clipped.", lab::Severity::error);
    accepted.accepted = true;
    const std::vector<lab::FindingGroup> groups =
        lab::groupedByCause({about("a", code, "Input 2 is clipped."), about("b", code, "Input 3 is clipped."),
                             about("c", code, "\"Wool 50 mm\" is."), about("d", code, "\"Wool 80 mm\" is."),
                             about("", code, "By 2 dB."), about("", code, "By 3 dB."), accepted});
    ASSERT_EQ(groups.size(), 2U);
    EXPECT_EQ(groups.front().alike.size(), 6U);
}

TEST(FindingGroups, TheCommandLineGroupsThemForPeopleAndNotForScripts) {
    const Scratch scratch;
    SyntheticRig rig(3);
    rig.addUsualTakes();
    for (dsp::Signal& recording : std::span(rig.recordings).last(3))
        for (double& sample : recording.channels[0])
            sample = std::clamp(sample * 100, -1.0, 1.0);
    rig.writeTo(scratch / "takes");
    succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
             "--reference-channel", "5", "-o", scratch / "session"});
    const auto clippedIn = [](const std::string& text) {
        int lines = 0;
        for (std::size_t at = 0; (at = text.find("[clipped]", at)) != std::string::npos; ++at)
            ++lines;
        return lines;
    };
    EXPECT_EQ(clippedIn(cli({"calibrate", scratch / "session", "-o", scratch / "filters"}).err), 1);
    EXPECT_EQ(clippedIn(cli({"check", scratch / "session", "--grouped"}).out), 1);
    EXPECT_EQ(clippedIn(cli({"check", scratch / "session"}).out), 3);
}

} // namespace

} // namespace ambilab::test::finding_groups_test
