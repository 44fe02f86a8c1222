#include "measurement/files/audio_writer.hpp"
#include "support/places.hpp"
#include "support/testing.hpp"

#include <sndfile.hh>

namespace ambilab::test::amb_file_test {
namespace {

TEST(AmbFile, LibsndfileFindsItsMarkWhateverItsLengthWasSaidToBe) {
    const Scratch scratch;
    constexpr std::size_t pastFourGibibytes = 600'000'000;
    for (const std::optional<std::size_t> frames : {std::optional<std::size_t>(2), {}, {pastFourGibibytes}})
        for (const lab::SampleFormat format : {lab::SampleFormat::float32, lab::SampleFormat::pcm24}) {
            const std::vector<float> samples{0.5, 0.25, -0.5, 0.125, 0, 0, 0, 0.5};
            remove(scratch / "b.amb");
            lab::AudioWriter writer(scratch / "b.amb", Hertz{48000}, 4, frames, format,
                                    {.ambisonicGuid = true});
            writer.write(samples);
            writer.finish(lab::PendingOutput::Flush::toDisk);
            SndfileHandle file((scratch / "b.amb").string());
            EXPECT_EQ(file.command(SFC_WAVEX_GET_AMBISONIC, nullptr, 0), SF_AMBISONIC_B_FORMAT)
                << frames.value_or(0);
            std::vector<float> read(samples.size());
            file.readf(read.data(), 2);
            EXPECT_EQ(read, samples);
        }
}

} // namespace
} // namespace ambilab::test::amb_file_test
