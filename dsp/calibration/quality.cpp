#include "dsp/calibration/quality.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"

namespace ambilab::dsp {

Samples patternError(const SpectrumMatrix& got, const SpectrumMatrix& ideal,
                     const std::vector<bool>& visible) {
    Samples error(got.bins());
    for (std::size_t bin = 0; bin < error.size(); ++bin) {
        Complex cross;
        double gotEnergy = 0;
        double outputs = 0;
        for (std::size_t h = 0; h < got.rows(); ++h) {
            Complex rowCross;
            double rowGot = 0;
            double rowIdeal = 0;
            for (std::size_t d = 0; d < got.columns(); ++d) {
                rowCross += std::conj(got(bin, h, d)) * ideal(bin, h, d);
                rowGot += std::norm(got(bin, h, d));
                rowIdeal += std::norm(ideal(bin, h, d));
            }
            if (!visible[h] || rowIdeal < 0.01 * real(got.columns()))
                continue;
            cross += rowCross / rowIdeal;
            gotEnergy += rowGot / rowIdeal;
            ++outputs;
        }
        error[bin] = gotEnergy > 0 ? std::max(0.0, 1 - std::norm(cross) / (gotEnergy * outputs)) : 1;
    }
    return error;
}

std::vector<Degrees> directionErrors(const SpectrumMatrix& got, std::span<const Direction> sources,
                                     Band band) {
    const BinRange bins = got.grid().binsIn(band);
    std::vector<Degrees> errors;
    for (std::size_t d = 0; d < sources.size(); ++d) {
        Vector intensity;
        for (std::size_t bin = bins.first; bin < bins.end; ++bin) {
            const auto part = [&](std::size_t h) {
                return (std::conj(got(bin, acn::w, d)) * got(bin, h, d)).real();
            };
            intensity = intensity + Vector{part(acn::x), part(acn::y), part(acn::z)};
        }
        errors.push_back(angleBetween(directionOf(intensity), sources[d]));
    }
    return errors;
}

Degrees rmsDirectionError(const SpectrumMatrix& got, std::span<const Direction> sources, Band range) {
    Samples errors;
    for (const OctaveBand& band : octaveBands(range, 3))
        for (const Degrees error : directionErrors(got, sources, band.edges))
            errors.push_back(error.value);
    return Degrees{std::sqrt(meanSquare(errors))};
}

Samples noiseGain(const SpectrumMatrix& encoder, std::size_t output) {
    Samples gain(encoder.bins());
    for (std::size_t bin = 0; bin < gain.size(); ++bin)
        for (std::size_t c = 0; c < encoder.columns(); ++c)
            gain[bin] += std::norm(encoder(bin, output, c));
    return gain;
}

} // namespace ambilab::dsp
