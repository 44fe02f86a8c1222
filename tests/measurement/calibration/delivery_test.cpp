#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/presentation/verdict.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/virtual_equipment/equipment.hpp"
#include "support/judge.hpp"
#include "support/production_line.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace ambilab::test::delivery_test {
namespace {

using lab::LabFault;

/// A unit whose technician repairs what can be repaired, and accepts the rest.
struct HurriedUnit {
    HurriedUnit(const std::string& serial, LabFault fault, Housing housing, lab::PosePlan plan) {
        lab::Recipe recipe = quickRecipe();
        recipe.calibratorLevel.reset();
        recipe.plan = plan;
        measureFirstUnit(scratch / "unit", recipe, serial, fault, {}, housing);
        checked = lab::loadAndCheck(scratch / "unit", progress);
        lab::repairAll(checked.session, checked.analyses);
        for (const lab::Finding& finding : lab::checkSession(checked.session, checked.analyses))
            if (finding.blocks())
                checked.session = lab::withAccepted(checked.session, finding, "No time");
        checked.findings = lab::checkSession(checked.session, checked.analyses);
    }

    /// None unless the unit passes.
    std::optional<lab::Calibration> delivery() {
        try {
            lab::Calibration made =
                lab::calibrate(checked.session, checked.analyses, checked.findings, progress);
            if (lab::evaluationOf(checked.session, checked.findings, made, {}).verdict() ==
                lab::Verdict::pass)
                return made;
        } catch (const InputError&) {
            // Takes that give no result give no certificate.
        }
        return std::nullopt;
    }

    Scratch scratch;
    Progress progress;
    lab::CheckedSession checked;
};

TEST(Deliveries, EveryFaultOfTheVirtualLabEndsInRightFiltersOrInNoPass) {
    for (const auto& name : namesOf(LabFault{})) {
        const LabFault fault = name.value;
        HurriedUnit unit("17", fault, Housing::none, lab::PosePlan::quick);
        const std::optional<lab::Calibration> delivered = unit.delivery();
        ASSERT_TRUE(delivered || (fault != LabFault::none && fault != LabFault::doorSlam)) << name.spelling;
        if (!delivered)
            continue;
        // These leave with the unit.
        EXPECT_THAT(fault, testing::Not(testing::AnyOf(LabFault::deadCapsule, LabFault::weakCapsule,
                                                       LabFault::swappedCables, LabFault::invertedCable)))
            << name.spelling;
        const lab::Session& session = unit.checked.session;
        Truth truth{dsp::spiralDirections(83)};
        truth.responses = lab::VirtualMicrophone(session.microphone, session.lab.microphoneSeed)
                              .response(truth.directions, {}, {session.rate, 2048});
        const dsp::SpectrumMatrix got =
            regridded(spectraOfPieces(delivered->set.matrix.packed(), 4, 8192), truth.responses.grid()) *
            truth.responses;
        // The certificate's own limits: 3 dB above the best pattern, or above -20 dB.
        EXPECT_LT(patternErrorAt(got, truth, Hertz{400}).value, -17) << name.spelling;
        EXPECT_LT(distanceFromLimit(got, truth, {Hertz{1000}, Hertz{4000}}).value, 3) << name.spelling;
    }
}

TEST(Deliveries, NoGoodUnitFailsOrIsQueried) {
    for (int serial = 1; serial <= 12; ++serial) {
        const auto plan = std::array{lab::PosePlan::quick, lab::PosePlan::cones,
                                     lab::PosePlan::capsulesAndAxes}[serial % 3];
        HurriedUnit unit(std::to_string(serial), LabFault::none, Housing::typical, plan);
        const std::optional<lab::Calibration> delivered = unit.delivery();
        ASSERT_TRUE(delivered) << serial;
        for (const lab::Finding& finding : delivered->set.origin.findings)
            EXPECT_EQ(spellingOf(finding.code), "simulated") << serial << ": " << oneLine(finding);
    }
}

} // namespace
} // namespace ambilab::test::delivery_test
