#pragma once

#include "measurement/room/target.hpp"

#include <QObject>

class QBoxLayout;
class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLineEdit;

namespace ambilab::ui {

/// Zero stands for no value.
QDoubleSpinBox* fieldOrNone(const QString& none, double high, int decimals, const QString& unit, double step);

/// None for zero.
std::optional<double> givenIn(const QDoubleSpinBox* field);

template <class Value>
std::optional<Value> valueOrNone(const QDoubleSpinBox* field) {
    const std::optional<double> given = givenIn(field);
    return given ? std::optional(Value{*given}) : std::nullopt;
}

/// Numbers with blanks between them. Throws InputError, naming the field.
std::vector<double> numbersIn(const QLineEdit* field);
void showNumbers(QLineEdit* field, const std::vector<double>& numbers);

template <class Value>
std::vector<Value> valuesIn(const QLineEdit* field) {
    std::vector<Value> values;
    for (const double number : numbersIn(field))
        values.push_back(Value{number});
    return values;
}

template <class Value>
void showValues(QLineEdit* field, const std::vector<Value>& values) {
    std::vector<double> numbers;
    numbers.reserve(values.size());
    for (const Value value : values)
        numbers.push_back(value.value);
    showNumbers(field, numbers);
}

/// A form for what is required of a room.
class TargetFields : public QObject {
    Q_OBJECT

public:
    explicit TargetFields(QBoxLayout* column);

    void show(const lab::RoomTarget& target);
    /// Throws InputError.
    [[nodiscard]] lab::RoomTarget target() const;

private:
    void showWhatApplies();

    QFormLayout* form;
    QComboBox* curve;
    QLineEdit* shortestCurve;
    QLineEdit* longestCurve;
    QDoubleSpinBox* shortest;
    QDoubleSpinBox* longest;
    QDoubleSpinBox* occupants;
    QComboBox* occupant;
    QLineEdit* furniture;
    QDoubleSpinBox* leastSti;
    QDoubleSpinBox* mostNoise;
    QCheckBox* noEcho;
};

} // namespace ambilab::ui
