#pragma once

#include "dsp/absorption/construction_fit.hpp"

#include <QFrame>
#include <optional>

namespace ambilab::ui {

/// A section through the construction that was fitted to a sample, with its layers to scale.
class ConstructionDrawing : public QFrame {
    Q_OBJECT

public:
    ConstructionDrawing();

    void showFit(const std::optional<dsp::ConstructionFit>& shown);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::optional<dsp::ConstructionFit> fit;
};

} // namespace ambilab::ui
