#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "dsp/calibration/fitted_array.hpp"
#include "dsp/calibration/quality.hpp"
#include "dsp/core/progress.hpp"
#include "measurement/calibration/design/prepared_takes.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/filters/design_settings.hpp"

namespace ambilab::lab {

/// The taps for a wanted response, with the band-pass.
dsp::FilterMatrix filtersWith(const DesignSettings& settings, const dsp::SpectrumMatrix& wanted);

/// What those taps do, on the same grid.
dsp::SpectrumMatrix responseWith(const DesignSettings& settings, dsp::SpectrumMatrix wanted);

/// Designs filters by one method from some or all of the takes. Its arguments must outlive it.
class FilterDesigner {
public:
    FilterDesigner(const DesignSettings& chosen, const PreparedTakes& preparedTakes,
                   const dsp::FittedArray& array);

    /// The response that the filters should have, before the band-pass.
    dsp::SpectrumMatrix wanted(const dsp::ArrayTakes& takes, Findings& findings) const;
    [[nodiscard]] dsp::FilterMatrix filtersFor(const dsp::SpectrumMatrix& response) const;

    struct LeaveOneOutScore {
        dsp::PatternScore score;
        std::size_t takesNotLeftOut = 0; ///< The method cannot do without these; they are judged as fitted.
    };
    /// Judges each take through taps that were designed without it. `fitted` is the response of those from
    /// all takes.
    LeaveOneOutScore judgeByLeaveOneOut(const dsp::SpectrumMatrix& fitted, Progress& progress) const;

private:
    [[nodiscard]] dsp::SpectrumMatrix encoderOf(const dsp::ArrayTakes& takes) const;

    const DesignSettings& settings;
    const PreparedTakes& prepared;
    dsp::Samples colour;
    std::vector<dsp::Samples> trebleGains; ///< Per output and bin; may be empty.
};

/// Filters for recording pass lower frequencies than the takes hold. Below this one, if there is one, they
/// keep the correction that they have at it.
std::optional<Hertz> extrapolatedBelow(const PreparedTakes& prepared, const DesignSettings& settings);

/// Where the takes hold signal and the filters pass it.
Band designBand(const PreparedTakes& prepared, const DesignSettings& settings);

/// The part of that which the window and the taps can resolve.
Band trustedBand(const PreparedTakes& prepared, const DesignSettings& settings);

/// `responses` is `takes.measured` or `takes.model`.
dsp::PatternScore scoreOnAllTakes(const dsp::SpectrumMatrix& encoder, const dsp::SpectrumMatrix& responses,
                                  const dsp::ArrayTakes& takes);

} // namespace ambilab::lab
