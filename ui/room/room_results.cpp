#include "ui/room/room_results.hpp"

#include "measurement/calibration/codes.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/report.hpp"
#include "measurement/room/room_charts.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/room/tables.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"
#include "ui/room/audition_dialog.hpp"
#include "ui/room/pictures.hpp"
#include "ui/room/reflection_explorer.hpp"
#include "ui/room/surfaces_view.hpp"
#include "ui/wizard/session_model.hpp"

#include <QComboBox>
#include <QHBoxLayout>
#include <QVBoxLayout>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ambilab::ui {

namespace {

/// In `beside`, where the other entries have their parameter's place among all.
constexpr int backgroundEntry = -1;
/// An equirectangular picture is twice as wide as it is high, but for rounding.
constexpr double mostErrorOfAspect = 0.02;

/// The table with its note below it.
QWidget* withNote(TableView* table) {
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins({});
    column->addWidget(table, 1);
    column->addWidget(label({}, "muted"));

    return page;
}

void showWithNote(TableView* view, const lab::Table& table) {
    view->showTable(table);
    view->parentWidget()->findChild<QLabel*>({}, Qt::FindDirectChildrenOnly)->setText(qt(table.note));
}

} // namespace

RoomResults::RoomResults(SessionModel& shared)
    : ResultsPage(shared), position(comboBox()), bands(choiceField<lab::RoomBands>()), beside(comboBox()),
      positionsView(new TableView(tr("Mid-frequency values"))), meansView(new TableView(tr("Spatial means"))),
      parametersView(new TableView(tr("Parameters per band"))), explorer(new ReflectionExplorer),
      surfaces(new SurfacesView(*messages)) {

    position->setMinimumContentsLength(14);

    beside->setMinimumContentsLength(18);
    views->addBesideTabs(optionsBar({{tr("Position"), position}}));
    views->addTab({tr("Summary"), [this] { return overview(); },
                   optionsBar({{tr("Bands"), bands}, {tr("Second parameter"), beside}})});
    views->addTab({.name = tr("Positions"), .page = withNote(positionsView)});
    views->addTab({.name = tr("Reflections"), .page = explorer});
    views->addTab({.name = tr("Surfaces"), .page = surfaces});
    views->addDetail({.name = tr("Means"), .page = withNote(meansView)});
    views->addDetail({tr("Decay"), [this] {
                          return std::vector{lab::decayChart(survey->positions[index()].bands),
                                             lab::timesChart(survey->positions[index()])};
                      }});
    views->addDetail({.name = tr("Parameters"), .page = withNote(parametersView)});

    exports = makeActions();
    actions->addWidget(exports);
    actions->addWidget(reportButton());

    onEdit({position}, this, [this] { showPosition(); });
    onEdit({beside}, this, [this] { showCharts(); });
    onEdit({bands}, this, [this] {
        lab::Session session = model.session();
        lab::roomSettings(session).bands = chosen<lab::RoomBands>(bands);
        if (messages->attempt([&] { model.saveSettings(session); }))
            recompute();
    });
    connect(surfaces, &SurfacesView::changed, this, [this](const std::vector<lab::RoomSurface>& typed) {
        lab::Session session = model.session();
        lab::roomSettings(session).surfaces = typed;
        if (messages->attempt([&] { model.saveSettings(session); }))
            recompute();
        else
            surfaces->showSurvey(survey);
    });
    connect(explorer, &ReflectionExplorer::photoAsked, this, &RoomResults::choosePhoto);
    connect(explorer, &ReflectionExplorer::photoTurned, this, &RoomResults::turnPhoto);
    connect(&saving, &BackgroundTask::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
}

QWidget* RoomResults::makeActions() {
    const auto tableButton = [this](const QString& text, const QString& name,
                                    lab::Table (*make)(const lab::Survey&)) {
        return button(text, this, [this, name, make] {
            save("CSV (*.csv)", model.name() + name, [table = make(*survey)](const lab::Path& file) {
                lab::writeText(file, lab::tableAsCsv(table));
                return lab::Findings{};
            });
        });
    };
    auto* buttons = new QWidget;
    buttons->setLayout(
        row({button(tr("Listen…"), this, [this] { (new AuditionDialog(survey, index(), this))->open(); }),
             tableButton(tr("Export the table…"), " positions.csv",
                         [](const lab::Survey& all) { return lab::positionsCsv(all, all.positions); }),
             tableButton(tr("Export the means…"), " means.csv", lab::meanCsv),
             button(tr("Save the response…"), this, [this] {
                 save(audioFilter(), qt(lab::safeFileName(survey->positions[index()].name)) + " response.wav",
                      [room = survey, n = index()](const lab::Path& file) {
                          const lab::RoomResponse& response = room->positions[n].response;
                          return lab::writeResponse(file, response.sound, lab::SampleFormat::usual,
                                                    response.simulated);
                      });
             })}));
    buttons->setEnabled(false);
    return buttons;
}

void RoomResults::save(const QString& filter, const QString& name,
                       const std::function<lab::Findings(const lab::Path&)>& write) {
    if (!messages->attempt([this] { lab::requireNoErrors(survey->findings); }))
        return;
    if (const auto file = askForPath(this, PathKind::saveFile, tr("Export"), filter, name))
        saving.start([write, path = *file](Progress&) { return write(path); },
                     [this, path = *file](const lab::Findings& found) {
                         messages->say(
                             found.empty() ? Tone::good : Tone::warning,
                             tr("Saved %1. %2")
                                 .arg(qtPath(path), found.empty() ? QString() : qt(found.front().message)));
                     });
}

std::size_t RoomResults::index() const {
    return static_cast<std::size_t>(position->currentIndex());
}

void RoomResults::forget() {
    explorer->showPosition(nullptr, 0);
    survey.reset();
    position->clear();
    exports->setEnabled(false);
}

void RoomResults::compute() {
    exports->setEnabled(false);
    choose(bands, lab::roomSettings(model.session()).bands);
    computing.start(
        [checked = model.checked()](Progress& progress) {
            return std::make_shared<lab::Survey>(lab::evaluateRoom(checked, progress));
        },
        [this](std::shared_ptr<lab::Survey> computed) {
            survey = std::move(computed);
            showSurvey();
        });
}

void RoomResults::showSurvey() {
    namespace p = lab::parameters;
    const QString lastPosition = position->currentText();
    position->clear();
    for (const lab::RoomResult& result : survey->positions)
        position->addItem(qt(result.name));
    position->setCurrentText(lastPosition);

    const QString lastBeside = beside->count() > 0 ? beside->currentText() : qt(translated(p::c80.title));
    beside->clear();
    int entry = 0;
    for (const lab::RoomParameter* parameter : lab::allRoomParameters()) {
        if (*parameter != p::time && std::ranges::any_of(survey->means, [&](const lab::MeanBand& band) {
                return band[*parameter].count > 0;
            }))
            beside->addItem(qt(translated(parameter->title)), entry);
        ++entry;
    }
    if (!survey->background.empty())
        beside->addItem(tr("Background noise"), backgroundEntry);
    beside->setCurrentText(lastBeside);

    surfaces->showSurvey(survey);
    showWithNote(positionsView, lab::positionsTable(*survey));
    showWithNote(meansView, lab::meanTable(*survey, std::array{&p::time, &p::edt, &p::c50, &p::c80, &p::d50,
                                                               &p::centreTime, &p::strength,
                                                               &p::lateralFraction, &p::lateLateralLevel,
                                                               &p::earlyCorrelation, &p::lateCorrelation}));
    exports->setEnabled(true);
    showPosition();
}

std::vector<lab::Chart> RoomResults::overview() const {
    const int entry = beside->currentData().toInt();
    return {lab::overlayChart(*survey, lab::parameters::time),
            entry == backgroundEntry
                ? lab::backgroundChart(*survey)
                : lab::overlayChart(*survey, *lab::allRoomParameters()[static_cast<std::size_t>(entry)])};
}

std::vector<ResultsPage::Figure> RoomResults::headlineFigures() const {
    namespace p = lab::parameters;
    const QString middle = tr(
        "The mean over all positions at 500 Hz and 1 kHz, and the standard deviation from one to the next.");
    const auto text = [](const lab::Spread& spread, int decimals, const QString& unit) {
        return !std::isfinite(spread.mean)
                   ? tr("INR too low")
                   : number(spread.mean, decimals) +
                         (spread.count > 1 ? " ± " + number(spread.deviation, decimals) : QString()) + unit;
    };
    // Elsewhere ± means an uncertainty, so these say what theirs is.
    const auto over = [](const lab::Spread& spread) {
        return spread.count > 1 ? tr("\nMean of %1 ± standard deviation").arg(spread.count) : QString();
    };
    // The customary qualification of IEC 60268-16.
    const double sti = survey->sti().mean;
    const QString quality = sti < 0.3    ? tr("bad")
                            : sti < 0.45 ? tr("poor")
                            : sti < 0.6  ? tr("fair")
                            : sti < 0.75 ? tr("good")
                                         : tr("excellent");
    const std::string kind = lab::midTimeKind(survey->means);
    std::vector<Figure> figures{
        {tr("%1, mid").arg(kind.empty() ? "T30" : qt(kind)) + over(survey->mid(p::time)),
         text(survey->mid(p::time), 2, " s"), middle},
        {tr("C80, mid") + over(survey->mid(p::c80)), text(survey->mid(p::c80), 1, " dB"), middle},
        {(survey->speech ? tr("STI, with speech and noise levels") : tr("STI, without noise")) +
             over(survey->sti()),
         survey->sti().count > 0 ? text(survey->sti(), 2, ", " + quality) : tr("None"),
         qt(lab::stiConditions(*survey)),
         {"sti"}}};
    std::vector<std::string> echoes;
    for (const lab::RoomResult& result : survey->positions)
        if (result.worstEcho())
            echoes.push_back(result.name);
    figures.push_back(
        {tr("Echoes"),
         echoes.empty() ? tr("None") : tr("At %1 of %2").arg(echoes.size()).arg(survey->positions.size()),
         echoes.empty() ? tr("No reflection is likely to be heard as an echo.") : qt(lab::listed(echoes)),
         {"echoes"}});
    if (!survey->background.empty())
        figures.push_back({tr("Background noise"),
                           qt(lab::backgroundText(*survey)).section(',', 0, 1),
                           qt(lab::backgroundText(*survey)),
                           {"nr"}});
    if (const std::vector<lab::Criterion> checks = lab::targetCriteria(*survey); !checks.empty()) {
        QStringList lines;
        std::vector<std::string> keys;
        for (const lab::Criterion& check : checks) {
            lines << tr("%1: %2; required %3.").arg(qt(check.title), qt(check.measured), qt(check.required));
            keys.push_back(check.key);
        }
        const auto any = [&](lab::CriterionState state) {
            return std::ranges::count(checks, state, &lab::Criterion::state) > 0;
        };
        figures.push_back({tr("Target"),
                           any(lab::CriterionState::fail)   ? tr("Not met")
                           : any(lab::CriterionState::open) ? tr("Not measured")
                                                            : tr("Met"),
                           lines.join(' '), keys});
    }
    return figures;
}

void RoomResults::showPosition() {
    const lab::RoomResult& result = survey->positions[index()];
    showWithNote(parametersView, lab::roomTable(result));
    explorer->showPosition(survey, index());
    showResult(headlineFigures(),
               [this](const lab::ReportSettings&) { return lab::evaluationOf(model.session(), *survey); });
}

std::vector<Remedy> RoomResults::remediesFor(const lab::FindingGroup& group) {
    namespace codes = lab::codes;
    const lab::Finding& first = group.first();
    if (first.code == codes::uncalibrated)
        return goTo(tr("Choose its filter set"), "set-up");
    if (first.code != codes::shortDecay && first.code != codes::curvedDecay &&
        first.code != codes::unevenDecay)
        return {};
    return {{tr("Show the decay"), [this, name = qt(first.take)] {
                 if (!survey)
                     return;
                 position->setCurrentText(name);
                 views->open(tr("Decay"));
                 showPosition();
             }}};
}

void RoomResults::choosePhoto() {
    const std::size_t receiver = survey->positions[index()].position.receiver;
    const auto file = askForPath(this, PathKind::openFile, tr("A 360° photo"), roomPictureFilter());
    if (!file)
        return;
    saving.start(
        [path = *file](Progress&) {
            RoomPicture picture = readRoomPicture(path);
            if (std::abs(picture.aspect - 0.5) > mostErrorOfAspect)
                throw InputError("{}: It is {:.2f} times as wide as it is high. An equirectangular photo of "
                                 "the whole sphere is 2 times.",
                                 path.string(), 1 / picture.aspect);
            return picture;
        },
        [this, receiver](const RoomPicture& picture) {
            if (messages->attempt([&] {
                    lab::Session session = model.session();
                    lab::RoomSettings& settings = lab::roomSettings(session);
                    settings.receivers.at(receiver).photo = storeRoomPicture(*model.folder(), picture);
                    model.saveSettings(session);
                }))
                recompute();
        });
}

void RoomResults::turnPhoto(Degrees azimuth) {
    const std::size_t receiver = survey->positions[index()].position.receiver;
    messages->attempt([&] {
        lab::Session session = model.session();
        lab::roomSettings(session).receivers.at(receiver).photoAzimuth = azimuth;
        model.saveSettings(session);
        // No figure rests on this, so the survey need not be made anew. Work in the background may read it.
        if (!explorer->isSettled())
            return recompute();
        survey->settings.receivers.at(receiver).photoAzimuth = azimuth;
        explorer->showCharts();
    });
}

} // namespace ambilab::ui
