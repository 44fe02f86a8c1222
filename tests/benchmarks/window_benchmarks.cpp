#include "measurement/absorption/job.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/examples.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/whole_session.hpp"
#include "timed_program.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/wizard/results_page.hpp"

#include <QCoreApplication>
#include <QDoubleSpinBox>
#include <QEventLoop>
#include <QTimer>
#include <algorithm>
#include <benchmark/benchmark.h>

namespace ambilab::test {
namespace {

/// With the default settings: 5 s sweeps on five channels at 48 kHz.
Path calibrationSession() {
    static const Scratch scratch;
    if (!exists(scratch / "session"))
        measureWhole(scratch / "session", lab::newCalibration());
    return scratch / "session";
}

/// The plan with the most poses, and the longest filters.
Path thoroughSession() {
    static const Scratch scratch;
    lab::Session session = lab::newCalibration();
    session.sweep.duration = Seconds{1};
    lab::CalibrationSettings& settings = calibrationSettings(session);
    settings.plan = lab::PosePlan::thorough;
    settings.design = forPurpose(settings.design, lab::Purpose::recording, session.rate);
    if (!exists(scratch / "session"))
        measureWhole(scratch / "session", session);
    return scratch / "session";
}

/// Two samples at three positions each, and the hard plate.
Path absorptionSession() {
    static const Scratch scratch;
    lab::Session session = lab::newAbsorption();
    lab::absorptionSettings(session).samples = {{"Wool", 3}, {"Foam", 3, lab::LabMaterial::foam}};
    if (!exists(scratch / "session"))
        measureWhole(scratch / "session", session);
    return scratch / "session";
}

/// From the last take's file on disk to the unit's verdict. The other takes were analysed as they were made.
void verdictAfterLastTake(benchmark::State& state) {
    const lab::Session session = lab::readSession(calibrationSession());
    Progress progress;
    lab::Analyses others = lab::analyseSession(calibrationSession(), session, progress);
    others.erase(session.takeFor("below")->number);
    while (state.KeepRunning())
        benchmark::DoNotOptimize(lab::evaluateSession(
            lab::recheck({calibrationSession(), session, others}, progress), {}, progress));
}
BENCHMARK(verdictAfterLastTake)->UseRealTime()->MinTime(2);

/// From the changed field to the painted window: saving the session, the design, its verification and the
/// charts.
void redrawAfterWindowChange(benchmark::State& state, Path (*session)()) {
    ui::MainWindow window;
    window.show();
    window.openSession(session());
    const auto* results = window.findChild<ui::ResultsPage*>();
    const auto settle = [&] {
        while (!results->isSettled())
            QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        QCoreApplication::processEvents();
        window.repaint();
    };
    settle();
    const QList<QDoubleSpinBox*> fields = results->findChildren<QDoubleSpinBox*>();
    QDoubleSpinBox* end = *std::ranges::find(fields, "Window after", &QWidget::accessibleName);
    while (state.KeepRunning()) {
        end->setValue(end->value() == 20 ? 21 : 20);
        settle();
    }
}
/// The whole program, until it has painted its start page and ended again.
void startTheProgram(benchmark::State& state) {
    const Scratch scratch;
    timeProgram(state, scratch / "",
                "env XDG_CONFIG_HOME=\"$PWD\" '" + programPath("ambilab") + "' --quit-when-ready");
}
BENCHMARK(startTheProgram)->UseRealTime()->Iterations(5);

/// From the click to the result on screen, the first time.
void showAnExample(benchmark::State& state, const lab::Job& job) {
    while (state.KeepRunning()) {
        const Scratch scratch;
        ui::MainWindow window;
        window.show();
        Progress progress;
        window.openSession(lab::exampleOf(job, scratch / "lab", progress));
        while (!window.findChild<ui::ResultsPage*>()->isSettled())
            QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        window.repaint();
    }
}
BENCHMARK_CAPTURE(showAnExample, calibration, lab::calibrationJob())->UseRealTime()->Iterations(3);
BENCHMARK_CAPTURE(showAnExample, absorption, lab::absorptionJob())->UseRealTime()->Iterations(3);

/// The CPU column is what one idle second costs: on the start page, or on a session's results with live
/// meters.
void idleForOneSecond(benchmark::State& state, bool inSession) {
    ui::MainWindow window;
    window.show();
    if (inSession)
        window.openSession(calibrationSession());
    const auto idle = [](int milliseconds) {
        QEventLoop loop;
        QTimer::singleShot(milliseconds, &loop, &QEventLoop::quit);
        loop.exec();
    };
    idle(4000);
    while (state.KeepRunning())
        idle(1000);
}
BENCHMARK_CAPTURE(idleForOneSecond, start, false)->MeasureProcessCPUTime()->Iterations(5);
BENCHMARK_CAPTURE(idleForOneSecond, session, true)->MeasureProcessCPUTime()->Iterations(5);

BENCHMARK_CAPTURE(redrawAfterWindowChange, calibration, calibrationSession)->UseRealTime()->MinTime(2);
BENCHMARK_CAPTURE(redrawAfterWindowChange, thoroughForRecording, thoroughSession)->UseRealTime()->MinTime(2);
BENCHMARK_CAPTURE(redrawAfterWindowChange, absorption, absorptionSession)->UseRealTime()->MinTime(2);

} // namespace
} // namespace ambilab::test
