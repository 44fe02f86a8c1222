#include "ui/calibration/take_table.hpp"

#include "measurement/calibration/take_kinds.hpp"
#include "measurement/core/text.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/text.hpp"

#include <QComboBox>
#include <QHeaderView>
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace ambilab::ui {
namespace {

namespace takeColumn {
constexpr int file = 0;
constexpr int kind = 1;
constexpr int capsule = 2;
constexpr int azimuth = 3;
constexpr int elevation = 4;
} // namespace takeColumn

/// In the order of the choice; its last entry leaves the file out.
constexpr std::array offeredKinds{lab::directionTake, lab::capsuleTake, lab::preampTake, lab::referenceTake};

int choiceIn(const QTableWidget& table, int line, int column) {
    return qobject_cast<QComboBox*>(table.cellWidget(line, column))->currentIndex();
}

std::optional<lab::TakeKind> kindIn(const QTableWidget& table, int line) {
    const auto index = static_cast<std::size_t>(choiceIn(table, line, takeColumn::kind));
    return index < offeredKinds.size() ? std::optional(offeredKinds[index]) : std::nullopt;
}

std::optional<double> angleIn(const QTableWidget& table, int line, int column) {
    return lab::parseNumber(table.item(line, column)->text().remove(u'°').trimmed().toStdString());
}

QString angleText(double degrees) {
    return QString::number(std::round(degrees * 100) / 100 + 0.0);
}

} // namespace

TakeTable::TakeTable() : QTableWidget(0, takeColumn::elevation + 1) {
    setAccessibleName(tr("Takes"));
    setHorizontalHeaderLabels(
        {tr("File"), tr("Type"), tr("Capsule"), tr("Azimuth (°)"), tr("Elevation (°)")});
    horizontalHeader()->setDefaultSectionSize(135);
    horizontalHeader()->setSectionResizeMode(takeColumn::file, QHeaderView::Stretch);
    setMinimumHeight(210);
}

void TakeTable::showTakes(const std::vector<lab::GuessedTake>& guessed, const dsp::Microphone& microphone) {
    listed.clear();
    setRowCount(0);
    setRowCount(static_cast<int>(guessed.size()));
    for (const auto& [take, understood] : guessed) {
        const int line = static_cast<int>(listed.size());
        listed.push_back(take);
        setItem(line, takeColumn::file, new QTableWidgetItem(qt(take.name)));
        item(line, takeColumn::file)->setFlags(Qt::ItemIsEnabled);

        QComboBox* kind = comboBox();
        kind->addItems({tr("A direction"), tr("A capsule's axis"), tr("A preamplifier"), tr("The reference"),
                        tr("Exclude")});
        kind->setCurrentIndex(
            static_cast<int>(std::ranges::find(offeredKinds, take.kind) - offeredKinds.begin()));
        kind->setAccessibleName(tr("Kind of %1").arg(qt(take.name)));
        setCellWidget(line, takeColumn::kind, kind);
        onEdit({kind}, this, [this, line] { showFieldsOfKind(line); });

        QComboBox* capsule = comboBox();
        for (const dsp::Capsule& each : microphone.capsules)
            capsule->addItem(qt(each.name));
        capsule->setCurrentIndex(take.capsule ? static_cast<int>(*take.capsule) : -1);
        capsule->setAccessibleName(tr("Capsule of %1").arg(qt(take.name)));
        setCellWidget(line, takeColumn::capsule, capsule);

        const bool hasAngles = understood && take.kind == lab::directionTake;
        setItem(line, takeColumn::azimuth,
                new QTableWidgetItem(hasAngles ? angleText(take.direction.azimuth.value) : ""));
        setItem(line, takeColumn::elevation,
                new QTableWidgetItem(hasAngles ? angleText(take.direction.elevation.value) : ""));
        showFieldsOfKind(line);
    }
}

void TakeTable::showFieldsOfKind(int line) {
    const std::optional<lab::TakeKind> kind = kindIn(*this, line);
    cellWidget(line, takeColumn::capsule)->setEnabled(kind && kind->ofOneCapsule);
    for (const int column : {takeColumn::azimuth, takeColumn::elevation})
        item(line, column)
            ->setFlags(kind == lab::directionTake
                           ? Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsEditable
                           : Qt::ItemFlags());
}

void TakeTable::fillInTurn() {
    std::vector<int> lines;
    for (int line = 0; line < rowCount(); ++line)
        if (kindIn(*this, line) == lab::directionTake)
            lines.push_back(line);
    if (lines.empty())
        return;
    const double first = angleIn(*this, lines.front(), takeColumn::azimuth).value_or(0);
    const double elevation = angleIn(*this, lines.front(), takeColumn::elevation).value_or(0);
    for (std::size_t n = 0; n < lines.size(); ++n) {
        item(lines[n], takeColumn::azimuth)
            ->setText(angleText(std::fmod(first + 360 * real(n) / real(lines.size()), 360)));
        item(lines[n], takeColumn::elevation)->setText(angleText(elevation));
    }
}

std::vector<lab::ListedTake> TakeTable::takes(const dsp::Microphone& microphone) const {
    std::vector<lab::ListedTake> result;
    for (int line = 0; line < rowCount(); ++line) {
        const std::optional<lab::TakeKind> kind = kindIn(*this, line);
        if (!kind)
            continue;
        const lab::ListedTake& shown = listed[static_cast<std::size_t>(line)];
        lab::ListedTake& take = result.emplace_back(lab::ListedTake{shown.name, shown.files, *kind});
        if (kind->ofOneCapsule) {
            take.capsule = static_cast<std::size_t>(choiceIn(*this, line, takeColumn::capsule));
            if (*take.capsule >= microphone.size())
                throw InputError("Row {} ({}): Choose its capsule.", line + 1, take.name);
            take.direction = microphone.capsules[*take.capsule].direction;
        } else if (kind == lab::directionTake) {
            const std::optional<double> azimuth = angleIn(*this, line, takeColumn::azimuth);
            const std::optional<double> elevation = angleIn(*this, line, takeColumn::elevation);
            if (!azimuth || !elevation || std::abs(*azimuth) > 360 || std::abs(*elevation) > 90)
                throw InputError(
                    "Row {} ({}): Enter an azimuth within ±360° and an elevation within ±90°, or leave the "
                    "file out.",
                    line + 1, take.name);
            take.direction = {Degrees{*azimuth}, Degrees{*elevation}};
        }
    }
    if (result.empty())
        throw InputError("Every file is left out.");
    return result;
}

} // namespace ambilab::ui
