#include "ui/calibration/product_limit_fields.hpp"

#include "measurement/calibration/job.hpp"
#include "measurement/calibration/presentation/product_verdict.hpp"
#include "measurement/calibration/production/recipe.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "ui/calibration/mask_table.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"

#include <QGridLayout>
#include <QHBoxLayout>
#include <QLabel>
#include <QVBoxLayout>
#include <optional>
#include <utility>

namespace ambilab::ui {
namespace {

QDoubleSpinBox* optionalLimit(const QString& name, double highest, int decimals, const QString& unit) {
    QDoubleSpinBox* field = numberField(0, highest, decimals, unit, 0.5);
    field->setSpecialValueText(ProductLimitFields::tr("No limit"));
    field->setAccessibleName(name);
    return field;
}

std::optional<double> limitIn(const QDoubleSpinBox* field) {
    return field->value() > 0 ? std::optional(field->value()) : std::nullopt;
}

} // namespace

ProductLimitFields::ProductLimitFields(Banner* banner, std::function<dsp::Microphone()> product)
    : messages(banner), microphone(std::move(product)),
      golden(new PathField(PathKind::openFolder, {}, tr("A session's folder"))),
      tolerance(numberField(0.1, 20, 1, "dB", 0.5, 2)),
      leastSensitivity(optionalLimit(tr("Lowest sensitivity"), 1000, 2, "mV/Pa")),
      mostSensitivity(optionalLimit(tr("Highest sensitivity"), 1000, 2, "mV/Pa")),
      mostDistortion(optionalLimit(tr("Highest THD"), 100, 2, "%")),
      mostSelfNoise(optionalLimit(tr("Highest self-noise"), 100, 1, "dB(A)")),
      capsuleMask(new MaskTable(tr("Mask for each capsule"))),
      outputMask(new MaskTable(tr("Mask for W from the front"))) {
    auto* form = new QFormLayout;
    addField(form, tr("Golden unit"), golden);
    tolerance->setAccessibleName(tr("Tolerance"));
    tolerance->setToolTip(
        tr("The mask and the sensitivity limits lie this far outside the golden unit's own capsules."));
    QPushButton* take =
        button(tr("Use its limits"), this, [this] { messages->attempt([this] { takeFromGoldenUnit(); }); });
    form->addRow(tr("Tolerance"), row({tolerance, take, nullptr}));
    form->addRow(tr("Sensitivity limits"), row({leastSensitivity, mostSensitivity}));
    form->addRow(tr("THD limit"), row({mostDistortion, new QLabel(tr("Self-noise limit")), mostSelfNoise}));

    auto* masks = new QGridLayout;
    int column = 0;
    for (MaskTable* table : {capsuleMask, outputMask}) {
        masks->addWidget(label(tr("%1, re 1 kHz").arg(table->accessibleName()), "muted"), 0, column);
        masks->addWidget(table, 1, column++);
    }
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(form);
    layout->addLayout(masks, 1);
    connect(&task, &BackgroundTask::runningChanged, this, &QWidget::setDisabled);
    connect(&task, &BackgroundTask::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
}

lab::ProductLimits ProductLimitFields::limits() const {
    lab::ProductLimits entered{capsuleMask->points(), outputMask->points(), limitIn(leastSensitivity),
                               limitIn(mostSensitivity), limitIn(mostDistortion)};
    if (const std::optional<double> noise = limitIn(mostSelfNoise))
        entered.mostSelfNoise = Decibels{*noise};
    // A certificate names the golden unit only while the limits are still that unit's.
    if (entered.capsuleMask == asShown.capsuleMask && entered.leastSensitivity == asShown.leastSensitivity &&
        entered.mostSensitivity == asShown.mostSensitivity) {
        entered.goldenUnit = asShown.goldenUnit;
        entered.goldenPlan = asShown.goldenPlan;
    }
    return entered;
}

void ProductLimitFields::setLimits(const lab::ProductLimits& shown) {
    capsuleMask->setPoints(shown.capsuleMask);
    outputMask->setPoints(shown.outputMask);
    leastSensitivity->setValue(shown.leastSensitivity.value_or(0));
    mostSensitivity->setValue(shown.mostSensitivity.value_or(0));
    mostDistortion->setValue(shown.mostDistortion.value_or(0));
    mostSelfNoise->setValue(shown.mostSelfNoise.value_or(Decibels{}).value);
    asShown = limits();
    asShown.goldenUnit = shown.goldenUnit;
    asShown.goldenPlan = shown.goldenPlan;
}

void ProductLimitFields::suggestGoldenUnit(const std::filesystem::path& session) {
    golden->suggest(session);
}

void ProductLimitFields::takeFromGoldenUnit() {
    task.start(
        [folder = golden->required(), entered = limits(), margin = Decibels{tolerance->value()},
         wanted = microphone()](Progress& progress) {
            const lab::CheckedSession checked = lab::loadAndCheck(folder, lab::onlyCalibration(), progress);
            return lab::aboutFile(folder, [&] {
                lab::requireProduct(wanted, checked.session);
                const lab::Calibration calibration =
                    lab::calibrate(checked.session, checked.analyses, checked.findings, progress);
                return std::pair(lab::limitsFromGoldenUnit(entered, calibration, margin),
                                 !calibration.dataSheet.sensitivities.empty());
            });
        },
        [this](const std::pair<lab::ProductLimits, bool>& taken) {
            const auto& [made, withSensitivities] = taken;
            setLimits(made);
            messages->say(withSensitivities ? Tone::good : Tone::warning,
                          (withSensitivities ? tr("The capsules' mask and sensitivities are now those of %1.")
                                             : tr("The capsules' mask is now that of %1. That session has no "
                                                  "sensitivities in mV/Pa."))
                              .arg(qt(made.goldenUnit)));
        });
}

} // namespace ambilab::ui
