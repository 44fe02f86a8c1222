#include "ui/listening/render_page.hpp"

#include "measurement/loudspeakers/decode.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/forms/source_fields.hpp"
#include "ui/listening/rendering_fields.hpp"
#include "ui/loudspeakers/shelf_editor.hpp"

#include <QFormLayout>
#include <QHBoxLayout>

namespace ambilab::ui {

RenderPage::RenderPage()
    : FormPage(tr("Render a recording"),
               tr("Writes a file for headphones, or with one channel per loudspeaker."), tr("Render")),
      shelf(new ShelfEditor) {
    QHBoxLayout* columns = row({});
    fields->addLayout(columns);
    fields->addWidget(shelf);
    QFormLayout* from = formGroup(tr("Recording"), columns);
    input = addField(from, tr("File"), new PathField(PathKind::openFile, audioFilter()));
    source = new SourceFields(from);
    connect(input, &PathField::edited, this, [this] { source->followMarks(input->path()); });
    QFormLayout* to = formGroup(tr("Result"), columns);
    output = addField(to, tr("Write to"), new PathField(PathKind::saveFile, audioFilter()));
    samples = addField(to, tr("Samples"), choiceField<lab::SampleFormat>());
    rendering = new RenderingFields(to, shelf);
    connect(rendering, &RenderingFields::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
}

void RenderPage::start() {
    const lab::DecodingRequest request{lab::splitJoinedFiles(input->required().string()),
                                       source->source(),
                                       shelf->shelf(),
                                       rendering->compensatesNearField(),
                                       output->required(),
                                       chosen<lab::SampleFormat>(samples)};
    task.start(
        [request, decoder = rendering->decoder(), ears = rendering->headphones()](Progress& progress) {
            const auto report = [&](double done) { progress.report(done); };
            return decoder ? lab::decodeFile(request, *decoder, report)
                           : lab::renderBinaural(
                                 {request.input, request.source, ears, {}, request.output, request.samples},
                                 report);
        },
        [this, file = request.output](const lab::Findings& warnings) {
            showDone(tr("Wrote %1.").arg(qtPath(file)), warnings);
        });
}

} // namespace ambilab::ui
