#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/equipment.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/session/history.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session_json.hpp"
#include "support/testing.hpp"

#include <functional>

namespace ambilab::test::history_test {
using namespace lab;
namespace {

class SessionHistory : public testing::Test {
protected:
    SessionHistory() {
        std::filesystem::copy(fixture("release-0.1/calibration"), scratch / "session",
                              std::filesystem::copy_options::recursive);
        folder = openSession(scratch / "session");
    }

    void change(const std::function<void(Session&)>& how) {
        Session session = folder->session();
        how(session);
        folder->save(session);
    }
    [[nodiscard]] std::vector<std::string> linesOnDisk() const {
        std::vector<std::string> lines;
        for (const Event& event : readSession(folder->path()).history)
            lines.push_back(eventText(event));
        return lines;
    }

    Scratch scratch;
    std::optional<SessionFolder> folder;
};

TEST_F(SessionHistory, EveryChangeOfASerialNumberLeavesATraceThatNoSaveRemoves) {
    folder->save(folder->session());
    EXPECT_THAT(linesOnDisk(), IsEmpty());
    change([](Session& session) { session.serial = "A"; });
    change([](Session& session) { session.serial = "B"; });
    change([](Session& session) {
        session.history.clear();
        session.limits["front_span_db"] = 1.5;
    });
    EXPECT_THAT(linesOnDisk(),
                ElementsAre(HasSubstr("Serial number"), "Serial number: changed from \"A\" to \"B\".",
                            "Limits, front span db: set to \"1.5\"."));
}

TEST_F(SessionHistory, AnAcceptanceKeepsItsReasonAndCanBeUndone) {
    const Finding clipped{.code = codes::clipped, .severity = Severity::error, .takeNumber = 2};
    folder->save(withAccepted(folder->session(), clipped, "Only the pilot tone"));
    EXPECT_EQ(readSession(folder->path()).reasonFor(2, codes::clipped), "Only the pilot tone");
    folder->save(withAcceptanceWithdrawn(folder->session(), clipped));
    EXPECT_THAT(folder->session().takes[1].accepted, IsEmpty());
    EXPECT_THAT(linesOnDisk(), ElementsAre(AllOf(HasSubstr("clipped"), HasSubstr("Only the pilot tone")),
                                           HasSubstr("no longer accepted")));
}

TEST_F(SessionHistory, ARetakeLeavesATrace) {
    folder->addTakes({folder->session().takes.front()});
    EXPECT_THAT(linesOnDisk(), ElementsAre(AllOf(HasSubstr("Take 1 "), HasSubstr("was replaced"))));
}

TEST_F(SessionHistory, ARenamedSessionStaysClaimedAndOverwritesNothing) {
    makeFolder(scratch / "other");
    EXPECT_THAT(refusal([&] { folder->rename("other", folder->session()); }), HasSubstr("exists already"));
    EXPECT_THAT(refusal([&] { folder->rename("../out", folder->session()); }),
                HasSubstr("cannot be a folder's name"));
    folder->rename("Unit Ø7", folder->session());
    EXPECT_THAT(scratch.contents(), ElementsAre("Unit Ø7", "other"));
    EXPECT_THAT(refusal([&] { openSession(scratch / "Unit Ø7"); }), HasSubstr("open in another program"));
    EXPECT_THAT(linesOnDisk(), ElementsAre(HasSubstr("from \"session\" to \"Unit Ø7\"")));
    folder.reset();
    EXPECT_FALSE(exists(scratch / "Unit Ø7/.lock"));
}

TEST_F(SessionHistory, TheNextUnitKeepsTheJobButNotTheLimits) {
    change([](Session& session) {
        session.details.customer = "Customer";
        session.details.notes = "Dented grille";
        session.limits["front_span_db"] = 9;
    });
    const Session next = parseSession(printSession(forNextUnit(folder->session(), {})));
    EXPECT_EQ(next.details.customer, "Customer");
    EXPECT_EQ(next.details.notes, "");
    EXPECT_THAT(next.limits, IsEmpty());
    EXPECT_THAT(next.history, IsEmpty());
}

TEST_F(SessionHistory, EquipmentIsOverdueOnlyIfItWasOnTheDayOfItsTake) {
    Session session = folder->session();
    for (Take& take : session.takes) {
        take.time = "2020-03-10T23:30:00+01:00";
        take.referenceChannel = 4;
    }
    session.details.calibrator.due = "2001-01-01";
    session.details.reference.due = "2020-03-10";
    EXPECT_THAT(checkEquipment(session), IsEmpty());
    session.details.reference.due = "2020-03-09";
    EXPECT_THAT(checkEquipment(session), ElementsAre(testing::Field(&Finding::code, codes::overdue)));
    session.details.reference.due = "9.3.2020";
    EXPECT_THAT(refusal([&] { validate(session.details); }), HasSubstr("is not a date"));
}

TEST(LabSettingsFile, ComesBackAsItWasWrittenAndNamesItselfWhenDamaged) {
    const LabProfile written{
        {"Lab \"Ω\"", "Street 1\nTown"}, "Operator", {"Type", "1", "C-1", "2031-05-24", Decibels{0.2}}};
    writeLabProfile(written);
    EXPECT_EQ(readLabProfile().lab, written.lab);
    EXPECT_EQ(readLabProfile().reference, written.reference);
    writeText(labProfileFile(), "{");
    EXPECT_THAT(refusal(readLabProfile), HasSubstr("lab.json"));
    std::filesystem::remove(labProfileFile());
    EXPECT_EQ(readLabProfile().lab.name, "");
}

} // namespace
} // namespace ambilab::test::history_test
