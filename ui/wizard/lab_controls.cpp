#include "ui/wizard/lab_controls.hpp"

#include "measurement/virtual_lab/virtual_lab.hpp"
#include "ui/common/controls.hpp"
#include "ui/wizard/session_model.hpp"

#include <QCheckBox>
#include <QSettings>

namespace ambilab::ui {

LabControls::LabControls(SessionModel& model) {
    QLabel* badge = label(tr("SIMULATED"));
    badge->setWordWrap(false);
    badge->setStyleSheet(
        "background: #f0b13c; color: #1c2127; font-weight: 600; border-radius: 4px; padding: 3px 10px;");
    badge->setToolTip(tr("This session runs in the virtual lab. Its results fit no real microphone."));
    auto* hurry = new QCheckBox(tr("Skip the waiting"));
    hurry->setToolTip(tr("Simulated takes finish at once, instead of lasting as long as real ones."));
    hurry->setChecked(QSettings().value("skipWaiting").toBool());
    QComboBox* fault = choiceField<lab::LabFault>();
    fault->setAccessibleName(tr("Fault"));
    fault->setToolTip(tr("For training: the virtual lab spoils the next takes in this way."));
    fault->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    fault->setMaxVisibleItems(fault->count());
    setLayout(row({fault, hurry, badge}));

    const auto apply = [&model, fault, hurry, badge] {
        auto* virtualLab = dynamic_cast<lab::VirtualLab*>(model.device().get());
        fault->setVisible(virtualLab != nullptr);
        hurry->setVisible(virtualLab != nullptr);
        badge->setVisible(
            virtualLab != nullptr ||
            ((!model.session().takes.empty() || model.session().imported) && model.session().isSimulated()));
        if (virtualLab == nullptr)
            return;
        virtualLab->skipWaiting(hurry->isChecked());
        virtualLab->inject(chosen<lab::LabFault>(fault));
    };
    connect(&model.link(), &DeviceLink::changed, this, apply);
    if (model.session().imported)
        connect(&model, &SessionModel::changed, this, apply);
    connect(&model, &SessionModel::changed, this, [&model, fault] {
        if (const auto* virtualLab = dynamic_cast<lab::VirtualLab*>(model.device().get()))
            choose(fault, virtualLab->injected());
    });
    onEdit({fault, hurry}, this, [apply, hurry] {
        QSettings().setValue("skipWaiting", hurry->isChecked());
        apply();
    });
    apply();
}

} // namespace ambilab::ui
