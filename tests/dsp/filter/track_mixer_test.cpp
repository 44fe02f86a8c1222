#include "dsp/filter/track_mixer.hpp"
#include "dsp/signal/fft.hpp"
#include "support/judge.hpp"
#include "support/testing.hpp"

namespace ambilab::test::track_mixer_test {

namespace {

TEST(TrackMixer, GivesTheSumOfTheConvolutionsAcrossPartitionsAndBlocks) {
    const dsp::Signal input = whiteNoise(2, 100'000, 1);
    const std::vector<dsp::Signal> responses{whiteNoise(3, 150'000, 2), whiteNoise(2, 700, 3),
                                             whiteNoise(3, 1, 4)};
    dsp::TrackMixer mixer(2, 3, 150'000);
    const std::size_t frames = 4 * mixer.blockFrames();
    dsp::Signal wanted = dsp::silence(input.rate, 3, frames);
    for (std::size_t track = 0; track < responses.size(); ++track) {
        mixer.addTrack(track % 2, responses[track]);
        for (std::size_t c = 0; c < responses[track].channels.size(); ++c) {
            const dsp::Samples part = dsp::convolve(input.channels[track % 2], responses[track].channels[c]);
            std::ranges::transform(part, wanted.channels[c], wanted.channels[c].begin(), std::plus{});
        }
    }
    std::vector<float> output(3 * frames);
    for (std::size_t start = 0; start < frames; start += mixer.blockFrames())
        mixer.process(
            dsp::interleaved(excerpt(input, static_cast<std::ptrdiff_t>(start), mixer.blockFrames())),
            std::span(output).subspan(3 * start, 3 * mixer.blockFrames()));
    EXPECT_LT(difference(dsp::deinterleaved(output, 3, input.rate), wanted).value, -120);
}

} // namespace

} // namespace ambilab::test::track_mixer_test
