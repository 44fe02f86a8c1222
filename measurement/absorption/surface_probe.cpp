#include "measurement/absorption/surface_probe.hpp"

#include "dsp/calibration/encoders.hpp"
#include "dsp/calibration/wiring.hpp"

#include <utility>

namespace ambilab::lab {
namespace {

void requireSuited(AbsorptionMethod method, Probe probe) {
    if (!suits(method, probe))
        throw InputError(
            "Schulze-Forster's plane-wave formula needs pressure and velocity. Choose another method for {}.",
            probe == Probe::p ? tr("one microphone") : tr("a pair of microphones"));
}

/// A windowed response is smooth, so high bins can be passed over; every bin of noise adds to the average.
std::vector<std::size_t> binsToObserve(const dsp::FrequencyGrid& grid, bool all) {
    std::vector<std::size_t> bins;
    const dsp::BinRange range = grid.binsIn({absorptionRange.low / 1.13, absorptionRange.high * 1.13});
    for (std::size_t bin = range.first; bin < range.end; bin += all ? 1 : 1 + bin / 80)
        bins.push_back(bin);
    return bins;
}

/// Unequal capsules misjudge a direction by some degrees. People mount a microphone along one of its axes.
dsp::Vector snappedToAxis(dsp::Direction heard) {
    for (const dsp::Direction axis : {dsp::front, dsp::back, dsp::left, dsp::right, dsp::above, dsp::below})
        if (angleBetween(axis, heard) < Degrees{15})
            return axis.unitVector();
    return heard.unitVector();
}

dsp::Mounting findMounting(const Session& session, const FreeFieldTakes& takes) {
    const dsp::SurfaceGeometry& geometry = absorptionSettings(session).geometry;
    const dsp::Vector direct = heardFrom(session, takes.freeField).unitVector();
    const bool turned = takes.second && takes.secondKind == dsp::SecondTake::turned;
    dsp::Vector up = absorptionSettings(session).surfaceDirection.unitVector() * -1;
    if (turned)
        up = snappedToAxis(dsp::directionOf(direct - heardFrom(session, *takes.second).unitVector()));
    else if (!geometry.isOblique())
        up = snappedToAxis(dsp::directionOf(direct));
    else if (std::abs((angleBetween(dsp::directionOf(up), dsp::directionOf(direct)) - geometry.directAngle())
                          .value) > 25)
        throw InputError(
            "The loudspeaker is heard {:.0f}° from the sample's normal, but the geometry says {:.0f}°. Check "
            "the "
            "offset and the side of the microphone that faces the sample, or add the turned take.",
            angleBetween(dsp::directionOf(up), dsp::directionOf(direct)).value, geometry.directAngle().value);
    const dsp::Vector sideways = geometry.isOblique() ? direct - up * direct.dot(up)
                                                      : dsp::onMicrophone({0, 1, 0}, dsp::directionOf(up));
    return {up, sideways.normalised()};
}

} // namespace

dsp::FieldModel fieldModelOf(AbsorptionMethod method) {
    switch (method) {
    case AbsorptionMethod::exact:
        return dsp::FieldModel::exact;
    case AbsorptionMethod::mirror:
        return dsp::FieldModel::mirrorSource;
    case AbsorptionMethod::thesis:
        return dsp::FieldModel::planeWaves;
    }
    throw std::logic_error("fieldModelOf: no such method");
}

bool suits(AbsorptionMethod method, Probe probe) {
    return method != AbsorptionMethod::thesis || probe == Probe::tetra || probe == Probe::pu;
}

dsp::Direction heardFrom(const Session& session, const dsp::ChannelSpectra& take) {
    dsp::SpectrumMatrix measured(take.grid, take.values.size(), 1);
    for (std::size_t c = 0; c < take.values.size(); ++c)
        measured.setSpectrum(c, 0, take.values[c]);
    const dsp::Propagation propagation{speedOfSound(session.temperature()),
                                       absorptionSettings(session).geometry.directPath()};
    return dsp::bestFittingDirection(
        dsp::makeArrayTakes(session.microphone, propagation, {dsp::front}, std::move(measured)), 0);
}

SurfaceProbe::SurfaceProbe(const Session& setUp, FreeFieldTakes given,
                           const std::optional<dsp::FilterMatrix>& filters)
    : session(setUp), takes(std::move(given)),
      site{absorptionSettings(session).geometry, speedOfSound(session.temperature()),
           binsToObserve(takes.freeField.grid, takes.fromNoise)},
      calibrated(filters.has_value()) {
    const AbsorptionSettings& settings = absorptionSettings(session);
    const dsp::FrequencyGrid& grid = takes.freeField.grid;
    if (settings.probe == Probe::pp) {
        const Metres heard = dsp::estimateSpacing(takes.freeField, site);
        if (std::abs(heard.value) < 0.001)
            throw InputError("In the free field the sound reaches both microphones at once. They must stand "
                             "one behind the other, along the sample's normal.");
        pairSpacing = Metres{std::copysign(settings.spacing.value_or(heard).value, heard.value)};
    }
    if (settings.probe != Probe::tetra) {
        takes.second.reset();
        return;
    }
    if (filters && (filters->rate() != session.rate || filters->inputs() != session.microphone.size() ||
                    filters->outputs() < 4))
        throw InputError("The filter set is for {} capsules at {:g} Hz, but the takes have {} at {:g} Hz.",
                         filters->inputs(), filters->rate().value, session.microphone.size(),
                         session.rate.value);
    encoder = filters ? filters->response(grid.fftSize) : dsp::plainEncoder(session.microphone, 1, grid);
    if (!session.typedGains.empty())
        encoder.scale(
            [&](std::size_t, std::size_t, std::size_t c) { return amplitudeRatio(-session.typedGains[c]); });
    mounted = findMounting(session, takes);
    if (takes.second)
        dsp::alignSecondTake(takes.freeField, *takes.second, takes.secondKind, session.microphone, mounted,
                             site, takes.fromNoise);
}

std::vector<dsp::Observation> SurfaceProbe::observe(const dsp::SeparatedWaves& waves,
                                                    const dsp::ChannelSpectra& sample,
                                                    AbsorptionMethod method,
                                                    const dsp::SurfaceGeometry& geometry) const {
    requireSuited(method, Probe::p);
    dsp::Samples noise = sample.noise.front();
    for (std::size_t bin = 0; bin < noise.size(); ++bin)
        noise[bin] += waves.gain * waves.gain * takes.freeField.noise.front()[bin];
    return dsp::observeSeparatedWaves(waves, noise, sample.grid, {geometry, site.speed, site.bins});
}

std::vector<dsp::Observation> SurfaceProbe::observe(const dsp::ChannelSpectra& sample,
                                                    AbsorptionMethod method,
                                                    const dsp::SurfaceGeometry& geometry,
                                                    const dsp::SurfaceGeometry& rig) const {
    const Probe probe = absorptionSettings(session).probe;
    requireSuited(method, probe);
    dsp::Site here{geometry, site.speed, site.bins};
    if (rig.sourceHeight != geometry.sourceHeight || rig.microphoneHeight != geometry.microphoneHeight)
        here.rig = rig;
    if (probe == Probe::pu)
        return dsp::observePressureVelocity(takes.freeField, sample, here);
    if (probe == Probe::pp)
        return dsp::observePressurePair(takes.freeField, sample, pairSpacing, here);
    if (fitsTwoTakes(method))
        return dsp::observeWithSecondTake(takes.freeField, *takes.second, takes.secondKind, sample,
                                          session.microphone, mounted, here)
            .observations;
    return dsp::observePressureVelocity(dsp::pressureAndVelocity(takes.freeField, encoder, mounted.up),
                                        dsp::pressureAndVelocity(sample, encoder, mounted.up), here);
}

std::optional<Decibels> SurfaceProbe::residual(const dsp::ChannelSpectra& sample) const {
    if (!takes.second)
        return std::nullopt;
    return dsp::observeWithSecondTake(takes.freeField, *takes.second, takes.secondKind, sample,
                                      session.microphone, mounted, site)
        .residual;
}

SurfaceCurve SurfaceProbe::limitsFor(AbsorptionMethod method, const dsp::SurfaceGeometry& geometry) const {
    const AbsorptionSettings& settings = absorptionSettings(session);
    SurfaceCurve curve;
    const bool isArray = settings.probe == Probe::tetra;
    curve.capsulesUnknown = isArray && !fitsTwoTakes(method) && !calibrated;
    curve.cosine = std::cos(radians(geometry.incidence()));
    curve.resolution = takes.freeField.resolution;
    curve.stimulus = {Hertz{}, session.rate / 2};
    curve.spoiltByEdges = {Hertz{}, dsp::lowestFrequencyForSize(geometry, site.speed)};
    curve.probeLimit = absorptionRange.high * 1.13;
    // A pair is blind where half a wavelength fits between its microphones. W and X alone keep their patterns
    // off the normal only up to the limiting frequency.
    if (settings.probe == Probe::pp)
        curve.probeLimit = Hertz{0.4 * site.speed.value / std::abs(pairSpacing.value)};
    else if (isArray && !fitsTwoTakes(method) && geometry.isOblique())
        curve.probeLimit = dsp::limitingFrequency(session.microphone, site.speed) / 2;
    return curve;
}

} // namespace ambilab::lab
