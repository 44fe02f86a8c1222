#include "ui/room/synthesis_page.hpp"

#include "dsp/room/synthesis.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/room/response_file.hpp"
#include "measurement/room/synthesise.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/forms/sweep_fields.hpp"

#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QHBoxLayout>
#include <utility>

namespace ambilab::ui {

namespace {
std::vector<QDoubleSpinBox*> addPoint(QFormLayout* form, const QString& name, dsp::Vector point) {
    std::vector<QDoubleSpinBox*> numbers;
    for (const auto& [axis, value] : {std::pair{"x", point.x}, {"y", point.y}, {"z", point.z}}) {
        numbers.push_back(numberField(0, 200, 2, "m", 0.5, value));
        numbers.back()->setPrefix(QString("%1: ").arg(axis));
        numbers.back()->setAccessibleName(name + " " + axis);
    }
    form->addRow(name, row({numbers[0], numbers[1], numbers[2]}));
    return numbers;
}

dsp::Vector pointIn(const std::vector<QDoubleSpinBox*>& numbers) {
    return {numbers[0]->value(), numbers[1]->value(), numbers[2]->value()};
}
} // namespace

SynthesisPage::SynthesisPage()
    : FormPage(tr("Synthesise a response"), tr("A B-format impulse response of a room that need not exist."),
               tr("Synthesise")),
      origin(comboBox()) {
    QFormLayout* form = formGroup(tr("Response"), fields);
    origin->addItems({tr("A shoebox room"), tr("A list of arrivals")});
    addField(form, tr("From"), origin);
    arrivals = addField(form, tr("Arrivals"),
                        new PathField(PathKind::openFile, "CSV (*.csv *.txt)",
                                      tr("Columns: time_ms, azimuth, elevation, and energy or 125, 250, …")));
    order = addField(form, tr("Order"), numberField(1, dsp::highestOrder, 0));
    rate = addField(form, tr("Sample rate"), rateField());
    output = addField(form, tr("Write to"), new PathField(PathKind::saveFile, audioFilter()));

    QFormLayout* box =
        formGroup(tr("Shoebox, from a corner of the floor. The listener looks along x."), fields);
    const dsp::Shoebox usual;
    size = addPoint(box, tr("Size"), usual.size);
    source = addPoint(box, tr("Source"), usual.source);
    listener = addPoint(box, tr("Listener"), usual.listener);
    QHBoxLayout* octaves = row({});
    for (const char* name : {"125", "250", "500", "1k", "2k", "4k"}) {
        octaves->addWidget(
            absorption.emplace_back(numberField(0.01, 1, 2, {}, 0.05, usual.absorption.front())));
        absorption.back()->setPrefix(QString("%1: ").arg(name));
        absorption.back()->setAccessibleName(tr("Absorption at %1").arg(name));
    }
    box->addRow(tr("Absorption"), octaves);
    const auto showOrigin = [this, form, box] {
        form->setRowVisible(arrivals, origin->currentIndex() == 1);
        box->parentWidget()->setVisible(origin->currentIndex() == 0);
    };
    onEdit({origin}, this, showOrigin);
    showOrigin();
}

void SynthesisPage::start() {
    std::vector<double> coefficients;
    for (const QDoubleSpinBox* field : absorption)
        coefficients.push_back(field->value());
    const dsp::Shoebox room{pointIn(size), pointIn(source), pointIn(listener),
                            lab::absorptionInOctaves(coefficients)};
    const std::optional<lab::Path> list =
        origin->currentIndex() == 1 ? std::optional(arrivals->required()) : std::nullopt;
    const lab::Path file = output->required();
    task.start(
        [room, list, file, highest = wholeValue(order), hertz = chosenRate(rate)](Progress& progress) {
            return lab::writeResponse(file, list
                                                ? lab::responseOfArrivals(*list, highest, hertz)
                                                : lab::responseOfShoebox(room, {}, highest, hertz, progress));
        },
        [this, file](const lab::Findings& warnings) {
            showDone(tr("Wrote %1.").arg(qtPath(file)), warnings);
        });
}

} // namespace ambilab::ui
