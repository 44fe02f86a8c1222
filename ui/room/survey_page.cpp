#include "ui/room/survey_page.hpp"

#include "measurement/core/text.hpp"
#include "measurement/room/grades.hpp"
#include "measurement/room/procedure.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/room/spots_editor.hpp"
#include "ui/room/target_fields.hpp"

#include <QHBoxLayout>
#include <QLineEdit>
#include <QVBoxLayout>
#include <optional>
#include <vector>

namespace ambilab::ui {

SurveyPage::SurveyPage(SessionModel& shared)
    : StepPage(shared), messages(new Banner), spots(new SpotsEditor(model, *messages)) {
    auto* fields = new QVBoxLayout;
    addRoomFields(fields);
    target = new TargetFields(fields);
    addLevelFields(fields);
    fields->addStretch();
    auto* columns = new QHBoxLayout;
    columns->addWidget(spots, 5);
    columns->addWidget(scrolling(fields), 4);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(columns, 1);
    layout->addWidget(messages);
    layout->addLayout(row({nullptr, button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary")}));
    connect(spots, &SpotsEditor::edited, this, &SurveyPage::showHint);
    onEdit({grade}, this, [this] { showHint(); });
}

void SurveyPage::addRoomFields(QBoxLayout* column) {
    QFormLayout* form = formGroup(tr("Room"), column);
    volume = addField(form, tr("Volume"), fieldOrNone(tr("Not stated"), 1e7, 0, "m³", 10),
                      tr("Targets and treatment plans need it."));
    occupancy = addField(form, tr("Occupancy"), choiceField<lab::Occupancy>());
    grade = addField(form, tr("Accuracy class"), choiceField<lab::AccuracyClass>());
    form->addRow(hint = label({}, "muted"));
}

void SurveyPage::addLevelFields(QBoxLayout* column) {
    QFormLayout* form = formGroup(tr("Levels"), column);
    speech = addField(
        form, tr("Speech (dB)"), new QLineEdit,
        tr("For the STI, at the listener: one A-weighted level, or the seven octaves from 125 Hz to 8 kHz."));
    speech->setPlaceholderText(tr("60 dB(A), if the noise is known"));
    noise = addField(form, tr("Noise (dB)"), new QLineEdit,
                     tr("The seven octaves from 125 Hz to 8 kHz, separated by blanks."));
    noise->setPlaceholderText(tr("The measured background, or none"));
    calibrator = addField(
        form, tr("Calibrator's level"),
        fieldOrNone(tr("None: background not measured"), 140, 1, "dB", lab::usualCalibratorLevel.value),
        tr("With a calibrator, the background noise is measured too. That needs an omni that fits into it."));
    freeField = addField(
        form, tr("Free-field distance"), fieldOrNone(tr("None: G not measured"), 50, 2, "m", 1),
        tr("For the strength G, the loudspeaker is also measured in an anechoic room, from 3 m or more."));
}

void SurveyPage::showHint() {
    lab::RoomSettings settings;
    spots->applyTo(settings);
    std::vector<lab::RoomPosition> positions = settings.allPositions();
    if (model.session().imported)
        std::erase_if(positions, [this](lab::RoomPosition each) {
            return model.session().takeFor(lab::roomStepId(each.number(), 0)) == nullptr;
        });
    hint->setText(qt(lab::classHint(positions, chosen<lab::AccuracyClass>(grade))));
}

void SurveyPage::enter(const lab::Step& entered) {
    step = entered;
    const lab::Session& session = model.session();
    const lab::RoomSettings& settings = lab::roomSettings(session);
    messages->dismiss();
    volume->setValue(settings.volume.value_or(0));
    choose(occupancy, settings.occupancy);
    choose(grade, settings.grade);
    showValues(speech, settings.speechLevels);
    showValues(noise, settings.noiseLevels);
    calibrator->setValue(settings.calibratorLevel.value_or(Decibels{}).value);
    calibrator->setEnabled(session.imported ? session.takeFor(lab::roomCalibratorStepId) != nullptr
                                            : settings.usesOmni());
    freeField->setValue(settings.referenceDistance.value_or(Metres{}).value);
    freeField->setEnabled(session.imported ? session.takeFor(lab::strengthStepId) != nullptr
                                           : settings.isDeconvolved());
    target->show(settings.target);
    spots->showSession();
}

bool SurveyPage::commit() {
    return messages->attempt([this] {
        lab::Session session = confirmed(model.session(), step);
        lab::RoomSettings& settings = lab::roomSettings(session);
        spots->applyTo(settings);
        settings.volume = givenIn(volume);
        settings.occupancy = chosen<lab::Occupancy>(occupancy);
        settings.grade = chosen<lab::AccuracyClass>(grade);
        settings.speechLevels = valuesIn<Decibels>(speech);
        settings.noiseLevels = valuesIn<Decibels>(noise);
        settings.calibratorLevel = valueOrNone<Decibels>(calibrator);
        settings.referenceDistance = valueOrNone<Metres>(freeField);
        settings.target = target->target();
        model.save(session);
    });
}

} // namespace ambilab::ui
