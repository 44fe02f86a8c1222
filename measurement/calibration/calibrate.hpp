#pragma once

#include "dsp/calibration/fitted_array.hpp"
#include "measurement/files/filter_set.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// A session's takes, made ready for any method.
struct PreparedTakes {
    dsp::ArrayTakes takes; ///< Aligned, with the loudspeaker and the mean capsule divided out.
    std::vector<std::string> names;
    dsp::TimeWindow window;
    Band covered;               ///< By every take's stimulus.
    dsp::Samples capsuleColour; ///< Power gain of the mean capsule; flat without a reference.
    bool referenceUsed = false;
    std::vector<double> preampGains; ///< Per capsule.
    dsp::SpectrumMatrix theory;      ///< The least-squares encoder of the flawless array.
    Findings findings;
};

/// Throws InputError if the settings cannot be met or there is no take of the array.
PreparedTakes prepareTakes(const Session& session, const Analyses& analyses);

/// What an encoder makes of the takes, outputs × takes, beside what it should.
struct Verification {
    dsp::SpectrumMatrix ideal;
    dsp::SpectrumMatrix flawless;    ///< Flawless capsules through the encoder from theory.
    dsp::SpectrumMatrix before;      ///< Through plain sums and differences.
    dsp::SpectrumMatrix after;       ///< Through the final taps.
    dsp::SpectrumMatrix leftOut;     ///< Each take through taps that were designed without it.
    std::size_t takesNotLeftOut = 0; ///< The method cannot do without these; they stand as in `after`.
};

struct Calibration {
    FilterSet set; ///< Its origin holds all findings.
    PreparedTakes prepared;
    dsp::FittedArray array;
    dsp::SpectrumMatrix plain;    ///< Outputs × capsules, as the two below.
    dsp::SpectrumMatrix response; ///< Of the final taps, without any preamplifier gains.
    Verification verification;
    Band trusted;
};

/// Designs the filters that the session's settings ask for. `checked` is what checkSession() found.
Calibration calibrate(const Session& session, const Analyses& analyses, const Findings& checked,
                      Progress& progress);

/// Writes the filter set, and keeps a copy in the session. Throws InputError while errors are not accepted.
void issueFilterSet(const SessionFolder& folder, FilterSet set, const Path& destination);

} // namespace ambilab::lab
