#include "ui/loudspeakers/shelf_editor.hpp"

#include "measurement/files/text_file.hpp"
#include "measurement/loudspeakers/layout_file.hpp"
#include "measurement/loudspeakers/settings.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/loudspeakers/band_equaliser.hpp"

#include <QVBoxLayout>
#include <algorithm>

namespace ambilab::ui {

ShelfEditor::ShelfEditor()
    : preset(choiceField<dsp::ShelfPreset>()),
      ratios(new BandEqualiser(tr("Gain of first order over W (Γ)"), {0, dsp::Shelf::largestRatio, 0.05})),
      levels(new BandEqualiser(tr("Overall response"), {-12, 12, 0.5, "dB"})) {
    preset->setPlaceholderText(tr("Your own"));
    preset->setMinimumWidth(270);
    auto* files = new QWidget;
    files->setLayout(row({button(tr("Load a shelf…"), this, [this] { useFile(false); }),
                          button(tr("Save the shelf…"), this, [this] { useFile(true); }), nullptr}));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(optionsBar({{tr("Shelf"), preset}}, files));
    column->addLayout(row({ratios, levels}));
    showShelf(dsp::Shelf());

    onEdit({preset}, this, [this] {
        showPreset();
        emit edited();
    });
    for (const BandEqualiser* equaliser : {ratios, levels})
        connect(equaliser, &BandEqualiser::edited, this, [this] {
            preset->setCurrentIndex(-1);
            emit edited();
        });
}

dsp::Shelf ShelfEditor::shelf() const {
    dsp::Shelf drawn;
    drawn.ratios = ratios->values();
    std::ranges::transform(levels->values(), drawn.levels.begin(),
                           [](double level) { return Decibels{level}; });
    return drawn;
}

void ShelfEditor::setDecoder(const dsp::Decoder& decoder) {
    loudspeakers = decoder.layout();
    ratios->setEnabled(!decoder.given());
    ratios->setToolTip(decoder.given() ? tr("This decoder's file gives its own ratio.") : levels->toolTip());
    showPreset();
}

void ShelfEditor::showShelf(const dsp::Shelf& shown) {
    BandEqualiser::Values decibels;
    std::ranges::transform(shown.levels, decibels.begin(), &Decibels::value);
    ratios->setValues(shown.ratios);
    levels->setValues(decibels);
}

void ShelfEditor::showPreset() {
    if (preset->currentIndex() >= 0)
        showShelf(dsp::shelfOf(chosen<dsp::ShelfPreset>(preset), loudspeakers));
}

void ShelfEditor::useFile(bool saving) {
    const auto file = askForPath(this, saving ? PathKind::saveFile : PathKind::openFile, tr("Shelf file"),
                                 tr("Text (*.txt);;All files (*)"), saving ? "shelf.txt" : "");
    if (!file)
        return;
    try {
        if (saving)
            return lab::writeText(*file, lab::shelfAsText(shelf(), loudspeakers));
        showShelf(lab::readShelf(*file, loudspeakers));
        preset->setCurrentIndex(-1);
        emit edited();
    } catch (const InputError& error) {
        emit failed(qt(error.what()));
    }
}

} // namespace ambilab::ui
