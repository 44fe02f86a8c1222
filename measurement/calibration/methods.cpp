#include "measurement/calibration/methods.hpp"

#include "dsp/calibration/axis_method.hpp"
#include "dsp/calibration/matrix_method.hpp"

namespace ambilab::lab {

dsp::SpectrumMatrix encoderFor(const CalibrationSettings& settings, const dsp::ArrayTakes& takes,
                               const dsp::SpectrumMatrix& theory) {
    if (takes.size() == 0)
        throw InputError("The method needs at least one take.");
    if (settings.method == Method::matrix)
        return theory * dsp::fitCorrection(takes);
    if (settings.order != 1)
        throw InputError("The axis method gives first order only. Use the matrix method for order {}.",
                         settings.order);
    return dsp::axisEncoder(takes, settings.matchCapsules);
}

bool isFlatOnAxisByItself(Method method) {
    return method == Method::axis;
}

} // namespace ambilab::lab
