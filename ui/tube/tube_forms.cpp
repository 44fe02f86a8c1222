#include "ui/tube/tube_forms.hpp"

#include "measurement/absorption/report_text.hpp"
#include "measurement/tube/take_kinds.hpp"
#include "ui/absorption/sample_fields.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/preferences.hpp"
#include "ui/materials/material_controls.hpp"
#include "ui/tube/tube_fields.hpp"
#include "ui/wizard/placement_drawing.hpp"
#include "ui/wizard/rig_fields.hpp"

#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace ambilab::ui {
namespace {

/// One more than the highest value that any take has for this member of its place; 0 if none counts.
std::size_t usedByTakes(const lab::Session& session, std::size_t lab::InTube::* member,
                        std::optional<std::size_t> ofSample = {}) {
    std::size_t used = 0;
    for (const lab::Take& take : session.takes)
        if (const lab::InTube place = lab::inTubeOf(take.placement);
            ofSample.value_or(place.sample) == place.sample)
            used = std::max(used, place.*member + 1);
    return used;
}

} // namespace

TubeSetUp::TubeSetUp(SessionModel& shared)
    : SetUpPage(shared), microphones(comboBox()), stimulus(comboBox()) {
    rig->hideVirtualRooms();
    QFormLayout* form = formGroup(tr("Measurement"), rightColumn);
    microphones->addItems({tr("Two, calibrated by exchanging them"), tr("One, moved between the ports")});
    stimulus->addItems({tr("Sweeps"), tr("Pink noise")});
    addField(form, tr("Microphones"), microphones);
    addField(form, tr("Stimulus"), stimulus);
    form->addRow(
        label(tr("One microphone needs a loopback cable. Enter the temperature in the tube: the result "
                 "depends on the speed of sound."),
              "muted"));
    onEdit({microphones}, this, [this] {
        replaceMicrophone(lab::tubeMicrophones(microphones->currentIndex() == 1));
        onRigEdited();
    });
}

void TubeSetUp::showOwnFields(const lab::Session& session) {
    microphones->setCurrentIndex(lab::movesOneMicrophone(session) ? 1 : 0);
    microphones->setEnabled(session.takes.empty());
    stimulus->setCurrentIndex(lab::tubeSettings(session).useNoise ? 1 : 0);
    stimulus->setEnabled(!session.imported);
    replaceMicrophone(session.microphone);
}

void TubeSetUp::applyOwnFields(lab::Session& session) const {
    if (!session.imported)
        session = lab::withTubeMicrophones(session, microphones->currentIndex() == 1);
    lab::tubeSettings(session).useNoise = stimulus->currentIndex() == 1;
}

TubesPage::TubesPage(SessionModel& shared)
    : StepPage(shared), boxes(row({})), drawing(new PlacementDrawing(model.pages())), messages(new Banner),
      add(button(tr("Add a tube or a spacing"), this,
                 [this] {
                     std::vector<lab::Tube> tubes = lab::tubeSettings(entered()).tubes;
                     // Four times the spacing reaches two octaves lower, and still overlaps by one.
                     tubes.push_back({tubes.back().geometry});
                     tubes.back().geometry.spacing = std::min(tubes.back().geometry.spacing * 4, Metres{1});
                     showTubes(tubes);
                 })),
      remove(button(tr("Remove the last"), this, [this] {
          std::vector<lab::Tube> tubes = lab::tubeSettings(entered()).tubes;
          tubes.pop_back();
          showTubes(tubes);
      })) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(boxes);
    layout->addWidget(messages);
    layout->addWidget(drawing, 1);
    layout->addLayout(
        row({add, remove, nullptr, button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary")}));
}

void TubesPage::enter(const lab::Step& enteredStep) {
    step = enteredStep;
    showTubes(lab::tubeSettings(model.session()).tubes);
}

lab::Session TubesPage::entered() const {
    lab::Session session = model.session();
    std::vector<lab::Tube>& tubes = lab::tubeSettings(session).tubes;
    tubes.resize(fields.size());
    for (std::size_t n = 0; n < tubes.size(); ++n)
        tubes[n].geometry = fields[n]->geometry();
    return session;
}

void TubesPage::showTubes(const std::vector<lab::Tube>& tubes) {
    clear(boxes);
    fields.clear();
    for (const lab::Tube& tube : tubes) {
        const std::size_t index = fields.size();
        const int place = static_cast<int>(index) + 1;
        fields.push_back(new TubeFields(formGroup(tr("Tube %1").arg(place), boxes), place));
        fields.back()->show(tube.geometry, model.session().temperature());
        connect(fields.back(), &TubeFields::edited, this, [this, index] { showBands(index); });
    }
    add->setEnabled(tubes.size() < lab::mostTubes && !model.session().imported);
    remove->setEnabled(tubes.size() >
                       std::max<std::size_t>(usedByTakes(model.session(), &lab::InTube::tube), 1));
    showBands(tubes.size() - 1);
}

void TubesPage::showBands(std::size_t drawn) {
    const lab::Session session = entered();
    drawing->showPlacement(session,
                           {.kind = lab::specimenTake, .own = lab::OwnDetails::of(lab::InTube{drawn})});
    messages->attempt([&] {
        lab::validate(session);
        std::vector<lab::AbsorptionBand> thirds;
        const auto given =
            lab::bandsWithin(lab::tubeSettings(session).tubes, speedOfSound(session.temperature()));
        for (const dsp::OctaveBand& third : dsp::octaveBands({Hertz{50}, Hertz{16000}}, 3)) {
            thirds.push_back({third.centre});
            if (std::ranges::count(given, third.centre, &dsp::OctaveBand::centre) == 0)
                thirds.back().flags = {lab::Flag::probe};
        }
        messages->say(Tone::info,
                      tr("Third octaves that will be given: %1. A wider spacing reaches lower, and a "
                         "narrower tube higher.")
                          .arg(qt(lab::trustedText(thirds))));
    });
}

bool TubesPage::commit() {
    return messages->attempt([this] {
        model.save(confirmed(entered(), step));
        if (!model.session().imported)
            preferences::rememberSetUp(model.session());
    });
}

SpecimensPage::SpecimensPage(SessionModel& shared)
    : StepPage(shared), grid(new QGridLayout), messages(new Banner) {
    QPushButton* add = button(tr("Add a sample"), this, [this] {
        std::vector<lab::TubeSample> samples = entered();
        const auto materials = namesOf(lab::LabMaterial{});
        samples.push_back({tr("Sample %1").arg(samples.size() + 1).toStdString(), 1,
                           materials.at(samples.size() % materials.size()).value});
        showSamples(samples);
        rows.back().name->setFocus();
        rows.back().name->selectAll();
    });
    add->setEnabled(!model.session().imported);
    grid->setColumnStretch(0, 1);
    auto* content = new QVBoxLayout;
    content->setContentsMargins({});
    content->addLayout(grid);
    content->addLayout(row({add, nullptr}));
    content->addWidget(label(tr("Three specimens or more show how much the cutting and the fit matter. The "
                                "sample's reaction affects only the estimates for a diffuse field."),
                             "muted"));
    content->addStretch();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(scrolling(content), 1);
    layout->addWidget(messages);
    layout->addLayout(row({nullptr, button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary")}));
}

void SpecimensPage::enter(const lab::Step& enteredStep) {
    step = enteredStep;
    messages->dismiss();
    showSamples(lab::tubeSettings(model.session()).samples);
}

std::vector<lab::TubeSample> SpecimensPage::entered() const {
    std::vector<lab::TubeSample> samples;
    for (const Row& r : rows)
        samples.push_back({r.name->text().trimmed().toStdString(), countIn(r.specimens),
                           chosen<lab::LabMaterial>(r.material), chosenReaction(r.reaction),
                           requirementIn(r.requirement)});
    return samples;
}

void SpecimensPage::showSamples(const std::vector<lab::TubeSample>& samples) {
    clear(grid);
    rows.clear();
    const lab::Session& session = model.session();
    const bool isVirtual = session.isSimulated() && !session.imported;
    const QStringList heads{tr("Name"), tr("Specimens"), tr("Reaction"), tr("Requirement"),
                            tr("Virtual material")};
    for (int column = 0; column < heads.size() - (isVirtual ? 0 : 1); ++column)
        grid->addWidget(label(heads[column], "muted"), 0, column);
    for (const lab::TubeSample& sample : samples) {
        const std::size_t measured = usedByTakes(session, &lab::InTube::specimen, rows.size());
        const Row& r = rows.emplace_back(
            Row{new QLineEdit(qt(sample.name)),
                numberField(real(std::max<std::size_t>(measured, 1)), real(lab::mostSpecimens), 0),
                reactionField(), requirementField(), choiceField<lab::LabMaterial>()});
        r.specimens->setValue(real(sample.specimens));
        r.specimens->setEnabled(!session.imported);
        chooseReaction(r.reaction, sample.reaction);
        r.reaction->setMinimumContentsLength(14);
        r.requirement->setCurrentText(qt(sample.requirement));
        choose(r.material, sample.material);
        r.material->setMinimumContentsLength(24);
        const int line = static_cast<int>(rows.size());
        int column = 0;
        for (QWidget* field :
             std::initializer_list<QWidget*>{r.name, r.specimens, r.reaction, r.requirement, r.material}) {
            field->setAccessibleName(tr("%1 of sample %2").arg(heads[column]).arg(line));
            grid->addWidget(field, line, column++);
        }
        r.material->setVisible(isVirtual);
        // Takes refer to their sample by its place in the list, so only the last can go.
        if (rows.size() == samples.size() &&
            rows.size() > std::max<std::size_t>(usedByTakes(session, &lab::InTube::sample), 1))
            grid->addWidget(button(tr("Remove"), this,
                                   [this] {
                                       std::vector<lab::TubeSample> fewer = entered();
                                       fewer.pop_back();
                                       showSamples(fewer);
                                   }),
                            line, column);
    }
}

bool SpecimensPage::commit() {
    lab::Session session = confirmed(model.session(), step);
    lab::tubeSettings(session).samples = entered();
    return messages->attempt([&] { model.save(session); });
}

} // namespace ambilab::ui
