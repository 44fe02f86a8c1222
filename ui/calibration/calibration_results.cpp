#include "ui/calibration/calibration_results.hpp"

#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/charts/calibration_charts.hpp"
#include "measurement/charts/polar_charts.hpp"
#include "measurement/charts/take_charts.hpp"
#include "measurement/session/session_checks.hpp"
#include "ui/calibration/settings_panel.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/plot/chart_grid.hpp"
#include "ui/wizard/window_fields.hpp"

#include <QInputDialog>
#include <QSettings>
#include <algorithm>

namespace ambilab::ui {

CalibrationResults::CalibrationResults(SessionModel& shared)
    : ResultsPage(shared), settings(new SettingsPanel), filterOutput(comboBox()),
      save(button(
          tr("Save the filter set…"), this, [this] { saveFilterSet(); }, "primary")),
      next(button(tr("Next microphone, same rig…"), this, [this] { startNextMicrophone(); })) {
    setSettingsPanel(settings);
    actions->addWidget(next);
    actions->addWidget(save);
    addTabs();
    connect(grid, &ChartGrid::handleMoved, &settings->windowFields(), &WindowFields::dragEndTo);
    connect(settings, &SettingsPanel::edited, this, [this] {
        lab::Session session = model.session();
        session.calibration = settings->settings();
        if (messages->attempt([&] { model.saveSettings(session); }))
            recompute();
    });
}

void CalibrationResults::addTabs() {
    addTab(tr("Pattern error"), [this] { return lab::errorCharts(*calibration); });

    QDoubleSpinBox* frequency = numberField(50, 20000, 0, "Hz");
    frequency->setStepType(QAbstractSpinBox::AdaptiveDecimalStepType);
    frequency->setValue(1000);
    QComboBox* plane = choiceField<lab::Plane>();
    plane->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QWidget* polarOptions = optionsBar({{tr("Frequency"), frequency}, {tr("Plane"), plane}});
    addTab(
        tr("Polar patterns"),
        [=, this] {
            return lab::polarCharts(*calibration, Hertz{frequency->value()}, chosen<lab::Plane>(plane));
        },
        polarOptions);

    addTab(tr("Frequency response"), [this] { return lab::responseCharts(*calibration); });
    addTab(tr("Phase"), [this] { return lab::phaseCharts(*calibration); });
    addTab(tr("Impulse response"), [this] { return lab::impulseCharts(*calibration); });
    addTab(tr("Capsules"), [this] { return lab::capsuleCharts(*calibration); });
    addTab(
        tr("Filters"),
        [this] {
            return lab::filterCharts(calibration->set.matrix, calibration->set.microphone,
                                     static_cast<std::size_t>(filterOutput->currentIndex()),
                                     calibration->trusted);
        },
        optionsBar({{tr("Output"), filterOutput}}));
    addTab(tr("Time window"), [this] {
        return std::vector{lab::windowChart(lab::arrayTakesAmong(model.session().currentTakes()),
                                            model.analyses(), calibration->prepared.window)};
    });
    onEdit({frequency, plane, filterOutput}, this, [this] { showCharts(); });
}

void CalibrationResults::enter(const lab::Step& /*step*/) {
    settings->setSettings(model.session().calibration, model.session().rate);
    next->setVisible(!model.session().imported);
    recompute();
}

void CalibrationResults::forget() {
    calibration.reset();
    save->setEnabled(false);
}

void CalibrationResults::compute() {
    save->setEnabled(false);
    computing.start(
        [session = model.session(), analyses = model.analyses(),
         checked = model.findings()](Progress& progress) {
            lab::Calibration result = lab::calibrate(session, analyses, checked, progress);
            lab::CalibrationSummary summary = lab::summarise(result);
            return std::pair(std::move(result), std::move(summary));
        },
        [this](std::pair<lab::Calibration, lab::CalibrationSummary> result) {
            if (!model.isAnalysed())
                return;
            calibration = std::move(result.first);
            showCalibration(result.second);
        });
}

void CalibrationResults::showCalibration(const lab::CalibrationSummary& summary) {
    const lab::FilterSet& set = calibration->set;
    settings->windowFields().showUsed(calibration->prepared.window);
    const int output =
        std::clamp(filterOutput->currentIndex(), 0, static_cast<int>(set.matrix.outputs()) - 1);
    filterOutput->clear();
    for (std::size_t h = 0; h < set.matrix.outputs(); ++h)
        filterOutput->addItem(qt(dsp::harmonicName(h)));
    filterOutput->setCurrentIndex(output);

    const QString band =
        tr("%1 Hz to %2 kHz")
            .arg(number(summary.judged.low.value, 0), number(summary.judged.high.value / 1000, 0));
    const QString basis = qt(summary.basis);
    std::vector<Figure> figures{
        {tr("Direction error, %1").arg(band),
         tr("%1° → %2°")
             .arg(number(summary.before.directionError.value, 1),
                  number(summary.leftOut.directionError.value, 1)),
         tr("Before and after calibration. %1").arg(basis)},
        {tr("Pattern error (flawless capsules: %1 dB)").arg(number(summary.flawless.patternError.value, 1)),
         tr("%1 dB → %2 dB")
             .arg(number(summary.before.patternError.value, 1),
                  number(summary.leftOut.patternError.value, 1)),
         tr("Before and after calibration, %1. %2").arg(band, basis)},
        {tr("Judged on"),
         calibration->verification.takesNotLeftOut == 0 ? tr("takes left out of the fit")
                                                        : tr("takes used in the fit, too"),
         basis}};
    if (!set.silentOutputs.empty())
        figures.push_back({tr("Silent outputs"), qt(lab::listed(set.silentOutputs)),
                           tr("The array cannot see these harmonics.")});
    showResult(figures, set.origin.findings);
    save->setEnabled(true);
}

void CalibrationResults::saveFilterSet() {
    messages->attempt([this] {
        if (std::ranges::any_of(calibration->set.origin.findings, &lab::Finding::blocks))
            throw InputError("{}",
                             tr("The takes have errors. Measure again, repair or accept each of them first.")
                                 .toStdString());
        const lab::FilterSet set = calibration->set;
        const auto place = askForPath(this, PathKind::newFolder, tr("Save the filter set as a folder"), {},
                                      qtPath(model.folder()->path()) + tr(" filters"));
        if (!place)
            return;
        lab::issueFilterSet(*model.folder(), set, *place);
        QSettings().setValue("lastFilters", qtPath(*place));
        messages->say(Tone::good, tr("Saved %1 × %2 filters of %3 taps in %4. \"Convert recordings\" on the "
                                     "start page applies them.")
                                      .arg(set.matrix.outputs())
                                      .arg(set.matrix.inputs())
                                      .arg(set.matrix.taps())
                                      .arg(qtPath(*place)));
    });
}

void CalibrationResults::startNextMicrophone() {
    bool confirmedByUser = false;
    const QString serial =
        QInputDialog::getText(this, tr("Next microphone, same rig"),
                              tr("The set-up, the preamplifier takes and the reference take are kept.\nThey "
                                 "hold only while no gain and no distance "
                                 "is changed.\n\nSerial number of the next microphone:"),
                              QLineEdit::Normal, {}, &confirmedByUser)
            .trimmed();
    if (!confirmedByUser)
        return;
    const lab::Path place = preferences::suggestSessionFolder("calibration " + serial);
    if (messages->attempt([&] { lab::createNextCalibration(*model.folder(), serial.toStdString(), place); }))
        emit sessionAsked(place);
}

} // namespace ambilab::ui
