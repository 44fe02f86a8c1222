#include "dsp/signal/fft.hpp"
#include "dsp/signal/long_fft.hpp"
#include "support/judge.hpp"
#include "support/testing.hpp"

namespace ambilab::test::fft_test {
namespace {

TEST(LongFft, GivesFftwsOwnSpectrumAndTheSamplesBack) {
    for (const std::size_t least : {2U, 16U, 18U, 1280U, 98304U, 131072U, 600'001U}) {
        const dsp::LongFft transform(least);
        const std::size_t size = transform.size();
        ASSERT_GE(size, least);
        EXPECT_EQ(dsp::LongFft(dsp::fastFftSize(least)).size(), dsp::fastFftSize(least));
        dsp::Samples noise = whiteNoise(1, least - 1, 1).channels.front();
        dsp::Samples room;
        const std::span<const Complex> bins = transform.forward(noise, room, 1);
        noise.insert(noise.begin(), 0);
        const dsp::Spectrum wanted = dsp::fft(noise, size);
        ASSERT_EQ(bins.size(), wanted.size());
        double worst = 0;
        transform.forEachBin([&](std::size_t place, std::size_t bin) {
            worst = worseOf(worst, std::abs(bins[place] - wanted[bin]));
        });
        transform.backward(room);
        for (std::size_t n = 0; n < noise.size(); ++n)
            worst = worseOf(worst, std::abs(room[n] / real(size) - noise[n]));
        EXPECT_LT(worst, 1e-11) << size;
    }
}

} // namespace
} // namespace ambilab::test::fft_test
