#include "measurement/virtual_lab/absorption_scene.hpp"

#include "dsp/absorption/observation.hpp"
#include "dsp/absorption/surface.hpp"
#include "dsp/core/parallel.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/absorption/virtual_materials.hpp"
#include "measurement/virtual_lab/free_field.hpp"

#include <algorithm>
#include <vector>

namespace ambilab::lab {

namespace {

/// A tolerance is a 95 % limit.
constexpr double deviationsPerTolerance = 1.96;

// The built rig: the face of the loudspeaker's box, and a handle that begins just below the capsules.
constexpr Metres boxWidth = millimetres(140);
constexpr double mostBoxEcho = 0.6; ///< Of what reaches the box; it would be 1 for a wall.
constexpr Metres handleDiameter = millimetres(25);
constexpr int handlePieces = 7;

/// What the box returns of the surface's reflection, over what the loudspeaker sent: Fresnel's integral for
/// a small plate, which levels off in the treble.
Complex boxEcho(const dsp::SurfaceGeometry& geometry, double k, Complex reflection) {
    const double roundTrip = 2 * geometry.sourceHeight.value;
    const Complex small(0, k * boxWidth.value * boxWidth.value / (2 * pi * roundTrip));
    return small / (1.0 + small / mostBoxEcho) * reflection * std::polar(1.0, -k * roundTrip);
}

/// What the handle scatters, and the surface returns to a capsule, where the direct sound has 1 at the
/// centre. Each piece of it is Rayleigh's monopole and dipole. The first scattering is in all takes alike,
/// and left out.
template <class Reflection>
Complex handleEcho(const VirtualCapsule& capsule, const dsp::SurfaceGeometry& geometry, double k,
                   const Reflection& reflection) {
    const dsp::Vector up = dsp::Mounting{}.up;
    const double diameter = handleDiameter.value;
    const double volume = pi * diameter * diameter * diameter / 4;
    const double strength = k * k * volume / (4 * pi * (1 + 0.4 * std::pow(k * diameter, 2)));
    const Complex rising =
        reflection(1) * std::polar(geometry.directPath() / geometry.reflectedPath(),
                                   -k * (geometry.reflectedPath() - geometry.directPath()).value);
    Complex heard;
    for (int piece = 1; piece <= handlePieces; ++piece) {
        const dsp::Vector toImage = dsp::Vector{0, 0, -diameter * (piece + 0.5)} -
                                    up * (2 * geometry.microphoneHeight.value) - capsule.position;
        const double distance = toImage.length();
        const double cosine = -toImage.dot(up) / distance;
        const Complex near(1, -1 / (k * distance));
        heard += strength * (2 * cosine * near * (1.0 - rising) - (1.0 + rising)) * reflection(cosine) *
                 std::polar(1 / distance, -k * distance) *
                 (capsule.patternCoefficient +
                  (1 - capsule.patternCoefficient) * capsule.axis.dot(toImage) / distance * near);
    }
    return heard;
}

LabMaterial materialUnder(const Session& session, const Placement& placement) {
    return placement.kind == plateTake ? LabMaterial::concrete
                                       : absorptionSettings(session).samples.at(sampleOf(placement)).material;
}

/// The heights as they really are: off by what their tolerances allow, and the same throughout a session.
dsp::SurfaceGeometry trueGeometry(const Session& session, const Placement& placement) {
    const AbsorptionSettings& settings = absorptionSettings(session);
    Dice dice(session.lab.microphoneSeed + 7919);
    dsp::SurfaceGeometry geometry = geometryFor(settings, placement);
    geometry.microphoneHeight =
        geometry.microphoneHeight + settings.microphoneTolerance * (dice.normal() / deviationsPerTolerance);
    geometry.sourceHeight =
        geometry.sourceHeight + settings.sourceTolerance * (dice.normal() / deviationsPerTolerance);
    return geometry;
}

/// For each bin up to some frequency, what a small sample's edges add to the field at the probe's centre.
std::vector<dsp::Field> edgeWavesOf(const Session& session, const Placement& placement,
                                    const dsp::FrequencyGrid& grid) {
    const AbsorptionSettings& settings = absorptionSettings(session);
    const Sample& sample = settings.samples.at(sampleOf(placement));
    const std::optional<dsp::Rectangle> rectangle = virtualEdges(sample);
    if (!rectangle)
        return {};
    const dsp::SurfaceGeometry geometry = trueGeometry(session, placement);
    const Metres depth = geometry.sourceHeight + geometry.microphoneHeight;
    const MetresPerSecond speed = speedOfSound(session.temperature());
    const VirtualMaterial material = virtualMaterial(sample.material);
    const dsp::SurfaceModel model{material.reaction == dsp::Reaction::extended ? material.layer
                                                                               : std::nullopt,
                                  dsp::SmallSample::shared(*rectangle, geometryFor(settings, placement))};
    std::size_t bins = 1;
    while (bins < grid.bins() && model.edges->share(grid.wavenumberAt(bins, speed)) > 0)
        ++bins;

    // Relative to the mirror source they change slowly enough to be interpolated from every few bins. A
    // plenum
    // in a frame has sharp resonances.
    const double side = std::max(rectangle->width, rectangle->length).value + 2 * rectangle->height.value;
    const std::size_t step =
        model.layer && model.layer->airGap > Metres{}
            ? 1
            : static_cast<std::size_t>(std::max(speed.value / (8 * side * grid.frequency(1).value), 1.0));
    const auto mirrorPhase = [&](std::size_t bin) {
        return std::polar(1.0, -grid.wavenumberAt(bin, speed) * geometry.reflectedPath().value);
    };
    std::vector<dsp::Field> waves(bins + 3 * step);
    const auto isSolved = [&](std::size_t bin) { return bin % step == 0 || bin < 3 * step; };
    dsp::parallelFor(bins, [&](std::size_t bin) {
        if (bin == 0 || !isSolved(bin))
            return;
        const Complex admittance = virtualAdmittance(sample.material, grid.frequency(bin), speed)(1);
        waves[bin] =
            dsp::Surface(model, grid.frequency(bin), speed, {}).edgeWaves(geometry, depth, admittance) *
            std::conj(mirrorPhase(bin));
    });
    std::vector<dsp::Field> all(bins);
    for (std::size_t bin = 1; bin < bins; ++bin) {
        const std::size_t node = bin / step * step;
        const double t = real(bin - node) / real(step);
        all[bin] = (isSolved(bin) ? waves[bin]
                                  : waves[node - step] * (-t * (t - 1) * (t - 2) / 6) +
                                        waves[node] * ((t + 1) * (t - 1) * (t - 2) / 2) +
                                        waves[node + step] * (-(t + 1) * t * (t - 2) / 2) +
                                        waves[node + 2 * step] * ((t + 1) * t * (t - 1) / 6)) *
                   mirrorPhase(bin);
    }
    return all;
}

/// What a capsule makes of a field that is known only at the probe's centre, to second order in its distance.
/// Of the velocity's gradient only the divergence is known, and a tetrahedron hears no more.
Complex edgeWavesHeard(const VirtualCapsule& capsule, const dsp::Field& field, double k) {
    const dsp::Mounting mounting;
    const auto along = [&](dsp::Vector way) {
        return way.dot(mounting.up) * field.up + way.dot(mounting.along) * field.along;
    };
    const double kr = k * capsule.position.length();
    const Complex jk(0, k);
    return capsule.patternCoefficient * (field.pressure * (1 - kr * kr / 6) + jk * along(capsule.position)) +
           (1 - capsule.patternCoefficient) *
               (along(capsule.axis) + jk * field.pressure * capsule.axis.dot(capsule.position) / 3.0);
}

/// Each capsule's response to the sound that a sample reflects, where the direct sound has 1 at the
/// centre.
dsp::SpectrumMatrix surfaceReflection(const Session& session, const VirtualMicrophone& microphone,
                                      const Placement& placement, const dsp::FrequencyGrid& grid) {
    const dsp::SurfaceGeometry geometry = trueGeometry(session, placement);
    const std::vector<dsp::Field> edges =
        isOverSample(placement) ? edgeWavesOf(session, placement, grid) : std::vector<dsp::Field>{};
    const MetresPerSecond speed = speedOfSound(session.temperature());
    const LabMaterial material = materialUnder(session, placement);
    const bool hasHandle = absorptionSettings(session).virtualRig == LabRig::built;
    dsp::SpectrumMatrix response(grid, microphone.capsules().size(), 1);
    dsp::parallelFor(grid.binsIn({Hertz{}, Hertz{24000}}).end - 1, [&](std::size_t below) {
        const std::size_t bin = below + 1;
        const double k = grid.wavenumberAt(bin, speed);
        const auto reflection =
            [admittance = virtualAdmittance(material, grid.frequency(bin), speed)](Complex cosine) {
                return dsp::reflectionFactor(admittance(cosine), cosine);
            };
        for (std::size_t c = 0; c < response.rows(); ++c) {
            const VirtualCapsule& capsule = microphone.capsules()[c];
            const dsp::PointNearSurface point(geometry, {}, capsule.position);
            // Many wavelengths from the mirror source, the plane-wave reflection factor is exact to a
            // thousandth.
            const dsp::Field field =
                k * point.depth.value < 150
                    ? dsp::PlaneWaveSum(k, point.offset, point.depth).reflected(reflection)
                    : dsp::pointSource(k, point.offset, -point.depth) *
                          reflection(point.depth.value / std::hypot(point.depth.value, point.offset.value));
            Complex heard = point.heardBy(capsule.patternCoefficient, capsule.axis, field, k);
            if (hasHandle)
                heard += handleEcho(capsule, geometry, k, reflection);
            if (bin < edges.size())
                heard += edgeWavesHeard(capsule, edges[bin], k) *
                         std::polar(geometry.directPath().value, k * geometry.directPath().value);
            response(bin, c, 0) = capsule.colour(grid.frequency(bin)) * heard;
        }
    });
    return response;
}

/// The box's echo and its repeats come from the source's own place, so they are a factor on all channels.
void addBoxEchoes(const Shot& shot, std::vector<dsp::Spectrum>& sockets) {
    const dsp::SurfaceGeometry geometry = trueGeometry(shot.session, shot.placement);
    const MetresPerSecond speed = speedOfSound(shot.session.temperature());
    const LabMaterial material = materialUnder(shot.session, shot.placement);
    for (std::size_t bin = 1; bin < shot.grid.bins(); ++bin) {
        const Complex echo =
            boxEcho(geometry, shot.grid.wavenumberAt(bin, speed),
                    dsp::reflectionFactor(virtualAdmittance(material, shot.grid.frequency(bin), speed)(1)));
        for (dsp::Spectrum& socket : sockets)
            socket[bin] /= 1.0 - echo;
    }
}

class AbsorptionScene final : public Scene {
public:
    [[nodiscard]] dsp::Microphone microphone(const Session& session) const override {
        const Probe probe = absorptionSettings(session).probe;
        return probe == Probe::pu || probe == Probe::p ? withRadius(session.microphone, {})
                                                       : session.microphone;
    }
    [[nodiscard]] Seconds longestResponse() const override { return milliseconds(80); }

    [[nodiscard]] SoundPaths paths(const Shot& shot) const override {
        const Session& session = shot.session;
        const AbsorptionSettings& settings = absorptionSettings(session);
        const Placement& placement = shot.placement;
        const Metres misplaced =
            placement.kind == turnedTake
                ? settings.microphoneTolerance * shot.dice.normal() / deviationsPerTolerance
                : Metres{};
        std::vector<dsp::Spectrum> sockets = soundIn(
            {isOverSurface(placement) ? placement.direction : shot.asAimed(placement.direction),
             trueGeometry(session, placement).directPath(), misplaced, settings.geometry.nearestSurface},
            shot);
        if (isOverSurface(placement)) {
            const dsp::SpectrumMatrix reflected =
                surfaceReflection(session, shot.microphone, placement, shot.grid);
            for (std::size_t bin = 0; bin < shot.grid.bins(); ++bin)
                for (std::size_t c = 0; c < reflected.rows(); ++c)
                    sockets[c][bin] +=
                        acousticGain * virtualLoudspeaker(shot.grid.frequency(bin)) * reflected(bin, c, 0);
            if (settings.virtualRig == LabRig::built)
                addBoxEchoes(shot, sockets);
        }
        // The level is set for the free field, so a loudspeaker that is moved away gets quieter.
        const double nearer = settings.geometry.directPath() / geometryFor(settings, placement).directPath();
        for (dsp::Spectrum& socket : sockets)
            for (Complex& bin : socket)
                bin *= nearer;
        return {sockets};
    }
};

} // namespace

const Scene& absorptionScene() {
    static const AbsorptionScene scene;
    return scene;
}

} // namespace ambilab::lab
