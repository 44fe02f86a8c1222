#include "ui/calibration/array_view_fields.hpp"

#include "ui/common/controls.hpp"

#include <QAbstractSpinBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QHBoxLayout>
#include <QLabel>
#include <algorithm>
#include <utility>

namespace ambilab::ui {

ArrayViewFields::ArrayViewFields(bool withStudies)
    : plot(choiceField<lab::ArrayPlot>()), channel(new QComboBox), frequency(frequencyField(Hertz{4000})),
      plane(choiceField<lab::Plane>()), azimuth(numberField(-180, 180, 0, "°", 15)),
      elevation(numberField(-90, 90, 0, "°", 15)), patternCoefficient(numberField(0, 1, 2, {}, 0.05, 0.5)) {
    // A measured array cannot be changed, and has its overview in the summary.
    if (!withStudies)
        for (const lab::ArrayPlot other :
             {lab::ArrayPlot::overview, lab::ArrayPlot::radii, lab::ArrayPlot::counts})
            plot->removeItem(plot->findData(static_cast<int>(other)));
    plot->setMinimumContentsLength(14);
    plane->setMinimumContentsLength(14);
    QHBoxLayout* line = row({});
    for (const auto& field :
         std::initializer_list<std::pair<QString, QWidget*>>{{tr("Plot"), plot},
                                                             {tr("Channel"), channel},
                                                             {tr("Frequency"), frequency},
                                                             {tr("Plane"), plane},
                                                             {tr("Azimuth"), azimuth},
                                                             {tr("Elevation"), elevation},
                                                             {tr("Omni"), patternCoefficient}}) {
        auto* pair = new QWidget;
        pair->setLayout(row({new QLabel(field.first), field.second}));
        field.second->setAccessibleName(field.first);
        line->addWidget(pair);
    }
    line->addStretch();
    setLayout(line);
    setOrder(1);
    showUsedFields();
    onEdit({plot, channel, frequency, plane, azimuth, elevation, patternCoefficient}, this, [this] {
        showUsedFields();
        emit edited();
    });
}

void ArrayViewFields::showUsedFields() {
    using enum lab::ArrayPlot;
    const auto usedBy = [this](QWidget* field, std::initializer_list<lab::ArrayPlot> plots) {
        field->parentWidget()->setVisible(std::ranges::count(plots, chosen<lab::ArrayPlot>(plot)) > 0);
    };
    usedBy(channel, {polar, balloon, map, phase});
    usedBy(frequency, {polar, balloon, steered});
    usedBy(plane, {polar, map, phase, steered});
    usedBy(azimuth, {responses, balloon, steered});
    usedBy(elevation, {responses, balloon, steered});
    usedBy(patternCoefficient, {steered});
}

lab::ArrayView ArrayViewFields::view() const {
    return {chosen<lab::ArrayPlot>(plot),
            static_cast<std::size_t>(channel->currentIndex()),
            Hertz{frequency->value()},
            chosen<lab::Plane>(plane),
            {Degrees{azimuth->value()}, Degrees{elevation->value()}},
            patternCoefficient->value()};
}

void ArrayViewFields::setOrder(int order) {
    offerChannels(channel, dsp::harmonicCount(order));
}

void offerChannels(QComboBox* field, std::size_t count) {
    const int before = std::clamp(field->currentIndex(), 0, static_cast<int>(count) - 1);
    field->clear();
    for (std::size_t h = 0; h < count; ++h)
        field->addItem(qt(dsp::harmonicName(h)));
    field->setCurrentIndex(before);
}

} // namespace ambilab::ui
