#include "ui/calibration/designer_page.hpp"

#include "measurement/calibration/import/take_list.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/files/audio_file.hpp"
#include "ui/calibration/array_view_fields.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/theme.hpp"
#include "ui/forms/array_picture.hpp"
#include "ui/forms/microphone_fields.hpp"
#include "ui/forms/sweep_fields.hpp"

#include <QFormLayout>

namespace ambilab::ui {

DesignerPage::DesignerPage()
    : ExplorerPage(tr("Design an array")), limits(label({}, "muted")), view(new ArrayViewFields(true)),
      picture(new ArrayPicture), keep(button(tr("Keep for comparison"), this, [this] { toggleKept(); })) {
    picture->setFixedHeight(150);
    fields->addWidget(picture);
    QFormLayout* array = formGroup(tr("Array"), fields);
    microphone = new MicrophoneFields(array);
    count = addField(array, tr("Capsules"), numberField(2, dsp::mostCapsules, 0, {}, 1, 4),
                     tr("They are spread evenly over the sphere, or around a ring."));
    mismatch = addField(array, tr("Gain mismatch ±"), numberField(0, 20, 1, "dB", 0.5));
    QFormLayout* filters = formGroup(tr("Filters"), fields);
    method = addField(filters, tr("Method"), choiceField<lab::Method>());
    while (!lab::isFromTheory(static_cast<lab::Method>(method->itemData(0).toInt())))
        method->removeItem(0);
    choose(method, lab::Method::lms);
    order = addField(filters, tr("Order"), numberField(1, dsp::highestOrder, 0));
    largestBoost = addField(filters, tr("Largest boost"),
                            numberField(6, 60, 0, "dB", 1, lab::DesignSettings{}.largestBoost.value));
    purpose = addField(filters, tr("Purpose"), choiceField<lab::Purpose>());
    choose(purpose, lab::Purpose::recording);
    rate = addField(filters, tr("Sample rate"), rateField());
    aboveCharts->addWidget(view);
    aboveCharts->addWidget(limits);
    keep->setToolTip(tr("Its curves stay, dashed, while you change the design."));
    actions->addWidget(keep);
    actions->addWidget(button(tr("Save simulated responses…"), this, [this] { saveResponses(); }));
    actions->addWidget(button(tr("Save the filter set…"), this, [this] { saveFilters(); }, "primary"));

    onEdit({mismatch, method, order, largestBoost, purpose, rate}, this, [this] { refresh(); });
    onEdit({count}, this, [this] { changeCount(); });
    connect(microphone, &MicrophoneFields::edited, this, &DesignerPage::refresh);
    connect(microphone, &MicrophoneFields::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
    connect(view, &ArrayViewFields::edited, this, &DesignerPage::refresh);
}

lab::ArrayDesign DesignerPage::design() const {
    return {microphone->microphone(), Decibels{mismatch->value()},
            lab::forPurpose({.method = chosen<lab::Method>(method),
                             .order = wholeValue(order),
                             .largestBoost = Decibels{largestBoost->value()}},
                            chosen<lab::Purpose>(purpose), chosenRate(rate)),
            roomTemperature, chosenRate(rate)};
}

void DesignerPage::changeCount() {
    const dsp::Microphone& now = microphone->microphone();
    dsp::Microphone made = (now.isPlanar() ? dsp::ringArray : dsp::sphereArray)(
        countIn(count), now.radius(), now.capsules.front().patternCoefficient);
    made.baffle = now.baffle;
    microphone->setMicrophone(made);
    refresh();
}

ExplorerPage::Work DesignerPage::prepare() {
    const lab::ArrayDesign now = design();
    const MetresPerSecond speed = speedOfSound(now.temperature);
    setQuietly(count, real(now.microphone.size()));
    view->setOrder(now.settings.order);
    picture->showArray(now.microphone);
    const std::vector<std::string> silent = dsp::silentHarmonics(now.microphone, now.settings.order);
    limits->setText(
        tr("Aliasing frequency Nc/(2πr): %1 Hz. Gerzon's limit c/(πr): %2 Hz.")
            .arg(number(dsp::aliasingFrequency(now.microphone, now.settings.order, speed).value, 0),
                 number(dsp::limitingFrequency(now.microphone, speed).value, 0)) +
        (silent.empty()
             ? QString()
             : tr(" The array cannot resolve these, so they are silent: %1.").arg(qt(lab::listed(silent)))));
    if (kept)
        limits->setText(limits->text() + tr(" Dashed: %1 capsules at %2 mm, order %3, %4.")
                                             .arg(QString::number(kept->microphone.size()),
                                                  number(kept->microphone.radius().value * 1000, 1),
                                                  QString::number(kept->settings.order),
                                                  qt(lab::titleOf(kept->settings.method))));
    return [now, earlier = kept, shown = view->view()] {
        return earlier ? lab::comparedDesignCharts(now, *earlier, shown) : lab::designCharts(now, shown);
    };
}

void DesignerPage::toggleKept() {
    kept = kept ? std::nullopt : std::optional(design());
    keep->setText(kept ? tr("Remove the comparison") : tr("Keep for comparison"));
    refresh();
}

void DesignerPage::saveFilters() {
    messages->attempt([this] {
        const lab::ArrayDesign now = design();
        const lab::FilterSet set = lab::designFromTheory(now.microphone, now.settings, chosenRate(rate));
        if (const auto place = askForPath(this, PathKind::newFolder, tr("Save the filter set as a folder"),
                                          {}, qt(lab::safeFileName(now.microphone.name)) + tr(" filters"))) {
            lab::writeFilterSet(*place, set);
            messages->say(Tone::good, tr("Saved %1. These filters come from theory, and do not correct a "
                                         "real microphone's deviations.")
                                          .arg(qtPath(*place)));
        }
    });
}

void DesignerPage::saveResponses() {
    messages->attempt([this] {
        const auto list =
            askForPath(this, PathKind::openFile,
                       tr("A list of directions, with the columns azimuth and elevation"), "CSV (*.csv)");
        const std::vector<dsp::Direction> directions =
            list ? lab::readDirectionList(*list) : std::vector<dsp::Direction>{};
        const auto file = list ? askForPath(this, PathKind::saveFile, tr("Save the responses"), audioFilter(),
                                            tr("responses") + ".wav")
                               : std::nullopt;
        if (!file)
            return;
        const std::size_t length = dsp::defaultTaps(chosenRate(rate));
        lab::writeAudio(
            *file, lab::simulatePlaneWaves(microphone->microphone(), directions, chosenRate(rate), length));
        messages->say(Tone::good,
                      tr("Saved %1: ideal capsules, %2 ms per direction.")
                          .arg(qtPath(*file), number(real(length) / chosenRate(rate).value * 1000, 1)));
    });
}

} // namespace ambilab::ui
