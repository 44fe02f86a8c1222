#include "ui/calibration/production_page.hpp"

#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/core/version.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/session/lab_profile.hpp"
#include "ui/calibration/last_unit.hpp"
#include "ui/calibration/recipe_page.hpp"
#include "ui/calibration/unit_starter.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/preferences.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QSettings>
#include <QStringList>
#include <algorithm>

namespace ambilab::ui {
namespace {

constexpr auto chosenRecipeKey = "production/chosen";
/// After a longer break, others may have used the rig, so the user must say that it is unchanged.
constexpr double minutesOfShift = 8 * 60;

/// Register and recipes find sessions only there, so from the first unit on the lab's folder is fixed.
void fixLabFolder() {
    lab::LabProfile profile = lab::readLabProfile();
    if (!profile.folder.empty())
        return;
    profile.folder = lab::labFolder(profile);
    lab::writeLabProfile(profile);
}

} // namespace

ProductionPage::ProductionPage()
    : FormPage(tr("Production"),
               tr("Choose the product's recipe, type or scan the serial number, and measure. The gains are "
                  "measured once for a whole batch."),
               tr("Measure the unit")),
      recipes(comboBox()),
      change(button(tr("Change…"), this, [this] { edit(chosenEntry()->recipe, chosenEntry()->file); })),
      description(label({}, "muted")), serial(new QLineEdit), sameRig(new QCheckBox),
      starter(new UnitStarter(messages, this)) {
    auto* form = new QFormLayout;
    recipes->setAccessibleName(tr("Recipe"));
    QHBoxLayout* choice = row({recipes, change, button(tr("New recipe…"), this, [this] {
                                   lab::Recipe fresh =
                                       lab::recipeOf(preferences::withLastSetUp(lab::newCalibration()));
                                   fresh.plan = lab::PosePlan::cones;
                                   edit(fresh, {});
                               })});
    choice->setStretch(0, 1);
    form->addRow(tr("Recipe"), choice);
    form->addRow(QString(), description);
    addField(form, tr("Serial number"), serial);
    sameRig->setAccessibleName(tr("The rig is unchanged"));
    form->addRow(QString(), sameRig);
    fields->addLayout(form);
    showRecipe();

    onEdit({recipes}, this, [this] { showRecipe(); });
    connect(serial, &QLineEdit::returnPressed, this, [this] { messages->attempt([this] { start(); }); });
    connect(serial, &QLineEdit::textEdited, messages, &Banner::dismiss);
    connect(starter, &UnitStarter::started, this, &FormPage::sessionAsked);
    readShelf(QSettings().value(chosenRecipeKey).toString());
}

const lab::RecipeShelf::Entry* ProductionPage::chosenEntry() const {
    return recipes->currentIndex() < 0 ? nullptr
                                       : &shelf.entries[static_cast<std::size_t>(recipes->currentIndex())];
}

void ProductionPage::readShelf(const QString& toChoose) {
    task.start([](Progress&) { return lab::readRecipes(lab::labFolder(lab::readLabProfile())); },
               [this, toChoose](const lab::RecipeShelf& read) {
                   shelf = read;
                   recipes->clear();
                   for (const lab::RecipeShelf::Entry& entry : shelf.entries)
                       recipes->addItem(qt(entry.recipe.terms.name));
                   if (const int at = recipes->findText(toChoose); at >= 0)
                       recipes->setCurrentIndex(at);
                   lab::Findings faults;
                   for (const std::string& fault : shelf.faults)
                       faults.push_back(
                           lab::warning(lab::codes::unusedText, "This recipe is not offered. {}", fault));
                   showDone({}, faults);
                   showRecipe();
                   serial->setFocus();
               });
}

void ProductionPage::showRecipe() {
    const lab::RecipeShelf::Entry* entry = chosenEntry();
    change->setEnabled(entry != nullptr);
    sameRig->hide();
    sameRig->setChecked(false);
    if (entry == nullptr)
        return description->setText(
            tr("There is none yet. Make one here, or from a calibration's results under More exports."));
    const lab::Recipe& recipe = entry->recipe;
    QSettings().setValue(chosenRecipeKey, qt(recipe.terms.name));
    description->setText(tr("%1. Poses: %2. Sweep of %3 s. %4 The gains are checked every %5 units.")
                             .arg(qt(recipe.microphone.name), qt(lab::titleOf(recipe.plan)),
                                  QString::number(recipe.sweep.duration.value),
                                  recipe.calibratorLevel
                                      ? tr("Calibrator at %1 dB.").arg(recipe.calibratorLevel->value)
                                      : tr("No calibrator."),
                                  QString::number(recipe.unitsPerCheck)));
    offerBatch();
}

void ProductionPage::offerBatch() {
    looking.abandon();
    const std::optional<std::filesystem::path> folder = lastUnitOf(chosenEntry()->recipe.terms.name);
    if (!folder)
        return;
    // A session that has gone is simply not offered.
    looking.start(
        [place = *folder](Progress&) { return lab::readSession(place, lab::onlyCalibration()); },
        [this, place = *folder](const lab::Session& last) {
            if (!lab::followsRecipe(last, chosenEntry()->recipe))
                return;
            lastUnit = place;
            sameRig->setText(
                tr("Continue the batch: the rig is unchanged since the unit \"%1\" on %2")
                    .arg(qt(last.serial).replace('&', "&&"), qt(last.created).left(16).replace('T', ' ')));
            sameRig->setChecked(lab::minutesBetween(last.created, lab::timestamp()) < minutesOfShift);
            sameRig->show();
        });
}

void ProductionPage::edit(const lab::Recipe& recipe, const std::optional<std::filesystem::path>& file) {
    auto* page = new RecipePage(recipe, file);
    // In this order, since going back puts the focus where it was.
    connect(page, &RecipePage::saved, page, &FormPage::backAsked, Qt::QueuedConnection);
    connect(page, &RecipePage::saved, this, &ProductionPage::readShelf, Qt::QueuedConnection);
    page->openOver(this);
}

void ProductionPage::start() {
    if (chosenEntry() == nullptr)
        throw InputError("{}", tr("Make a recipe first.").toStdString());
    const std::string unit = serial->text().trimmed().toStdString();
    serial->selectAll();
    if (sameRig->isChecked())
        return starter->startAfter(
            [place = lastUnit](Progress& progress) {
                return lab::loadAndCheck(place, lab::onlyCalibration(), progress);
            },
            unit);
    fixLabFolder();
    starter->query(unit, [this, unit, recipe = chosenEntry()->recipe] {
        emit draftAsked(lab::firstUnit(recipe, unit, preferences::withLastSetUp(lab::newCalibration())));
    });
}

} // namespace ambilab::ui
