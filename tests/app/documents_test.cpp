#include "measurement/absorption/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "support/absorption_lab.hpp"
#include "support/documents.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"
#include "support/whole_session.hpp"

#include <algorithm>

namespace ambilab::test::documents_test {
namespace {

using testing::Not;

class Documents : public ReleasedSessions {
protected:
    std::vector<std::string> reportOn(const Place& session, std::vector<std::string> options = {}) {
        options.insert(options.begin(), {"report", session, "-o", scratch / "report.pdf"});
        succeed(options);
        return pagesOf(scratch / "report.pdf");
    }
};

TEST_F(Documents, ReleasedSessionsReportWithTheNewFieldsLeftOpen) {
    for (const char* job : {"calibration", "imported", "absorption", "room", "loudspeakers"}) {
        SCOPED_TRACE(job);
        const std::vector<std::string> pages = reportOn(copyOf(job, job));
        EXPECT_THAT(pages.front(), AllOf(HasSubstr("Customer not given"), HasSubstr("Humidity not given"),
                                         HasSubstr("Not issued"), HasSubstr("Approved by"),
                                         HasSubstr("claims no accreditation")));
        for (std::size_t n = 0; n < pages.size(); ++n)
            EXPECT_THAT(pages[n], HasSubstr(fmt::format("Page {} of {}", n + 1, pages.size())));
        EXPECT_THAT(textOf(pages), AllOf(HasSubstr("Decision rule"), HasSubstr("Method: "),
                                         Not(HasSubstr("Method: not given")), Not(HasSubstr("thesis"))));
        EXPECT_THAT(pages.back(), HasSubstr("End of the"));
        // In points: from the middle of the page to just above its foot.
        const std::string lowerHalves =
            run("pdftotext", {"-y", "421", "-H", "380", "-x", "0", "-W", "600", scratch / "report.pdf", "-"})
                .out;
        EXPECT_THAT("\f" + lowerHalves, Not(HasSubstr("\f\f"))) << "a page is half empty";
    }
}

TEST_F(Documents, NoTrustedCurveLeavesItsScale) {
    for (const char* job : {"calibration", "absorption"}) {
        Progress progress;
        const lab::Report report =
            lab::makeReport(lab::loadAndCheck(fixture("release-0.1") / job, progress), {}, progress);
        std::vector<lab::Chart> charts{report.headline};
        for (const lab::ReportSection& section : report.sections)
            charts.insert(charts.end(), section.charts.begin(), section.charts.end());
        EXPECT_GE(charts.size(), 3U);
        for (const lab::Chart& chart : charts) {
            const lab::Interval reach = lab::valueRange(chart, {chart.x.low, chart.x.high});
            EXPECT_LE(reach.high, chart.y.high) << chart.title;
            EXPECT_TRUE(chart.isPolar() || reach.low >= chart.y.low) << chart.title;
        }
    }
}

TEST_F(Documents, ACertificateSaysWhoMeasuredWhatForWhomAndWithWhat) {
    SyntheticRig rig(3);
    rig.addUsualTakes();
    rig.writeTo(scratch / "takes");
    succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
             "--reference-channel", "5", "--distance", "1.8", "--serial", "S-17", "-o", scratch / "session"});
    succeed({"lab", "--lab-name", "Test lab", "--address", "Street 1\nTown", "--approver", "Head of lab",
             "--operator", "Technician", "--reference-serial", "R-5", "--reference-due", "2024-02-29",
             "--reference-uncertainty", "0.25"});
    succeed({"details",
             scratch / "session",
             "--from-lab",
             "--customer",
             "Studio",
             "--site",
             "Chamber 2",
             "--job-number",
             "J-9",
             "--received",
             "2024-02-27",
             "--measured",
             "2024-03-01",
             "--humidity",
             "45",
             "--pressure",
             "99.8",
             "--notes",
             "Grille dented",
             "--photo",
             projectFile("docs/images/take.png"),
             "--caption",
             "The rig"});
    succeed({"issue", scratch / "session", "--max-capsule-deviation", "0.1", "-o", scratch / "out"});

    const std::vector<std::string> pages = pagesOf(scratch / "out/certificate.pdf");
    for (const char* words :
         {"Test lab", "Street 1, Town", "FAIL", "Capsule sensitivity mismatch", "Customer Studio",
          "Chamber 2", "J-9", "Received on 2024-02-27", "Measured on 2024-03-01", "issued on 20", "45 %",
          "99.8 kPa", "was due on 2024-02-29", "Frequency response", "Horizontal", "Vertical",
          "Measured by: Technician", "Approved by: Head of lab"})
        EXPECT_THAT(pages.front(), HasSubstr(words));
    for (const std::string& page : pages)
        EXPECT_THAT(page, AllOf(HasSubstr("serial number S-17"), HasSubstr("-0001, revision 1")));
    for (const char* words : {"expanded uncertainty", "±0.25 dB", "simple acceptance", "R-5", "OVERDUE",
                              "no traceability is stated", "Grille dented", "Photo 1. The rig"})
        EXPECT_THAT(textOf(pages), HasSubstr(words));
    EXPECT_THAT(succeed({"check", scratch / "session"}).out, HasSubstr("[overdue]"));
}

TEST_F(Documents, TakesOnTheHorizonCertifyNoVerticalPattern) {
    SyntheticRig rig(3);
    for (int azimuth = 0; azimuth < 360; azimuth += 45)
        rig.addDirection({Degrees{static_cast<double>(azimuth)}, Degrees{}});
    rig.writeTo(scratch / "takes");
    succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
             "--reference-channel", "5", "--distance", "1.8", "-o", scratch / "session"});
    EXPECT_THAT(reportOn(scratch / "session").front(),
                AllOf(HasSubstr("Horizontal plane"), HasSubstr("Y, left"), Not(HasSubstr("Vertical plane")),
                      Not(HasSubstr("Z, above"))));
}

TEST_F(Documents, ConcreteIsMeasuredValidlyAndPassesNothing) {
    lab::Session session = AbsorptionLab().session;
    lab::absorptionSettings(session).samples = {{"Floor", 1, lab::LabMaterial::concrete}};
    measureWhole(scratch / "session", session);
    const std::vector<std::string> plain = reportOn(scratch / "session");
    EXPECT_THAT(plain.front(), AllOf(HasSubstr("Test report"), HasSubstr("VALID (SIM"),
                                     HasSubstr("No requirement was set")));
    EXPECT_THAT(textOf(plain),
                AllOf(Not(HasSubstr("PASS")), Not(HasSubstr("NOT VALID")), Not(HasSubstr("Image source"))));

    const std::vector<std::string> judged =
        reportOn(scratch / "session", {"--min-alpha", "0.5", "--compare-methods"});
    EXPECT_THAT(judged.front(),
                AllOf(HasSubstr("FAIL"), HasSubstr("measurement is valid"), HasSubstr("NOT MET")));
    EXPECT_THAT(textOf(judged), HasSubstr("Image source"));

    EXPECT_THAT(reportOn(scratch / "session", {"--min-alpha", "0.5", "--max-uncertainty", "0.0001"}).front(),
                AllOf(HasSubstr("NOT VALID"), HasSubstr("Floor: uncertainty of α"), HasSubstr("not judged"),
                      Not(HasSubstr("NOT MET"))));
}

TEST_F(Documents, FaultyTakesGetNoFiltersUntilTheirErrorIsAcceptedForAReason) {
    SyntheticRig rig(3);
    rig.addUsualTakes();
    for (double& sample : rig.recordings.back().channels[0])
        sample = std::clamp(sample * 30, -1.0, 1.0);
    rig.writeTo(scratch / "takes");
    const Path session = scratch / "session";
    succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
             "--reference-channel", "5", "-o", session});
    succeed({"issue", session, "-o", scratch / "open"});
    EXPECT_FALSE(exists(scratch / "open/filters"));
    EXPECT_THAT(pagesOf(scratch / "open/certificate.pdf").front(),
                AllOf(HasSubstr("FAIL"), HasSubstr("No filters go with")));

    EXPECT_EQ(cli({"details", session, "--accept", "clipped"}).status, 2);
    succeed({"details", session, "--accept", "clipped", "--reason", "For training only"});
    EXPECT_THAT(reportOn(session).front(),
                AllOf(HasSubstr("Accepted error"), HasSubstr("Reason: For training only")));
    succeed({"details", session, "--withdraw", "clipped"});
    EXPECT_THAT(cli({"check", session}).out, AllOf(HasSubstr("[clipped]"), Not(HasSubstr("accepted error"))));
}

} // namespace
} // namespace ambilab::test::documents_test
