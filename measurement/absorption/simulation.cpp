#include "measurement/absorption/simulation.hpp"

#include "dsp/absorption/materials.hpp"
#include "measurement/absorption/job.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/absorption/surface_probe.hpp"

namespace ambilab::lab {
namespace {

/// The capsules in the free field with the source in direction `from`, plus the surface's reflection if there
/// is one.
dsp::ChannelSpectra hear(const AbsorptionSimulation& simulation, const dsp::FrequencyGrid& grid,
                         dsp::Vector from, std::optional<Complex> admittance) {
    const dsp::SurfaceGeometry& geometry = simulation.geometry;
    const dsp::Mounting mounting;
    dsp::ChannelSpectra take{
        grid, {}, std::vector(simulation.microphone.size(), dsp::Samples(grid.bins())), grid.frequency(1)};
    for (const dsp::Capsule& capsule : simulation.microphone.capsules) {
        const double gain =
            simulation.capsuleGains.empty() ? 1 : amplitudeRatio(simulation.capsuleGains[take.values.size()]);
        const dsp::Vector axis = capsule.direction.unitVector();
        const dsp::Arrival arrival(capsule.position(), dsp::directionOf(from), geometry.directPath());
        const dsp::PointNearSurface point(geometry, mounting, capsule.position());
        dsp::Spectrum& spectrum = take.values.emplace_back(grid.bins(), 1.0);
        for (std::size_t bin = 0; bin < grid.binsIn({Hertz{}, absorptionRange.high * 1.2}).end; ++bin) {
            const double k = grid.wavenumberAt(bin, speedOfSound(roomTemperature));
            spectrum[bin] = gain * arrival.heardBy(capsule.patternCoefficient, axis, k);
            if (admittance)
                spectrum[bin] +=
                    gain *
                    point.heardBy(capsule.patternCoefficient, axis,
                                  dsp::reflectedByLocalPlane(k, point.offset, point.depth, *admittance), k);
        }
    }
    return take;
}

} // namespace

std::vector<Chart> simulateAbsorption(const AbsorptionSimulation& simulation) {
    requireRange("The magnitude of the reflection factor", std::abs(simulation.reflection), 0, 1);
    if (std::abs(simulation.reflection + 1.0) < 0.1)
        throw InputError("No surface in air has a reflection factor this close to -1.");
    if (!simulation.capsuleGains.empty() && simulation.capsuleGains.size() != simulation.microphone.size())
        throw InputError("{} gains were given for {} capsules.", simulation.capsuleGains.size(),
                         simulation.microphone.size());
    for (const Decibels gain : simulation.capsuleGains)
        requireRange("A capsule's gain", gain.value, -20, 20, " dB");
    Session session = withProbe(newAbsorption(), Probe::tetra, {}, simulation.microphone);
    absorptionSettings(session).geometry = simulation.geometry;
    validate(session);

    const dsp::FrequencyGrid grid{session.rate, 2048};
    const dsp::Vector direct = dsp::Mounting{}.direct(simulation.geometry);
    const Complex admittance = dsp::admittanceFor(simulation.reflection);
    const SurfaceProbe probe(session,
                             {hear(simulation, grid, direct, {}),
                              hear(simulation, grid, dsp::Mounting{}.mirror(simulation.geometry), {})},
                             {});
    const dsp::ChannelSpectra sample = hear(simulation, grid, direct, admittance);

    Chart alpha = frequencyChart(tr("Absorption"), {"α", "", -0.2, 1.1}, plottedBand, absorptionRange);
    Chart factor = frequencyChart(tr("Reflection factor: real part solid, imaginary part dashed"),
                                  {"R", "", -1.1, 1.1}, plottedBand, absorptionRange);
    const auto add = [&](const std::string& name, Ink ink, const SurfaceCurve& curve, auto reflectionAt,
                         bool isTruth) {
        Series a{name, ink, isTruth ? Stroke::dotted : Stroke::solid};
        Series re{tr("{}, real", name), ink, a.stroke};
        Series im{tr("{}, imaginary", name), ink, isTruth ? Stroke::dotted : Stroke::dashed};
        for (std::size_t n = 0; n < curve.observations.size(); ++n) {
            a.x.push_back(curve.observations[n].frequency.value);
            a.y.push_back(dsp::absorptionOf(reflectionAt(n)));
            re.y.push_back(reflectionAt(n).real());
            im.y.push_back(reflectionAt(n).imag());
        }
        re.x = im.x = a.x;
        im.inLegend = false;
        alpha.series.push_back(a);
        factor.series.insert(factor.series.end(), {re, im});
    };
    SurfaceCurve curve;
    for (const auto& method : namesOf(AbsorptionMethod{})) {
        curve = probe.limitsFor(method.value, simulation.geometry);
        curve.observations = probe.observe(sample, method.value, simulation.geometry, simulation.geometry);
        for (const dsp::Observation& observation : curve.observations)
            curve.estimates.push_back(
                dsp::invert(observation, simulation.geometry, fieldModelOf(method.value)));
        add(
            titleOf(method.value), Ink::plain(alpha.series.size()), curve,
            [&](std::size_t n) { return curve.estimates[n].reflection; }, false);
    }
    add(
        tr("Truth"), Ink::neutral(), curve,
        [&](std::size_t) { return dsp::reflectionFactor(admittance, curve.cosine); }, true);
    alpha.untrusted.clear();
    factor.untrusted.clear();
    alpha.simulated = factor.simulated = true;
    return {alpha, factor};
}

} // namespace ambilab::lab
