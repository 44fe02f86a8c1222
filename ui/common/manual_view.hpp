#pragma once

#include <QString>

class QWidget;

namespace ambilab::ui {

/// Shows a page of the manual or a section, such as "reference/rooms#decoding", in a window that stays
/// open beside the work.
void showManual(const QString& page, QWidget* parent);

} // namespace ambilab::ui
