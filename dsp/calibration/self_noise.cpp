#include "dsp/calibration/self_noise.hpp"

#include "dsp/signal/levels.hpp"
#include "dsp/spatial/harmonics.hpp"

namespace ambilab::dsp {

ArrayNoise arrayNoiseIn(const Signal& capsules, const SpectrumMatrix& encoder) {
    const FrequencyGrid& grid = encoder.grid();
    const std::size_t count = capsules.channels.size();
    std::vector<Samples> own(count, Samples(grid.bins()));
    Samples ofSum(grid.bins());
    Samples ofW(grid.bins());
    forEachSegment(capsules, grid.fftSize, [&](const std::vector<Spectrum>& spectra) {
        Spectrum atBin(count);
        for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
            Complex sum;
            for (std::size_t c = 0; c < count; ++c) {
                atBin[c] = spectra[c][bin];
                own[c][bin] += std::norm(atBin[c]);
                sum += atBin[c];
            }
            ofSum[bin] += std::norm(sum);
            ofW[bin] += std::norm(encoder.rowTimes(bin, acn::w, atBin));
        }
    });
    ArrayNoise noise{.w = aWeightedPower(ofW, grid)};
    double independent = 0;
    for (const Samples& power : own)
        independent += noise.capsules.emplace_back(aWeightedPower(power, grid));
    noise.shared = powerLevel(aWeightedPower(ofSum, grid) / independent);
    return noise;
}

} // namespace ambilab::dsp
