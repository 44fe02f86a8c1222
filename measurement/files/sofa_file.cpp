#include "measurement/files/sofa_file.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/delay.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/core/programs.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/sofa_geometry.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace ambilab::lab {

namespace {

constexpr std::size_t mostHeadDirections = 20000;
constexpr std::size_t longestHeadResponse = 8192;
/// Sources whose distances differ by less than this share stand on one sphere.
constexpr double sameDistance = 0.05;
/// Any head shadows the far ear more than this: the difference of the ears' energies against their sum, at
/// the side.
constexpr double leastShadow = 0.1;

using Measurements = std::vector<std::size_t>;

/// All of them, unless the file repeats its directions at several distances. Then those of the farthest that
/// covers the sphere well, since Ambisonic sound is made of plane waves.
Measurements atOneDistance(const std::vector<dsp::Vector>& sources) {
    Measurements all;
    std::set<std::array<long, 3>> directions;
    for (const dsp::Vector& source : sources) {
        all.push_back(all.size());
        const dsp::Vector scaled = source.normalised() * 200;
        directions.insert({std::lround(scaled.x), std::lround(scaled.y), std::lround(scaled.z)});
    }
    Measurements byDistance = all;
    std::ranges::stable_sort(byDistance, std::greater{}, [&](std::size_t n) { return sources[n].length(); });
    std::vector<Measurements> spheres;
    for (const std::size_t n : byDistance) {
        if (spheres.empty() ||
            sources[n].length() < (1 - sameDistance) * sources[spheres.back().front()].length())
            spheres.emplace_back();
        spheres.back().push_back(n);
    }
    const std::size_t most = std::ranges::max(spheres, {}, &Measurements::size).size();
    // A rig that is no sphere has many distances too, but each direction once and few on any one sphere.
    if (spheres.size() == 1 ||
        (4 * directions.size() > 3 * sources.size() &&
         sources[byDistance.front()].length() < 2 * sources[byDistance.back()].length()))
        return all;
    Measurements chosen =
        *std::ranges::find_if(spheres, [&](const Measurements& sphere) { return 2 * sphere.size() >= most; });
    notify(warning(codes::headGeometry, "The head was measured at {} distances. That at {:.2f} m is used.",
                   spheres.size(), sources[chosen.front()].length()));
    std::ranges::sort(chosen);
    return chosen;
}

/// At most `count` of them, spread evenly over the sphere.
Measurements thinnedOut(const Measurements& measured, const std::vector<dsp::Vector>& sources,
                        std::size_t count) {
    if (measured.size() <= count)
        return measured;
    std::set<std::size_t> kept;
    for (const dsp::Vector& wanted : dsp::unitVectors(dsp::spiralDirections(count)))
        kept.insert(std::ranges::max(
            measured, {}, [&](std::size_t n) { return sources[n].dot(wanted) / sources[n].length(); }));
    notify(warning(
        codes::headGeometry,
        "Of its {} directions, {} are used, spread evenly. That is far more than fourth order can resolve.",
        measured.size(), kept.size()));
    return {kept.begin(), kept.end()};
}

/// Many published heads store the left ear first, and give it a place on the right. So the sound decides.
void putLeftEarFirst(dsp::Head& head, std::optional<dsp::Vector> firstReceiver) {
    double shadow = 0;
    double sideways = 0;
    for (std::size_t n = 0; n < head.directions.size(); ++n) {
        const double left = head.directions[n].unitVector().y;
        const double first = dsp::meanSquare(head.ears[0].channels[n]);
        const double second = dsp::meanSquare(head.ears[1].channels[n]);
        shadow += first + second > 0 ? left * (first - second) / (first + second) : 0;
        sideways += left * left;
    }
    const bool placedRight = firstReceiver && firstReceiver->y < 0;
    const bool heardRight = std::abs(shadow) > leastShadow * sideways ? shadow < 0 : placedRight;
    if (heardRight)
        std::swap(head.ears[0], head.ears[1]);
    if (heardRight != placedRight)
        notify(warning(codes::headGeometry,
                       "The file's coordinates make its first ear the {}, but that ear is the louder one for "
                       "sound from the {}. The levels are believed, not the coordinates.",
                       placedRight ? tr("right") : tr("left"), heardRight ? tr("right") : tr("left")));
}

Hertz rateOf(const NetcdfFile& sofa) {
    const std::vector<double> rates = sofa.read("Data.SamplingRate").value_or(NetcdfFile::Variable{}).values;
    if (rates.empty() || std::ranges::count(rates, rates.front()) != std::ssize(rates))
        throw InputError("It is broken: it does not give one sample rate for all its responses.");
    requireSupportedRate(Hertz{rates.front()});
    return Hertz{rates.front()};
}

dsp::Head headOf(const NetcdfFile& sofa) {
    if (const std::string convention = sofa.attribute("", "SOFAConventions");
        convention != "SimpleFreeFieldHRIR")
        throw InputError("Its SOFA convention is \"{}\"; a head needs SimpleFreeFieldHRIR.", convention);
    const std::vector<std::size_t> shape = sofa.shapeOf("Data.IR");
    const std::vector<double> delays =
        sofa.read("Data.Delay").value_or(NetcdfFile::Variable{{}, {0.0}}).values;
    if (shape.size() != 3 || shape[1] != 2 || (delays.size() > 2 && delays.size() != 2 * shape[0]))
        throw InputError("It is broken: it does not hold two ears' responses and delays for each direction.");
    const std::size_t length = shape[2];
    requireRange("The number of its measurements", real(shape[0]), 4, 10 * real(mostHeadDirections));
    requireRange("The length of its responses", real(length), 1, real(longestHeadResponse));
    for (const double delay : delays)
        requireRange("A delay in it", delay, 0, real(longestHeadResponse), tr(" samples"));
    const Hertz rate = rateOf(sofa);

    const std::vector<dsp::Vector> sources = sourcesSeenByListener(sofa, shape[0]);
    Measurements used = atOneDistance(sources);
    requireRange("The number of its directions", real(used.size()), 4, real(mostHeadDirections));
    const std::size_t frames = length + static_cast<std::size_t>(std::ceil(dsp::peakOf(delays)));
    // Each ear's spectrum takes twice the room of its response.
    used = thinnedOut(used, sources, mostSamplesInMemory / (4 * frames));
    const std::vector<double> responses = sofa.readRows("Data.IR", used);
    if (!std::ranges::all_of(responses, [](double value) { return std::abs(value) < 1e6; }))
        throw InputError("It is broken: it holds values that are not numbers, or were never written.");

    dsp::Head head{{}, {dsp::Signal{rate, {}}, dsp::Signal{rate, {}}}};
    for (std::size_t n = 0; n < used.size(); ++n) {
        head.directions.push_back(dsp::directionOf(sources[used[n]]));
        for (std::size_t ear = 0; ear < 2; ++ear) {
            const auto taps = std::span(responses).subspan((2 * n + ear) * length, length);
            dsp::Signal response = dsp::excerpt({rate, {{taps.begin(), taps.end()}}}, 0, frames);
            if (const double delay = delays[(2 * used[n] + ear) % delays.size()]; delay > 0)
                response = dsp::delayed(response, Seconds{delay / rate.value});
            head.ears[ear].channels.push_back(std::move(response.channels.front()));
        }
    }
    for (const dsp::Signal& ear : head.ears)
        if (dsp::peakOf(summedPower(ear)) == 0)
            throw InputError("An ear's responses are all silent.");
    putLeftEarFirst(head, firstReceiverOf(sofa));
    return head;
}

} // namespace

Path defaultHeadFile() {
#ifdef AMBILAB_KEMAR
    return AMBILAB_KEMAR;
#else
    static const Path file = besidePrograms("MIT_KEMAR_normal_pinna.sofa");
    return file;
#endif
}

dsp::Head readHead(const Path& file) {
    requireFile(file);
    return aboutFile(file, [&] { return headOf(NetcdfFile(file)); });
}

} // namespace ambilab::lab
