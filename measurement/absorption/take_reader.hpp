#pragma once

#include "dsp/absorption/hard_plate.hpp"
#include "dsp/absorption/subtraction.hpp"
#include "dsp/absorption/surface_reader.hpp"
#include "measurement/absorption/references.hpp"
#include "measurement/absorption/surface_probe.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace ambilab::lab {

/// A take's spectra under a window; a take of noise has its own. Their noise costs most of the time, and is
/// zero unless it is asked for.
dsp::ChannelSpectra spectraOf(const TakeAnalysis& analysis, dsp::TimeWindow window,
                              const dsp::FrequencyGrid& grid, bool withNoise = true);

/// These takes over surfaces and all that they are measured against, each once.
std::vector<const Take*> withReferences(const Session& session, std::span<const Take* const> takes);

/// The user's window; or else up to the first echo that these takes and their references have, or that the
/// nearest other surface can cause. The loudspeaker's echo does not count where the probe is immune to it.
/// Nor do a sample's own: `depth` says how deep it is, where its description does not.
dsp::TimeWindow windowFor(const Session& session, const Analyses& analyses,
                          std::span<const Take* const> takes, Metres depth = {});

/// A reference's takes under one window.
FreeFieldTakes freeFieldTakesOf(const Reference& reference, const Analyses& analyses, dsp::TimeWindow window,
                                const dsp::FrequencyGrid& grid, bool withNoise = true);

/// The heights of a take and of its free field, with what the hard plate has corrected.
struct RigPosition {
    dsp::SurfaceGeometry geometry;
    dsp::SurfaceGeometry rig;
    double gain = 1; ///< A factor on every observed ratio.
    /// Is taken out of what the exact method observes, if there is one.
    std::shared_ptr<const dsp::BodyScattering> scattering;

    /// With one of the heights moved in both.
    [[nodiscard]] RigPosition moved(Metres dsp::SurfaceGeometry::* height, Metres by) const;
};

/// Observes takes against one reference and under one window. The session and the analyses must outlive it.
class TakeReader {
public:
    TakeReader(const Session& of, const Analyses& analysed, const Reference& against, dsp::TimeWindow used,
               const std::optional<dsp::FilterMatrix>& filters);

    /// Throws InputError if the method does not suit the probe.
    [[nodiscard]] std::vector<dsp::Observation> observe(const Take& take, AbsorptionMethod method,
                                                        const RigPosition& rigPosition) const;

    /// A curve that has its observations and limits, and no estimates yet.
    [[nodiscard]] SurfaceCurve begin(const Take& take, AbsorptionMethod method,
                                     const RigPosition& rigPosition) const;

    /// Adds to a curve with estimates from `solver` how they move with the tolerances of the heights and with
    /// a shorter window.
    void addShifts(SurfaceCurve& curve, const Take& take, AbsorptionMethod method,
                   const RigPosition& rigPosition, const dsp::SurfaceReader& solver) const;

    /// All of that, for an infinite and locally reacting surface. The shifts are left out if `quickly`.
    [[nodiscard]] SurfaceCurve readPlainly(const Take& take, AbsorptionMethod method,
                                           const RigPosition& rigPosition, bool quickly = false) const;

    /// What the free-field takes cannot explain of this one; none if the probe cannot tell.
    [[nodiscard]] std::optional<Decibels> residual(const Take& take) const;
    [[nodiscard]] Metres spacing() const { return probe.spacing(); }
    [[nodiscard]] const Reference& reference() const { return bound; }

private:
    [[nodiscard]] std::vector<dsp::Observation> observe(const Take& take, AbsorptionMethod method,
                                                        const RigPosition& rigPosition,
                                                        bool underShorter) const;
    [[nodiscard]] dsp::SeparatedWaves separate(const Take& take, const dsp::SurfaceGeometry& geometry,
                                               dsp::TimeWindow under) const;

    [[nodiscard]] const dsp::ChannelSpectra& spectra(const Take& take, bool underShorter) const;

    const Session& session;
    const Analyses& analyses;
    Reference bound;
    dsp::TimeWindow window;
    dsp::TimeWindow shorter;
    dsp::FrequencyGrid grid;
    SurfaceProbe probe;
    SurfaceProbe shorterProbe;
    mutable std::mutex mutex;
    mutable std::map<std::pair<std::size_t, bool>, dsp::ChannelSpectra> known; ///< By take and window.
};

/// Gives a curve these estimates, and what follows from them for other angles.
void setEstimates(SurfaceCurve& curve, std::vector<dsp::SurfaceEstimate> estimates,
                  const dsp::SurfaceReader& solver);

} // namespace ambilab::lab
