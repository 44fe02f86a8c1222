#include "measurement/absorption/take_reader.hpp"

#include "dsp/absorption/loudspeaker_echo.hpp"
#include "dsp/filter/fir_design.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace ambilab::lab {
namespace {

/// A loudspeaker and a near field ring for long at low frequencies, and a window would smear that upwards.
/// This high-pass shortens the ringing. It is the same in every take, and so cancels.
constexpr Hertz preEmphasis{500};
/// A sample's own echoes are taken to have passed by then, unless it is described as deeper.
constexpr Seconds sampleDecay = milliseconds(2.5);
/// A plenum's echo is heard this often before its tile has damped it.
constexpr double plenumRoundTrips = 3.5;
constexpr double shorterWindow = 0.75;

Response emphasised(const TakeAnalysis& analysis, bool withNoise) {
    const Response& raw = *analysis.inputs;
    Response response{dsp::highPassed(raw.around, preEmphasis), raw.direct, excerpt(raw.noise, 0, 0)};
    if (!withNoise)
        return response;
    response.noise = dsp::highPassed(raw.noise, preEmphasis);
    // The filter's first milliseconds are its own transient.
    const std::size_t settling = std::min(framesIn(milliseconds(3), raw.around.rate), raw.noise.frames() / 4);
    response.noise =
        excerpt(response.noise, static_cast<std::ptrdiff_t>(settling), raw.noise.frames() - settling);
    return response;
}

/// Until then, what follows the direct sound is what is being measured.
Seconds ownSoundOf(const Session& session, const Take& take, Metres leastDepth) {
    const AbsorptionSettings& settings = absorptionSettings(session);
    const MetresPerSecond speed = speedOfSound(session.temperature());
    const dsp::SurfaceGeometry geometry = geometryFor(settings, take.placement);
    const Seconds reflection = dsp::reflectionDelay(geometry, speed);
    if (!isOverSample(take.placement))
        return reflection + sampleDecay;
    const SampleDescription& description = settings.samples[sampleOf(take.placement)].description;
    const Metres depth = std::max(leastDepth, description.thickness.value_or(Metres{}) +
                                                  description.airGap.value_or(Metres{}));
    Seconds end =
        reflection + std::max(sampleDecay, Seconds{plenumRoundTrips * 2 * depth.value / speed.value});
    if (const std::optional<dsp::Rectangle> edges = description.edges())
        end = std::max(end, dsp::edgeDelay(geometry, std::max(edges->width, edges->length) / 2, speed) +
                                Seconds{2 * edges->height.value / speed.value} + milliseconds(1));
    return end;
}

} // namespace

dsp::ChannelSpectra spectraOf(const TakeAnalysis& analysis, dsp::TimeWindow window,
                              const dsp::FrequencyGrid& grid, bool withNoise) {
    if (analysis.steady)
        return *analysis.steady;
    const Response response = emphasised(analysis, withNoise);
    return {grid, response.spectra(window, grid), response.noisePower(window, grid),
            Hertz{1 / (0.8 * (window.before + window.after).value)}};
}

std::vector<const Take*> withReferences(const Session& session, std::span<const Take* const> takes) {
    std::set<const Take*> all(takes.begin(), takes.end());
    for (const Take* take : takes)
        for (const Take* source : referenceFor(session, *take).sources())
            all.insert(source);
    return {all.begin(), all.end()};
}

dsp::TimeWindow windowFor(const Session& session, const Analyses& analyses,
                          std::span<const Take* const> given, Metres depth) {
    const AbsorptionSettings& settings = absorptionSettings(session);
    if (settings.window)
        return *settings.window;
    const MetresPerSecond speed = speedOfSound(session.temperature());
    std::vector<const Take*> takes = withReferences(session, given);
    const auto overSurface =
        std::ranges::partition(takes, [](const Take* take) { return !isOverSurface(take->placement); });
    dsp::TimeWindow window = automaticWindow(std::span(takes.begin(), overSurface.begin()), analyses);
    for (const Take* take : overSurface) {
        const dsp::SurfaceGeometry geometry = geometryFor(settings, take->placement);
        if (settings.probe == Probe::p)
            window.after =
                std::min(window.after, dsp::reflectionDelay(geometry, speed) + dsp::usualAdrienneLength);
        window.after = std::min(window.after, dsp::echoDelay(geometry, speed).value_or(window.after));
        const Seconds own = ownSoundOf(session, *take, depth);
        if (const auto& response = analyses.at(take->number)->inputs; response && own < window.after)
            if (const auto echo =
                    settings.allowForRig && settings.probe != Probe::p
                        ? dsp::findEchoOfRoom(response->around, response->direct, own, window.after, geometry,
                                              speed)
                        : dsp::findFirstReflection(response->around, response->direct, own, window.after))
                window.after = echo->delay;
    }
    window.after = std::max(window.after, milliseconds(0.5));
    return window;
}

FreeFieldTakes freeFieldTakesOf(const Reference& reference, const Analyses& analyses, dsp::TimeWindow window,
                                const dsp::FrequencyGrid& grid, bool withNoise) {
    const auto spectra = [&](const Take* take) {
        return spectraOf(*analyses.at(take->number), window, grid, withNoise);
    };
    FreeFieldTakes takes{spectra(reference.freeField),
                         {},
                         reference.turned != nullptr ? dsp::SecondTake::turned
                                                     : dsp::SecondTake::overHardPlate,
                         reference.freeField->isNoise};
    if (reference.second() == nullptr)
        return takes;
    takes.second = spectra(reference.second());
    if (reference.freeFieldOfSecond == nullptr)
        return takes;
    const dsp::ChannelSpectra then = spectra(reference.freeFieldOfSecond);
    for (std::size_t c = 0; c < then.values.size(); ++c)
        for (std::size_t bin = 0; bin < then.values[c].size(); ++bin) {
            const Complex change = takes.freeField.values[c][bin] / then.values[c][bin];
            takes.second->values[c][bin] *= change;
            takes.second->noise[c][bin] =
                std::norm(change) * takes.second->noise[c][bin] +
                std::norm(takes.second->values[c][bin]) *
                    (then.noise[c][bin] / std::norm(then.values[c][bin]) +
                     takes.freeField.noise[c][bin] / std::norm(takes.freeField.values[c][bin]));
        }
    return takes;
}

RigPosition RigPosition::moved(Metres dsp::SurfaceGeometry::* height, Metres by) const {
    RigPosition result = *this;
    result.geometry.*height = geometry.*height + by;
    result.rig.*height = rig.*height + by;
    return result;
}

TakeReader::TakeReader(const Session& of, const Analyses& analysed, const Reference& against,
                       dsp::TimeWindow used, const std::optional<dsp::FilterMatrix>& filters)
    : session(of), analyses(analysed), bound(against), window(used),
      shorter{used.before, used.after * shorterWindow},
      grid(gridFor(session.rate, used, 2 * dsp::defaultTaps(session.rate))),
      probe(session, freeFieldTakesOf(bound, analyses, window, grid), filters),
      shorterProbe(session, freeFieldTakesOf(bound, analyses, shorter, grid, false), filters) {}

const dsp::ChannelSpectra& TakeReader::spectra(const Take& take, bool underShorter) const {
    const std::pair key{take.number, underShorter};
    std::unique_lock lock(mutex);
    if (const auto found = known.find(key); found != known.end())
        return found->second;
    lock.unlock();
    dsp::ChannelSpectra made =
        spectraOf(*analyses.at(take.number), underShorter ? shorter : window, grid, !underShorter);
    lock.lock();
    return known.try_emplace(key, std::move(made)).first->second;
}

dsp::SeparatedWaves TakeReader::separate(const Take& take, const dsp::SurfaceGeometry& geometry,
                                         dsp::TimeWindow under) const {
    const auto pressureOf = [&](const Take& of) {
        const Response& raw = *analyses.at(of.number)->inputs;
        return dsp::PressureResponse{dsp::highPassed(raw.around, preEmphasis), raw.direct};
    };
    const Seconds delay = dsp::reflectionDelay(geometry, speedOfSound(session.temperature()));
    // A window that ends before the reflection is flagged in every band, but must still give numbers.
    return dsp::separateWaves(pressureOf(*bound.freeField), pressureOf(take), delay,
                              std::max(under.after - delay, milliseconds(0.3)), grid);
}

std::vector<dsp::Observation> TakeReader::observe(const Take& take, AbsorptionMethod method,
                                                  const RigPosition& rigPosition, bool underShorter) const {
    const SurfaceProbe& used = underShorter ? shorterProbe : probe;
    const dsp::ChannelSpectra& heard = spectra(take, underShorter);
    std::vector<dsp::Observation> observations =
        absorptionSettings(session).probe == Probe::p
            ? used.observe(separate(take, rigPosition.geometry, underShorter ? shorter : window), heard,
                           method, rigPosition.geometry)
            : used.observe(heard, method, rigPosition.geometry, rigPosition.rig);
    for (dsp::Observation& observation : observations)
        observation.ratio *= rigPosition.gain;
    if (rigPosition.scattering && method == AbsorptionMethod::exact)
        rigPosition.scattering->removeFrom(observations, rigPosition.geometry);
    return observations;
}

std::vector<dsp::Observation> TakeReader::observe(const Take& take, AbsorptionMethod method,
                                                  const RigPosition& rigPosition) const {
    return observe(take, method, rigPosition, false);
}

SurfaceCurve TakeReader::begin(const Take& take, AbsorptionMethod method,
                               const RigPosition& rigPosition) const {
    SurfaceCurve curve = probe.limitsFor(method, rigPosition.geometry);
    curve.observations = observe(take, method, rigPosition);
    curve.heightTolerance = absorptionSettings(session).microphoneTolerance;
    curve.ratedArea = absorptionSettings(session).ratedArea;
    curve.stimulus = analyses.at(take.number)->band;
    for (const Take* source : bound.sources()) {
        const Band band = analyses.at(source->number)->band;
        curve.stimulus = {std::max(curve.stimulus.low, band.low), std::min(curve.stimulus.high, band.high)};
    }
    if (!take.isNoise)
        curve.windowLimit = dsp::lowestFrequencyForWindow(window.after, rigPosition.geometry,
                                                          speedOfSound(session.temperature()));
    return curve;
}

void TakeReader::addShifts(SurfaceCurve& curve, const Take& take, AbsorptionMethod method,
                           const RigPosition& rigPosition, const dsp::SurfaceReader& solver) const {
    const AbsorptionSettings& settings = absorptionSettings(session);
    const auto addShift = [&](const RigPosition& other, bool underShorter) {
        dsp::Samples& shift = curve.shifts.emplace_back();
        for (const dsp::SurfaceEstimate& moved :
             solver.solve(observe(take, method, other, underShorter), other.geometry, curve.estimates))
            shift.push_back(dsp::absorptionOf(moved.reflection) -
                            dsp::absorptionOf(curve.estimates[shift.size()].reflection));
    };
    addShift(rigPosition.moved(&dsp::SurfaceGeometry::microphoneHeight, settings.microphoneTolerance), false);
    addShift(rigPosition.moved(&dsp::SurfaceGeometry::sourceHeight, settings.sourceTolerance), false);
    // A second take that is nearer the loudspeaker is louder, and the reflection seems that much weaker.
    if (probe.fitsTwoTakes(method))
        curve.shifts.push_back(
            dsp::gainShift(curve.solved(), settings.microphoneTolerance / rigPosition.rig.directPath()));
    if (!take.isNoise)
        addShift(rigPosition, true);
}

SurfaceCurve TakeReader::readPlainly(const Take& take, AbsorptionMethod method,
                                     const RigPosition& rigPosition, bool quickly) const {
    SurfaceCurve curve = begin(take, method, rigPosition);
    const dsp::SurfaceReader solver({}, curve.observations, speedOfSound(session.temperature()),
                                    rigPosition.geometry.incidence(), fieldModelOf(method));
    setEstimates(curve, solver.solve(curve.observations, rigPosition.geometry), solver);
    if (!quickly)
        addShifts(curve, take, method, rigPosition, solver);
    return curve;
}

std::optional<Decibels> TakeReader::residual(const Take& take) const {
    const AbsorptionSettings& settings = absorptionSettings(session);
    if (settings.probe == Probe::p)
        return separate(take, geometryFor(settings, take.placement), window).residual;
    return probe.residual(spectra(take, false));
}

void setEstimates(SurfaceCurve& curve, std::vector<dsp::SurfaceEstimate> estimates,
                  const dsp::SurfaceReader& solver) {
    curve.estimates = std::move(estimates);
    curve.normalAlphas.clear();
    curve.randomAlphas.clear();
    curve.randomGradients.clear();
    curve.sabineAlphas.clear();
    for (std::size_t n = 0; n < curve.estimates.size(); ++n) {
        const Complex admittance = dsp::admittanceFor(curve.estimates[n].reflection, curve.cosine);
        curve.normalAlphas.push_back(
            dsp::absorptionOf(dsp::reflectionFactor(solver.surface(n).normalAdmittance(admittance))));
        const dsp::RandomIncidence random = solver.surface(n).randomIncidence(admittance);
        curve.randomAlphas.push_back(random.alpha);
        curve.randomGradients.push_back(random.gradient);
        curve.sabineAlphas.push_back(solver.surface(n).inReverberationRoom(admittance, curve.ratedArea));
    }
}

} // namespace ambilab::lab
