#include "ui/loudspeakers/decoder_page.hpp"

#include "measurement/loudspeakers/decode.hpp"
#include "measurement/loudspeakers/loudspeaker_charts.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/loudspeakers/layout_field.hpp"
#include "ui/loudspeakers/shelf_editor.hpp"

#include <QFormLayout>

namespace ambilab::ui {

DecoderPage::DecoderPage()
    : ExplorerPage(tr("Design a decoder")), loudspeakers(new LayoutField), shelf(new ShelfEditor),
      frequency(frequencyField(Hertz{1000})) {
    QFormLayout* form = formGroup(tr("Decoder"), fields);
    form->addRow(tr("Layout"), loudspeakers);
    addField(form, tr("Frequency"), frequency);
    form->addRow(label(tr("The velocity vector predicts where low frequencies are heard, and the energy "
                          "vector where high ones are. Both should point at the source, and a longer vector "
                          "means a sharper image. On a regular layout the energy vector reaches 0.71 at "
                          "first order. The concert-hall shelf trades length for a wider listening area."),
                       "muted"));
    aboveCharts->addWidget(shelf);
    actions->addWidget(button(tr("Export the decoder…"), this, [this] { exportDecoder(); }, "primary"));
    shelf->setDecoder(*loudspeakers->decoder());

    const auto complain = [this](const QString& message) { messages->say(Tone::error, message); };
    connect(loudspeakers, &LayoutField::failed, this, complain);
    connect(shelf, &ShelfEditor::failed, this, complain);
    connect(loudspeakers, &LayoutField::edited, this, [this] {
        shelf->setDecoder(*loudspeakers->decoder());
        refresh();
    });
    connect(shelf, &ShelfEditor::edited, this, &DecoderPage::refresh);
    onEdit({frequency}, this, [this] { refresh(); });
}

ExplorerPage::Work DecoderPage::prepare() {
    return [decoder = loudspeakers->decoder(), drawn = shelf->shelf(), at = Hertz{frequency->value()}] {
        return lab::vectorCharts(*decoder, drawn, at);
    };
}

void DecoderPage::exportDecoder() {
    messages->attempt([this] {
        if (const auto file =
                askForPath(this, PathKind::saveFile, tr("Export the decoder"),
                           tr("AmbDec (*.ambdec);;IEM (*.json);;Layout alone (*.csv)"), "decoder.ambdec")) {
            lab::writeDecoder(*file, *loudspeakers->decoder(), shelf->shelf());
            messages->say(Tone::good, tr("Saved %1.").arg(qtPath(*file)));
        }
    });
}

} // namespace ambilab::ui
