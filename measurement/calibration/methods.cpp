#include "measurement/calibration/methods.hpp"

#include "dsp/calibration/aim.hpp"
#include "dsp/calibration/axis_method.hpp"
#include "dsp/calibration/capsule_methods.hpp"
#include "dsp/calibration/direct_method.hpp"
#include "dsp/calibration/equalisation.hpp"
#include "dsp/calibration/matrix_method.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

/// What a method cannot do without.
enum class Source {
    theory,
    anyTakes,
    takesAllRound, ///< Among the capsules and axes, it needs the capsules' takes too.
    capsuleAxes
};

struct MethodTraits {
    Source source;
    bool equalised = false;
};

constexpr MethodTraits traitsOf(Method method) {
    switch (method) {
    case Method::matrix:
    case Method::direct:
        return {Source::takesAllRound, true};
    case Method::axis:
        return {Source::anyTakes, true};
    case Method::gainMatch:
    case Method::capsuleMatch:
    case Method::flatOnAxis:
        return {Source::capsuleAxes};
    case Method::diffuseField:
        return {Source::takesAllRound};
    case Method::batke:
        return {Source::anyTakes};
    case Method::plain:
    case Method::gerzon:
    case Method::lms:
    case Method::radial:
        return {Source::theory};
    }
    throw std::logic_error("a method has no traits");
}

void requirePlainMatrix(const DesignSettings& settings, const dsp::Microphone& microphone) {
    if (settings.order != 1)
        throw InputError("The {} method gives first order only. Use another method for order {}.",
                         spellingOf(settings.method), settings.order);
    if (!hasPlainMatrix(microphone))
        throw InputError(
            "The {} method needs directional capsules, and these are omnidirectional. Use another method.",
            spellingOf(settings.method));
}

dsp::SpectrumMatrix axisMethod(const DesignSettings& settings, const dsp::ArrayTakes& takes) {
    requirePlainMatrix(settings, takes.microphone);
    dsp::SpectrumMatrix encoder = dsp::axisEncoder(takes, settings.matchCapsules);
    if (settings.singleMeasurement)
        dsp::limitTrebleOfW(encoder, takes.microphone.radius());
    return encoder;
}

dsp::SpectrumMatrix matrixMethod(const MethodContext& context, const dsp::ArrayTakes& takes) {
    dsp::SpectrumMatrix correction = dsp::fitCorrection(takes);
    if (context.extrapolatedBelow)
        dsp::holdOutside(correction, {*context.extrapolatedBelow, takes.grid().rate / 2});
    return context.theory.leastSquares() * correction;
}

/// Turns the outputs so that the takes' intensity points where their labels say.
dsp::SpectrumMatrix batkeMethod(const MethodContext& context, const dsp::ArrayTakes& takes) {
    const dsp::SpectrumMatrix radial = context.theory.radial();
    const auto mounting = dsp::estimateMounting(takes, radial);
    if (!mounting)
        throw InputError("Correcting a crooked mounting needs takes from all round the microphone, such as "
                         "eight at steps of 45°.");
    return dsp::constantMatrix(takes.grid(), radial.rows(),
                               dsp::harmonicRotation(mounting->inverse(), context.settings.order)) *
           radial;
}

} // namespace

dsp::SpectrumMatrix encoderFor(const MethodContext& context, const dsp::ArrayTakes& takes) {
    const DesignSettings& settings = context.settings;
    const dsp::SpectrumMatrix& best = context.theory.leastSquares();
    if (takes.size() == 0 && !isFromTheory(settings.method))
        throw InputError("The method needs at least one take.");
    switch (settings.method) {
    case Method::axis:
        return axisMethod(settings, takes);
    case Method::gainMatch:
        return dsp::afterCapsuleFilters(best,
                                        dsp::matchGains(takes, context.capsuleColour, settings.matchedBand));
    case Method::capsuleMatch:
        return dsp::afterCapsuleFilters(
            best, dsp::matchOnAxis(takes, context.capsuleColour, settings.modelCapsule, {}));
    case Method::flatOnAxis:
        return dsp::afterCapsuleFilters(best,
                                        dsp::matchOnAxis(takes, context.capsuleColour, std::nullopt, {}));
    case Method::diffuseField:
        return dsp::afterCapsuleFilters(best, dsp::matchDiffuseField(takes, context.capsuleColour, {}));
    case Method::batke:
        return batkeMethod(context, takes);
    case Method::matrix:
        return matrixMethod(context, takes);
    case Method::direct:
        return dsp::directEncoder(takes, context.theory, matrixMethod(context, takes));
    case Method::plain:
    case Method::gerzon:
    case Method::lms:
    case Method::radial:
        break;
    }
    return encoderFromTheory(settings, context.theory, takes.microphone);
}

dsp::SpectrumMatrix encoderFromTheory(const DesignSettings& settings, const dsp::ArrayTheory& theory,
                                      const dsp::Microphone& microphone) {
    switch (settings.method) {
    case Method::plain:
        requirePlainMatrix(settings, microphone);
        return dsp::plainEncoder(microphone, 1, theory.leastSquares().grid());
    case Method::gerzon:
        return theory.gerzon();
    case Method::radial:
        return theory.radial();
    case Method::lms:
        return theory.leastSquares();
    case Method::matrix:
    case Method::direct:
    case Method::axis:
    case Method::gainMatch:
    case Method::capsuleMatch:
    case Method::flatOnAxis:
    case Method::diffuseField:
    case Method::batke:
        break;
    }
    throw InputError("The {} method needs takes. From theory alone there are plain, gerzon, lms and radial.",
                     spellingOf(settings.method));
}

bool isFromTheory(Method method) {
    return traitsOf(method).source == Source::theory;
}

bool isEqualised(Method method) {
    return traitsOf(method).equalised;
}

bool needsCapsuleTakes(const DesignSettings& settings) {
    return traitsOf(settings.method).source == Source::takesAllRound || worksOnCapsuleAxes(settings);
}

bool worksOnCapsuleAxes(const DesignSettings& settings) {
    return settings.method == Method::axis ? settings.matchCapsules
                                           : traitsOf(settings.method).source == Source::capsuleAxes;
}

bool hasPlainMatrix(const dsp::Microphone& microphone) {
    return std::ranges::any_of(microphone.capsules,
                               [](const dsp::Capsule& capsule) { return capsule.patternCoefficient < 0.95; });
}

} // namespace ambilab::lab
