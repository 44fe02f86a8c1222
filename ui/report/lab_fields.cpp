#include "ui/report/lab_fields.hpp"

#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/report/detail_controls.hpp"

#include <QBoxLayout>
#include <QLineEdit>
#include <QPlainTextEdit>

namespace ambilab::ui {

void LabFields::InstrumentRows::addTo(QBoxLayout* parent, const QString& title) {
    QFormLayout* form = formGroup(title, parent);
    const auto add = [&](const QString& words, QLineEdit* field, const QString& tip) {
        addField(form, words, field, tip)->setAccessibleName(title + ": " + words);
        return field;
    };
    type = add(tr("Type"), openField(), {});
    serial = add(tr("Serial number"), openField(), {});
    certificate =
        add(tr("Certificate"), openField(), tr("The number of its last certificate, and who issued it."));
    due = add(tr("Due"), dateField(), tr("A take after this day gets a warning, which the document shows."));
    uncertainty = add(tr("Uncertainty (dB)"), openField(), tr("Expanded, as its certificate states it."));
}

void LabFields::InstrumentRows::show(const lab::Instrument& instrument) const {
    type->setText(qt(instrument.name));
    serial->setText(qt(instrument.serial));
    certificate->setText(qt(instrument.certificate));
    due->setText(qt(instrument.due));
    showQuantity(uncertainty, instrument.uncertainty);
}

lab::Instrument LabFields::InstrumentRows::entered() const {
    return {textIn(type), textIn(serial), textIn(certificate), textIn(due),
            quantityIn<Decibels>(uncertainty)};
}

LabFields::LabFields() {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    QFormLayout* form = formGroup(tr("Lab"), column);
    name = addField(form, tr("The lab's name"), openField());
    address = addField(form, tr("Address"), linesField(2));
    approver = addField(form, tr("Approver"), openField(tr("Approver")));
    logo = addField(form, tr("Logo"),
                    new PathField(PathKind::openFile, tr("Image (*.png *.jpg *.jpeg)"), tr("None")));
    auto* instruments = new QHBoxLayout;
    column->addLayout(instruments);
    reference.addTo(instruments, tr("Reference microphone"));
    calibrator.addTo(instruments, tr("Sound calibrator"));
}

void LabFields::showIdentity(const lab::LabIdentity& shown) {
    name->setText(qt(shown.name));
    address->setPlainText(qt(shown.address));
    approver->setText(qt(shown.approver));
    logo->setPath(shown.logo);
}

lab::LabIdentity LabFields::identity() const {
    return {textIn(name), textIn(address), textIn(approver), logo->path().value_or("").string()};
}

} // namespace ambilab::ui
