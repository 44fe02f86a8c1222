#include "dsp/calibration/axis_method.hpp"

#include "dsp/calibration/capsule_methods.hpp"
#include "dsp/calibration/encoders.hpp"
#include "dsp/calibration/quality.hpp"
#include "dsp/core/error.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <array>
#include <string_view>

namespace ambilab::dsp {
namespace {

/// wanted/got, regularised so that a notch is boosted by 24 dB at most.
Complex equaliser(Complex wanted, Complex got) {
    return wanted * std::conj(got) / (std::norm(got) + 1e-3 * std::norm(wanted));
}

std::size_t takeOnAxis(const ArrayTakes& takes, Direction axis, std::string_view sides) {
    if (const auto take = takes.find(axis))
        return *take;
    if (const auto take = takes.find(axis.opposite()))
        return *take;
    throw InputError("This method needs a take from {}. Measure it, or use the method \"Measured matrix\".",
                     sides);
}

} // namespace

SpectrumMatrix axisEncoder(const ArrayTakes& takes, bool matchCapsules) {
    const Microphone& microphone = takes.microphone;
    SpectrumMatrix encoder = plainEncoder(microphone, 1, takes.grid());
    if (matchCapsules) {
        const SpectrumMatrix onAxis = capsulesOnAxis(takes);
        encoder.scale(
            [&](std::size_t bin, std::size_t, std::size_t c) { return equaliser(1, onAxis(bin, c, 0)); });
    }

    std::array<std::size_t, 4> takeFor{};
    takeFor[acn::w] = takeFor[acn::x] = takeOnAxis(takes, front, tr("the front or the back"));
    takeFor[acn::y] = takeOnAxis(takes, left, tr("the left or the right"));
    if (!microphone.isPlanar())
        takeFor[acn::z] = takeOnAxis(takes, above, tr("above or below"));
    const SpectrumMatrix got = encoder * takes.measured;
    const SpectrumMatrix wanted = idealResponse(1, takes.directions, takes.propagation, takes.grid());
    encoder.scale([&](std::size_t bin, std::size_t h, std::size_t) {
        const Complex target = wanted(bin, h, takeFor[h]);
        return std::norm(target) > 0 ? equaliser(target, got(bin, h, takeFor[h])) : Complex{};
    });
    return encoder;
}

void limitTrebleOfW(SpectrumMatrix& encoder, Metres radius) {
    const Samples gain = whiteNoiseGain(encoder, acn::w);
    const std::size_t corner = encoder.grid().nearestBin(Hertz{7000} * (defaultRadius / radius));
    encoder.scale([&](std::size_t bin, std::size_t h, std::size_t) {
        return h == acn::w && bin > corner && gain[bin] > gain[corner] ? std::sqrt(gain[corner] / gain[bin])
                                                                       : 1.0;
    });
}

} // namespace ambilab::dsp
