#include "measurement/calibration/calibrate.hpp"

#include "dsp/calibration/encoders.hpp"
#include "dsp/calibration/equalisation.hpp"
#include "dsp/calibration/matrix_method.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/core/version.hpp"
#include "measurement/session/session_checks.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

constexpr std::size_t mostFolds = 10;
constexpr Decibels highResidual{-30};

std::size_t tapsFor(const Session& session) {
    return session.calibration.taps.value_or(dsp::defaultTaps(session.rate));
}

/// An axis counts as covered if some take lies within 30° of it, on either side.
std::vector<std::string> uncoveredAxes(const dsp::ArrayTakes& takes) {
    std::vector<std::string> uncovered;
    const auto check = [&](dsp::Direction axis, const char* sides) {
        if (!takes.find(axis, Degrees{30}) && !takes.find(axis.opposite(), Degrees{30}))
            uncovered.emplace_back(sides);
    };
    check(dsp::front, "the front or the back (X)");
    check(dsp::left, "the left or the right (Y)");
    if (!takes.microphone.isPlanar())
        check(dsp::above, "above or below (Z)");
    return uncovered;
}

void noteWhatIsMissing(const Session& session, const PreampGains& gains, PreparedTakes& prepared) {
    Findings& findings = prepared.findings;
    if (session.isSimulated())
        findings.push_back(
            warning(Code::simulated,
                    "These takes were simulated in the virtual lab. The filters fit no real microphone."));
    if (!gains.unknown.empty()) {
        std::vector<std::string> inputs;
        for (const std::size_t input : gains.unknown)
            inputs.push_back(session.inputName(input));
        findings.push_back(warning(Code::noPreampGains,
                                   "The preamplifier gain is not known for {}. Any difference "
                                   "between the gains is now part of the filter set.",
                                   inputs.size() == gains.factors.size() ? "any input" : listed(inputs)));
    }
    if (!prepared.referenceUsed)
        findings.push_back(warning(Code::noReference,
                                   "There is no reference microphone, so the mean capsule counts as "
                                   "flat. The patterns are corrected, but the microphone keeps its colour."));
    if (const auto uncovered = uncoveredAxes(prepared.takes); !uncovered.empty())
        findings.push_back(warning(Code::fewDirections,
                                   "There is no take from {}. That channel rests partly on theory, "
                                   "and the quality figures do not test it. Add such a take.",
                                   listed(uncovered, "nor from")));
}

void evenOut(std::span<const Take* const> takes, PreparedTakes& prepared) {
    const std::vector<Decibels> excess = dsp::evenOutLevels(prepared.takes);
    const auto [lowest, highest] = std::ranges::minmax_element(excess);
    if (*highest - *lowest > Decibels{1.5})
        prepared.findings.push_back(warning(
            Code::gainChanged,
            "\"{}\" is {:.1f} dB louder than \"{}\". The levels of the "
            "takes were evened out, which costs some accuracy. Was a gain or the distance changed?",
            takes[static_cast<std::size_t>(highest - excess.begin())]->name, (*highest - *lowest).value,
            takes[static_cast<std::size_t>(lowest - excess.begin())]->name));
    if (const auto residual = dsp::fitResidual(prepared.takes); residual && *residual > highResidual)
        prepared.findings.push_back(warning(
            Code::highResidual,
            "The takes agree with each other only to {:.0f} dB; a good "
            "rig reaches -40 dB. The aim, reflections or the microphone's own body limit this calibration.",
            residual->value));
}

Band designBand(const PreparedTakes& prepared, const CalibrationSettings& settings) {
    return {std::max(prepared.covered.low, settings.passBand.low * 0.7),
            std::min(prepared.covered.high * 0.97, settings.passBand.high)};
}

/// Designs filters from some or all of the takes.
class Designer {
public:
    Designer(const Session& session, const PreparedTakes& preparedTakes, const dsp::FittedArray& array)
        : settings(session.calibration), prepared(preparedTakes), taps(tapsFor(session)),
          colour(prepared.capsuleColour) {
        const bool diffuse = settings.equalisation == Equalisation::diffuse;
        if (!diffuse && isFlatOnAxisByItself(settings.method))
            return;
        const dsp::Quadrature directions =
            diffuse ? dsp::designDirections(session.microphone, 1, prepared.takes.propagation.speed)
                    : dsp::Quadrature{{dsp::front}, {1}};
        const dsp::Samples encoded =
            dsp::encodedColour(encoderFor(settings, prepared.takes, prepared.theory), array, directions);
        std::ranges::transform(colour, encoded, colour.begin(), std::multiplies{});
    }

    dsp::FilterMatrix design(const dsp::ArrayTakes& takes, Findings& findings) const {
        const Band band = designBand(prepared, settings);
        dsp::SpectrumMatrix encoder = encoderFor(settings, takes, prepared.theory);
        dsp::holdOutside(encoder, band);
        if (const auto limited = dsp::removeColour(encoder, colour, band))
            findings.push_back(warning(Code::limitedBoost,
                                       "At {:.0f} Hz the microphone would need more than {:.0f} dB of "
                                       "boost. It gets no more than that, so it is not flat there.",
                                       limited->value, dsp::largestEqualisation.value));
        return dsp::designFilters(encoder, taps, settings.passBand);
    }

private:
    const CalibrationSettings& settings;
    const PreparedTakes& prepared;
    std::size_t taps;
    dsp::Samples colour;
};

void verifyOnLeftOutTakes(const Designer& designer, const dsp::ArrayTakes& takes, Verification& verification,
                          Progress& progress) {
    verification.leftOut = verification.after;
    const std::size_t folds = std::min(takes.size(), mostFolds);
    std::atomic<std::size_t> notLeftOut{0};
    dsp::parallelFor(folds, [&](std::size_t fold) {
        progress.report(real(fold) / real(folds));
        std::vector<std::size_t> kept;
        std::vector<std::size_t> out;
        for (std::size_t take = 0; take < takes.size(); ++take)
            (take % folds == fold ? out : kept).push_back(take);
        try {
            Findings unused;
            const dsp::SpectrumMatrix got =
                designer.design(takes.select(kept), unused).response(takes.grid().fftSize) *
                takes.measured.selectColumns(out);
            for (std::size_t n = 0; n < out.size(); ++n)
                for (std::size_t h = 0; h < got.rows(); ++h)
                    verification.leftOut.setSpectrum(h, out[n], got.spectrum(h, n));
        } catch (const InputError&) {
            notLeftOut += out.size();
        }
    });
    verification.takesNotLeftOut = notLeftOut;
}

} // namespace

PreparedTakes prepareTakes(const Session& session, const Analyses& analyses) {
    const CalibrationSettings& settings = session.calibration;
    if (session.job != Job::calibration)
        throw InputError("This is a session of {}, not of a calibration.", spellingOf(session.job));
    validate(settings, session.rate);
    const std::vector<const Take*> takes = arrayTakesAmong(session.currentTakes());
    if (takes.empty())
        throw InputError(
            "There is no take of the microphone yet. Measure at least one direction or capsule.");

    PreparedTakes prepared;
    std::vector<const Take*> acoustic = session.currentTakes(TakeKind::reference);
    acoustic.insert(acoustic.end(), takes.begin(), takes.end());
    prepared.window = settings.window.value_or(automaticWindow(acoustic, analyses));
    prepared.covered = commonBand(acoustic, analyses);
    if (prepared.covered.low > Hertz{800} || prepared.covered.high < Hertz{2500})
        throw InputError(
            "The sweep covers only {:.0f} to {:.0f} Hz. A calibration needs at least 800 to 2500 Hz.",
            prepared.covered.low.value, prepared.covered.high.value);
    const dsp::FrequencyGrid grid = gridFor(session.rate, prepared.window, tapsFor(session));
    prepared.theory = dsp::leastSquaresEncoder(session.microphone, settings.order, settings.largestBoost,
                                               session.propagation().speed, grid);
    prepared.takes = gatherTakes(session, takes, analyses, prepared.window, grid);
    for (const Take* take : takes)
        prepared.names.push_back(take->name);

    const dsp::Spectrum meanCapsule = dsp::alignToModel(prepared.takes);
    const std::optional<dsp::Samples> reference = referencePower(session, analyses, prepared.window, grid);
    prepared.referenceUsed = reference.has_value();
    prepared.capsuleColour =
        reference ? dsp::capsuleColour(meanCapsule, *reference, session.referenceCalibration.response, grid)
                  : dsp::Samples(grid.bins(), 1.0);
    const PreampGains gains = preampGains(session, analyses);
    for (std::size_t c = 0; c < session.microphone.size(); ++c)
        prepared.preampGains.push_back(gains.factors[session.wiring.empty() ? c : session.wiring[c].input]);
    noteWhatIsMissing(session, gains, prepared);
    evenOut(takes, prepared);
    return prepared;
}

Calibration calibrate(const Session& session, const Analyses& analyses, const Findings& checked,
                      Progress& progress) {
    Calibration result;
    result.prepared = prepareTakes(session, analyses);
    const PreparedTakes& prepared = result.prepared;
    const dsp::ArrayTakes& takes = prepared.takes;
    const CalibrationSettings& settings = session.calibration;
    result.array = dsp::FittedArray(takes);

    Findings findings = checked;
    append(findings, prepared.findings);
    const Designer designer(session, prepared, result.array);
    const dsp::FilterMatrix filters = designer.design(takes, findings);
    result.response = filters.response(takes.grid().fftSize);
    result.plain = dsp::plainEncoder(session.microphone, settings.order, takes.grid());

    const Hertz tapsResolve = session.rate * (1.5 / real(filters.taps()));
    const Band band = designBand(prepared, settings);
    result.trusted = {
        std::max({band.low, settings.passBand.low, prepared.window.lowestFrequency(), tapsResolve}),
        band.high};
    if (tapsResolve > settings.passBand.low * 2)
        findings.push_back(warning(Code::shortFilters,
                                   "Filters of {} taps cannot shape anything below about {:.0f} Hz. "
                                   "Use more taps.",
                                   filters.taps(), tapsResolve.value));

    Verification& verification = result.verification;
    verification.ideal =
        dsp::idealResponse(settings.order, takes.directions, takes.propagation, takes.grid());
    verification.flawless = prepared.theory * takes.model;
    verification.before = result.plain * takes.measured;
    verification.after = result.response * takes.measured;
    verifyOnLeftOutTakes(designer, takes, verification, progress);

    FilterSet& set = result.set;
    set.matrix = settings.keepPreampGains ? dsp::forInputGains(filters, prepared.preampGains) : filters;
    set.microphone = session.microphone;
    set.settings = settings;
    set.settings.window = prepared.window;
    set.settings.taps = filters.taps();
    const std::vector<bool> visible = dsp::visibleHarmonics(session.microphone, settings.order);
    for (std::size_t h = 0; h < visible.size(); ++h)
        if (!visible[h])
            set.silentOutputs.push_back(dsp::harmonicName(h));
    set.origin = {"ambilab " + programVersion(),
                  timestamp(),
                  "",
                  session.serial,
                  session.operatorName,
                  session.isSimulated(),
                  prepared.referenceUsed,
                  std::move(findings)};
    return result;
}

void issueFilterSet(const SessionFolder& folder, FilterSet set, const Path& destination) {
    requireNoErrors(set.origin.findings);
    const Path relative = sessionFolderOf(destination).lexically_relative(folder.path() / "issued");
    if (!relative.empty() && *relative.begin() != "..")
        throw InputError("{}: What a session has issued is kept as it was. Choose another folder.",
                         destination.string());
    set.origin.session = folder.path().filename().string();
    writeFilterSet(destination, set);
    writeFilterSet(folder.newPlace("issued", "filters"), set);
}

} // namespace ambilab::lab
