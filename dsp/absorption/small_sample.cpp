#include "dsp/absorption/small_sample.hpp"

#include "dsp/absorption/patch_modes.hpp"
#include "dsp/absorption/raised_box.hpp"
#include "dsp/signal/signal.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

namespace ambilab::dsp {
namespace {

/// Edges are modelled until the sample's mean side is so many wavelengths, and faded out over the last part.
constexpr double wavelengthsIfFlush = 9;
constexpr double wavelengthsIfRaised = 5.5;
constexpr double fadeFrom = 0.75;
/// The modes needed grow with a side's ratio to the source's height. A longer side is modelled as this long.
constexpr double longestSideInHeights = 15;
/// The most Arnoldi steps. With these the reduced model is as good as the full one for |admittance| up to 3.
constexpr Eigen::Index reducedSize = 18;
/// The equations of one sample take some 30 MB.
constexpr std::size_t samplesKept = 4;
/// Each temperature and sample rate brings some 200 wavenumbers of its own.
constexpr std::size_t mostWavenumbersKept = 800;

struct Symmetry {
    std::vector<Complex> cosines;
    PatchEquations equations;
};

Field fieldOf(const Eigen::Vector3cf& column) {
    return {column[0], column[1], column[2]};
}

/// Hyman's method for a Hessenberg system: assume that the last unknown is 1, and work upwards through the
/// rows. Gives the outputs for those unknowns, and the first row's sum, by which they must be divided.
std::pair<Field, Complex> unscaledSolution(const SmallSampleField::Part& part, Complex shift) {
    std::array<Complex, reducedSize> rows{};
    Complex unknown = 1;
    Field total;
    for (std::size_t n = part.outputs.size(); n-- > 0;) {
        for (std::size_t row = 0; row <= n; ++row)
            rows[row] += part.hessenberg[n][row] * unknown;
        rows[n] += shift * unknown;
        total = total + part.outputs[n] * unknown;
        if (n > 0)
            unknown = -rows[n] / part.hessenberg[n - 1][n].real();
    }
    return {total, rows[0]};
}

/// Projects the equations for all scales on one Krylov space, which the scale does not change.
SmallSampleField::Part reduced(const Symmetry& symmetry, const ConstructionAtFrequency* layer) {
    const PatchEquations& equations = symmetry.equations;
    const Eigen::Index count = equations.blocked.size();
    Eigen::VectorXcf admittances = Eigen::VectorXcf::Ones(count);
    for (Eigen::Index n = 0; layer != nullptr && n < count; ++n)
        admittances[n] =
            std::complex<float>(layer->admittance(symmetry.cosines[static_cast<std::size_t>(n)]));

    SmallSampleField::Part part;
    const float size = equations.blocked.norm();
    std::vector<Eigen::VectorXcf> basis{equations.blocked / size};
    while (size > 0 && std::ssize(part.outputs) < std::min(reducedSize, count)) {
        const Eigen::VectorXcf velocity = admittances.cwiseProduct(basis.back());
        part.outputs.push_back(fieldOf(equations.toProbe.lazyProduct(velocity)) * size);
        Eigen::VectorXcf next = equations.impedance * velocity;
        const float before = next.norm();
        std::vector<Complex>& column = part.hessenberg.emplace_back();
        for (const Eigen::VectorXcf& earlier : basis) {
            const std::complex<float> overlap = earlier.dot(next);
            next -= overlap * earlier;
            column.emplace_back(overlap);
        }
        const float remainder = next.norm();
        column.emplace_back(remainder);
        // A layer's own admittance is scaled only a little, so the residual at a scale of 1 tells when to
        // stop.
        if (!(remainder > 1e-5F * before) ||
            (layer != nullptr && remainder < 1e-4 * std::abs(unscaledSolution(part, 1).second)))
            break;
        basis.emplace_back(next / remainder);
    }
    return part;
}

} // namespace

Field SmallSampleField::reflected(Complex scale) const {
    Field sum = hard;
    if (std::abs(scale) < 1e-7)
        return sum;
    for (const Part& part : parts)
        if (const auto [total, divisor] = unscaledSolution(part, quotient(1, scale)); !part.outputs.empty())
            sum = sum + total * (1.0 / divisor);
    return sum;
}

struct SmallSample::State {
    struct AtFrequency {
        std::once_flag made;
        std::vector<Symmetry> symmetries;
        SmallSampleField local;
    };

    Rectangle sample;
    SurfaceGeometry geometry;
    double highest = 0;
    std::once_flag meshed;
    std::optional<RaisedBox> box;
    std::mutex mutex;
    std::map<double, AtFrequency> known;

    void solve(double k, AtFrequency& result) {
        if (sample.height > Metres{})
            std::call_once(meshed, [&] { box.emplace(sample, geometry, highest); });
        result.local.hard = pointSource(
            k, geometry.offset, -(geometry.sourceHeight + geometry.microphoneHeight + sample.height * 2));
        for (const Parity parity : {Parity::even, Parity::odd}) {
            if (parity == Parity::odd && !geometry.isOblique())
                continue;
            const PatchModes modes(sample, geometry, k, parity);
            Symmetry& symmetry = result.symmetries.emplace_back(
                Symmetry{{}, box ? box->equations(modes) : flushEquations(modes, geometry)});
            for (const PatchModes::Mode& mode : modes.modes)
                symmetry.cosines.push_back(mode.cosine);
            result.local.hard = result.local.hard + fieldOf(symmetry.equations.hard);
            result.local.parts.push_back(reduced(symmetry, nullptr));
        }
    }
};

SmallSample::SmallSample(const Rectangle& sample, const SurfaceGeometry& geometry)
    : state(std::make_unique<State>()) {
    const Metres longest = (geometry.sourceHeight + geometry.microphoneHeight) * longestSideInHeights;
    state->sample = {std::min(sample.width, longest), std::min(sample.length, longest), sample.height};
    state->geometry = geometry;
    if (std::min(sample.width, sample.length) > longest)
        return;
    const double perWavelength = 2 * pi / std::sqrt(state->sample.width.value * state->sample.length.value);
    state->highest = sample.height > Metres{}
                         ? RaisedBox::reachableWavenumber(state->sample, wavelengthsIfRaised * perWavelength)
                         : wavelengthsIfFlush * perWavelength;
}

SmallSample::~SmallSample() = default;

std::shared_ptr<const SmallSample> SmallSample::shared(const Rectangle& sample,
                                                       const SurfaceGeometry& given) {
    static std::mutex mutex;
    static std::deque<std::pair<Rectangle, std::shared_ptr<const SmallSample>>> recent;
    const SurfaceGeometry geometry{given.sourceHeight, given.microphoneHeight, given.offset};
    const std::scoped_lock lock(mutex);
    std::erase_if(recent, [](const auto& entry) {
        const std::scoped_lock own(entry.second->state->mutex);
        return entry.second->state->known.size() > mostWavenumbersKept;
    });
    const auto found = std::ranges::find_if(recent, [&](const auto& entry) {
        return entry.first == sample && entry.second->geometry() == geometry;
    });
    if (found != recent.end())
        std::rotate(recent.begin(), found, found + 1);
    else
        recent.emplace_front(sample, std::make_shared<const SmallSample>(sample, geometry));
    if (recent.size() > samplesKept)
        recent.pop_back();
    return recent.front().second;
}

double SmallSample::share(double k) const {
    return k < state->highest ? smoothStep((1 - k / state->highest) / (1 - fadeFrom)) : 0;
}

double SmallSample::fullUpTo() const {
    return fadeFrom * state->highest;
}

const SurfaceGeometry& SmallSample::geometry() const {
    return state->geometry;
}

SmallSampleField SmallSample::field(double k, const ConstructionAtFrequency* layer) const {
    std::unique_lock lock(state->mutex);
    State::AtFrequency& known = state->known[k];
    lock.unlock();
    std::call_once(known.made, [&] { state->solve(k, known); });
    if (layer == nullptr)
        return known.local;
    SmallSampleField field{known.local.hard};
    for (const Symmetry& symmetry : known.symmetries)
        field.parts.push_back(reduced(symmetry, layer));
    return field;
}

} // namespace ambilab::dsp
