#pragma once

#include "dsp/absorption/fitted_construction.hpp"
#include "measurement/absorption/bands.hpp"
#include "measurement/materials/material.hpp"

namespace ambilab::lab {

struct SampleResult;
struct Session;

/// A sample whose impedance has been measured, in situ or in a tube.
struct MeasuredImpedance {
    MaterialSource source;
    std::span<const AbsorptionBand> thirds;
    std::optional<dsp::ConstructionFit> fit;
    SquareMetres ratedArea;
};

/// With a curve of each kind, from 50 Hz to 10 kHz. A band that is not trusted comes from the fitted
/// construction if that fits well, and is otherwise left out.
Material asMaterial(const std::string& name, const MeasuredImpedance& measured, const Session& session);

Material asMaterial(const SampleResult& sample, const Session& session);

/// The time at which a session was begun, which tells its results from another's.
std::string originOf(const Session& session);

/// "20.1 kPa·s/m², 50 mm", with any facing and air gap; or why there is no fit.
std::string fitText(const std::optional<dsp::ConstructionFit>& fit);

} // namespace ambilab::lab
