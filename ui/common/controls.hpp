#pragma once

#include "dsp/core/units.hpp"
#include "measurement/core/names.hpp"
#include "ui/common/icons.hpp"
#include "ui/common/text.hpp"

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <functional>
#include <optional>
#include <utility>

class QBoxLayout;
class QHBoxLayout;
class QLayout;

namespace ambilab::ui {

// Makers of the usual controls, so that they look and behave alike on every page.

/// Shows text as it is, never as markup. `role` is "title", "lead", "heading", "muted" or none.
QLabel* label(const QString& text = {}, const char* role = nullptr);

/// An icon beside a heading.
QWidget* iconLabel(const QIcon& icon);

/// `role` is "primary", "card", "link" or none. Enter presses it when it has the focus.
QPushButton* button(const QString& text, QObject* receiver, const std::function<void()>& action,
                    const char* role = nullptr);
QPushButton* button(Icon icon, const QString& text, QObject* receiver, const std::function<void()>& action,
                    const char* role = nullptr);

QDoubleSpinBox* numberField(double low, double high, int decimals, const QString& unit = {}, double step = 1);
int wholeValue(const QDoubleSpinBox* field);
/// Of a field whose range has no negative numbers.
std::size_t countIn(const QDoubleSpinBox* field);
/// With a value to start from.
QDoubleSpinBox* numberField(double low, double high, int decimals, const QString& unit, double step,
                            double value);

/// Does not grow with its longest entry.
QComboBox* comboBox();

/// The values of an enumeration, by their titles.
template <class Enum>
QComboBox* choiceField() {
    QComboBox* field = comboBox();
    for (const lab::Name<Enum>& name : namesOf(Enum{}))
        field->addItem(qt(lab::titleOf(name.value)), static_cast<int>(name.value));
    return field;
}

template <class Enum>
Enum chosen(const QComboBox* field) {
    return static_cast<Enum>(field->currentData().toInt());
}

template <class Enum>
void choose(QComboBox* field, Enum value) {
    field->setCurrentIndex(field->findData(static_cast<int>(value)));
}

/// Calls `action` whenever the user, and not the program, changes one of these fields.
void onEdit(std::initializer_list<QWidget*> fields, QObject* receiver, const std::function<void()>& action);

/// Sets a field's value without that counting as an edit.
void setQuietly(QDoubleSpinBox* field, double value);

/// A form in a titled box, which is added to `parent`.
QFormLayout* formGroup(const QString& title, QBoxLayout* parent);

/// Adds a row, and gives the field its label as accessible name.
template <class Field>
Field* addField(QFormLayout* form, const QString& name, Field* field, const QString& tip = {}) {
    form->addRow(name, field);
    field->setAccessibleName(name);
    field->setToolTip(tip);
    return field;
}

/// Widgets side by side; a null one stretches.
QHBoxLayout* row(std::initializer_list<QWidget*> widgets);

/// Labelled fields in one line, and `rest` in the room that they leave.
QWidget* optionsBar(std::initializer_list<std::pair<QString, QWidget*>> fields, QWidget* rest = nullptr);

/// Makes a layout scroll when the window is too low for it.
QWidget* scrolling(QLayout* content);

/// Deletes all widgets in a layout, once control is back in the event loop.
void clear(QLayout* layout);

/// What to type for a serial port, with those that the system knows of.
QString serialPortHint();

QDoubleSpinBox* frequencyField(Hertz value);

/// For the air's temperature, which may be left open.
QDoubleSpinBox* temperatureField();
std::optional<Celsius> temperatureIn(const QDoubleSpinBox* field);
void showTemperature(QDoubleSpinBox* field, std::optional<Celsius> temperature);

} // namespace ambilab::ui
