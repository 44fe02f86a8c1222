#include "measurement/register/register_index.hpp"
#include "measurement/register/register_search.hpp"
#include "measurement/register/register_views.hpp"
#include "support/testing.hpp"

#include <cmath>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

namespace ambilab::test::register_views_test {
namespace {

class RegisterViews : public testing::Test {
protected:
    RegisterViews() {
        add("A9", "2028-03-01", lab::Verdict::pass, 10);
        add("A10", "2028-03-02", lab::Verdict::fail, 6);
        add("a10 ", "2028-04-30", lab::Verdict::pass, 10);
        add("A11", "2028-05-01", lab::Verdict::fail, 6);
        add("A12", "2028-05-02", lab::Verdict::incomplete, 10);
        add("A9", "2030-03-01", lab::Verdict::pass, 5);
    }
    void add(const std::string& serial, const std::string& date, lab::Verdict verdict, double second) {
        entries.push_back(std::make_shared<const lab::RegisterEntry>(
            lab::RegisterEntry{.folder = std::to_string(entries.size()),
                               .job = "calibration",
                               .serial = serial,
                               .time = date + "T23:00:00+01:00",
                               .customer = serial == "A9" ? "Ökoton" : "",
                               .verdict = verdict,
                               .recipe = "T1",
                               .sensitivity = std::sqrt(10 * second),
                               .frequencies = {1000, 8000},
                               .capsules = {{"L", {}, 10, {0, 3}}, {"R", {}, second, {0, -20}}}}));
    }
    [[nodiscard]] std::string found(const lab::RegisterFilter& filter) const {
        std::string folders;
        for (const auto& entry : lab::filtered(entries, filter))
            folders += entry->folder;
        return folders;
    }
    static std::vector<std::string> texts(const std::vector<lab::Cell>& cells) {
        std::vector<std::string> all;
        all.reserve(cells.size());
        for (const lab::Cell& cell : cells)
            all.push_back(cell.text);
        return all;
    }

    lab::RegisterEntries entries;
};

TEST_F(RegisterViews, SearchAndFiltersCombine) {
    EXPECT_EQ(found({}), "012345");
    EXPECT_EQ(found({.words = " öko  2030"}), "5");
    EXPECT_EQ(found({.serial = "A10"}), "12");
    EXPECT_EQ(found({.customer = "ökoton"}), "05");
    EXPECT_EQ(found({.verdict = lab::Verdict::fail, .from = "2028-04"}), "3");
    EXPECT_EQ(found({.from = "2028-03-02", .to = "2028-04"}), "12");
    EXPECT_EQ(found({.job = "room"}), "");
    EXPECT_THAT(refusal([&] { std::ignore = found({.to = "2028-02-30"}); }), HasSubstr("not a date"));
    EXPECT_LT(lab::sortingKey("a9"), lab::sortingKey("A10"));
}

TEST_F(RegisterViews, YieldCountsUnitsAndNotSessions) {
    EXPECT_THAT(texts(lab::yieldTable(entries).rows.at(0)), ElementsAre("T1", "3", "1", "33.3", "2", "66.7"));
}

TEST_F(RegisterViews, AMovedGainDoesNotRaiseTheYield) {
    for (auto& entry : entries)
        if (lab::RegisterEntry marked = *entry; marked.verdict == lab::Verdict::fail) {
            marked.gainCheck = "moved";
            entry = std::make_shared<const lab::RegisterEntry>(marked);
        }
    EXPECT_THAT(texts(lab::yieldTable(entries).rows.at(0)), ElementsAre("T1", "3", "1", "33.3", "2", "66.7"));
}

TEST_F(RegisterViews, DriftFollowsOneUnitOverTheYears) {
    const lab::Drift drift = lab::driftOf(*entries[0], entries);
    EXPECT_THAT(texts(drift.table.rows.at(1)), ElementsAre("2030-03-01", "PASS", "0.00", "-6.02"));
    EXPECT_NEAR(drift.chart.series.at(1).x.at(1), 2, 0.01);
    EXPECT_THAT(refusal([&] { lab::driftOf(*entries[3], entries); }), HasSubstr("needs two"));
}

TEST_F(RegisterViews, AnOverlayHoldsEveryCapsuleWithinItsScale) {
    const lab::Chart responses = lab::overlayCharts(entries).front();
    EXPECT_EQ(responses.series.size(), 12U);
    EXPECT_LT(responses.y.low, -20);
    EXPECT_EQ(responses.series.back().name, "A11 (FAIL)");
}

TEST_F(RegisterViews, TheIndexKeepsAllOfAnEntry) {
    const Scratch scratch;
    lab::writeIndex(scratch / "index", entries);
    const lab::RegisterEntries read = lab::readIndex(scratch / "index");
    EXPECT_EQ(lab::tableAsCsv(lab::registerTable(read)), lab::tableAsCsv(lab::registerTable(entries)));
    EXPECT_THAT(read.at(5)->capsules.at(1).response, ElementsAre(0, -20));
}

} // namespace
} // namespace ambilab::test::register_views_test
