#include "ui/calibration/calibration_results.hpp"

#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/filter_designer.hpp"
#include "measurement/calibration/design/wiring.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/presentation/calibration_charts.hpp"
#include "measurement/calibration/presentation/capsule_charts.hpp"
#include "measurement/calibration/presentation/sofa_export.hpp"
#include "measurement/calibration/presentation/verdict.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/filters/filter_charts.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/take_charts.hpp"
#include "ui/calibration/array_view_fields.hpp"
#include "ui/calibration/comparison_view.hpp"
#include "ui/calibration/data_sheet_view.hpp"
#include "ui/calibration/export_page.hpp"
#include "ui/calibration/polar_fields.hpp"
#include "ui/calibration/recipe_page.hpp"
#include "ui/calibration/settings_panel.hpp"
#include "ui/calibration/unit_starter.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/beacon.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/forms/window_fields.hpp"
#include "ui/plot/chart_grid.hpp"
#include "ui/report/finish_page.hpp"

#include <QBoxLayout>
#include <QEvent>
#include <QInputDialog>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenu>
#include <QSettings>
#include <QStringList>
#include <algorithm>

namespace ambilab::ui {

CalibrationResults::CalibrationResults(SessionModel& shared)
    : ResultsPage(shared), comparison(new ComparisonView(model)), arrayView(new ArrayViewFields(false)),
      exports(new QPushButton(tr("More exports"))), settings(new SettingsPanel), filterOutput(comboBox()),
      save(button(tr("Save the filter set…"), this, [this] { saveFilterSet(); })),
      next(button(tr("Next microphone…"), this, [this] { askForNextMicrophone(); })),
      gains(button(tr("Check the gains"), this, [this] { checkGains(); })), nextSerial(new QLineEdit),
      batchState(label({}, "muted")), dataSheet(new DataSheetView), starter(new UnitStarter(messages, this)) {
    batchState->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    views->addBesideTabs(batchState);
    gains->setToolTip(
        tr("Ends a batch. It measures the gains again, for this unit and all units since the last check."));
    nextSerial->setAccessibleName(tr("Next serial number"));
    nextSerial->setPlaceholderText(tr("Scan the next serial number"));
    nextSerial->setMinimumWidth(190);
    nextSerial->installEventFilter(this);
    actions->addWidget(gains);
    actions->addWidget(nextSerial);
    setSettingsPanel(settings);
    actions->addWidget(next);
    auto* menu = new QMenu(exports);
    menu->addAction(tr("Filters for another tool…"), this,
                    [this] { (new ExportPage(calibration, model.folder()->path()))->openOver(this); });
    menu->addAction(tr("Measured responses as SOFA…"), this, [this] { saveResponses(); });
    menu->addAction(tr("These settings as a recipe…"), this, [this] { makeRecipe(); });
    exports->setMenu(menu);
    actions->addWidget(exports);
    actions->addWidget(save);
    actions->addWidget(reportButton());
    addTabs();
    connect(&views->charts(), &ChartGrid::handleMoved, &settings->windowFields(), &WindowFields::dragEndTo);
    connect(settings, &SettingsPanel::edited, this, [this] { change(settings->settings()); });
    connect(comparison, &ComparisonView::settingsChosen, this, [this](const lab::DesignSettings& picked) {
        settings->setSettings(picked, model.session());
        change(picked);
    });
    connect(nextSerial, &QLineEdit::returnPressed, this, [this] {
        const auto goOn = [this] { startNextMicrophone(nextSerial->text()); };
        if (!model.session().issues.empty())
            return goOn();
        nextSerial->selectAll();
        messages->say(Tone::warning,
                      tr("This unit has not been issued. Finish it now, or later from the register."));
        messages->addAction(tr("Go on to the next unit"), goOn);
    });
    connect(starter, &UnitStarter::started, this, &StepPage::sessionAsked);
    connect(arrayView, &ArrayViewFields::edited, this, &CalibrationResults::showCharts);
}

void CalibrationResults::change(const lab::DesignSettings& changed) {
    lab::Session session = model.session();
    lab::calibrationSettings(session).design = changed;
    if (messages->attempt([&] { model.saveSettings(session); }))
        recompute();
}

void CalibrationResults::saveResponses() {
    messages->attempt([this] {
        const auto kept = calibration;
        if (const auto file = askForPath(this, PathKind::saveFile, tr("Export the responses"),
                                         "SOFA (*.sofa)", qtPath(model.folder()->path()) + ".sofa")) {
            lab::writeResponsesAsSofa(model.session(), kept->prepared, *file);
            messages->say(Tone::good, tr("Saved %1.").arg(qtPath(*file)));
        }
    });
}

void CalibrationResults::addTabs() {
    views->addTab({tr("Summary"), [this] {
                       return std::vector{lab::errorCharts(*calibration).back(),
                                          lab::responseCharts(*calibration).back()};
                   }});

    auto* polar = new PolarFields;
    views->addTab({tr("Polar patterns"), [this, polar] { return polar->chartsOf(*calibration); }, polar});
    connect(polar, &PolarFields::edited, this, &CalibrationResults::showCharts);
    views->addTab({.name = tr("Data sheet"), .page = dataSheet});

    views->addDetail({tr("Errors"), [this] { return lab::errorCharts(*calibration); }});
    views->addDetail({tr("Response"), [this] { return lab::responseCharts(*calibration); }});
    views->addDetail({tr("Phase"), [this] { return lab::phaseCharts(*calibration); }});
    views->addDetail({tr("Impulse"), [this] { return lab::impulseCharts(*calibration); }});
    views->addDetail({tr("Capsules"), [this] { return lab::capsuleCharts(*calibration); }});
    views->addDetail({tr("Filters"),
                      [this] {
                          return lab::filterCharts(calibration->set.matrix, calibration->set.microphone,
                                                   static_cast<std::size_t>(filterOutput->currentIndex()),
                                                   calibration->trusted);
                      },
                      optionsBar({{tr("Output"), filterOutput}})});
    views->addDetail({tr("Time window"), [this] {
                          return std::vector{
                              lab::windowChart(lab::arrayTakesAmong(model.session().currentTakes()),
                                               model.analyses(), calibration->prepared.window)};
                      }});
    views->addDetail({tr("Aim"), [this] { return lab::aimCharts(*calibration); }});
    views->addDetail(
        {tr("Explore"),
         [this] { return lab::arrayCharts(lab::encodedArrayOf(*calibration), arrayView->view()); },
         arrayView});
    views->addDetail({.name = tr("Comparison"), .page = comparison});
    onEdit({filterOutput}, this, [this] { showCharts(); });
}

void CalibrationResults::enter(const lab::Step& /*step*/) {
    settings->setSettings(lab::calibrationSettings(model.session()).design, model.session());
    const bool inBatch = lab::calibrationSettings(model.session()).batch.has_value();
    next->setVisible(!model.session().imported && !inBatch);
    nextSerial->setVisible(inBatch);
    gains->setVisible(inBatch && model.session().typedGains.empty());
    if (inBatch) {
        nextSerial->setFocus();
        adviceOnPass =
            tr("Next: press Space to issue this unit's certificate. Then scan the next serial number.");
    }
    owesSignal = inBatch && model.session().issues.empty();
    recompute();
}

bool CalibrationResults::eventFilter(QObject* watched, QEvent* event) {
    // No serial number starts with a blank, so the key that measures the poses is free to issue the unit.
    const auto* key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event) : nullptr;
    if (key == nullptr || key->key() != Qt::Key_Space || !nextSerial->text().isEmpty())
        return ResultsPage::eventFilter(watched, event);
    if (!key->isAutoRepeat())
        issueIfPassed();
    return true;
}

void CalibrationResults::issueIfPassed() {
    // While the page that issues lies over this one, its fields are disabled and the keys still come here.
    if (!isVisible() || !isSettled() || !evaluation() || evaluation()->verdict() != lab::Verdict::pass ||
        !model.session().issues.empty())
        return;
    FinishPage* page = openFinish();
    // Once the page has finished with its own work.
    connect(
        page, &FinishPage::issued, this,
        [this, page] {
            emit page->backAsked();
            Beacon::flash(*this, Tone::good, tr("Issued"));
        },
        Qt::QueuedConnection);
    page->submit();
}

void CalibrationResults::showEvent(QShowEvent* event) {
    ResultsPage::showEvent(event);
    // Back from issuing, the focus is on the button that led there, which a scanner's Enter would press
    // again.
    if (!nextSerial->isHidden())
        nextSerial->setFocus();
}

void CalibrationResults::forget() {
    calibration.reset();
    save->setEnabled(false);
    exports->setEnabled(false);
}

void CalibrationResults::compute() {
    save->setEnabled(false);
    exports->setEnabled(false);
    comparison->invalidate();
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
            calibration = std::make_shared<const lab::Calibration>(std::move(result.first));
            showCalibration(result.second);
        });
}

std::vector<ResultsPage::Figure> CalibrationResults::headlines(const lab::CalibrationSummary& summary) const {
    std::vector<Figure> figures;
    const QString band = qt(lab::bandText(summary.band));
    const QString scope = qt(summary.scope);
    if (const auto& sphere = summary.sphere) {
        const QString where = qt(lab::allRoundText(calibration->set.microphone));
        figures.push_back(
            {tr("Direction error, %1\n%2").arg(where, band),
             tr("%1° ± %2°")
                 .arg(number(sphere->directionError.value.value, 1),
                      number(sphere->directionError.uncertainty.value, 1)),
             tr("The direction error, rms over the third octaves from %1; %2° before calibration. %3")
                 .arg(band, number(sphere->before.directionError.value, 1), scope),
             {"direction_error", "bass_direction_error"}});
        figures.push_back(
            {tr("Direction error from the\narray's size; from this unit"),
             tr("%1°; %2°")
                 .arg(number(sphere->unavoidable.directionError.value, 1),
                      number(summary.added->direction.value.value, 1)),
             tr("Ideal capsules in an array of this size give %1°. The verdict judges what this unit adds to "
                "that, from %2. The total is the root of the sum of their squares.")
                 .arg(number(sphere->unavoidable.directionError.value, 1),
                      qt(lab::bandText(summary.added->band))),
             {"direction_error"}});
        figures.push_back({tr("Pattern error, %1\n%2").arg(where, band),
                           tr("%1 ± %2 dB")
                               .arg(number(sphere->patternError.value.value, 1),
                                    number(sphere->patternError.uncertainty.value, 1)),
                           tr("The pattern error, as the level of its mean over the third octaves from %1; "
                              "%2 dB before calibration, and %3 dB with ideal capsules. %4")
                               .arg(band, number(sphere->before.patternError.value, 1),
                                    number(sphere->unavoidable.patternError.value, 1), scope),
                           {"pattern_error_db"}});
    } else if (summary.added) {
        figures.push_back(
            {tr("Direction error, at the measured directions only"),
             number(summary.leftOut.directionError.value, 1) + "°",
             tr("Rms over the third octaves from %1. %2 %3").arg(band, qt(summary.basis), scope),
             {"direction_error"}});
    } else {
        figures.push_back({tr("Direction and pattern error"), tr("too few takes to tell"), scope});
    }

    QStringList reach;
    for (const std::string& line : lab::reachOfFilters(*calibration, summary))
        reach << qt(line);
    if (summary.trebleTrustedTo)
        figures.push_back({tr("Diffuse-field response\nverified up to"),
                           tr("%1 kHz").arg(summary.trebleTrustedTo->value / 1000), reach.front()});
    if (const auto lowest = lab::extrapolatedBelow(calibration->prepared, calibration->set.settings))
        figures.push_back(
            {tr("Bass extrapolated\nbelow"), tr("%1 Hz").arg(number(lowest->value, 0)), reach.back()});
    return figures;
}

std::vector<Remedy> CalibrationResults::remediesFor(const lab::FindingGroup& group) {
    namespace codes = lab::codes;
    const auto setting = [this](const QString& text, const std::function<void(lab::DesignSettings&)>& edit) {
        return std::vector<Remedy>{{text, [this, edit] {
                                        lab::DesignSettings design =
                                            lab::calibrationSettings(model.session()).design;
                                        edit(design);
                                        settings->setSettings(design, model.session());
                                        change(design);
                                    }}};
    };
    const auto view = [this](const QString& text, const QString& name) {
        return std::vector<Remedy>{{text, [this, name] { views->open(name); }}};
    };
    const lab::Code code = group.first().code;
    const auto isAmong = [&](std::initializer_list<lab::Code> some) {
        return std::ranges::count(some, code) > 0;
    };

    if (code == codes::rewired && model.session().imported)
        return {{tr("Attribute to the rig's wiring…"), [this] {
                     const QString reason =
                         QInputDialog::getText(this, tr("Fault in the rig's wiring"),
                                               tr("How do you know? The certificate will quote this."));
                     if (!reason.isEmpty())
                         messages->attempt(
                             [&] { model.save(lab::withRigBlamed(model.session(), reason.toStdString())); });
                 }}};
    if (const auto rewired = lab::rewiredCapsules(lab::calibrationSettings(model.session()));
        code == codes::rewired && !rewired.empty())
        return goTo(tr("Measure with the wiring corrected"), fmt::format("mended-{}", rewired.front() + 1));
    if (code == codes::modelMismatch)
        return setting(tr("Use the direct fit"),
                       [](lab::DesignSettings& d) { d.method = lab::Method::direct; });
    if (code == codes::misaligned && !lab::calibrationSettings(model.session()).design.findMounting)
        return setting(tr("Correct a crooked mounting"),
                       [](lab::DesignSettings& d) { d.findMounting = true; });
    if (code == codes::shortFilters)
        return setting(tr("Double the taps"), [rate = model.session().rate](lab::DesignSettings& d) {
            d.taps = std::min(2 * lab::tapsAt(d, rate), lab::mostTaps);
        });
    if (code == codes::earlyReflection)
        return view(tr("Show the time window"), tr("Time window"));
    if (isAmong({codes::aimCorrected, codes::highResidual, codes::misaligned}))
        return view(tr("Show the aim"), tr("Aim"));
    if (isAmong({codes::capsuleResponse, codes::capsulePattern, codes::frontBack}))
        return view(tr("Show the capsules"), tr("Capsules"));
    if (code == codes::noPreampGains)
        return goTo(tr("Enter the gains"), "gains");
    if (isAmong({codes::noReference, codes::capsuleAngle, codes::guessedPattern,
                 codes::implausibleSensitivity, codes::implausibleLevel}))
        return goTo(tr("Open the set-up"), "set-up");
    return {};
}

void CalibrationResults::showCalibration(const lab::CalibrationSummary& summary) {
    const lab::FilterSet& set = calibration->set;
    settings->windowFields().showUsed(calibration->prepared.window);
    offerChannels(filterOutput, set.matrix.outputs());
    arrayView->setOrder(set.settings.order);

    dataSheet->showCalibration(*calibration);
    const lab::Session& session = model.session();
    if (const std::optional<lab::Batch>& batch = lab::calibrationSettings(session).batch)
        batchState->setText(tr("%1, unit %2. Gains: %3")
                                .arg(qt(session.serial), QString::number(batch->unit),
                                     qt(lab::gainsText(session, model.findings()))));
    std::vector<Figure> figures = headlines(summary);
    if (!set.silentOutputs.empty())
        figures.push_back({tr("Silent outputs"), qt(lab::listed(set.silentOutputs)),
                           tr("The array cannot resolve these harmonics.")});
    if (const auto& mounting = calibration->prepared.mounting;
        mounting && (set.settings.findMounting || set.settings.method == lab::Method::batke))
        figures.push_back({tr("Mounting error"), number(mounting->angle().value, 1) + "°",
                           qt(lab::rotationText(*mounting))});
    showResult(figures, [&](const lab::ReportSettings& limits) {
        return lab::evaluationOf(session, model.findings(), *calibration, limits);
    });
    if (const lab::Verdict outcome = evaluation()->verdict(); std::exchange(owesSignal, false))
        Beacon::flash(*this,
                      outcome == lab::Verdict::pass   ? Tone::good
                      : outcome == lab::Verdict::fail ? Tone::error
                                                      : Tone::warning,
                      qt(lab::verdictWord(*evaluation())));
    exports->setEnabled(true);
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
        messages->say(
            Tone::good,
            tr("Saved %1 × %2 filters of %3 taps, which pass %4, in %5. \"Convert recordings\" on the "
               "start page applies them.")
                .arg(set.matrix.outputs())
                .arg(set.matrix.inputs())
                .arg(set.matrix.taps())
                .arg(qt(lab::bandText(set.settings.passBand)), qtPath(*place)));
    });
}

void CalibrationResults::askForNextMicrophone() {
    bool confirmedByUser = false;
    const QString serial =
        QInputDialog::getText(this, tr("Next microphone, same rig"),
                              tr("The set-up, the preamplifier takes and the reference take are kept.\nThey "
                                 "hold only while no gain and no distance "
                                 "is changed.\n\nSerial number of the next microphone:"),
                              QLineEdit::Normal, {}, &confirmedByUser)
            .trimmed();
    if (confirmedByUser)
        startNextMicrophone(serial);
}

void CalibrationResults::startNextMicrophone(const QString& serial) {
    nextSerial->selectAll();
    starter->startAfter(
        [folder = model.folder()->path(), session = model.session(),
         known = model.analyses()](Progress& progress) {
            const lab::Analyses analyses = lab::analyseSession(folder, session, progress, known);
            return lab::CheckedSession{folder, session, analyses, lab::checkSession(session, analyses)};
        },
        serial.trimmed().toStdString());
}

void CalibrationResults::checkGains() {
    lab::Session session = model.session();
    lab::calibrationSettings(session).closingGainCheck = true;
    if (!messages->attempt([&] { model.saveSettings(session); }))
        return;
    for (const lab::Step& step : lab::stepsOf(session))
        if (step.placement.isRepeat)
            return emit stepAsked(step.id);
}

void CalibrationResults::makeRecipe() {
    auto* page = new RecipePage(lab::recipeOf(model.session()));
    page->suggestGoldenUnit(model.folder()->path());
    page->openOver(this);
}

} // namespace ambilab::ui
