#include "measurement/room/auralise.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/listening/binaural.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/resampling.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/room/ears.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ambilab::lab {

namespace {

constexpr std::size_t channelsOfFirstOrder = 4;
/// Music has its power where a room has more gain than its mean, and a head adds some.
constexpr Decibels headroomForListening{-12};

dsp::Samples readDry(const Path& file, const dsp::Signal& response, std::string& remark) {
    dsp::Signal dry = readAudio(file);
    aboutFile(file, [&] {
        requireRoomInMemory(framesIn(dry.duration(), response.rate) + response.frames(),
                            channelsOfFirstOrder);
    });
    if (dry.channels.size() > 1)
        remark += tr(" Of the recording's {} channels, the first is played.", dry.channels.size());
    dry.channels.resize(1);
    if (dry.rate != response.rate) {
        remark += tr(" It is resampled from {:g} Hz.", dry.rate.value);
        dry = dsp::resampled(dry, response.rate);
    }
    return dry.channels.front();
}

} // namespace

Auralisation auralise(const Survey& survey, std::size_t position, const Path& dryRecording) {
    const RoomResponse& response = survey.positions.at(position).response;
    const Hertz rate = response.sound.rate;
    Auralisation made{{rate, {}},
                      dsp::passThrough(rate, 2, channelsOfFirstOrder),
                      tr("You hear the dummy head's own ear signals.")};
    std::vector<const dsp::Samples*> filters;
    for (const dsp::Samples& channel :
         (response.ears.channels.empty() ? response.sound : response.ears).channels)
        if (filters.size() < channelsOfFirstOrder)
            filters.push_back(&channel);
    if (filters.size() == 1) {
        filters.push_back(filters.front());
        made.remark = tr("There is one microphone, so both ears hear the same.");
    } else if (filters.size() == channelsOfFirstOrder) {
        const std::optional<dsp::FilterMatrix> head = defaultEars(rate);
        made.toEars = head.value_or(dsp::virtualPair(dsp::front, Degrees{110}, 0.5, 1, rate));
        made.remark = head ? tr("The sound is binaural, for headphones.")
                           : tr("The sound is a stereo pair, because no HRTF is installed.");
    }

    double loudest = 0;
    for (const RoomResult& each : survey.positions)
        loudest = std::max(loudest, dsp::meanSquare(each.response.sound.channels.front()) *
                                        real(each.response.sound.frames()));
    dsp::Samples dry = readDry(dryRecording, response.sound, made.remark);
    const double gain = amplitudeRatio(headroomForListening) / std::sqrt(loudest);
    for (double& sample : dry)
        sample *= gain;
    for (const dsp::Samples* filter : filters)
        made.sound.channels.push_back(dsp::convolve(dry, *filter));
    made.sound.channels.resize(channelsOfFirstOrder, dsp::Samples(made.sound.frames()));
    return made;
}

} // namespace ambilab::lab
