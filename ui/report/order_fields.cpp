#include "ui/report/order_fields.hpp"

#include "ui/common/controls.hpp"
#include "ui/report/detail_controls.hpp"

#include <QBoxLayout>
#include <QLineEdit>
#include <QPlainTextEdit>

namespace ambilab::ui {

OrderFields::OrderFields(bool imported) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    auto* upper = new QHBoxLayout;
    column->addLayout(upper);
    QFormLayout* job = formGroup(tr("Job"), upper);
    customer = addField(job, tr("Customer"), linesField(2), tr("With their address."));
    site = addField(job, tr("Site"), openField(tr("Place of measurement")));
    jobNumber = addField(job, tr("Job number"), openField());
    item = addField(job, tr("Test object"), openField(tr("The customer's name for the test object")));
    serial = addField(job, tr("Serial number"), openField(), tr("Of the microphone."));

    QFormLayout* own = formGroup(tr("Session"), upper);
    name = addField(own, tr("Name"), openField(), tr("Changing this renames the session's folder."));
    operatorName = addField(own, tr("Operator"), openField());
    received = addField(own, tr("Received on"), dateField());
    measured = addField(own, tr("Measured on"), dateField(), tr("Imported takes do not record this date."));
    own->setRowVisible(measured, imported);
    humidity = addField(own, tr("Humidity (%)"), openField(), tr("The temperature is part of the set-up."));
    pressure = addField(own, tr("Air pressure (kPa)"), openField());

    QFormLayout* more = formGroup(tr("Notes and photos, for the document"), column);
    notes = addField(more, tr("Notes"), linesField(3),
                     tr("For example the test object's condition, or deviations from the method."));
    photoList = addField(more, tr("Photos"), new PhotoList);
}

void OrderFields::showSession(const lab::Session& session, const lab::Path& folder) {
    const lab::Details& details = session.details;
    customer->setPlainText(qt(details.customer));
    site->setText(qt(details.site));
    jobNumber->setText(qt(details.jobNumber));
    item->setText(qt(details.item));
    serial->setText(qt(session.serial));
    name->setText(qt(folder.filename().string()));
    operatorName->setText(qt(session.operatorName));
    received->setText(qt(details.received));
    measured->setText(qt(details.measured));
    showQuantity(humidity, details.humidity);
    showQuantity(pressure, details.pressure);
    notes->setPlainText(qt(details.notes));
    photoList->showPhotos(details.photos);
}

void OrderFields::applyTo(lab::Session& session) const {
    lab::Details& details = session.details;
    details.customer = textIn(customer);
    details.site = textIn(site);
    details.jobNumber = textIn(jobNumber);
    details.item = textIn(item);
    session.serial = textIn(serial);
    session.operatorName = textIn(operatorName);
    details.received = textIn(received);
    details.measured = textIn(measured);
    details.humidity = quantityIn<RelativeHumidity>(humidity);
    details.pressure = quantityIn<Kilopascals>(pressure);
    details.notes = textIn(notes);
}

std::string OrderFields::sessionName() const {
    return textIn(name);
}

} // namespace ambilab::ui
