#include "support/synthetic_rig.hpp"

#include "dsp/signal/fft.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <algorithm>
#include <bit>
#include <functional>

namespace ambilab::test {
namespace {

constexpr double speed = 343.2;
constexpr double distance = 1.8;

double uniform(std::mt19937& random, double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / 4294967296.0;
}

Complex loudspeaker(double hertz) {
    const Complex s{0, hertz / 75};
    return 0.35 * s * s / (s * s + 1.41 * s + 1.0) * Complex(1, hertz / 4000) / Complex(1, hertz / 3000);
}

} // namespace

SyntheticRig::SyntheticRig(unsigned seed, dsp::Microphone nominal, Hertz rate)
    : sweep(dsp::makeSweep({.duration = Seconds{0.6}, .tail = {}}, rate)), random(seed) {
    session.imported = true;
    session.rate = rate;
    session.distance = Metres{distance};
    session.microphone = std::move(nominal);
    session.rig.capsuleInputs.clear();
    session.rig.referenceInput = session.microphone.size();
    for (const dsp::Capsule& capsule : session.microphone.capsules) {
        const dsp::Vector jitter{uniform(random, -0.03, 0.03), uniform(random, -0.03, 0.03),
                                 uniform(random, -0.03, 0.03)};
        session.rig.capsuleInputs.push_back(capsules.size());
        capsules.push_back({capsule.position(), (capsule.direction.unitVector() + jitter).normalised(),
                            std::pow(10.0, uniform(random, -1.5, 1.5) / 20),
                            capsule.patternCoefficient + uniform(random, -0.04, 0.04),
                            uniform(random, 25, 60), uniform(random, 1.2, 1.7)});
        preampGains.push_back(uniform(random, 0.9, 1.1));
    }
    preampGains.push_back(0.8);
}

Complex SyntheticRig::response(const Capsule& capsule, dsp::Vector source, double hertz) {
    const double k = 2 * pi * hertz / speed;
    const dsp::Vector path = source - capsule.position;
    const double r = path.length();
    const Complex wave = source.length() / r * std::exp(Complex(0, -k * (r - source.length())));
    const Complex gradient = path.dot(capsule.axis) / r * (1.0 + 1.0 / Complex(0, k * r));
    const Complex colour = Complex(0, hertz) / Complex(capsule.lowCutHz, hertz) *
                           Complex(1, hertz * capsule.shelf / 7000) / Complex(1, hertz / 7000);
    return capsule.gain * colour * wave *
           (capsule.patternCoefficient + (1 - capsule.patternCoefficient) * gradient);
}

void SyntheticRig::addTake(lab::Placement placement,
                           const std::function<Complex(std::size_t, double)>& transfer) {
    // The takes' length must not follow the product's choice of sizes, or a seed would give other takes.
    const std::size_t least = sweep.frames() * 5 / 4;
    const std::size_t step = std::bit_ceil(least) / 8;
    const dsp::FrequencyGrid grid{session.rate, (least + step - 1) / step * step};
    const dsp::Spectrum played = dsp::fft(sweep.channels[0], grid.fftSize);
    const double latency = uniform(random, 0.01, 0.04);
    dsp::Signal recording{session.rate, {}};
    for (std::size_t c = 0; c < preampGains.size(); ++c) {
        dsp::Spectrum spectrum(grid.bins());
        for (std::size_t bin = 1; bin < grid.bins(); ++bin) {
            const double hertz = grid.frequency(bin).value;
            spectrum[bin] =
                played[bin] * transfer(c, hertz) * std::polar(preampGains[c], -2 * pi * hertz * latency);
        }
        for (double& sample : recording.channels.emplace_back(dsp::inverseFft(spectrum)))
            sample += noise * (uniform(random, -1, 1) + uniform(random, -1, 1) + uniform(random, -1, 1));
    }
    const std::size_t number = session.takes.size() + 1;
    lab::Take take{.number = number,
                   .step = std::to_string(number),
                   .name = fmt::format("take{}.wav", number),
                   .placement = placement,
                   .files = {{"unused", ""}},
                   .stimulus = lab::StoredFile{"unused", ""},
                   .channels = session.rig.capsuleInputs,
                   .referenceChannel = capsules.size()};
    if (placement.isElectrical()) {
        take.channels = {*placement.capsule};
        take.referenceChannel.reset();
    }
    session.takes.push_back(take);
    recordings.push_back(std::move(recording));
}

void SyntheticRig::addDirection(dsp::Direction labelled, std::optional<dsp::Direction> actual) {
    const dsp::Vector source = actual.value_or(labelled).unitVector() * distance;
    const double level = 1 + uniform(random, -0.001, 0.001);
    addTake({lab::directionTake, {}, labelled}, [&](std::size_t c, double hertz) {
        return level * loudspeaker(hertz) *
               (c < capsules.size() ? response(capsules[c], source, hertz) : 1.0);
    });
}

void SyntheticRig::displaceCapsules(Metres most) {
    for (Capsule& capsule : capsules)
        capsule.position =
            capsule.position +
            dsp::Vector{uniform(random, -1, 1), uniform(random, -1, 1), uniform(random, -1, 1)} * most.value;
}

void SyntheticRig::addPreampTakes() {
    for (std::size_t input = 0; input < capsules.size(); ++input)
        addTake({lab::preampTake, input, {}},
                [input](std::size_t c, double) { return c == input ? 0.7 : 0.0; });
}

void SyntheticRig::addUsualTakes() {
    addPreampTakes();
    for (const dsp::Capsule& capsule : session.microphone.capsules)
        addDirection(capsule.direction);
    for (const dsp::Direction direction :
         {dsp::front, dsp::back, dsp::left, dsp::right, dsp::above, dsp::below})
        addDirection(direction);
}

lab::Analyses SyntheticRig::analyses() const {
    lab::Analyses all;
    for (const lab::Take* take : session.currentTakes())
        all[take->number] = std::make_shared<lab::TakeAnalysis>(
            lab::analyseTake(*take, {recordings[take->number - 1], sweep}));
    return all;
}

lab::Findings SyntheticRig::findings() const {
    return lab::checkSession(session, analyses());
}

lab::Calibration SyntheticRig::calibrate() const {
    Progress progress;
    return lab::calibrate(session, analyses(), {}, progress);
}

Truth SyntheticRig::truth(const std::vector<dsp::Direction>& directions) const {
    const dsp::FrequencyGrid grid{session.rate, 8 * dsp::defaultTaps(session.rate)};
    Truth result{directions, {grid, capsules.size(), directions.size()}};
    for (std::size_t d = 0; d < directions.size(); ++d) {
        const dsp::Vector farAway = directions[d].unitVector() * 1e5;
        for (std::size_t bin = 1; bin < grid.bins(); ++bin)
            for (std::size_t c = 0; c < capsules.size(); ++c)
                result.responses(bin, c, d) = response(capsules[c], farAway, grid.frequency(bin).value);
    }
    return result;
}

dsp::SpectrumMatrix SyntheticRig::through(const dsp::FilterMatrix& filters, const Truth& of) const {
    const dsp::FrequencyGrid& grid = of.responses.grid();
    const dsp::SpectrumMatrix spectra =
        spectraOfPieces(filters.packed(), capsules.size(), std::max(grid.fftSize, filters.taps()));
    return (filters.taps() > grid.fftSize ? regridded(spectra, grid) : spectra) * of.responses;
}

void SyntheticRig::writeTo(const lab::Path& folder) const {
    lab::makeFolder(folder);
    lab::writeAudio(folder / "sweep.wav", sweep);
    std::string list = "file,step,capsule,azimuth,elevation\n";
    for (const lab::Take& take : session.takes) {
        lab::writeAudio(folder / take.name, recordings[take.number - 1]);
        const lab::Placement& p = take.placement;
        list += p.capsule
                    ? fmt::format("{},preamp,{},,\n", take.name, session.microphone.capsules[*p.capsule].name)
                    : fmt::format("{},direction,,{},{}\n", take.name, p.direction.azimuth.value,
                                  p.direction.elevation.value);
    }
    lab::writeText(folder / "takes.csv", list);
}

} // namespace ambilab::test
