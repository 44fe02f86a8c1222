#include "support/production_line.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <string>

namespace ambilab::test::recipe_command_test {
namespace {

TEST(RecipeCommands, AGoldenUnitsLimitsFailAUnitThatWouldPassWithoutThem) {
    const Scratch scratch;
    const auto at = [&](const char* name) { return (scratch / name).string(); };
    measureFirstUnit(scratch / "golden", quickRecipe(), "G");
    // All capsules are alike 3 dB weak, which no comparison between them shows.
    measureFirstUnit(scratch / "weak", quickRecipe(), "W", lab::LabFault::none, [](lab::RecordedTake& made) {
        for (std::size_t c = 0; c < 4 && made.take.placement.arrayHearsSound(); ++c)
            for (double& sample : made.recording.channels[c])
                sample *= 0.7;
    });
    EXPECT_THAT(succeed({"summary", at("weak")}).out, HasSubstr("\"verdict\": \"pass\""));

    succeed({"make-recipe", at("golden"), "--name", "T1", "--golden", "1", "-o", at("T1.json")});
    for (const char* unit : {"golden", "weak"})
        succeed({"use-recipe", at("T1.json"), at(unit)});
    EXPECT_THAT(succeed({"summary", at("golden")}).out, HasSubstr("\"verdict\": \"pass\""));
    EXPECT_THAT(succeed({"summary", at("weak")}).out,
                AllOf(HasSubstr("\"verdict\": \"fail\""), HasSubstr("\"recipe\": \"T1\"")));

    changeSession(scratch / "weak", [](lab::Session& session) { session.microphone.name = "Another"; });
    EXPECT_THAT(cli({"use-recipe", at("T1.json"), at("weak")}).err, HasSubstr("but the recipe is for"));
}

} // namespace
} // namespace ambilab::test::recipe_command_test
