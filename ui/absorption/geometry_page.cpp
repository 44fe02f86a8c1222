#include "ui/absorption/geometry_page.hpp"

#include "measurement/absorption/bands.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "ui/absorption/geometry_fields.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/wizard/placement_drawing.hpp"

#include <algorithm>

namespace ambilab::ui {
namespace {

constexpr std::array sides{dsp::front, dsp::back, dsp::left, dsp::right, dsp::above, dsp::below};

} // namespace

GeometryPage::GeometryPage(SessionModel& shared)
    : StepPage(shared), facing(comboBox()), drawing(new PlacementDrawing(model.pages())), advice(new Banner) {
    auto* forms = new QVBoxLayout;
    QFormLayout* site = formGroup(tr("Room"), forms);
    rigForm = formGroup(tr("Rig"), forms);
    fields = new GeometryFields(rigForm, site);
    facing->addItems(
        {tr("Its front"), tr("Its back"), tr("Its left"), tr("Its right"), tr("Its tip"), tr("Its handle")});
    addField(rigForm, tr("Side facing the sample"), facing,
             tr("The side of the microphone that faces the sample."));
    body = addField(rigForm, tr("Microphone body"), numberField(0, 300, 0, "mm"),
                    tr("The diameter of its head or its handle, whichever is thicker."));
    body->setSpecialValueText(tr("Not given"));
    virtualRig = addField(rigForm, tr("Virtual rig"), choiceField<lab::LabRig>());
    QFormLayout* tolerances = formGroup(tr("Tolerances of the heights (95 %)"), forms);
    microphoneTolerance = addField(tolerances, tr("Microphone tolerance"), numberField(0, 50, 1, "mm", 0.5));
    sourceTolerance = addField(tolerances, tr("Source tolerance"), numberField(0, 200, 1, "mm"));
    forms->addStretch();

    QWidget* left = scrolling(forms);
    left->setFixedWidth(400);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(row({left, drawing}), 1);
    layout->addWidget(advice);
    layout->addLayout(row({nullptr, button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary")}));
    connect(fields, &GeometryFields::edited, this, &GeometryPage::showAdvice);
    onEdit({body}, this, [this] { showAdvice(); });
}

void GeometryPage::enter(const lab::Step& enteredStep) {
    step = enteredStep;
    const lab::AbsorptionSettings& settings = lab::absorptionSettings(model.session());
    fields->setGeometry(settings.geometry);
    facing->setCurrentIndex(
        static_cast<int>(std::ranges::find(sides, settings.surfaceDirection) - sides.begin()));
    setQuietly(body, settings.bodyDiameter.value_or(Metres{}).value * 1000);
    choose(virtualRig, settings.virtualRig);
    virtualRig->setEnabled(model.session().takes.empty());
    rigForm->setRowVisible(virtualRig, model.session().isSimulated() && !model.session().imported);
    microphoneTolerance->setValue(settings.microphoneTolerance.value * 1000);
    sourceTolerance->setValue(settings.sourceTolerance.value * 1000);
    showAdvice();
}

lab::Session GeometryPage::entered() const {
    lab::Session session = model.session();
    lab::AbsorptionSettings& settings = lab::absorptionSettings(session);
    settings.geometry = fields->geometry();
    settings.bodyDiameter = body->value() > 0 ? std::optional(millimetres(body->value())) : std::nullopt;
    settings.virtualRig = chosen<lab::LabRig>(virtualRig);
    if (facing->currentIndex() >= 0)
        settings.surfaceDirection = sides.at(static_cast<std::size_t>(facing->currentIndex()));
    settings.microphoneTolerance = millimetres(microphoneTolerance->value());
    settings.sourceTolerance = millimetres(sourceTolerance->value());
    return session;
}

void GeometryPage::showAdvice() {
    const lab::Session session = entered();
    const dsp::SurfaceGeometry& geometry = lab::absorptionSettings(session).geometry;
    rigForm->setRowVisible(facing, session.imported && geometry.isOblique());
    if (!advice->attempt([&] { lab::validate(session); }))
        return;
    lab::Session plain = session;
    lab::absorptionSettings(plain).samples.front().description = {};
    drawing->showPlacement(plain, {lab::sampleTake, {}, dsp::directionOf(dsp::Mounting{}.direct(geometry))});

    const MetresPerSecond speed = speedOfSound(session.temperature());
    // As the results name it: the lowest third octave whose centre is above the limit.
    const auto reach = [&](const dsp::SurfaceGeometry& of) {
        const std::vector<dsp::OctaveBand> thirds = dsp::octaveBands(lab::absorptionRange, 3);
        const auto lowest = std::ranges::lower_bound(
            thirds.begin(), thirds.end() - 1, dsp::lowestFrequency(of, speed), {}, &dsp::OctaveBand::centre);
        return number(dsp::nominal(lowest->centre).value, 0);
    };
    const QString range =
        geometry.nearestSurface
            ? tr("This room allows results from %1 Hz up.").arg(reach(geometry))
            : tr("Enter the nearest other surface to learn the lowest frequency that can be trusted.");
    if (!session.takes.empty()) {
        advice->say(Tone::info,
                    range + " " +
                        tr("These figures apply to all takes of this session, also those made already."));
        return;
    }
    advice->say(Tone::info, range);
    const dsp::SurfaceGeometry suggested =
        dsp::suggestGeometry(geometry, lab::probeRadius(lab::absorptionSettings(session), session.microphone),
                             speed, millimetres(body->value()));
    const bool movesSource = std::abs((suggested.sourceHeight - geometry.sourceHeight).value) >= 0.01;
    const bool raisesBody =
        body->value() > 0 && suggested.microphoneHeight > geometry.microphoneHeight + millimetres(1);
    // One microphone keeps the heights of its standard.
    if (lab::absorptionSettings(session).probe == lab::Probe::p || !(movesSource || raisesBody))
        return;
    advice->say(
        Tone::info,
        range + " " +
            (raisesBody ? tr("With a higher microphone, the hard plate corrects its scattering better.")
             : suggested.sourceHeight > geometry.sourceHeight
                 ? tr("With a higher source, errors in the heights matter less.")
             : reach(suggested) == reach(geometry)
                 ? tr("A lower source position allows a longer time window.")
                 : tr("A lower source position extends the range down to %1 Hz.").arg(reach(suggested))));
    advice->addAction(tr("Use %1 m and %2 mm")
                          .arg(suggested.sourceHeight.value)
                          .arg(suggested.microphoneHeight.value * 1000),
                      [this, suggested] {
                          fields->setGeometry(suggested);
                          showAdvice();
                      });
}

bool GeometryPage::commit() {
    return advice->attempt([this] { model.save(confirmed(entered(), step)); });
}

} // namespace ambilab::ui
