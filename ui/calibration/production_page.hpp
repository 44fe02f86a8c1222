#pragma once

#include "measurement/calibration/production/recipe.hpp"
#include "ui/forms/form_page.hpp"

#include <filesystem>
#include <optional>

class QCheckBox;
class QComboBox;
class QLabel;
class QLineEdit;

namespace ambilab::ui {

class UnitStarter;

/// Choose a recipe, type or scan a serial number, measure.
class ProductionPage : public FormPage {
    Q_OBJECT

public:
    ProductionPage();

signals:
    /// The first unit of a batch, which has no folder until its rig is set up.
    void draftAsked(const ambilab::lab::Session& draft);

protected:
    void start() override;

private:
    [[nodiscard]] const lab::RecipeShelf::Entry* chosenEntry() const;
    void readShelf(const QString& toChoose);
    void showRecipe();
    void offerBatch();
    void edit(const lab::Recipe& recipe, const std::optional<std::filesystem::path>& file);

    lab::RecipeShelf shelf;
    std::filesystem::path lastUnit;
    QComboBox* recipes;
    QPushButton* change;
    QLabel* description;
    QLineEdit* serial;
    QCheckBox* sameRig;
    UnitStarter* starter;
    BackgroundTask looking; ///< For the batch that might go on.
};

} // namespace ambilab::ui
