#include "dsp/listening/renderer.hpp"

#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <stdexcept>

namespace ambilab::dsp {

namespace {

/// Trackers send some 50 poses a second. This fills the steps between them without being felt as lag.
constexpr Seconds glideTime = milliseconds(7);

std::vector<float> turnAgainst(const Rotation& head, std::size_t channels) {
    const std::vector<double> matrix = harmonicRotation(head.inverse(), orderOf(channels - 1));
    std::vector<float> entries(matrix.size());
    // Exact zeros are passed over, and never decay into denormal numbers.
    std::ranges::transform(matrix, entries.begin(), [](double entry) {
        return std::abs(entry) < 1e-9 ? 0.0F : static_cast<float>(entry);
    });
    return entries;
}

} // namespace

Renderer::Renderer(const FilterMatrix& toAmbix, const FilterMatrix& toOutputs)
    : channels(toAmbix.outputs()),
      glide(static_cast<float>(-std::expm1(-(durationOf(blockFrames, toAmbix.rate()) / glideTime)))),
      encoder(toAmbix), decoder(toOutputs), wantedTurn(turnAgainst({}, channels)),
      presentTurn(wantedTurn.current()), ambix(blockFrames * channels), turned(ambix) {
    if (toOutputs.inputs() != channels || orderWith(channels) < 1)
        throw std::logic_error("Renderer: the matrices do not meet in B-format");
}

void Renderer::setHead(const Rotation& head) {
    wantedTurn.put(turnAgainst(head, channels));
}

void Renderer::turn() noexcept {
    wantedTurn.update();
    std::ranges::fill(turned, 0.0F);
    for (std::size_t entry = 0; entry < presentTurn.size(); ++entry) {
        const float wanted = wantedTurn.current()[entry];
        const float from = presentTurn[entry];
        const float to = presentTurn[entry] =
            std::abs(wanted - from) < 1e-6F ? wanted : from + glide * (wanted - from);
        const float step = (to - from) / blockFrames;
        for (std::size_t n = 0; n < blockFrames && (from != 0 || to != 0); ++n)
            turned[n * channels + entry / channels] +=
                (from + step * static_cast<float>(n + 1)) * ambix[n * channels + entry % channels];
    }
}

void Renderer::process(std::span<const float> input, std::span<float> output) noexcept {
    encoder.process(input, ambix);
    turn();
    decoder.process(turned, output);
}

Vector Renderer::intensity() const noexcept {
    Vector sum;
    for (std::size_t at = 0; at < ambix.size(); at += channels)
        sum = sum + Vector{ambix[at + acn::x], ambix[at + acn::y], ambix[at + acn::z]} * ambix[at + acn::w];
    return sum * (1.0 / blockFrames);
}

} // namespace ambilab::dsp
