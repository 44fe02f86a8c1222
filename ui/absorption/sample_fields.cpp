#include "ui/absorption/sample_fields.hpp"

#include "ui/common/controls.hpp"

namespace ambilab::ui {
namespace {

/// The data of a choice that is left to the takes.
constexpr int notKnown = -1;

template <class Choice>
QComboBox* openChoiceField() {
    QComboBox* field = choiceField<Choice>();
    field->insertItem(0, QObject::tr("Not known"), notKnown);
    return field;
}

template <class Choice>
std::optional<Choice> chosenIfKnown(const QComboBox* field) {
    return field->currentData().toInt() == notKnown ? std::nullopt : std::optional(chosen<Choice>(field));
}

template <class Choice>
void chooseIfKnown(QComboBox* field, std::optional<Choice> choice) {
    field->setCurrentIndex(field->findData(choice ? static_cast<int>(*choice) : notKnown));
}

/// Its lowest value stands for none, and shows these words.
QDoubleSpinBox* optionalField(QDoubleSpinBox* field, const QString& none) {
    field->setSpecialValueText(none);
    return field;
}

std::optional<Metres> lengthIn(const QDoubleSpinBox* field, double perMetre = 1) {
    return field->isEnabled() && field->value() > field->minimum()
               ? std::optional(Metres{field->value() / perMetre})
               : std::nullopt;
}

void showLength(QDoubleSpinBox* field, std::optional<Metres> length, double perMetre = 1) {
    setQuietly(field, length ? length->value * perMetre : field->minimum());
}

} // namespace

QComboBox* reactionField() {
    return openChoiceField<dsp::Reaction>();
}

std::optional<dsp::Reaction> chosenReaction(const QComboBox* field) {
    return chosenIfKnown<dsp::Reaction>(field);
}

void chooseReaction(QComboBox* field, std::optional<dsp::Reaction> reaction) {
    chooseIfKnown(field, reaction);
}

SampleFields::SampleFields(QFormLayout* form)
    : QObject(form),
      kind(addField(
          form, tr("Reaction"), reactionField(),
          tr("Wool, foam and anything in front of an open air gap have extended reaction. Carpet, plaster "
             "and honeycomb cores react locally. If you do not know, it is fitted to the takes."))),
      facing(addField(form, tr("Facing"), openChoiceField<lab::SampleFacing>(),
                      tr("Is it perforated, or covered by a foil or a fabric?"))),
      mounting(
          addField(form, tr("Mounting"), choiceField<lab::SampleMounting>(),
                   tr("The edges of a flush or a lying rectangle are modelled. Its sides must be hard."))),
      size(addField(form, tr("Width"), optionalField(numberField(0, 1000, 3, "m", 0.05), tr("Not given")),
                    tr("One side; with oblique incidence, that along the source's offset."))),
      length(addField(form, tr("Length"), optionalField(numberField(0, 1000, 3, "m", 0.05), tr("Square")))),
      thickness(
          addField(form, tr("Thickness"), optionalField(numberField(0, 1000, 1, "mm", 5), tr("Not known")))),
      airGap(addField(form, tr("Air gap"),
                      optionalField(numberField(-10, 2000, 1, "mm", 10), tr("Not known")),
                      tr("Is there air behind it? Enter its depth, or 0 if there is none."))),
      sourceHeight(addField(form, tr("Source height"),
                            optionalField(numberField(0, 20, 3, "m", 0.05), tr("As under Geometry")))),
      microphoneHeight(addField(form, tr("Microphone height"),
                                optionalField(numberField(0, 20000, 1, "mm", 5), tr("As under Geometry")))),
      secondHeight(addField(
          form, tr("Second source height"), optionalField(numberField(0, 20, 3, "m", 0.05), tr("None")),
          tr("One more take, at half or twice the height, shows whether the sample reacts locally."))) {
    onEdit({kind, facing, mounting, size, length, thickness, airGap, sourceHeight, microphoneHeight,
            secondHeight},
           this, [this] {
               enableSides();
               emit edited();
           });
    show({});
}

lab::SampleDescription SampleFields::description() const {
    return {chosenReaction(kind),
            chosen<lab::SampleMounting>(mounting),
            lengthIn(size),
            lengthIn(length),
            lengthIn(thickness, 1000),
            lengthIn(airGap, 1000),
            lengthIn(sourceHeight),
            lengthIn(microphoneHeight, 1000),
            lengthIn(secondHeight),
            chosenIfKnown<lab::SampleFacing>(facing)};
}

void SampleFields::show(const lab::SampleDescription& description) {
    chooseReaction(kind, description.reaction);
    chooseIfKnown(facing, description.facing);
    choose(mounting, description.mounting);
    showLength(size, description.size);
    showLength(length, description.length);
    showLength(thickness, description.thickness, 1000);
    showLength(airGap, description.airGap, 1000);
    showLength(sourceHeight, description.sourceHeight);
    showLength(microphoneHeight, description.microphoneHeight, 1000);
    showLength(secondHeight, description.secondSourceHeight);
    enableSides();
}

void SampleFields::enableSides() {
    for (QDoubleSpinBox* side : {size, length})
        side->setEnabled(chosen<lab::SampleMounting>(mounting) != lab::SampleMounting::infinite);
}

} // namespace ambilab::ui
