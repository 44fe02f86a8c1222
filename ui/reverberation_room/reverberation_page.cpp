#include "ui/reverberation_room/reverberation_page.hpp"

#include "measurement/reverberation_room/decay_sources.hpp"
#include "measurement/reverberation_room/evaluate.hpp"
#include "measurement/reverberation_room/job.hpp"
#include "measurement/session/session_folder.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/reverberation_room/reverberation_fields.hpp"

namespace ambilab::ui {

ReverberationPage::ReverberationPage()
    : FormPage(tr("Absorption in a reverberation room"),
               tr("Survey the room twice with \"Measure a room\", without and with the sample. Tables of "
                  "reverberation "
                  "times serve too, with the column frequency_hz and a column for each decay."),
               tr("Evaluate")) {
    auto* columns = new QHBoxLayout;
    fields->addLayout(columns);
    const std::array states{formGroup(tr("The empty room"), columns),
                            formGroup(tr("With the sample"), columns)};
    for (std::size_t n = 0; n < states.size(); ++n) {
        sources[n] =
            addField(states[n], tr("Survey or table"),
                     new PathField(PathKind::openFile, tr("Surveys and tables (session.json *.csv *.txt)")));
        sources[n]->setAccessibleName(n == 0 ? tr("T of the empty room") : tr("T with the sample"));
    }
    QFormLayout* sample = formGroup(tr("Sample and room"), fields);
    measures = new ReverberationFields(sample, states[0], states[1]);
    destination = addField(sample, tr("New session"), new PathField(PathKind::newFolder));
    destination->suggest(preferences::suggestSessionFolder("reverberation room"));
}

void ReverberationPage::start() {
    lab::Session session = lab::withLab(lab::reverberationRoomJob().fresh(), preferences::labProfile());
    const std::array paths{sources[0]->required(), sources[1]->required()};
    measures->applyTo(lab::reverberationRoomSettings(session));
    task.start(
        [session, paths, place = destination->required()](Progress& progress) {
            lab::Session filled = session;
            lab::ReverberationRoomSettings& settings = lab::reverberationRoomSettings(filled);
            lab::readDecays(paths[0], settings.empty, progress);
            lab::readDecays(paths[1], settings.withSample, progress);
            lab::validate(filled);
            std::ignore = lab::evaluateReverberationRoom(filled);
            lab::createFilledSession(place, filled, [](lab::SessionFolder&) {});
            return place;
        },
        [this](const lab::Path& folder) { emit sessionAsked(folder); });
}

} // namespace ambilab::ui
