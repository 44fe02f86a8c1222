#include "ui/listening/rendering_fields.hpp"

#include "measurement/files/sofa_file.hpp"
#include "measurement/loudspeakers/decode.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/loudspeakers/layout_field.hpp"
#include "ui/loudspeakers/shelf_editor.hpp"

#include <QCheckBox>
#include <QFormLayout>
#include <utility>

namespace ambilab::ui {

RenderingFields::RenderingFields(QFormLayout* form, ShelfEditor* editor)
    : QObject(form), layout(form), shelf(editor) {
    method = addField(form, tr("Rendering"), choiceField<lab::EarMethod>());
    method->addItem(tr("Loudspeakers"), -1);
    virtualLayout = addField(form, tr("Virtual layout"), choiceField<lab::VirtualLayout>());
    head = addField(form, tr("HRTF"),
                    new PathField(PathKind::openFile, "SOFA (*.sofa)", tr("KEMAR, or a SOFA file")));
    form->addRow(credit = label(qt(translated(lab::defaultHeadCredit)), "muted"));
    azimuth = addField(form, tr("Azimuth"), numberField(-180, 180, 0, "°", 5));
    azimuth->setWrapping(true);
    elevation = addField(form, tr("Elevation"), numberField(-90, 90, 0, "°", 5));
    const lab::HeadphoneSettings usual;
    patternCoefficient =
        addField(form, tr("Pattern coefficient"), numberField(0, 1, 2, {}, 0.05, usual.patternCoefficient),
                 tr("0 is a figure of eight, 0.5 a cardioid, 1 an omni."));
    spread = addField(form, tr("Spread"), numberField(0, 180, 0, "°", 5, usual.spread.value));
    response = addField(form, tr("Headphones"), new PathField(PathKind::openFile, {}, tr("Not equalised")),
                        tr("A text file with their response, in hertz and decibels."));
    form->addRow(tr("Layout"), loudspeakers = new LayoutField);
    form->addRow(nearField = new QCheckBox(tr("Compensate the near field")));

    const auto changed = [this] {
        showChoice();
        emit edited();
    };
    onEdit({method, virtualLayout, azimuth, elevation, patternCoefficient, spread, nearField}, this, changed);
    connect(head, &PathField::edited, this, changed);
    connect(response, &PathField::edited, this, changed);
    connect(loudspeakers, &LayoutField::edited, this, changed);
    connect(shelf, &ShelfEditor::edited, this, &RenderingFields::edited);
    connect(loudspeakers, &LayoutField::failed, this, &RenderingFields::failed);
    connect(shelf, &ShelfEditor::failed, this, &RenderingFields::failed);
    showChoice();
}

void RenderingFields::showChoice() {
    const std::shared_ptr<const dsp::Decoder> speakers = decoder();
    const auto ears = chosen<lab::EarMethod>(method);
    const bool steered = ears == lab::EarMethod::microphone || ears == lab::EarMethod::stereo;
    layout->setRowVisible(virtualLayout, ears == lab::EarMethod::speakers);
    layout->setRowVisible(head, !speakers && !steered);
    layout->setRowVisible(credit, !speakers && !steered && !head->path());
    for (QWidget* field : {azimuth, elevation, patternCoefficient})
        layout->setRowVisible(field, steered);
    layout->setRowVisible(spread, ears == lab::EarMethod::stereo);
    layout->setRowVisible(response, !speakers);
    layout->setRowVisible(loudspeakers, speakers != nullptr);
    layout->setRowVisible(nearField, speakers != nullptr);
    shelf->setHidden(!speakers);
    if (speakers)
        shelf->setDecoder(*speakers);
    // A file's setting is followed when it is chosen, and can then be changed.
    if (const bool asked = speakers && lab::asksForNearField(*speakers);
        std::exchange(nearFieldAsked, asked) != asked)
        nearField->setChecked(asked);
}

lab::HeadphoneSettings RenderingFields::headphones() const {
    return {chosen<lab::EarMethod>(method),
            head->path(),
            chosen<lab::VirtualLayout>(virtualLayout),
            response->path(),
            {Degrees{azimuth->value()}, Degrees{elevation->value()}},
            patternCoefficient->value(),
            Degrees{spread->value()}};
}

std::shared_ptr<const dsp::Decoder> RenderingFields::decoder() const {
    return method->currentData().toInt() < 0 ? loudspeakers->decoder() : nullptr;
}

bool RenderingFields::compensatesNearField() const {
    return nearField->isChecked();
}

} // namespace ambilab::ui
