#include "measurement/calibration/production/history.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/issuing/issue.hpp"
#include "support/production_line.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace ambilab::test::returned_units_test {
namespace {

/// Some of the capsules lose 3 dB.
Mishap ageing(const std::vector<std::size_t>& capsules) {
    return [=](lab::RecordedTake& made) {
        for (const std::size_t capsule :
             made.take.placement.arrayHearsSound() ? capsules : decltype(capsules){})
            for (double& sample : made.recording.channels[capsule])
                sample *= amplitudeRatio(Decibels{-3});
    };
}

TEST(ReturnedUnits, ADriftThatAllCapsulesShareIsFound) {
    const Scratch scratch;
    Progress progress;
    measureFirstUnit(scratch / "new", quickRecipe(), "A17");
    measureFirstUnit(scratch / "aged", quickRecipe(), "A17", lab::LabFault::none, ageing({0, 1, 2, 3}));
    const lab::History history = lab::compareSessions(scratch / "new", scratch / "aged", progress);
    EXPECT_THAT(history.verdict, AllOf(HasSubstr("FLU by -3.0 dB"), HasSubstr("BRU by -3.0 dB")));
    for (const std::vector<lab::Cell>& row : history.table.rows)
        EXPECT_NEAR(std::stod(row[3].text),
                    amplitudeLevel(std::stod(row[7].text) / std::stod(row[6].text)).value, 0.05);
}

TEST(ReturnedUnits, TheCertificateNamesTheOldOneAndJudgesItsFilters) {
    const Scratch scratch;
    const auto issuedFacts = [&](const std::string& name, const std::string& serial, const Mishap& mishap) {
        measureFirstUnit(scratch / name, quickRecipe(), serial, lab::LabFault::none, mishap);
        Progress progress;
        const lab::SessionFolder folder = lab::openSession(scratch / name);
        lab::IssueDraft draft(folder.path(), folder.session(), {.number = name}, progress);
        draft.seal("A document");
        return std::map<std::string, std::string>(draft.report().facts.begin(), draft.report().facts.end());
    };
    const auto oldError = [](const std::string& fact) { return std::stod(fact.substr(fact.rfind(' '))); };
    EXPECT_FALSE(issuedFacts("first", "A17", {}).contains("Earlier certificate"));
    EXPECT_FALSE(issuedFacts("other", "A18", {}).contains("Earlier certificate"));

    const auto unchanged = issuedFacts("second", "a17", {});
    EXPECT_THAT(unchanged.at("Earlier certificate"), testing::StartsWith("first, revision 1"));
    const double error = std::stod(unchanged.at("Direction error"));
    EXPECT_NEAR(oldError(unchanged.at("Earlier certificate")), error, 0.2);
    // Through plain sums, one cardioid that is 3 dB down turns sound by 9° rms.
    EXPECT_GT(oldError(issuedFacts("third", "A17", ageing({1})).at("Earlier certificate")), error + 3);
}

} // namespace
} // namespace ambilab::test::returned_units_test
