#include "ui/common/controls.hpp"

#include "measurement/devices/serial_port.hpp"

#include <QAbstractButton>
#include <QBoxLayout>
#include <QCheckBox>
#include <QFrame>
#include <QGroupBox>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QLayout>
#include <QLayoutItem>
#include <QLineEdit>
#include <QLocale>
#include <QPainter>
#include <QScrollArea>
#include <QValidator>
#include <QWheelEvent>
#include <functional>

namespace ambilab::ui {
namespace {

/// Scrolling a form must not change the values that pass under the pointer.
template <class Field>
class WheelOnlyWithFocus : public Field {
public:
    WheelOnlyWithFocus() { Field::setFocusPolicy(Qt::StrongFocus); }

protected:
    void wheelEvent(QWheelEvent* event) override {
        if (Field::hasFocus())
            Field::wheelEvent(event);
        else
            event->ignore();
    }
};

/// Takes a decimal comma as well as a point.
class NumberField : public WheelOnlyWithFocus<QDoubleSpinBox> {
public:
    QValidator::State validate(QString& text, int& position) const override {
        return QDoubleSpinBox::validate(text.replace(',', '.'), position);
    }

protected:
    /// A digit after words such as "Automatic" would be refused, so it replaces them.
    void keyPressEvent(QKeyEvent* event) override {
        if (!specialValueText().isEmpty() && text() == specialValueText() && event->key() >= Qt::Key_0 &&
            event->key() <= Qt::Key_9)
            lineEdit()->selectAll();
        QDoubleSpinBox::keyPressEvent(event);
    }
};

/// A label would keep its pixmap through a change of theme or of screen.
class IconLabel : public QWidget {
public:
    explicit IconLabel(QIcon shown) : icon(std::move(shown)) { setFixedSize(18, 18); }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        icon.paint(&painter, rect());
    }

private:
    QIcon icon;
};

} // namespace

QWidget* iconLabel(const QIcon& icon) {
    return new IconLabel(icon);
}

QLabel* label(const QString& text, const char* role) {
    auto* made = new QLabel;
    made->setTextFormat(Qt::PlainText);
    made->setText(text);
    made->setWordWrap(true);
    made->setProperty("role", role);
    return made;
}

QPushButton* button(const QString& text, QObject* receiver, const std::function<void()>& action,
                    const char* role) {
    auto* made = new QPushButton(text);
    made->setProperty("role", role);
    made->setAutoDefault(true);
    QObject::connect(made, &QPushButton::clicked, receiver, action);
    return made;
}

QPushButton* button(Icon icon, const QString& text, QObject* receiver, const std::function<void()>& action,
                    const char* role) {
    QPushButton* made = button(text, receiver, action, role);
    made->setIcon(makeIcon(icon));
    return made;
}

QDoubleSpinBox* numberField(double low, double high, int decimals, const QString& unit, double step) {
    auto* field = new NumberField;
    field->setLocale(QLocale::c());
    field->setDecimals(decimals);
    field->setRange(low, high);
    field->setSingleStep(step);
    field->setSuffix(unit.isEmpty() || unit == "°" ? unit : " " + unit);
    field->setKeyboardTracking(false);
    return field;
}

int wholeValue(const QDoubleSpinBox* field) {
    return qRound(field->value());
}

QComboBox* comboBox() {
    auto* field = new WheelOnlyWithFocus<QComboBox>;
    field->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    field->setMinimumContentsLength(10);
    return field;
}

void onEdit(std::initializer_list<QWidget*> fields, QObject* receiver, const std::function<void()>& action) {
    for (QWidget* field : fields) {
        if (auto* spin = qobject_cast<QDoubleSpinBox*>(field))
            QObject::connect(spin, &QDoubleSpinBox::valueChanged, receiver, action);
        else if (auto* combo = qobject_cast<QComboBox*>(field))
            QObject::connect(combo, &QComboBox::activated, receiver, action);
        else if (auto* toggle = qobject_cast<QAbstractButton*>(field))
            QObject::connect(toggle, &QAbstractButton::clicked, receiver, action);
        else if (auto* line = qobject_cast<QLineEdit*>(field))
            QObject::connect(line, &QLineEdit::textEdited, receiver, action);
    }
}

void setQuietly(QDoubleSpinBox* field, double value) {
    const QSignalBlocker quiet(field);
    field->setValue(value);
}

QFormLayout* formGroup(const QString& title, QBoxLayout* parent) {
    auto* box = new QGroupBox(title);
    parent->addWidget(box);
    auto* form = new QFormLayout(box);
    form->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    return form;
}

QHBoxLayout* row(std::initializer_list<QWidget*> widgets) {
    auto* layout = new QHBoxLayout;
    layout->setContentsMargins({});
    for (QWidget* widget : widgets) {
        if (widget != nullptr)
            layout->addWidget(widget);
        else
            layout->addStretch();
    }
    return layout;
}

QWidget* scrolling(QLayout* content) {
    auto* inner = new QWidget;
    inner->setLayout(content);
    content->setContentsMargins({});
    auto* area = new QScrollArea;
    area->setWidget(inner);
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    return area;
}

void clear(QLayout* layout) {
    while (QLayoutItem* item = layout->takeAt(0)) {
        if (QWidget* widget = item->widget()) {
            widget->hide();
            widget->deleteLater();
        }
        delete item;
    }
}

QWidget* optionsBar(std::initializer_list<std::pair<QString, QWidget*>> fields, QWidget* rest) {
    auto* bar = new QWidget;
    QHBoxLayout* layout = row({});
    bar->setLayout(layout);
    for (const auto& [name, field] : fields) {
        field->setAccessibleName(name);
        layout->addWidget(new QLabel(name));
        layout->addWidget(field);
        layout->addSpacing(12);
    }
    layout->addWidget(rest != nullptr ? rest : new QWidget, 1);
    return bar;
}

std::size_t countIn(const QDoubleSpinBox* field) {
    return static_cast<std::size_t>(wholeValue(field));
}

QDoubleSpinBox* numberField(double low, double high, int decimals, const QString& unit, double step,
                            double value) {
    QDoubleSpinBox* field = numberField(low, high, decimals, unit, step);
    field->setValue(value);
    return field;
}

QString serialPortHint() {
    if (!lab::hasSerialPorts())
        return QObject::tr("Not available: built without Qt SerialPort");
    const std::vector<std::string> ports = lab::listSerialPorts();
    return ports.empty() ? QObject::tr("A serial port; none was found")
                         : QObject::tr("A serial port: %1")
                               .arg(qt(lab::listed(ports, QObject::tr("or").toStdString())));
}

QDoubleSpinBox* frequencyField(Hertz value) {
    QDoubleSpinBox* field = numberField(50, 20000, 0, "Hz", 1, value.value);
    field->setStepType(QAbstractSpinBox::AdaptiveDecimalStepType);
    return field;
}

QDoubleSpinBox* temperatureField() {
    constexpr double open = -41;
    class Field : public NumberField {
        void stepBy(int steps) override {
            if (value() == minimum())
                return setValue(roomTemperature.value);
            NumberField::stepBy(steps);
        }
    };
    auto* field = new Field;
    field->setLocale(QLocale::c());
    field->setRange(open, 60);
    field->setDecimals(1);
    field->setSingleStep(0.5);
    field->setSuffix(" °C");
    field->setKeyboardTracking(false);
    field->setSpecialValueText(QObject::tr("Not given: %1 °C is assumed").arg(roomTemperature.value));
    field->setValue(open);
    return field;
}

std::optional<Celsius> temperatureIn(const QDoubleSpinBox* field) {
    return field->value() == field->minimum() ? std::nullopt : std::optional(Celsius{field->value()});
}

void showTemperature(QDoubleSpinBox* field, std::optional<Celsius> temperature) {
    field->setValue(temperature ? temperature->value : field->minimum());
}

} // namespace ambilab::ui
