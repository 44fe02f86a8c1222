#include "measurement/present/summary.hpp"
#include "measurement/present/verdict_words.hpp"

#include <gmock/gmock.h>

namespace ambilab::lab::evaluation_test {
namespace {

TEST(Criteria, AValueGetsTheDigitsThatShowItsSideOfTheLimit) {
    EXPECT_EQ(atLeast("sti", "STI", 0.5996, 0.6, {2}).measured, "0.5996");
    EXPECT_EQ(atMost("span", "Span", 2.04, 2, {1, " dB"}).measured, "2.04 dB");
    EXPECT_EQ(atMost("span", "Span", 2.26, 2.29, {1}).measured, "2.26");
    EXPECT_EQ(atMost("span", "Span", 1.234, 2, {1}).measured, "1.2");
    EXPECT_EQ(atLeast("sti", "STI", 0.6, 0.6, {2}).measured, "0.60");
}

TEST(Criteria, NoValueFailsAndNoCriterionIsNoPass) {
    EXPECT_EQ(atMost("a", "A", NAN, 1, {}).state, CriterionState::fail);
    EXPECT_EQ(atLeast("a", "A", NAN, 1, {}).state, CriterionState::fail);
    EXPECT_EQ(Evaluation{}.verdict(), Verdict::incomplete);
}

TEST(Criteria, AFailureOutranksWhatIsOpenAndARequirementLeavesTheMeasurementValid) {
    Evaluation evaluation{.criteria = {atMost("a", "A", 0, 1, {})}};
    EXPECT_EQ(verdictWord(evaluation), "VALID");
    evaluation.criteria.push_back({.key = "b"});
    EXPECT_EQ(verdictWord(evaluation), "INCOMPLETE");
    evaluation.criteria.push_back(atMost("c", "C", 2, 1, {}));
    EXPECT_EQ(verdictWord(evaluation), "NOT VALID");
    evaluation.criteria.back().isRequirement = true;
    EXPECT_EQ(verdictWord(evaluation), "FAIL");
}

TEST(SummaryJson, IsReadBackWithItsCriteriaAndTheCausesOfWithheldFigures) {
    const Evaluation evaluation{
        .item = "Hall",
        .figures = {{"sti", NAN, "No speech level."},
                    {"capsules", std::vector<std::vector<Figure>>{{{"response_db", std::vector{1.0, 2.0}}}}}},
        .criteria = {atMost("span", "Span", NAN, 2, {})}};
    const std::string json = summaryAsJson(evaluation, "room");
    EXPECT_THAT(json, testing::HasSubstr(R"("sti": "No speech level.")"));
    EXPECT_EQ(summaryAsJson(parseSummary(json), "room"), json);
}

} // namespace
} // namespace ambilab::lab::evaluation_test
