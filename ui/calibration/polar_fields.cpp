#include "ui/calibration/polar_fields.hpp"

#include "measurement/calibration/presentation/polar_charts.hpp"
#include "ui/common/controls.hpp"

#include <QCheckBox>
#include <QHBoxLayout>
#include <set>

namespace ambilab::ui {

PolarFields::PolarFields()
    : channel(new QComboBox), plane(choiceField<lab::Plane>()), frequency(frequencyField(Hertz{1000})) {
    channel->addItem(tr("All"));
    for (const std::size_t harmonic : lab::polarChannels)
        channel->addItem(qt(dsp::harmonicName(harmonic)));
    plane->setSizeAdjustPolicy(QComboBox::AdjustToContents);

    auto* more = new QWidget;
    QHBoxLayout* boxes = row({new QLabel(tr("and"))});
    for (const double hertz : {250, 2000, 4000, 8000}) {
        auto* box =
            new QCheckBox(hertz < 1000 ? QString::number(hertz) : QString::number(hertz / 1000) + "k");
        box->setAccessibleName(tr("Overlay %1 Hz").arg(hertz));
        box->setToolTip(box->accessibleName());
        boxes->addWidget(box);
        overlays.emplace_back(Hertz{hertz}, box);
        onEdit({box}, this, [this] { emit edited(); });
    }
    boxes->addStretch();
    more->setLayout(boxes);
    setLayout(row(
        {optionsBar({{tr("Channel"), channel}, {tr("Plane"), plane}, {tr("Frequency"), frequency}}, more)}));
    onEdit({channel, plane, frequency}, this, [this] { emit edited(); });
}

std::vector<lab::Chart> PolarFields::chartsOf(const lab::Calibration& calibration) const {
    std::set<Hertz> wanted{Hertz{frequency->value()}};
    for (const auto& [hertz, box] : overlays)
        if (box->isChecked())
            wanted.insert(hertz);
    std::vector<lab::Chart> charts =
        wanted.size() == 1 ? lab::polarCharts(calibration, *wanted.begin(), chosen<lab::Plane>(plane))
                           : lab::polarOverlays(calibration, std::vector(wanted.begin(), wanted.end()),
                                                chosen<lab::Plane>(plane));
    if (channel->currentIndex() > 0)
        return {charts.at(static_cast<std::size_t>(channel->currentIndex() - 1))};
    return charts;
}

} // namespace ambilab::ui
