#include "ui/room/reflection_explorer.hpp"

#include "dsp/signal/frequency_grid.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/table_view.hpp"
#include "ui/plot/chart_view.hpp"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QSignalBlocker>
#include <QSplitter>
#include <QVBoxLayout>
#include <algorithm>
#include <utility>

namespace ambilab::ui {

namespace {

enum SpaceView { allViews, sphereAlone, planAlone, sectionAlone };

QSplitter* splitEvenly(Qt::Orientation orientation, QWidget* first, QWidget* second) {
    auto* splitter = new QSplitter(orientation);
    splitter->addWidget(first);
    splitter->addWidget(second);
    splitter->setChildrenCollapsible(false);
    splitter->setSizes({1000, 1000});
    return splitter;
}

} // namespace

ReflectionExplorer::ReflectionExplorer()
    : band(comboBox()), from(numberField(0, 60000, 0, "ms", 10)), to(numberField(1, 60000, 0, "ms", 10, 100)),
      view(comboBox()), photo(button(tr("360° photo…"), this, [this] { emit photoAsked(); })),
      photoAzimuth(numberField(-180, 180, 0, "°", 5)),
      photoFields(optionsBar({{tr("Photo azimuth"), photoAzimuth}})), description(label()),
      table(new TableView(tr("Reflections"))), energy(new ChartView), sphere(new ChartView),
      plan(new ChartView), section(new ChartView), inSpace(nullptr),
      drawings(splitEvenly(Qt::Horizontal, plan, section)) {
    view->addItems({tr("All three"), tr("Sphere"), tr("Plan"), tr("Section")});
    photo->setToolTip(tr("An equirectangular picture, taken from the microphone's place."));
    photoAzimuth->setToolTip(tr("The azimuth of the photo's middle, positive to the microphone's left."));
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->horizontalHeader()->setMinimumSectionSize(40);
    description->setWordWrap(false);
    description->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    inSpace = splitEvenly(Qt::Vertical, sphere, drawings);

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(4);
    column->addLayout(
        row({optionsBar({{tr("Band"), band}, {tr("From"), from}, {tr("To"), to}, {tr("View"), view}}),
             nullptr, photoFields, photo}));
    column->addWidget(splitEvenly(Qt::Horizontal, splitEvenly(Qt::Vertical, energy, table), inSpace), 1);
    column->addWidget(description);

    for (ChartView* chart : {energy, sphere, plan, section}) {
        chart->makeCompact();
        connect(chart, &ChartView::picked, this, [this](std::size_t id) { select(id); });
    }
    connect(table, &QTableWidget::currentCellChanged, this, [this](int current) {
        if (current >= 0 && current < std::ssize(listed))
            select(listed[static_cast<std::size_t>(current)]);
    });
    onEdit({band}, this, [this] { explore(false); });
    onEdit({from, to}, this, [this] { showStretch(); });
    onEdit({view}, this, [this] { showCharts(); });
    onEdit({photoAzimuth}, this, [this] { emit photoTurned(Degrees{photoAzimuth->value()}); });
    connect(&exploring, &BackgroundTask::failed, description, &QLabel::setText);
}

void ReflectionExplorer::showPosition(std::shared_ptr<const lab::Survey> ofRoom, std::size_t index) {
    const bool moved = !survey || index != position;
    survey = std::move(ofRoom);
    position = index;
    exploring.abandon();
    if (moved || !survey)
        explored.reset();
    if (!survey)
        return;
    const lab::Spot receiver = survey->settings.receiver(survey->positions.at(position).position.receiver);
    setQuietly(photoAzimuth, receiver.photoAzimuth.value);
    photoFields->setHidden(receiver.photo.empty());
    offerBands();
    explore(moved);
}

void ReflectionExplorer::offerBands() {
    const lab::RoomResponse& response = survey->positions[position].response;
    const QString before = band->currentText();
    band->clear();
    bands.clear();
    band->addItem(tr("Broadband"));
    // Lower octaves cannot tell reflections apart that are less than 5 ms from each other.
    for (const dsp::OctaveBand& octave : dsp::octaveBands(
             {Hertz{250}, std::min({Hertz{8000}, response.covered.high, response.sound.rate / 4})}, 1)) {
        band->addItem(tr("%1 Hz").arg(dsp::nominal(octave.centre).value));
        bands.push_back(octave.edges);
    }
    band->setCurrentText(before);
}

void ReflectionExplorer::explore(bool newStretch) {
    if (!survey)
        return;
    const int entry = band->currentIndex();
    exploring.start(
        [room = survey, index = position,
         edges = entry > 0 ? std::optional(bands.at(static_cast<std::size_t>(entry - 1)))
                           : std::nullopt](Progress&) { return lab::explore(*room, index, edges); },
        [this, newStretch](lab::Exploration found) {
            // The same reflection stays selected in another band, as far as that resolves it.
            std::optional<Seconds> delay;
            if (explored && selected)
                delay = explored->arrivals.each.at(*selected).delay;
            const lab::RoomResult& result = survey->positions[position];
            if (newStretch || !explored) {
                setQuietly(from, 0);
                setQuietly(to, lab::usualStretchEnd(found.arrivals).value * 1000);
                if (const auto echo = result.worstEcho())
                    delay = result.arrivals.each[*echo].delay;
            }
            explored = std::move(found);
            selected.reset();
            double nearest = 1 / (explored->arrivals.band.high - explored->arrivals.band.low).value +
                             milliseconds(0.5).value;
            for (std::size_t id = 0; id < explored->arrivals.each.size() && delay; ++id)
                if (const double off = std::abs((explored->arrivals.each[id].delay - *delay).value);
                    off < nearest) {
                    nearest = off;
                    selected = id;
                }
            showStretch();
        });
}

std::optional<lab::ReflectionViews> ReflectionExplorer::views() const {
    if (!survey || !explored)
        return std::nullopt;
    return lab::ReflectionViews{*survey, *explored, milliseconds(from->value()), milliseconds(to->value()),
                                selected};
}

void ReflectionExplorer::showStretch() {
    if (to->value() <= from->value())
        setQuietly(to, from->value() + 1);
    const std::optional<lab::ReflectionViews> shown = views();
    if (!shown)
        return;
    listed = shown->shown();
    {
        const QSignalBlocker quiet(table);
        table->showTable(shown->table(listed));
    }
    select(selected);
}

void ReflectionExplorer::select(std::optional<std::size_t> id) {
    const auto found = std::ranges::find(listed, id);
    selected = found == listed.end() ? std::nullopt : id;
    if (selected) {
        const QSignalBlocker quiet(table);
        table->setCurrentCell(static_cast<int>(found - listed.begin()), 0);
    }
    showCharts();
}

void ReflectionExplorer::showCharts() {
    const std::optional<lab::ReflectionViews> shown = views();
    if (!shown)
        return;
    const bool directional = explored->arrivals.directional;
    description->setText(selected ? qt(shown->describe(*selected))
                         : !directional
                             ? tr("One microphone gives no directions. Click a reflection to select it.")
                         : explored->paths ? tr("Click a reflection in any view to select it in all.")
                                           : tr("Click a reflection to select it. To see its surface, enter "
                                                "the coordinates under \"Room and positions\"."));
    const auto draw = [&](ChartView* chartView, bool wanted,
                          lab::Chart (lab::ReflectionViews::*make)() const) {
        chartView->setVisible(wanted);
        if (!wanted)
            return;
        lab::Chart chart = ((*shown).*make)();
        chart.simulated = survey->isSimulated();
        chartView->setChart(std::move(chart));
    };
    const auto wants = [&](SpaceView alone) {
        return directional && (view->currentIndex() == allViews || view->currentIndex() == alone);
    };
    for (QWidget* widget : std::initializer_list<QWidget*>{view, photo})
        widget->setEnabled(directional);
    inSpace->setVisible(directional);
    drawings->setVisible(wants(planAlone) || wants(sectionAlone));
    draw(energy, true, &lab::ReflectionViews::energyTime);
    draw(sphere, wants(sphereAlone), &lab::ReflectionViews::sphere);
    draw(plan, wants(planAlone), &lab::ReflectionViews::plan);
    draw(section, wants(sectionAlone), &lab::ReflectionViews::section);
}

} // namespace ambilab::ui
