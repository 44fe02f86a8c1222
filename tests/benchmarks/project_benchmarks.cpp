#include "measurement/catalogue/examples.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/project/job.hpp"
#include "measurement/project/project.hpp"
#include "measurement/project/proposal.hpp"
#include "support/places.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/wizard/result_tabs.hpp"
#include "ui/wizard/results_page.hpp"

#include <QCoreApplication>
#include <QDoubleSpinBox>
#include <algorithm>
#include <benchmark/benchmark.h>
#include <random>

namespace ambilab::test {
namespace {

Path exampleProject() {
    static const Scratch scratch;
    Progress progress;
    return lab::exampleOf(lab::projectJob(), scratch / "", progress);
}

/// From the changed field to the painted window, with the project saved.
void redrawAfterAreaChange(benchmark::State& state) {
    ui::MainWindow window;
    window.show();
    window.openSession(exampleProject());
    const auto* results = window.findChild<ui::ResultsPage*>();
    while (!results->isSettled())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    results->findChild<ui::ResultTabs*>()->open("Treatment");
    QCoreApplication::processEvents();
    const QList<QDoubleSpinBox*> fields = results->findChildren<QDoubleSpinBox*>();
    QDoubleSpinBox* area = *std::ranges::find(fields, "Area 1", &QWidget::accessibleName);
    while (state.KeepRunning()) {
        area->setValue(area->value() == 8 ? 9 : 8);
        QCoreApplication::processEvents();
        window.repaint();
    }
}
BENCHMARK(redrawAfterAreaChange)->UseRealTime()->MinTime(2);

void proposeFromMaterials(benchmark::State& state) {
    Progress progress;
    const lab::Project project = lab::loadProject(
        exampleProject(), lab::projectSettings(lab::readSession(exampleProject())), false, progress);
    std::mt19937 dice(static_cast<unsigned>(state.range()));
    std::uniform_real_distribution share(0.05, 1.0);
    std::vector<lab::Material> materials;
    while (std::ssize(materials) < state.range()) {
        materials.push_back({.name = std::to_string(materials.size()),
                             .price = 20 + 80 * share(dice),
                             .curves = {{.inOctaves = true}}});
        for (const Hertz centre : dsp::buildingOctaves)
            materials.back().curves.front().bands.push_back({centre, share(dice)});
    }
    while (state.KeepRunning())
        benchmark::DoNotOptimize(lab::propose(project.room, materials, 0.05));
}
BENCHMARK(proposeFromMaterials)->Arg(200)->UseRealTime();

} // namespace
} // namespace ambilab::test
