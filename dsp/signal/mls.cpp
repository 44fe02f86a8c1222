#include "dsp/signal/mls.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/sweep.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace ambilab::dsp {

Signal makeMls(std::size_t leastFrames, double amplitude, Hertz rate) {
    // Primitive polynomials of the orders 10 to 21, as masks for a Galois shift register.
    constexpr std::array<std::uint32_t, 12> masks{0x240,  0x500,   0x829,   0x100D,  0x2015,  0x6000,
                                                  0xD008, 0x12000, 0x20400, 0x40023, 0x90000, 0x140000};
    const std::size_t order = std::max<std::size_t>(std::bit_width(leastFrames), 10);
    if (order - 10 >= masks.size())
        throw InputError("A maximum-length sequence of {} frames is too long. Reduce the capture length.",
                         leastFrames);
    Signal sequence = silence(rate, 1, (std::size_t{1} << order) - 1);
    std::uint32_t state = 1;
    for (double& sample : sequence.channels[0]) {
        sample = (state & 1) != 0 ? -amplitude : amplitude;
        state = (state >> 1) ^ ((state & 1) != 0 ? masks[order - 10] : 0);
    }
    return sequence;
}

Signal deconvolveMls(const Signal& recording, const Signal& period, std::size_t count) {
    const std::size_t length = period.frames();
    if (count < 2 || recording.frames() < count * length)
        throw InputError("The recording is too short to hold {} periods. At least two are needed.", count);
    const Signal twice =
        repeated(averageRepeats(excerpt(recording, static_cast<std::ptrdiff_t>(length), (count - 1) * length),
                                length, count - 1),
                 2);
    const Samples reversed(period.channels[0].rbegin(), period.channels[0].rend());
    Signal responses{recording.rate, {}};
    for (const Samples& channel : twice.channels)
        responses.channels.push_back(convolve(channel, reversed));
    responses = excerpt(responses, static_cast<std::ptrdiff_t>(length) - 1, length);
    const double scale = 1 / (real(length + 1) * meanSquare(reversed));
    for (Samples& channel : responses.channels)
        for (double& sample : channel)
            sample *= scale;
    return responses;
}

} // namespace ambilab::dsp
