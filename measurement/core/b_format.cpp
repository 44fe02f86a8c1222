#include "measurement/core/b_format.hpp"

namespace ambilab::lab {

int orderOfChannels(std::size_t channels) {
    const std::optional<int> order = dsp::orderWith(channels);
    if (!order || *order < 1 || *order > dsp::highestOrder)
        throw InputError("It has {} channels, but B-format has 4, 9, 16 or 25.", channels);
    return *order;
}

std::vector<dsp::FumaChannel> channelsOf(BFormat format, int order) {
    if (format == BFormat::fuma)
        return dsp::fumaChannels(order);
    std::vector<dsp::FumaChannel> channels;
    for (std::size_t h = 0; h < dsp::harmonicCount(order); ++h)
        channels.push_back({h, format == BFormat::n3d ? std::sqrt(2 * dsp::orderOf(h) + 1) : 1});
    return channels;
}

std::vector<std::string> channelNames(BFormat format, int order) {
    std::vector<std::string> names;
    for (const dsp::FumaChannel& channel : channelsOf(format, order))
        names.push_back(dsp::harmonicName(channel.acn));
    return names;
}

dsp::FilterMatrix fromAmbix(BFormat format, int order, Hertz rate) {
    const std::vector<dsp::FumaChannel> channels = channelsOf(format, order);
    dsp::FilterMatrix matrix(rate, channels.size(), channels.size(), 1, 0);
    for (std::size_t n = 0; n < channels.size(); ++n)
        matrix.filter(n, channels[n].acn)[0] = channels[n].gain;
    return matrix;
}

dsp::FilterMatrix toAmbix(BFormat format, int order, Hertz rate) {
    const std::vector<dsp::FumaChannel> channels = channelsOf(format, order);
    dsp::FilterMatrix matrix(rate, channels.size(), channels.size(), 1, 0);
    for (std::size_t n = 0; n < channels.size(); ++n)
        matrix.filter(channels[n].acn, n)[0] = 1 / channels[n].gain;
    return matrix;
}

dsp::FilterMatrix inConvention(const dsp::FilterMatrix& ambix, BFormat format) {
    return format == BFormat::ambix
               ? ambix
               : dsp::chained(ambix, fromAmbix(format, orderOfChannels(ambix.outputs()), ambix.rate()));
}

} // namespace ambilab::lab
