#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/settings.hpp"
#include "support/judge.hpp"

#include <functional>
#include <random>

namespace ambilab::test {

/// A flawed microphone on a flawed rig, modelled without the product's array or virtual-lab code. It makes
/// takes in memory, so that tests can spoil them before the product sees them.
class SyntheticRig {
public:
    explicit SyntheticRig(unsigned seed, dsp::Microphone nominal = dsp::tetrahedron(),
                          Hertz rate = Hertz{48000});

    /// Adds a take of the capsules and, on the last channel, a flat reference. The source really stands in
    /// `actual`, if that is given.
    void addDirection(dsp::Direction labelled, std::optional<dsp::Direction> actual = {});
    /// Moves each capsule by up to this much along each axis.
    void displaceCapsules(Metres most);
    void addPreampTakes();
    /// The preamplifiers, each capsule on its axis, then front, back, left, right, above and below.
    void addUsualTakes();

    [[nodiscard]] lab::Analyses analyses() const;
    [[nodiscard]] lab::Findings findings() const;
    [[nodiscard]] lab::Calibration calibrate() const;
    [[nodiscard]] Truth truth(const std::vector<dsp::Direction>& directions = testDirections()) const;
    /// What the filters make of truth().
    [[nodiscard]] dsp::SpectrumMatrix through(const dsp::FilterMatrix& filters, const Truth& of) const;

    /// Writes the takes, sweep.wav and takes.csv.
    void writeTo(const lab::Path& folder) const;

    lab::Session session{.job = &lab::calibrationJob(),
                         .referenceMode = lab::ReferenceMode::spareInput,
                         .settings = lab::CalibrationSettings{}};
    dsp::Signal sweep;
    std::vector<dsp::Signal> recordings; ///< One per take of the session.
    std::vector<double> preampGains;
    double noise = 2e-5; ///< Rms, for the takes that follow.

private:
    struct Capsule {
        dsp::Vector position;
        dsp::Vector axis;
        double gain;
        double patternCoefficient;
        double lowCutHz;
        double shelf;
    };
    [[nodiscard]] static Complex response(const Capsule& capsule, dsp::Vector source, double hertz);
    void addTake(lab::Placement placement, const std::function<Complex(std::size_t, double)>& transfer);

    std::mt19937 random;
    std::vector<Capsule> capsules;
};

} // namespace ambilab::test
