#include "ui/room/target_fields.hpp"

#include "measurement/core/text.hpp"
#include "ui/common/controls.hpp"

#include <QCheckBox>
#include <QLineEdit>

namespace ambilab::ui {

namespace {

QLineEdit* octavesField() {
    auto* field = new QLineEdit;
    field->setPlaceholderText(QObject::tr("One value, or six from 125 Hz"));
    return field;
}

} // namespace

QDoubleSpinBox* fieldOrNone(const QString& none, double high, int decimals, const QString& unit,
                            double step) {
    QDoubleSpinBox* field = numberField(0, high, decimals, unit, step);
    field->setSpecialValueText(none);
    return field;
}

std::optional<double> givenIn(const QDoubleSpinBox* field) {
    return field->value() > 0 ? std::optional(field->value()) : std::nullopt;
}

std::vector<double> numbersIn(const QLineEdit* field) {
    std::vector<double> numbers;
    for (const std::string& word : lab::split(field->text().toStdString(), " ;\t"))
        if (const auto parsed = lab::parseNumber(word))
            numbers.push_back(*parsed);
        else if (!word.empty())
            throw InputError("{}: \"{}\" is not a number. Separate the values by blanks.",
                             field->accessibleName().toStdString(), word);
    return numbers;
}

void showNumbers(QLineEdit* field, const std::vector<double>& numbers) {
    QStringList words;
    for (const double each : numbers)
        words << QString::number(each);
    field->setText(words.join(' '));
}

TargetFields::TargetFields(QBoxLayout* column)
    : QObject(column), form(formGroup(tr("Target"), column)),
      curve(addField(form, tr("Target per octave"), choiceField<lab::TargetCurve>())),
      shortestCurve(addField(form, tr("Shortest times (s)"), octavesField())),
      longestCurve(addField(form, tr("Longest times (s)"), octavesField())),
      shortest(addField(form, tr("Shortest mid-frequency T"), fieldOrNone(tr("None"), 30, 2, "s", 0.1))),
      longest(addField(form, tr("Longest mid-frequency T"), fieldOrNone(tr("None"), 30, 2, "s", 0.1))),
      occupants(addField(form, tr("People to add"), fieldOrNone(tr("None"), 1e5, 0, {}, 5),
                         tr("The people who use the room and were absent during the survey. DIN 18041 "
                            "assumes 80 % of a full room."))),
      occupant(addField(form, tr("Type of occupant"), choiceField<lab::Occupant>())),
      furniture(addField(form, tr("Added furniture's absorption (m²)"), octavesField(),
                         tr("Its equivalent absorption area, if it was not yet in the room."))),
      leastSti(addField(form, tr("Lowest STI"), fieldOrNone(tr("None"), 1, 2, {}, 0.05),
                        tr("At every position."))),
      mostNoise(addField(form, tr("Highest NR"), fieldOrNone(tr("None"), 130, 0, {}, 5))),
      noEcho(new QCheckBox(tr("Require that no echo is likely"))) {
    form->addRow(QString(), noEcho);
    for (QDoubleSpinBox* field : {shortest, longest})
        field->setToolTip(tr("This limits the mean of 500 Hz and 1 kHz; for BB93, of 500 Hz to 2 kHz. It "
                             "does not limit the other octaves."));
    onEdit({curve, occupants}, this, [this] { showWhatApplies(); });
}

void TargetFields::showWhatApplies() {
    using enum lab::TargetCurve;
    const auto kind = chosen<lab::TargetCurve>(curve);
    for (QLineEdit* field : {shortestCurve, longestCurve})
        form->setRowVisible(field, kind == typed);
    for (QDoubleSpinBox* field : {shortest, longest})
        form->setRowVisible(field, kind == none || kind == bb93 || field->value() > 0);
    form->setRowVisible(occupants, kind != ansi && kind != bb93);
    form->setRowVisible(occupant, kind != ansi && kind != bb93 && occupants->value() > 0);
}

void TargetFields::show(const lab::RoomTarget& target) {
    choose(curve, target.curve);
    showValues(shortestCurve, target.shortestCurve);
    showValues(longestCurve, target.longestCurve);
    shortest->setValue(target.shortest.value_or(Seconds{}).value);
    longest->setValue(target.longest.value_or(Seconds{}).value);
    occupants->setValue(real(target.occupants));
    choose(occupant, target.occupant);
    showValues(furniture, target.furniture);
    leastSti->setValue(target.leastSti.value_or(0));
    mostNoise->setValue(target.mostNoiseRating.value_or(0));
    noEcho->setChecked(target.noEcho);
    showWhatApplies();
}

lab::RoomTarget TargetFields::target() const {
    const bool isTyped = chosen<lab::TargetCurve>(curve) == lab::TargetCurve::typed;
    return {.curve = chosen<lab::TargetCurve>(curve),
            .shortestCurve = isTyped ? valuesIn<Seconds>(shortestCurve) : std::vector<Seconds>{},
            .longestCurve = isTyped ? valuesIn<Seconds>(longestCurve) : std::vector<Seconds>{},
            .shortest = valueOrNone<Seconds>(shortest),
            .longest = valueOrNone<Seconds>(longest),
            .occupants = countIn(occupants),
            .occupant = chosen<lab::Occupant>(occupant),
            .furniture = valuesIn<SquareMetres>(furniture),
            .leastSti = givenIn(leastSti),
            .mostNoiseRating = givenIn(mostNoise),
            .noEcho = noEcho->isChecked()};
}

} // namespace ambilab::ui
