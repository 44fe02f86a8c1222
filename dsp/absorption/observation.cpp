#include "dsp/absorption/observation.hpp"

#include "dsp/calibration/array_takes.hpp"
#include "dsp/signal/delay.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>
#include <utility>

namespace ambilab::dsp {
namespace {

Field directField(double k, const SurfaceGeometry& geometry, Metres aboveCentre = {}) {
    return pointSource(k, geometry.offset, geometry.sourceHeight - geometry.microphoneHeight - aboveCentre);
}

/// The ratio of channel `top` to the other one over the sample, divided by the same in the free field.
template <class Sensors>
std::vector<Observation> observeRatio(const ChannelSpectra& freeField, const ChannelSpectra& sample,
                                      std::size_t top, const Site& site, Sensors sensors) {
    std::vector<Observation> observations;
    for (const std::size_t bin : site.bins) {
        Observation& o = observations.emplace_back(
            Observation{sample.grid.frequency(bin), sample.grid.wavenumberAt(bin, site.speed)});
        o.ratio = sample.values[top][bin] * freeField.values[1 - top][bin] /
                  (sample.values[1 - top][bin] * freeField.values[top][bin]);
        o.level = sample.values[1 - top][bin] / freeField.values[1 - top][bin];
        for (const ChannelSpectra* take : {&freeField, &sample})
            for (std::size_t c = 0; c < 2; ++c)
                o.variance += std::norm(o.ratio) * take->noise[c][bin] / std::norm(take->values[c][bin]);
        std::tie(o.numerator, o.denominator) = sensors(o.k);
    }
    return observations;
}

/// The ideal array at one frequency. Its responses are relative to the direct sound's pressure at its
/// centre.
class ModelArray {
public:
    ModelArray(const Microphone& microphone, const Mounting& mounting, const SurfaceGeometry& geometry,
               double k) {
        const Field direct = directField(k, geometry);
        const Field mirror =
            pointSource(k, geometry.offset, -(geometry.sourceHeight + geometry.microphoneHeight));
        const Direction source = directionOf(mounting.direct(geometry));
        const Direction image = directionOf(mounting.mirror(geometry));
        for (const Capsule& capsule : microphone.capsules) {
            const Vector axis = capsule.direction.unitVector();
            const Vector position = axis * capsule.radius.value;
            const auto heard = [&](Direction from, Metres distance) {
                return Arrival(position, from, distance).heardBy(capsule.patternCoefficient, axis, k);
            };
            const Complex ofMirror =
                heard(image, geometry.reflectedPath()) * mirror.pressure / direct.pressure;
            freeField.push_back(heard(source, geometry.directPath()));
            turned.push_back(heard(image, geometry.directPath()));
            overPlate.push_back(freeField.back() + ofMirror);

            // The reflected field is nearly a mirror source's, which is exact here. What is left of its
            // velocity acts on the capsule directly, and through the gradient of pressure between it and the
            // centre.
            const Complex toVelocity = Complex(1 - capsule.patternCoefficient,
                                               capsule.patternCoefficient * k * capsule.radius.value) /
                                       direct.pressure;
            Field sensitivity{0, toVelocity * axis.dot(mounting.along), toVelocity * axis.dot(mounting.up)};
            sensitivity.pressure = (ofMirror - sensitivity.sense(mirror)) / mirror.pressure;
            toReflected.push_back(sensitivity);
        }
    }

    [[nodiscard]] const Spectrum& second(SecondTake kind) const {
        return kind == SecondTake::turned ? turned : overPlate;
    }

    Spectrum freeField;
    std::vector<Field> toReflected; ///< Each capsule's sensitivity to the reflected field at the centre.

private:
    Spectrum turned;
    Spectrum overPlate;
};

Spectrum channelsAt(const ChannelSpectra& take, std::size_t bin) {
    Spectrum vector;
    for (const Spectrum& channel : take.values)
        vector.push_back(channel[bin]);
    return vector;
}

/// The two rows that give the least-squares weights of `a` and `b` in any vector.
std::array<Spectrum, 2> pseudoInverse(const Spectrum& a, const Spectrum& b) {
    const double aa = energy(a);
    const double bb = energy(b);
    const Complex ab = innerProduct(a, b);
    const double determinant = aa * bb - std::norm(ab);
    std::array<Spectrum, 2> rows;
    for (std::size_t c = 0; c < a.size(); ++c) {
        rows[0].push_back((bb * std::conj(a[c]) - ab * std::conj(b[c])) / determinant);
        rows[1].push_back((aa * std::conj(b[c]) - std::conj(ab) * std::conj(a[c])) / determinant);
    }
    return rows;
}

Complex weigh(const Spectrum& row, const Spectrum& vector) {
    return std::transform_reduce(row.begin(), row.end(), vector.begin(), Complex{});
}

Sensor sensorFor(const Spectrum& row, const ModelArray& model) {
    Sensor sensor{weigh(row, model.freeField)};
    for (std::size_t c = 0; c < row.size(); ++c)
        sensor.reflected = sensor.reflected + model.toReflected[c] * row[c];
    return sensor;
}

} // namespace

Vector Mounting::direct(const SurfaceGeometry& geometry) const {
    return (along * geometry.offset.value + up * (geometry.sourceHeight - geometry.microphoneHeight).value)
        .normalised();
}

Vector Mounting::mirror(const SurfaceGeometry& geometry) const {
    return (along * geometry.offset.value - up * (geometry.sourceHeight + geometry.microphoneHeight).value)
        .normalised();
}

PointNearSurface::PointNearSurface(const SurfaceGeometry& geometry, const Mounting& mounting, Vector position)
    : depth(geometry.sourceHeight + geometry.microphoneHeight + Metres{position.dot(mounting.up)}),
      local(mounting), directPath(geometry.directPath()) {
    const Vector towardsSource =
        mounting.along * geometry.offset.value - position + mounting.up * position.dot(mounting.up);
    offset = Metres{towardsSource.length()};
    if (offset > Metres{1e-9})
        local.along = towardsSource.normalised();
}

Complex PointNearSurface::heardBy(double patternCoefficient, Vector axis, const Field& field,
                                  double k) const {
    const Field pattern{patternCoefficient, (1 - patternCoefficient) * axis.dot(local.along),
                        (1 - patternCoefficient) * axis.dot(local.up)};
    return pattern.sense(field) * std::polar(directPath.value, k * directPath.value);
}

std::vector<Observation> observePressureVelocity(const ChannelSpectra& freeField,
                                                 const ChannelSpectra& sample, const Site& site) {
    return observeRatio(freeField, sample, 1, site, [&](double k) {
        const Field direct = directField(k, site.geometry);
        const Field free = directField(k, site.inFreeField());
        const Complex perPressure = 1.0 / direct.pressure;
        const Complex perVelocity = perPressure * free.pressure / free.up;
        return std::pair{Sensor{direct.up * perVelocity, {0, 0, perVelocity}}, Sensor{1, {perPressure}}};
    });
}

std::vector<Observation> observePressurePair(const ChannelSpectra& freeField, const ChannelSpectra& sample,
                                             Metres spacing, const Site& site) {
    return observeRatio(freeField, sample, 0, site, [&](double k) {
        const auto at = [&](Metres height) {
            const Complex perPressure = directField(k, site.inFreeField()).pressure /
                                        (directField(k, site.geometry).pressure *
                                         directField(k, site.inFreeField(), height).pressure);
            return Sensor{
                directField(k, site.geometry, height).pressure * perPressure, {perPressure}, height};
        };
        return std::pair{at(spacing / 2), at(-spacing / 2)};
    });
}

Metres estimateSpacing(const ChannelSpectra& freeField, const Site& site) {
    Spectrum cross(freeField.grid.bins());
    for (std::size_t bin = 0; bin < cross.size(); ++bin)
        cross[bin] =
            std::polar(1.0, std::arg(freeField.values[1][bin] * std::conj(freeField.values[0][bin])));
    const Seconds delay = estimateDelay(cross, freeField.grid, {Hertz{500}, Hertz{4000}}, milliseconds(0.6));
    return Metres{delay.value * site.speed.value / std::cos(radians(site.geometry.directAngle()))};
}

void alignSecondTake(const ChannelSpectra& freeField, ChannelSpectra& second, SecondTake kind,
                     const Microphone& microphone, const Mounting& mounting, const Site& site, bool perBin) {
    const FrequencyGrid& grid = freeField.grid;
    const Band timing{Hertz{500}, Hertz{5000}};
    Spectrum cross(grid.bins(), 1.0);
    for (std::size_t bin = 0; bin < (perBin ? grid.bins() : grid.binsIn(timing).end); ++bin) {
        const ModelArray model(microphone, mounting, site.geometry, grid.wavenumberAt(bin, site.speed));
        // Each capsule is compared with itself in the other take, so that its own phase drops out.
        Complex sum;
        for (std::size_t c = 0; c < microphone.size(); ++c)
            sum += second.values[c][bin] * std::conj(model.second(kind)[c]) *
                   std::conj(freeField.values[c][bin]) * model.freeField[c];
        cross[bin] = std::polar(1.0, std::arg(sum));
    }
    const Seconds delay = estimateDelay(cross, grid, timing, milliseconds(1));
    for (Spectrum& channel : second.values)
        for (std::size_t bin = 0; bin < channel.size(); ++bin)
            channel[bin] *= perBin ? std::conj(cross[bin])
                                   : std::polar(1.0, 2 * pi * grid.frequency(bin).value * delay.value);
}

ArrayObservations observeWithSecondTake(const ChannelSpectra& freeField, const ChannelSpectra& second,
                                        SecondTake kind, const ChannelSpectra& sample,
                                        const Microphone& microphone, const Mounting& mounting,
                                        const Site& site) {
    ArrayObservations result;
    double unexplained = 0;
    double judgedBins = 1e-9;
    for (const std::size_t bin : site.bins) {
        Observation& o = result.observations.emplace_back(
            Observation{sample.grid.frequency(bin), sample.grid.wavenumberAt(bin, site.speed)});
        const Spectrum f = channelsAt(freeField, bin);
        const Spectrum b = channelsAt(second, bin);
        const Spectrum s = channelsAt(sample, bin);
        const std::array<Spectrum, 2> rows = pseudoInverse(f, b);
        const Complex ofFree = weigh(rows[0], s);
        const Complex ofSecond = weigh(rows[1], s);
        o.ratio = ofSecond / ofFree;
        o.level = ofFree;
        double residual = 0;
        double allNoise = 0;
        for (std::size_t c = 0; c < s.size(); ++c) {
            const double noise = sample.noise[c][bin] + std::norm(ofFree) * freeField.noise[c][bin] +
                                 std::norm(ofSecond) * second.noise[c][bin];
            allNoise += noise;
            o.variance += noise * std::norm((rows[1][c] - o.ratio * rows[0][c]) / ofFree);
            residual += std::norm(s[c] - ofFree * f[c] - ofSecond * b[c]);
        }
        o.unexplained = std::sqrt(std::max(residual - allNoise, 0.0) / (energy(f) * std::norm(ofFree)));
        if (Band{Hertz{500}, Hertz{4000}}.contains(o.frequency)) {
            unexplained += residual / energy(s);
            ++judgedBins;
        }
        const ModelArray model(microphone, mounting, site.geometry, o.k);
        const ModelArray free = site.rig ? ModelArray(microphone, mounting, *site.rig, o.k) : model;
        const std::array<Spectrum, 2> modelRows = pseudoInverse(free.freeField, free.second(kind));
        o.numerator = sensorFor(modelRows[1], model);
        o.denominator = sensorFor(modelRows[0], model);
    }
    result.residual = powerLevel(unexplained / judgedBins);
    return result;
}

ChannelSpectra pressureAndVelocity(const ChannelSpectra& capsules, const SpectrumMatrix& encoder, Vector up) {
    const std::size_t bins = capsules.grid.bins();
    ChannelSpectra result{capsules.grid, std::vector(2, Spectrum(bins)), std::vector(2, Samples(bins)),
                          capsules.resolution};
    for (std::size_t bin = 0; bin < bins; ++bin)
        for (std::size_t c = 0; c < capsules.values.size(); ++c) {
            const std::array weights{encoder(bin, acn::w, c), encoder(bin, acn::x, c) * up.x +
                                                                  encoder(bin, acn::y, c) * up.y +
                                                                  encoder(bin, acn::z, c) * up.z};
            for (std::size_t n = 0; n < 2; ++n) {
                result.values[n][bin] += weights[n] * capsules.values[c][bin];
                result.noise[n][bin] += std::norm(weights[n]) * capsules.noise[c][bin];
            }
        }
    return result;
}

} // namespace ambilab::dsp
