#include "measurement/loudspeakers/loudspeaker_charts.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::lab {

std::vector<Chart> vectorCharts(const dsp::Decoder& decoder, const dsp::Shelf& shelf, Hertz frequency) {
    const Axis azimuth{tr("Azimuth of the source"), "°", -180, 180};
    Chart lengths{tr("Vectors at {:g} Hz (1 is a real source)", frequency.value),
                  azimuth,
                  {tr("Length"), "", 0, 1.3},
                  {{tr("Velocity vector"), Ink::plain(0)}, {tr("Energy vector"), Ink::plain(1)}}};
    Chart errors{tr("Direction error of the vectors"), azimuth, {tr("Error"), "°", -6, 45}, lengths.series};
    const dsp::Feeds feeds = decoder.feedsAt(frequency, shelf);
    Series loudness{tr("Energy, re its mean"), Ink::neutral(), Stroke::dotted};
    for (int angle = -180; angle <= 180; angle += 2) {
        const dsp::Direction source{Degrees{1.0 * angle}, {}};
        const dsp::Localisation heard = dsp::localise(feeds, decoder.layout(), source);
        loudness.x.push_back(angle);
        loudness.y.push_back(heard.power);
        for (std::size_t n = 0; n < 2; ++n) {
            const dsp::Vector vector = n == 0 ? heard.velocity : heard.energy;
            lengths.series[n].y.push_back(vector.length());
            errors.series[n].y.push_back(angleBetween(dsp::directionOf(vector), source).value);
        }
    }
    for (Chart* chart : {&lengths, &errors})
        for (Series& series : chart->series)
            series.x = loudness.x;
    std::ranges::transform(loudness.y, loudness.y.begin(),
                           [usual = dsp::mean(loudness.y)](double power) { return power / usual; });
    lengths.series.push_back(loudness);
    Series& places =
        errors.series.emplace_back(Series{tr("Loudspeakers' azimuths"), Ink::faint(), Stroke::hollowPoints});
    for (const dsp::Direction& direction : decoder.layout().directions()) {
        places.x.push_back(std::remainder(direction.azimuth.value, 360));
        places.y.push_back(errors.y.low / 2);
    }
    return {lengths, errors};
}

std::vector<Chart> loudspeakerCharts(const Adjustment& adjustment) {
    const auto chartOf = [&](const std::string& title, const dsp::HeardLayout& heard) {
        Chart chart =
            frequencyChart(title, {tr("Level"), "dB", -10, 14}, heard.band, {Hertz{100}, Hertz{20000}});
        for (std::size_t n = 0; n < heard.loudspeakers.size(); ++n) {
            const dsp::HeardLoudspeaker& one = heard.loudspeakers[n];
            chart.series.push_back(
                levelSeries(adjustment.found.loudspeakers[n].name, Ink::plain(n), Stroke::solid,
                            dsp::smoothOverOctaves(dsp::powerOf(one.direct), 1.0 / 12), heard.grid));
            for (double& level : chart.series.back().y)
                level += one.level.value;
        }
        return chart;
    };
    std::vector charts{chartOf(tr("Direct sound, before adjustment"), adjustment.before)};
    if (adjustment.after)
        charts.push_back(chartOf(tr("Direct sound, adjusted"), *adjustment.after));
    return charts;
}

std::string agreementText(const dsp::HeardLayout& heard) {
    const dsp::Agreement agreement = dsp::agreementOf(heard);
    return tr("{:.1f} dB, {:.2f} ms", agreement.level.value, agreement.delay.value * 1000);
}

} // namespace ambilab::lab
