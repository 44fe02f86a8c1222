#pragma once

#include "dsp/spatial/array_response.hpp"

namespace ambilab::dsp {

/// An array's responses to one source from several directions, beside what its geometry predicts.
struct ArrayTakes {
    Microphone microphone;
    Propagation propagation;
    ArrayModel idealCapsules;
    std::vector<Direction> labelled;   ///< Where the source was meant to stand.
    std::vector<Direction> directions; ///< Where it is believed to have stood.
    SpectrumMatrix measured;           ///< Capsules × takes.
    SpectrumMatrix model;              ///< The same for ideal capsules.

    [[nodiscard]] std::size_t size() const { return directions.size(); }
    [[nodiscard]] const FrequencyGrid& grid() const { return measured.grid(); }
    [[nodiscard]] ArrayTakes select(std::span<const std::size_t> takes) const;
    void redirect(std::vector<Direction> believed);
    /// The take whose label is nearest to a direction, if one lies within `tolerance`.
    [[nodiscard]] std::optional<std::size_t> find(Direction direction, Degrees tolerance = Degrees{2}) const;
};

ArrayTakes makeArrayTakes(Microphone microphone, Propagation propagation, std::vector<Direction> directions,
                          SpectrumMatrix measured);

/// Removes each take's own latency, then divides by the mean capsule response, which holds the loudspeaker.
/// Afterwards `measured` differs from `model` only by what makes this array imperfect. Returns that mean
/// response.
Spectrum alignToModel(ArrayTakes& takes);

} // namespace ambilab::dsp
