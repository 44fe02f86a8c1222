#pragma once

#include "measurement/calibration/production/recipe.hpp"
#include "ui/forms/form_page.hpp"
#include "ui/forms/sweep_fields.hpp"

#include <filesystem>
#include <optional>

class QComboBox;
class QDoubleSpinBox;
class QLineEdit;

namespace ambilab::ui {

class CalibratorFields;
class DeliveryFields;
class LimitFields;
class MicrophoneFields;
class ProductLimitFields;
class SettingsPanel;

/// Makes or changes a recipe.
class RecipePage : public FormPage {
    Q_OBJECT

public:
    /// `file` is the one that is being changed, and so may be replaced without a question.
    explicit RecipePage(const lab::Recipe& recipe, std::optional<std::filesystem::path> file = {});

    void suggestGoldenUnit(const std::filesystem::path& session);

signals:
    void saved(const QString& name);

protected:
    void start() override;

private:
    QWidget* makeProductTab();
    QWidget* makeSweepTab();
    void showRecipe();
    void showDesign(const lab::DesignSettings& shown);
    [[nodiscard]] lab::Recipe entered() const;
    void save(const lab::Recipe& recipe, bool mayReplace);

    lab::Recipe base;
    std::optional<std::filesystem::path> ownFile;
    QLineEdit* name = nullptr;
    MicrophoneFields* microphone = nullptr;
    QComboBox* plan = nullptr;
    CalibratorFields* calibrator = nullptr;
    QDoubleSpinBox* unitsPerCheck = nullptr;
    QComboBox* rate = nullptr;
    std::optional<SweepFields> sweep;
    QDoubleSpinBox* repeats = nullptr;
    SettingsPanel* design;
    ProductLimitFields* limits;
    LimitFields* tolerances;
    DeliveryFields* delivery;
};

} // namespace ambilab::ui
