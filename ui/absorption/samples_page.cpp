#include "ui/absorption/samples_page.hpp"

#include "dsp/absorption/observation.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "ui/absorption/sample_fields.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/materials/material_controls.hpp"
#include "ui/wizard/placement_drawing.hpp"

#include <QGridLayout>
#include <QGroupBox>
#include <QLineEdit>
#include <algorithm>

namespace ambilab::ui {

SamplesPage::SamplesPage(SessionModel& shared)
    : StepPage(shared), grid(new QGridLayout), messages(new Banner),
      drawing(new PlacementDrawing(model.pages())) {
    auto* content = new QVBoxLayout;
    content->setContentsMargins({});
    content->addLayout(grid);
    QPushButton* add = button(tr("Add a sample"), this, [this] {
        std::vector<lab::Sample> samples = entered();
        const auto materials = namesOf(lab::LabMaterial{});
        samples.push_back({tr("Sample %1").arg(samples.size() + 1).toStdString(), 1,
                           materials.at(samples.size() % materials.size()).value});
        described = samples.size() - 1;
        showSamples(samples);
        rows.back().name->setFocus();
        rows.back().name->selectAll();
    });
    QHBoxLayout* below =
        row({add, label(tr("Properties that you leave blank are estimated from the measurement, which can "
                           "increase its uncertainty. You can come back here at any time."),
                        "muted")});
    below->setStretch(1, 1);
    content->addLayout(below);
    if (model.session().imported)
        add->hide();
    content->addStretch();
    grid->setColumnStretch(0, 2);
    grid->setColumnStretch(3, 3);

    auto* forms = new QVBoxLayout;
    QFormLayout* sample = formGroup({}, forms);
    box = qobject_cast<QGroupBox*>(sample->parentWidget());
    fields = new SampleFields(sample);
    auto* lower = new QHBoxLayout;
    box->setFixedWidth(420);
    lower->addLayout(forms);
    // Beside the fields, a hint that comes and goes does not move them.
    auto* beside = new QVBoxLayout;
    beside->addWidget(drawing, 1);
    beside->addWidget(messages);
    lower->addLayout(beside, 1);
    connect(fields, &SampleFields::edited, this, [this] {
        rows.at(described).description = fields->description();
        showDescription();
    });

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(scrolling(content), 1);
    layout->addLayout(lower);
    layout->addLayout(row({nullptr, button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary")}));
}

void SamplesPage::enter(const lab::Step& enteredStep) {
    step = enteredStep;
    messages->dismiss();
    showSamples(lab::absorptionSettings(model.session()).samples);
}

std::vector<lab::Sample> SamplesPage::entered() const {
    std::vector<lab::Sample> samples;
    for (const Row& r : rows)
        samples.push_back(
            {r.name->text().trimmed().toStdString(), static_cast<std::size_t>(wholeValue(r.positions)),
             chosen<lab::LabMaterial>(r.material), r.description, requirementIn(r.requirement)});
    return samples;
}

void SamplesPage::showSamples(const std::vector<lab::Sample>& samples) {
    clear(grid);
    rows.clear();
    const bool simulated = model.session().isSimulated() && !model.session().imported;
    grid->addWidget(label(tr("Name"), "muted"), 0, 0);
    grid->addWidget(label(tr("Positions"), "muted"), 0, 1);
    grid->addWidget(label(simulated ? tr("In the virtual lab") : QString(), "muted"), 0, 2);
    grid->addWidget(label(tr("Description"), "muted"), 0, 3);
    grid->addWidget(label(tr("Requirement"), "muted"), 0, 4);
    for (std::size_t s = 0; s < samples.size(); ++s) {
        const std::size_t measured = lab::positionsMeasured(model.session(), s);
        const int line = static_cast<int>(s) + 1;
        const Row& r = rows.emplace_back(Row{
            new QLineEdit(qt(samples[s].name)), numberField(real(std::max<std::size_t>(measured, 1)), 100, 0),
            choiceField<lab::LabMaterial>(), button({}, this, [this, s] { describe(s); }),
            samples[s].description, requirementField()});
        r.requirement->setAccessibleName(tr("Requirement for sample %1").arg(line));
        r.requirement->setCurrentText(qt(samples[s].requirement));
        grid->addWidget(r.requirement, line, 4);
        r.summary->setAccessibleName(tr("Describe sample %1").arg(line));
        r.summary->setCheckable(true);
        r.summary->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        connect(r.name, &QLineEdit::textEdited, this, [this, s] { describe(s); });
        r.positions->setEnabled(!model.session().imported);
        r.name->setAccessibleName(tr("Name of sample %1").arg(line));
        r.positions->setAccessibleName(tr("Positions of sample %1").arg(line));
        r.positions->setValue(real(samples[s].positions));
        r.material->setAccessibleName(tr("Material of sample %1").arg(line));
        r.material->setMinimumContentsLength(24);
        r.material->setEnabled(measured == 0);
        choose(r.material, samples[s].material);
        grid->addWidget(r.name, line, 0);
        grid->addWidget(r.positions, line, 1);
        grid->addWidget(r.material, line, 2);
        grid->addWidget(r.summary, line, 3);
        r.material->setVisible(simulated);
        // Takes refer to their sample by its place in the list, so only the last can go.
        if (s > 0 && s + 1 == samples.size() &&
            std::ranges::none_of(model.session().takes,
                                 [s](const lab::Take& take) { return lab::sampleOf(take.placement) == s; }))
            grid->addWidget(button(tr("Remove"), this,
                                   [this] {
                                       std::vector<lab::Sample> fewer = entered();
                                       fewer.pop_back();
                                       showSamples(fewer);
                                   }),
                            line, 5);
    }
    describe(std::min(described, samples.size() - 1));
}

void SamplesPage::describe(std::size_t sample) {
    described = sample;
    fields->show(rows.at(sample).description);
    showDescription();
}

void SamplesPage::showDescription() {
    for (std::size_t s = 0; s < rows.size(); ++s) {
        rows[s].summary->setText(qt(lab::descriptionText(rows[s].description)));
        rows[s].summary->setToolTip(tr("Describe this sample"));
        rows[s].summary->setChecked(s == described);
    }
    box->setTitle(rows[described].name->text().replace('&', "&&"));
    lab::Session session = model.session();
    lab::absorptionSettings(session).samples = entered();
    const dsp::SurfaceGeometry geometry =
        rows[described].description.under(lab::absorptionSettings(session).geometry);
    drawing->showPlacement(
        session,
        {lab::sampleTake, {}, dsp::directionOf(dsp::Mounting{}.direct(geometry)), lab::ofSample(described)});
    // While a description is half entered it is only a hint. It becomes an error on leaving the page.
    try {
        lab::validate(session);
        messages->dismiss();
    } catch (const InputError& error) {
        messages->say(Tone::info, qt(error.what()));
    }
}

bool SamplesPage::commit() {
    lab::Session session = confirmed(model.session(), step);
    lab::absorptionSettings(session).samples = entered();
    return messages->attempt([&] { model.save(session); });
}

} // namespace ambilab::ui
