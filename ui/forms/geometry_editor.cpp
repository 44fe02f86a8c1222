#include "ui/forms/geometry_editor.hpp"

#include "dsp/core/error.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/text_file.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"
#include "ui/forms/array_picture.hpp"

#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QPixmap>
#include <QPushButton>
#include <QTableWidget>
#include <QTableWidgetItem>
#include <QVBoxLayout>
#include <optional>

namespace ambilab::ui {

GeometryEditor::GeometryEditor(const dsp::Microphone& microphone, QWidget* parent)
    : EditorDialog(parent), name(new QLineEdit), baffle(choiceField<dsp::Baffle>()),
      count(numberField(2, dsp::mostCapsules, 0, {}, 1, real(microphone.size()))),
      table(new QTableWidget(0, 5)), picture(new ArrayPicture), visible(label({}, "muted")) {
    setWindowTitle(tr("The array's geometry"));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(900, 580);
    picture->setFixedWidth(260);
    table->setAccessibleName(tr("Capsules"));
    table->setHorizontalHeaderLabels(
        {tr("Name"), tr("Azimuth (°)"), tr("Elevation (°)"), tr("Radius (mm)"), tr("Pattern coefficient")});
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->setTabKeyNavigation(false);
    table->verticalHeader()->hide();
    baffle->setSizeAdjustPolicy(QComboBox::AdjustToContents);

    auto* layout = new QVBoxLayout(this);
    layout->addWidget(optionsBar({{tr("Name"), name}, {tr("Baffle"), baffle}}));
    layout->addLayout(row({table, picture}), 1);
    layout->addLayout(row({button(tr("Add a capsule"), this, [this] { addCapsule(); }),
                           button(tr("Remove"), this,
                                  [this] {
                                      table->removeRow(table->currentRow());
                                      showPicture();
                                  }),
                           nullptr, optionsBar({{tr("Spread evenly"), count}}),
                           button(tr("On a sphere"), this, [this] { generate(false); }),
                           button(tr("On a ring"), this, [this] { generate(true); })}));
    layout->addWidget(visible);
    layout->addWidget(messages);
    layout->addLayout(row({button(tr("Save as a file…"), this, [this] { save(); }), nullptr,
                           button(tr("Cancel"), this, [this] { done(Rejected); }),
                           button(
                               tr("Use this array"), this,
                               [this] {
                                   if (messages->attempt([this] { emit chosen(entered()); }))
                                       accept();
                               },
                               "primary")}));
    for (QPushButton* each : findChildren<QPushButton*>())
        each->setAutoDefault(false);

    showMicrophone(microphone);
    connect(table, &QTableWidget::cellChanged, this, &GeometryEditor::showPicture);
    connect(table, &QTableWidget::currentCellChanged, this, &GeometryEditor::showPicture);
    onEdit({baffle}, this, [this] {
        for (int r = 0; r < table->rowCount() && ui::chosen<dsp::Baffle>(baffle) == dsp::Baffle::rigidSphere;
             ++r)
            table->item(r, 4)->setText("1");
        showPicture();
    });
}

dsp::Microphone GeometryEditor::entered() const {
    dsp::Microphone microphone{name->text().trimmed().toStdString(), {}, ui::chosen<dsp::Baffle>(baffle)};
    for (int r = 0; r < table->rowCount(); ++r) {
        const auto value = [&](int column) { return numberInCell(*table, r, column); };
        microphone.capsules.push_back({table->item(r, 0)->text().trimmed().toStdString(),
                                       {Degrees{value(1)}, Degrees{value(2)}},
                                       millimetres(value(3)),
                                       value(4)});
    }
    dsp::validate(microphone);
    return microphone;
}

void GeometryEditor::showMicrophone(const dsp::Microphone& microphone) {
    const QSignalBlocker quiet(table);
    name->setText(qt(microphone.name));
    choose(baffle, microphone.baffle);
    table->setRowCount(static_cast<int>(microphone.size()));
    for (int r = 0; r < table->rowCount(); ++r) {
        const dsp::Capsule& capsule = microphone.capsules[r];
        table->setItem(r, 0, new QTableWidgetItem(qt(capsule.name)));
        int column = 0;
        for (const double value : {capsule.direction.azimuth.value, capsule.direction.elevation.value,
                                   capsule.radius.value * 1000, capsule.patternCoefficient})
            table->setItem(r, ++column,
                           new QTableWidgetItem(QString::number(std::round(value * 1000) / 1000, 'g', 7)));
    }
    showPicture();
}

void GeometryEditor::showPicture() {
    messages->dismiss();
    messages->attempt([this] {
        const dsp::Microphone microphone = entered();
        picture->showArray(microphone, table->currentRow() >= 0
                                           ? std::optional<std::size_t>(table->currentRow())
                                           : std::nullopt);
        QStringList names;
        const std::vector<bool> seen = dsp::visibleHarmonics(microphone, dsp::highestOrder);
        for (std::size_t h = 0; h < seen.size(); ++h)
            if (seen[h])
                names << qt(dsp::harmonicName(h));
        visible->setText(tr("It resolves these harmonics: %1.").arg(names.join(", ")));
    });
}

void GeometryEditor::generate(bool ring) {
    messages->attempt([&] {
        const dsp::Microphone now = entered();
        dsp::Microphone made = (ring ? dsp::ringArray : dsp::sphereArray)(
            countIn(count), now.radius(), now.capsules.front().patternCoefficient);
        made.baffle = now.baffle;
        showMicrophone(made);
    });
}

void GeometryEditor::addCapsule() {
    messages->attempt([this] {
        dsp::Microphone microphone = entered();
        microphone.capsules.push_back({std::to_string(microphone.size() + 1), dsp::above, microphone.radius(),
                                       microphone.capsules.front().patternCoefficient});
        showMicrophone(microphone);
    });
}

void GeometryEditor::save() {
    messages->attempt([this] {
        const dsp::Microphone microphone = entered();
        if (const auto file =
                askForPath(this, PathKind::saveFile, tr("Save the microphone"), tr("Microphone (*.json)"),
                           qt(lab::safeFileName(microphone.name)) + ".json"))
            lab::writeMicrophone(*file, microphone);
    });
}

} // namespace ambilab::ui
