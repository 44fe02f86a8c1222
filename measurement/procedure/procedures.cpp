#include "measurement/procedure/procedures.hpp"

#include "measurement/absorption/checks.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/calibration/checks.hpp"
#include "measurement/calibration/procedure.hpp"

namespace ambilab::lab {

Procedure procedureOf(Job job) {
    switch (job) {
    case Job::absorption:
        return {&newAbsorption, &absorptionSteps, &checkAbsorptionTakes, &reportAbsorption};
    case Job::calibration:
        break;
    }
    return {&newCalibration, &calibrationSteps, &checkCalibrationTakes, &reportCalibration};
}

} // namespace ambilab::lab
