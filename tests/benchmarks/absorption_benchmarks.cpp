#include "measurement/absorption/job.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/tube/evaluate.hpp"
#include "measurement/tube/job.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/whole_session.hpp"
#include "timed_program.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/wizard/results_page.hpp"

#include <QCoreApplication>
#include <QDoubleSpinBox>
#include <algorithm>
#include <benchmark/benchmark.h>

namespace ambilab::test {
namespace {

/// A square of 50 mm under a source at 0.5 m, with all optional takes. Its kind is not said, so it is read
/// both ways, which costs most.
lab::Session smallSample(lab::SampleMounting mounting, double side) {
    lab::Session session = lab::newAbsorption();
    lab::absorptionSettings(session).geometry.sourceHeight = Metres{0.5};
    lab::absorptionSettings(session).samples.front().description = {
        {}, mounting, Metres{side}, {}, millimetres(50)};
    return session;
}

/// A membrane with nothing said, for which every make of construction is tried, under a built rig.
lab::Session undescribedMembrane() {
    lab::Session session = lab::newAbsorption();
    lab::absorptionSettings(session).virtualRig = lab::LabRig::built;
    lab::absorptionSettings(session).samples.front().material = lab::LabMaterial::membrane;
    return session;
}

/// A new process, from the stored sweeps to the result.
void firstResultOfSample(benchmark::State& state, const lab::Session& session) {
    const Scratch scratch;
    measureWhole(scratch / "session", session);
    timeProgram(state, scratch / "", "'" + programPath("ambilab-cli") + "' summary session > summary.json");
}

/// From the changed field to the painted window.
void redrawSample(benchmark::State& state, const lab::Session& session) {
    const Scratch scratch;
    measureWhole(scratch / "session", session);
    ui::MainWindow window;
    window.show();
    window.openSession(scratch / "session");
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

constexpr auto inFloor = lab::SampleMounting::flush;
constexpr auto onFloor = lab::SampleMounting::raised;
BENCHMARK_CAPTURE(firstResultOfSample, membrane, undescribedMembrane())->UseRealTime()->Iterations(2);
BENCHMARK_CAPTURE(redrawSample, membrane, undescribedMembrane())
    ->MeasureProcessCPUTime()
    ->UseRealTime()
    ->Iterations(8);
BENCHMARK_CAPTURE(firstResultOfSample, flush_60cm, smallSample(inFloor, 0.6))->UseRealTime()->Iterations(2);
BENCHMARK_CAPTURE(firstResultOfSample, raised_60cm, smallSample(onFloor, 0.6))->UseRealTime()->Iterations(2);
BENCHMARK_CAPTURE(firstResultOfSample, flush_3m, smallSample(inFloor, 3))->UseRealTime()->Iterations(2);
BENCHMARK_CAPTURE(firstResultOfSample, raised_3m, smallSample(onFloor, 3))->UseRealTime()->Iterations(2);
BENCHMARK_CAPTURE(redrawSample, flush_60cm, smallSample(inFloor, 0.6))
    ->MeasureProcessCPUTime()
    ->UseRealTime()
    ->Iterations(8);
BENCHMARK_CAPTURE(redrawSample, raised_60cm, smallSample(onFloor, 0.6))
    ->MeasureProcessCPUTime()
    ->UseRealTime()
    ->Iterations(8);
BENCHMARK_CAPTURE(redrawSample, flush_3m, smallSample(inFloor, 3))
    ->MeasureProcessCPUTime()
    ->UseRealTime()
    ->Iterations(8);
BENCHMARK_CAPTURE(redrawSample, raised_3m, smallSample(onFloor, 3))
    ->MeasureProcessCPUTime()
    ->UseRealTime()
    ->Iterations(8);

/// From the last take on disk to the checked result, with its fitted construction.
void resultOfATubesTake(benchmark::State& state, lab::LabMaterial material) {
    const Scratch scratch;
    lab::Session session = lab::newTubeSession();
    lab::tubeSettings(session).samples.front().material = material;
    measureWhole(scratch / "session", session);
    Progress progress;
    lab::CheckedSession before = lab::loadAndCheck(scratch / "session", progress);
    before.analyses.erase(before.session.takes.size());
    while (state.KeepRunning())
        benchmark::DoNotOptimize(lab::evaluateTube(lab::recheck(before, progress), progress));
}
BENCHMARK_CAPTURE(resultOfATubesTake, wool, lab::LabMaterial::glassWool)
    ->UseRealTime()
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(resultOfATubesTake, membrane, lab::LabMaterial::membrane)
    ->UseRealTime()
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);

} // namespace
} // namespace ambilab::test
