#include "ui/materials/library_page.hpp"

#include "measurement/catalogue/materials.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/materials/comparison.hpp"
#include "measurement/materials/library.hpp"
#include "measurement/materials/rating.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/page_stack.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/table_view.hpp"
#include "ui/common/task_progress.hpp"
#include "ui/materials/data_sheet_page.hpp"
#include "ui/plot/chart_grid.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QMenu>
#include <QPushButton>
#include <set>

namespace ambilab::ui {
namespace {

/// The kind of which it has the most curves, and of equals αs.
lab::AlphaKind kindToCompare(const lab::Material& material) {
    using enum lab::AlphaKind;
    const auto count = [&](lab::AlphaKind kind) {
        return std::ranges::count(material.curves, kind, &lab::MaterialCurve::kind);
    };
    return count(normal) > 1 && count(normal) >= count(sabine) ? normal : sabine;
}

QPushButton* menuButton(const QString& text, QMenu* menu) {
    auto* made = new QPushButton(text);
    made->setMenu(menu);
    return made;
}

} // namespace

LibraryPage::LibraryPage() : LibraryPage(lab::labFolder(preferences::labProfile()), {}) {}

LibraryPage::LibraryPage(std::filesystem::path labFolder, const std::string& shown)
    : folder(std::move(labFolder)), list(new QListWidget), kind(choiceField<lab::AlphaKind>()),
      conclusion(new Banner), charts(new ChartGrid), table(new TableView(tr("Comparison"))),
      messages(new Banner), removals(new QMenu(this)),
      back(button(Icon::back, tr("Back to the start"), this, [this] { emit backAsked(); })) {
    list->setAccessibleName(tr("Materials"));
    list->setFixedWidth(220);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    kind->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* exports = new QMenu(this);
    for (const auto& format : namesOf(lab::MaterialFormat{}))
        exports->addAction(qt(lab::titleOf(format.value)), this, [this, format] { exportAs(format.value); });

    auto* right = new QVBoxLayout;
    right->addWidget(optionsBar({{tr("Compare"), kind}}));
    right->addWidget(conclusion);
    QHBoxLayout* both = row({charts, table});
    both->setStretch(0, 5);
    both->setStretch(1, 5);
    right->addLayout(both, 1);
    QHBoxLayout* body = row({list});
    body->addLayout(right, 1);
    QPushButton* sheet = button(tr("Add a data sheet…"), this, [this] {
        auto* page =
            new DataSheetPage(folder, list->currentRow() < 0 ? "" : library.at(list->currentRow()).name);
        connect(page, &DataSheetPage::added, this,
                [this](const std::string& name) { change([name](Progress&) { return name; }); });
        page->openOver(this);
    });

    auto* layout = new QVBoxLayout(this);
    layout->addWidget(label(tr("Material library"), "title"));
    layout->addLayout(body, 1);
    layout->addWidget(messages);
    layout->addLayout(row({back, taskProgress(task), nullptr, menuButton(tr("Remove a result"), removals),
                           button(tr("Add a session…"), this, [this] { addSession(); }), sheet,
                           menuButton(tr("Export all"), exports)}));

    connect(list, &QListWidget::currentRowChanged, this, [this] { showMaterial(true); });
    onEdit({kind}, this, [this] { showMaterial(false); });
    connect(&task, &BackgroundTask::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
    change([shown](Progress&) { return shown; });
}

void LibraryPage::openOver(QWidget* below) {
    PageStack* stack = &PageStack::around(*below);
    back->setText(tr("Back"));
    connect(this, &LibraryPage::backAsked, stack, [this, stack] { stack->pop(this); });
    stack->push(this);
}

void LibraryPage::change(const std::function<std::string(Progress&)>& work) {
    messages->dismiss();
    task.start(
        [work, place = folder](Progress& progress) {
            std::string name = work(progress);
            return std::pair(std::move(name), lab::readLibrary(place));
        },
        [this](std::pair<std::string, std::vector<lab::Material>> read) {
            const QSignalBlocker quietly(list);
            library = std::move(read.second);
            list->clear();
            for (const lab::Material& material : library) {
                const lab::MaterialCurve* best = lab::bestCurveOf(material, lab::AlphaKind::sabine);
                const std::optional<lab::Rating> rating = best ? lab::ratingOf(*best) : std::nullopt;
                list->addItem(qt(material.name) + "\n" +
                              (!rating ? tr("Not rated")
                                       : (best->isEstimate() ? tr("αw %1, estimated") : tr("αw %1"))
                                             .arg(number(rating->value.weighted, 2))));
                if (list->count() == 1 || lab::lowerCase(material.name) == lab::lowerCase(read.first))
                    list->setCurrentRow(list->count() - 1);
            }
            showMaterial(true);
        });
}

void LibraryPage::showMaterial(bool choosesKind) {
    removals->clear();
    table->setVisible(list->currentRow() >= 0);
    if (list->currentRow() < 0) {
        charts->setCharts({});
        conclusion->say(Tone::info,
                        tr("The library is empty. Add a data sheet, or press \"Add to the library\" on the "
                           "results of a measurement of absorption."));
        return;
    }
    const lab::Material& material = library.at(list->currentRow());
    if (choosesKind)
        choose(kind, kindToCompare(material));
    const lab::MaterialComparison comparison = lab::compareCurves(material, chosen<lab::AlphaKind>(kind));
    charts->setCharts({comparison.chart}, comparison.chart.simulated);
    table->showTable(comparison.table);
    conclusion->say(comparison.compared == 0       ? Tone::info
                    : comparison.differing.empty() ? Tone::good
                                                   : Tone::warning,
                    qt(comparison.conclusion) +
                        (comparison.table.note.empty() ? "" : " " + qt(comparison.table.note)));
    std::set<std::string> titles;
    for (const lab::MaterialCurve& curve : material.curves)
        if (titles.insert(curve.title()).second)
            removals->addAction(qt(curve.title()).replace('&', "&&"), this,
                                [this, name = material.name, title = curve.title()] {
                                    messages->say(Tone::warning,
                                                  tr("Remove \"%1\" from \"%2\"? Its session stays as it is.")
                                                      .arg(qt(title), qt(name)));
                                    messages->addAction(tr("Remove"), [this, name, title] {
                                        change([place = folder, name, title](Progress&) {
                                            lab::removeFromLibrary(place, name, title);
                                            return name;
                                        });
                                    });
                                });
}

void LibraryPage::addSession() {
    if (const auto session = askForPath(this, PathKind::openFolder, tr("A session of absorption")))
        change([place = folder, from = *session](Progress& progress) {
            const std::vector<lab::Material> materials =
                lab::materialsOf(lab::loadAndCheck(from, progress), progress);
            for (const lab::Material& material : materials)
                lab::addToLibrary(place, material);
            return materials.front().name;
        });
}

void LibraryPage::exportAs(lab::MaterialFormat format) {
    messages->attempt([&] {
        const std::string bytes = lab::exportMaterials(library, format);
        const QString ending = qt(lab::endingOf(format));
        const auto file = askForPath(this, PathKind::saveFile, tr("Export the materials"), "*" + ending,
                                     qtPath(folder / "materials") + ending);
        if (file)
            task.start(
                [bytes, file](Progress&) {
                    lab::writeText(*file, bytes);
                    return *file;
                },
                [this](const lab::Path& written) {
                    messages->say(Tone::good, tr("Saved %1.").arg(qtPath(written)));
                });
    });
}

} // namespace ambilab::ui
