#pragma once

#include "measurement/project/treatment.hpp"

#include <QWidget>
#include <vector>

class QDoubleSpinBox;
class QGridLayout;
class QListWidget;

namespace ambilab::ui {

/// A treatment plan as rows of material, surface and area, and what a proposal may use.
class PlanEditor : public QWidget {
    Q_OBJECT

public:
    PlanEditor();

    /// The materials and the surfaces to choose from.
    void offer(std::vector<lab::Material> available, const lab::RoomShape& shape);
    void showPlan(const lab::TreatmentPlan& shown);
    void showMargin(double share);

    [[nodiscard]] const lab::TreatmentPlan& plan() const { return edited; }
    [[nodiscard]] std::vector<lab::Material> tickedMaterials() const;
    [[nodiscard]] double margin() const;

signals:
    void changed();
    void proposalAsked();
    void libraryAsked();
    void refused(const QString& message);

private:
    void addRow(std::size_t index);
    void addCovering();

    std::vector<lab::Material> materials;
    QStringList surfaces;
    lab::TreatmentPlan edited;
    QGridLayout* rows;
    QListWidget* ticked;
    QDoubleSpinBox* marginField;
};

} // namespace ambilab::ui
