#include "ui/report/delivery_fields.hpp"

#include "measurement/devices/settings.hpp"
#include "measurement/filters/tools.hpp"
#include "ui/common/controls.hpp"

#include <QCheckBox>
#include <QGridLayout>
#include <QVBoxLayout>
#include <algorithm>

namespace ambilab::ui {

DeliveryFields::DeliveryFields(lab::DeliveryOffer offer)
    : rateGrid(new QGridLayout), format(choiceField<lab::BFormat>()),
      otherMethods(new QCheckBox(tr("Also show the other methods' results"))) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    QFormLayout* form = formGroup(tr("Exports for other programs"), column);
    form->addRow(label(
        tr("Always included: an effect for REAPER, and filters for recording at 48 and 96 kHz."), "muted"));
    auto* toolGrid = new QGridLayout;
    for (const lab::Name<lab::Tool>& tool : namesOf(lab::Tool{})) {
        const int n = toolGrid->count();
        toolGrid->addWidget(tools[std::string(tool.spelling)] = new QCheckBox(qt(lab::titleOf(tool.value))),
                            n / 3, n % 3);
    }
    form->addRow(tr("Exports"), toolGrid);
    addField(form, tr("Ambisonic format"), format);
    for (const Hertz rate : lab::standardRates)
        boxFor(rate);
    form->addRow(tr("Further sample rates"), rateGrid);
    form->parentWidget()->setVisible(offer.filters);
    column->addWidget(otherMethods);
    otherMethods->setVisible(offer.otherMethods);
}

QCheckBox* DeliveryFields::boxFor(Hertz rate) {
    QCheckBox*& box = rates[rate];
    if (box == nullptr) {
        const int n = rateGrid->count();
        rateGrid->addWidget(box = new QCheckBox(tr("%1 kHz").arg(rate.value / 1000)), n / 6, n % 6);
    }
    return box;
}

void DeliveryFields::showSession(const lab::Session& session) {
    const lab::Delivery& delivery = session.delivery;
    for (const auto& [spelling, box] : tools)
        box->setChecked(std::ranges::count(delivery.tools, spelling) > 0);
    for (const auto& [rate, box] : rates)
        box->setChecked(false);
    for (const Hertz rate : delivery.rates)
        boxFor(rate)->setChecked(true);
    choose(format, delivery.format);
    otherMethods->setChecked(delivery.compareMethods);
}

void DeliveryFields::applyTo(lab::Session& session) const {
    lab::Delivery delivery{.format = chosen<lab::BFormat>(format),
                           .compareMethods = otherMethods->isChecked()};
    for (const auto& [spelling, box] : tools)
        if (box->isChecked())
            delivery.tools.push_back(spelling);
    for (const auto& [rate, box] : rates)
        if (box->isChecked())
            delivery.rates.push_back(rate);
    // Another order is no change, and must not enter the history.
    if (std::ranges::is_permutation(delivery.tools, session.delivery.tools))
        delivery.tools = session.delivery.tools;
    if (std::ranges::is_permutation(delivery.rates, session.delivery.rates))
        delivery.rates = session.delivery.rates;
    session.delivery = std::move(delivery);
}

} // namespace ambilab::ui
