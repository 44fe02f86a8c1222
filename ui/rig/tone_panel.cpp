#include "ui/rig/tone_panel.hpp"

#include "measurement/procedure/job.hpp"
#include "measurement/rig/live_spectrum.hpp"
#include "ui/common/controls.hpp"
#include "ui/plot/chart_view.hpp"

#include <QVBoxLayout>
#include <algorithm>

namespace ambilab::ui {

TonePanel::TonePanel()
    : CheckPanel(tr("Tone and spectrum"), tr("Play the signal")), sound(choiceField<lab::TestSound>()),
      frequency(numberField(20, 20000, 0, "Hz", 100, lab::TestSignal{}.frequency.value)),
      peak(numberField(-80, 0, 0, "dBFS", 3, lab::TestSignal{}.peak.value)), output(numberField(1, 256, 0)),
      spectrum(new ChartView) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(optionsBar(
        {{tr("Sound"), sound}, {tr("Frequency"), frequency}, {tr("Peak"), peak}, {tr("Output"), output}}));
    layout->addWidget(spectrum, 1);
    spectrum->setChart(lab::emptySpectrumChart());
    frequency->setEnabled(false);
    onEdit({sound, frequency, peak, output}, this, [this] {
        frequency->setEnabled(chosen<lab::TestSound>(sound) == lab::TestSound::tone);
        emit edited();
    });
}

void TonePanel::showSetUp(const lab::Session& setUp) {
    setQuietly(output, real(setUp.rig.output + 1));
}

std::size_t TonePanel::placeIn(const lab::Session& setUp) const {
    const std::vector<std::size_t> outputs = jobOf(setUp).outputs(setUp);
    return static_cast<std::size_t>(std::ranges::find(outputs, countIn(output) - 1) - outputs.begin());
}

DeviceLink::Inputs TonePanel::adjust(lab::Session& setUp) const {
    if (placeIn(setUp) == jobOf(setUp).outputs(setUp).size())
        setUp.rig.output = countIn(output) - 1;
    return DeviceLink::Inputs::ofSetUp;
}

void TonePanel::start(const Run& run) {
    const lab::TestSignal signal{chosen<lab::TestSound>(sound), Decibels{peak->value()},
                                 Hertz{frequency->value()}};
    run.task.start(
        [device = run.device, setUp = run.setUp, signal, place = placeIn(run.setUp),
         box = newest](Progress& progress) {
            lab::watchSpectrum(
                *device, setUp, signal, place, [&](const lab::Chart& chart) { box->put(chart); }, progress);
            return true;
        },
        [](bool) {});
}

void TonePanel::poll(bool /*running*/) {
    if (std::optional<lab::Chart> chart = newest->take())
        spectrum->setChart(std::move(*chart));
}

} // namespace ambilab::ui
