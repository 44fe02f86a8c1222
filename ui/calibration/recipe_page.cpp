#include "ui/calibration/recipe_page.hpp"

#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/session/lab_profile.hpp"
#include "ui/calibration/calibrator_fields.hpp"
#include "ui/calibration/product_limit_fields.hpp"
#include "ui/calibration/settings_panel.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/forms/microphone_fields.hpp"
#include "ui/report/delivery_fields.hpp"
#include "ui/report/limit_fields.hpp"

#include <QBoxLayout>
#include <QLineEdit>
#include <QTabBar>
#include <QTabWidget>
#include <initializer_list>
#include <utility>

namespace ambilab::ui {

RecipePage::RecipePage(const lab::Recipe& recipe, std::optional<std::filesystem::path> file)
    : FormPage(tr("Recipe"),
               tr("A recipe holds everything that is the same for all units of a product. A change does not "
                  "affect earlier units."),
               tr("Save the recipe")),
      base(recipe), ownFile(std::move(file)), design(new SettingsPanel),
      limits(new ProductLimitFields(messages, [this] { return microphone->microphone(); })),
      tolerances(new LimitFields(lab::calibrationJob().limits())), delivery(new DeliveryFields) {
    design->setMaximumWidth(QWIDGETSIZE_MAX);
    for (QWidget* tab : std::initializer_list<QWidget*>{design, tolerances, delivery})
        tab->setContentsMargins(9, 9, 9, 9);
    auto* tabs = new QTabWidget;
    tabs->tabBar()->setAccessibleName(tr("Parts of the recipe"));
    tabs->addTab(makeProductTab(), tr("Product"));
    tabs->addTab(makeSweepTab(), tr("Sweep"));
    tabs->addTab(design, tr("Filters"));
    tabs->addTab(limits, tr("Limits"));
    tabs->addTab(tolerances, tr("Tolerances"));
    tabs->addTab(delivery, tr("Exports"));
    tabs->setMinimumHeight(425);
    fields->addWidget(tabs);
    showRecipe();

    connect(microphone, &MicrophoneFields::edited, this, [this] { showDesign(design->settings()); });
    connect(microphone, &MicrophoneFields::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
    onEdit({rate}, this, [this] { showDesign(design->settings()); });
    markSaved();
}

QWidget* RecipePage::makeProductTab() {
    auto* tab = new QWidget;
    auto* form = new QFormLayout(tab);
    name = addField(form, tr("Name"), new QLineEdit);
    microphone = new MicrophoneFields(form);
    plan = addField(form, tr("Poses"), choiceField<lab::PosePlan>());
    calibrator = addField(form, tr("Calibrator"), new CalibratorFields);
    unitsPerCheck =
        addField(form, tr("Units per check of the gains"), numberField(1, real(lab::mostUnitsPerCheck), 0),
                 tr("If a gain is found to have changed, all units since the last good check are marked."));
    return tab;
}

QWidget* RecipePage::makeSweepTab() {
    auto* tab = new QWidget;
    auto* form = new QFormLayout(tab);
    rate = addField(form, tr("Sample rate"), rateField());
    sweep.emplace(form).offerFollowingNoise();
    repeats = addField(form, tr("Sweeps to average"), numberField(1, real(lab::mostRepeats), 0));
    return tab;
}

void RecipePage::showRecipe() {
    name->setText(qt(base.terms.name));
    microphone->setMicrophone(base.microphone);
    choose(plan, base.plan);
    calibrator->setLevel(base.calibratorLevel);
    unitsPerCheck->setValue(real(base.unitsPerCheck));
    chooseRate(rate, base.rate);
    sweep->setSettings(base.sweep);
    repeats->setValue(real(base.repeats));
    showDesign(base.terms.design);
    limits->setLimits(base.terms.limits);
    const lab::Session unit = lab::firstUnit(base, "", lab::newCalibration());
    tolerances->showSession(unit);
    delivery->showSession(unit);
}

void RecipePage::showDesign(const lab::DesignSettings& shown) {
    design->setSettings(shown, {.microphone = microphone->microphone(), .rate = chosenRate(rate)});
}

void RecipePage::suggestGoldenUnit(const std::filesystem::path& session) {
    limits->suggestGoldenUnit(session);
    markSaved();
}

lab::Recipe RecipePage::entered() const {
    lab::Session unit = lab::firstUnit(base, "", lab::newCalibration());
    unit.rate = chosenRate(rate);
    tolerances->applyTo(unit);
    delivery->applyTo(unit);
    return {.terms = {name->text().trimmed().toStdString(), design->settings(), unit.limits, limits->limits(),
                      unit.delivery},
            .microphone = microphone->microphone(),
            .rate = unit.rate,
            .sweep = sweep->settings(),
            .repeats = countIn(repeats),
            .plan = chosen<lab::PosePlan>(plan),
            .turn = base.turn,
            .calibratorLevel = calibrator->level(),
            .unitsPerCheck = countIn(unitsPerCheck)};
}

void RecipePage::start() {
    const lab::Recipe recipe = entered();
    lab::validate(recipe);
    save(recipe, false);
}

void RecipePage::save(const lab::Recipe& recipe, bool mayReplace) {
    task.start(
        [recipe, mayReplace, own = recipe.terms.name == base.terms.name ? ownFile : std::nullopt](Progress&) {
            const lab::Path file =
                own.value_or(lab::recipeFile(lab::labFolder(lab::readLabProfile()), recipe.terms.name));
            const bool isTaken = !own && !mayReplace && exists(file);
            if (!isTaken)
                lab::writeRecipe(file, recipe);
            return std::pair(file, isTaken);
        },
        [this, recipe](const std::pair<lab::Path, bool>& outcome) {
            const auto& [file, isTaken] = outcome;
            if (isTaken) {
                messages->say(Tone::warning, tr("%1 exists already.").arg(qtPath(file)));
                messages->addAction(tr("Replace it"),
                                    [this] { messages->attempt([this] { save(entered(), true); }); });
                return;
            }
            base = recipe;
            ownFile = file;
            markSaved();
            showDone(tr("Saved %1. \"Production\" on the start page measures by it.").arg(qtPath(file)));
            emit saved(qt(recipe.terms.name));
        });
}

} // namespace ambilab::ui
