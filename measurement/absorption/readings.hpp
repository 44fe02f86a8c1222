#pragma once

#include "dsp/absorption/construction_fit.hpp"
#include "measurement/absorption/sample_takes.hpp"

#include <optional>
#include <vector>

namespace ambilab::lab {

/// A sample's takes, solved under one assumption about how its admittance depends on angle.
struct Reading {
    dsp::Reaction reaction = dsp::Reaction::local;
    std::optional<dsp::ConstructionFit> fit; ///< None if too few bands are sound.
    // One of each per take.
    std::vector<dsp::SurfaceReader> solvers;
    std::vector<SurfaceCurve> curves;
};

/// The readings that the description and the takes leave possible.
struct Readings {
    /// The first is for local reaction, and any others for extended reaction, the best first.
    std::vector<Reading> all;
    std::size_t chosen = 0;
    std::vector<std::size_t> rivals; ///< Those that may be the truth as well.
    std::optional<dsp::Reaction>
        reaction; ///< That of the chosen one; none if it was neither given nor sought.
    Findings findings;

    [[nodiscard]] const Reading& local() const { return all.front(); }
    [[nodiscard]] const Reading& best() const { return all[chosen]; }
};

Readings readSample(const SampleTakes& takes, Progress& progress);

} // namespace ambilab::lab
