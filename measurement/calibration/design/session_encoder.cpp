#include "measurement/calibration/design/session_encoder.hpp"

#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/files/audio_reader.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/takes/preamp_gains.hpp"
#include "measurement/virtual_equipment/equipment.hpp"

namespace ambilab::lab {

dsp::FilterMatrix encoderOf(const CheckedSession& checked, Findings& warnings) {
    const Session& session = checked.session;
    const std::size_t capsules = session.microphone.size();
    std::vector<double> gains = preampGains(session, checked.analyses).factors;
    if (!session.filters.empty()) {
        const FilterSet set = readFilterSet(checked.folder / session.filters);
        if (set.matrix.inputs() != capsules)
            throw InputError("The filter set has {} inputs, but the microphone has {} capsules.",
                             set.matrix.inputs(), capsules);
        requireSameRate(session.filters, set.matrix.rate(), tr("the session"), session.rate,
                        tr("measure at the filters' rate, or calibrate at the session's"));
        for (Finding& caveat : caveatsOf(checked.folder / session.filters)) {
            // The take was another session's.
            caveat.take = tr("The filter set");
            warnings.push_back(std::move(caveat));
        }
        return set.settings.keepPreampGains ? set.matrix : dsp::forInputGains(set.matrix, gains);
    }
    if (session.isSimulated()) {
        const std::vector<double> actual =
            virtualPreampGains(virtualLabInfo(capsules).inputs, session.lab.rigSeed);
        for (std::size_t c = 0; c < capsules; ++c)
            gains[c] = actual.at(session.rig.capsuleInputs[c]) / actual.front();
        return dsp::forInputGains(
            VirtualMicrophone(session.microphone, session.lab.microphoneSeed).calibration(session.rate),
            gains);
    }
    warnings.push_back(warning(
        codes::uncalibrated, "The microphone has no filter set, so theoretical filters are used. Directions "
                             "can then be wrong by 10° or more. Choose its filter set in the set-up."));
    return dsp::forInputGains(
        designFromTheory(session.microphone,
                         {.method = Method::lms, .passBand = dsp::defaultPassBandAt(session.rate)},
                         session.rate, session.temperature())
            .matrix,
        gains);
}

std::string encoderName(const Session& session) {
    return !session.filters.empty() ? tr("The microphone's own")
           : session.isSimulated()  ? tr("The virtual lab's own")
                                    : tr("None: from theory");
}

} // namespace ambilab::lab
