#include "ui/project/plan_editor.hpp"

#include "ui/common/controls.hpp"

#include <QGridLayout>
#include <QListWidget>
#include <QPushButton>
#include <algorithm>

namespace ambilab::ui {

namespace {

/// Why a material cannot be planned with; empty if it can.
QString faultOfMaterial(const lab::Material& material) {
    try {
        std::ignore = lab::forTreatment(material);
        return {};
    } catch (const InputError& error) {
        return error.what();
    }
}

} // namespace

PlanEditor::PlanEditor()
    : rows(new QGridLayout), ticked(new QListWidget), marginField(numberField(0, 20, 0, "%")) {
    ticked->setAccessibleName(tr("Materials to propose"));
    marginField->setAccessibleName(tr("Margin"));
    marginField->setToolTip(
        tr("How far a proposal stays inside the target. With no margin, half of all rooms would miss it."));
    rows->setColumnStretch(0, 3);
    rows->setColumnStretch(1, 2);
    auto* lines = new QVBoxLayout;
    lines->addLayout(rows);
    lines->addLayout(row({button(tr("Add a material"), this, [this] { addCovering(); }), nullptr}));
    lines->addStretch();

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(label(tr("Materials and their surfaces"), "heading"));
    column->addWidget(scrolling(lines), 5);
    column->addWidget(label(tr("Materials that a proposal may use"), "heading"));
    column->addWidget(ticked, 2);
    column->addLayout(row({button(tr("Material library…"), this, [this] { emit libraryAsked(); }), nullptr,
                           label(tr("Margin")), marginField,
                           button(tr("Propose"), this, [this] { emit proposalAsked(); })}));
}

void PlanEditor::offer(std::vector<lab::Material> available, const lab::RoomShape& shape) {
    materials = std::move(available);
    ticked->clear();
    for (const lab::Material& material : materials) {
        const QString fault = faultOfMaterial(material);
        auto* item = new QListWidgetItem(fault.isEmpty() ? qt(material.name) : fault, ticked);
        item->setCheckState(fault.isEmpty() ? Qt::Checked : Qt::Unchecked);
        item->setFlags(item->flags().setFlag(Qt::ItemIsEnabled, fault.isEmpty()));
    }
    surfaces.clear();
    for (const lab::ShapedSurface& each : shape.surfaces)
        surfaces << qt(each.surface.name);
}

void PlanEditor::showPlan(const lab::TreatmentPlan& shown) {
    edited = shown;
    clear(rows);
    for (std::size_t n = 0; n < edited.size(); ++n)
        addRow(n);
}

void PlanEditor::showMargin(double share) {
    marginField->setValue(100 * share);
}

double PlanEditor::margin() const {
    return marginField->value() / 100;
}

std::vector<lab::Material> PlanEditor::tickedMaterials() const {
    std::vector<lab::Material> chosenOnes;
    for (std::size_t n = 0; n < materials.size(); ++n)
        if (ticked->item(static_cast<int>(n))->checkState() == Qt::Checked)
            chosenOnes.push_back(materials[n]);
    return chosenOnes;
}

void PlanEditor::addRow(std::size_t index) {
    const lab::Covering& covering = edited[index];
    QComboBox* material = comboBox();
    for (const lab::Material& each : materials)
        material->addItem(qt(each.name));
    QComboBox* surface = comboBox();
    surface->addItem(tr("Ceiling and walls"));
    surface->addItems(surfaces);
    for (const auto& [choice, name] :
         {std::pair{material, qt(covering.material.name)}, {surface, qt(covering.surface)}}) {
        if (!name.isEmpty() && choice->findText(name) < 0)
            choice->addItem(name);
        choice->setCurrentText(name);
    }
    QDoubleSpinBox* area = numberField(0, 1e5, 1, "m²", 1, covering.area.value);
    QPushButton* remove = button(tr("Remove"), this, [this, index] {
        edited.erase(edited.begin() + static_cast<std::ptrdiff_t>(index));
        showPlan(edited);
        emit changed();
    });
    int column = 0;
    for (const auto& [field, name] : {std::pair<QWidget*, QString>{material, tr("Material %1")},
                                      {surface, tr("Surface %1")},
                                      {area, tr("Area %1")},
                                      {remove, tr("Remove %1")}}) {
        field->setAccessibleName(name.arg(index + 1));
        rows->addWidget(field, static_cast<int>(index), column++);
    }
    onEdit({material}, material, [this, index, material] {
        const auto picked = static_cast<std::size_t>(material->currentIndex());
        if (picked >= materials.size() || !faultOfMaterial(materials[picked]).isEmpty()) {
            material->setCurrentText(qt(edited[index].material.name));
            if (picked < materials.size())
                emit refused(faultOfMaterial(materials[picked]));
            return;
        }
        edited[index].material = lab::forTreatment(materials[picked]);
        emit changed();
    });
    onEdit({surface}, surface, [this, index, surface] {
        edited[index].surface = surface->currentIndex() == 0 ? "" : surface->currentText().toStdString();
        emit changed();
    });
    onEdit({area}, area, [this, index, area] {
        if (area->isVisible()) {
            edited[index].area = SquareMetres{area->value()};
            emit changed();
        }
    });
}

void PlanEditor::addCovering() {
    const auto usable = std::ranges::find_if(
        materials, [](const lab::Material& each) { return faultOfMaterial(each).isEmpty(); });
    if (usable == materials.end()) {
        emit refused(tr(
            "There is no material with all octaves from 125 Hz to 4 kHz. Add one to the material library."));
        return;
    }
    edited.push_back({lab::forTreatment(*usable), SquareMetres{1}, surfaces.value(0).toStdString()});
    showPlan(edited);
    emit changed();
}

} // namespace ambilab::ui
