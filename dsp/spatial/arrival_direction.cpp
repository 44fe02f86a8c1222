#include "dsp/spatial/arrival_direction.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/minimum_phase.hpp"
#include "dsp/signal/time_window.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <bit>

namespace ambilab::dsp {
namespace {

/// It ends before any reflection from a floor or a wall.
constexpr TimeWindow directSoundWindow{milliseconds(1), milliseconds(2)};
/// Where the capsules' patterns hold, and their low cuts no longer shift the phase.
constexpr Band patternBand{Hertz{1500}, Hertz{6000}};
/// Where a housing's scattering has become a plain detour.
constexpr Band trebleBand{Hertz{5000}, Hertz{15000}};
/// Of a capsule's path over both bands, times its share of the strongest. It turns a usual tetrahedron by 1°.
constexpr Metres largestDispersion = millimetres(0.5);
/// Where the window resolves the magnitudes, and a loudspeaker still sounds. Beyond, they are taken as level.
constexpr Band colourBand{Hertz{700}, Hertz{19000}};
/// In power, against the middle. Fainter treble may be noise.
constexpr double faintestTreble = 1e-3;
/// Of the strongest capsule's path. A weaker one's is greater in proportion.
constexpr Metres pathError = millimetres(0.15);
/// Of the unit vector that the levels give, in each axis.
constexpr double levelDirectionError = 0.15;

/// Divides each spectrum by the minimum-phase filter that has its magnitude against the mean of all.
void removeColours(std::vector<Spectrum>& spectra, const FrequencyGrid& grid) {
    Samples total(grid.bins());
    for (const Spectrum& spectrum : spectra)
        for (std::size_t bin = 0; bin < total.size(); ++bin)
            total[bin] += std::norm(spectrum[bin]);
    const std::size_t first = grid.nearestBin(colourBand.low);
    std::size_t last = grid.nearestBin(std::min(colourBand.high, grid.rate * 0.42));
    while (last > first && total[last] < faintestTreble * bandMean(total, grid, patternBand))
        --last;
    for (Spectrum& spectrum : spectra) {
        Samples magnitudes(grid.bins());
        for (std::size_t bin = 0; bin < magnitudes.size(); ++bin) {
            const std::size_t known = std::clamp(bin, first, last);
            magnitudes[bin] = std::sqrt((std::norm(spectrum[known]) + 1e-30) / (total[known] + 1e-30));
        }
        const Spectrum colour = minimumPhase(magnitudes);
        for (std::size_t bin = 0; bin < colour.size(); ++bin)
            spectrum[bin] /= colour[bin];
    }
}

/// How much later than `reference` the spectrum arrives, in either polarity, as a rear lobe inverts it.
Seconds delayAgainst(const Spectrum& spectrum, const Spectrum& reference, const FrequencyGrid& grid,
                     Band band, Seconds reach) {
    const BinRange bins = grid.binsIn({band.low, std::min(band.high, grid.rate * 0.42)});
    const auto likeness = [&](Seconds delay) {
        double sum = 0;
        for (std::size_t bin = bins.first; bin < bins.end; ++bin)
            sum += std::cos(std::arg(spectrum[bin] * std::conj(reference[bin])) +
                            2 * pi * grid.frequency(bin).value * delay.value);
        return std::abs(sum);
    };
    const Seconds step{1 / (16 * band.high.value)};
    Samples values;
    for (Seconds delay = -reach; delay < reach; delay = delay + step)
        values.push_back(likeness(delay));
    const Seconds best = step * real(indexOfMaximum(values)) - reach;
    const double before = likeness(best - step);
    const double after = likeness(best + step);
    const double curvature = 2 * likeness(best) - before - after;
    return curvature > 0 ? best + step * std::clamp((after - before) / (2 * curvature), -1.0, 1.0) : best;
}

/// The rms by which the delay at each frequency departs from this one, in either polarity.
Seconds spreadAbout(Seconds delay, const Spectrum& spectrum, const Spectrum& reference,
                    const FrequencyGrid& grid) {
    const BinRange bins = grid.binsIn(patternBand);
    Samples departures;
    for (std::size_t bin = bins.first; bin < bins.end; ++bin) {
        const double omega = 2 * pi * grid.frequency(bin).value;
        departures.push_back(
            std::remainder(std::arg(spectrum[bin] * std::conj(reference[bin])) + omega * delay.value, pi) /
            omega);
    }
    return Seconds{std::sqrt(meanSquare(departures))};
}

} // namespace

bool canTellDirections(const Microphone& microphone) {
    const std::vector<Capsule>& capsules = microphone.capsules;
    constexpr double leastArea = 1e-6; // In square metres, of some triangle of capsules.
    for (std::size_t a = 1; a < capsules.size(); ++a)
        for (std::size_t b = 1; b < a; ++b)
            if ((capsules[a].position() - capsules[0].position())
                    .cross(capsules[b].position() - capsules[0].position())
                    .length() > 2 * leastArea)
                return true;
    return false;
}

bool isAxisOfSymmetry(const Microphone& microphone, Direction direction) {
    // Any function of the angle to the axis must leave the capsules' places balanced about it.
    constexpr double roundingShare = 0.01;
    const Vector axis = direction.unitVector();
    for (const int power : {0, 1, 2, 3}) {
        Vector moment;
        for (const Capsule& capsule : microphone.capsules)
            moment = moment + capsule.position() * std::pow(capsule.direction.unitVector().dot(axis), power);
        if (moment.cross(axis).length() > roundingShare * microphone.radius().value)
            return false;
    }
    return true;
}

HeardDirection directionOfArrival(const Signal& responses, std::size_t direct, const Microphone& microphone,
                                  MetresPerSecond speed) {
    const FrequencyGrid grid{responses.rate, std::bit_ceil(framesIn(milliseconds(10), responses.rate))};
    std::vector<Spectrum> spectra = windowedSpectra(responses, direct, directSoundWindow, grid);
    Samples strengths;
    Vector byLevel;
    for (std::size_t c = 0; c < microphone.size(); ++c) {
        strengths.push_back(std::sqrt(bandMean(powerOf(spectra[c]), grid, patternBand)));
        byLevel = byLevel + microphone.capsules[c].direction.unitVector() * strengths.back();
    }
    const std::size_t strongest = indexOfMaximum(strengths);
    removeColours(spectra, grid);
    // Sound that bends around a body travels further than across it.
    const Seconds reach{3 * microphone.radius().value / speed.value};
    const auto delayOf = [&](std::size_t c, Band band) {
        return delayAgainst(spectra[c], spectra[strongest], grid, band, reach);
    };
    bool timesHold = true;
    for (std::size_t c = 0; c < microphone.size(); ++c) {
        const Seconds delay = delayOf(c, patternBand);
        const double spread = std::max(spreadAbout(delay, spectra[c], spectra[strongest], grid).value,
                                       std::abs((delayOf(c, trebleBand) - delay).value));
        timesHold = timesHold &&
                    spread * speed.value * strengths[c] <= largestDispersion.value * strengths[strongest];
    }

    // The unknowns are v, and c·t0 last.
    Eigen::Matrix4d normal = Eigen::Matrix4d::Identity() * 1e-6;
    Eigen::Vector4d measured = Eigen::Vector4d::Zero();

    for (std::size_t c = 0; c < microphone.size(); ++c) {
        const Vector place = microphone.capsules[c].position();
        const Eigen::Vector4d row(-place.x, -place.y, -place.z, 1);
        const double weight = std::pow(strengths[c] / strengths[strongest] / pathError.value, 2);
        const Seconds delay = delayOf(c, timesHold ? patternBand : trebleBand);
        normal += weight * row * row.transpose();
        measured += weight * speed.value * delay.value * row;
    }
    // Pressure capsules in free air are equally loud from all sides.
    constexpr double largestDirectionalCoefficient = 0.8;
    if (microphone.capsules[strongest].patternCoefficient < largestDirectionalCoefficient &&
        byLevel.length() > 0) {
        const Vector unit = byLevel.normalised();
        const double weight = 1 / (levelDirectionError * levelDirectionError);
        normal.diagonal().head<3>().array() += weight;
        measured.head<3>() += weight * Eigen::Vector3d(unit.x, unit.y, unit.z);
    }
    const Eigen::Vector4d v = normal.ldlt().solve(measured);
    return {directionOf({v[0], v[1], microphone.isPlanar() ? 0 : v[2]}), timesHold};
}

} // namespace ambilab::dsp
