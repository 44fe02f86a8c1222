#include "measurement/calibration/design/calibrate.hpp"

#include "dsp/calibration/direct_method.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/bands.hpp"
#include "measurement/calibration/design/filter_designer.hpp"
#include "measurement/calibration/design/response_of_w.hpp"
#include "measurement/calibration/design/wiring.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/core/output_run.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

FilterSet describedSet(dsp::FilterMatrix filters, const dsp::Microphone& microphone,
                       const DesignSettings& settings) {
    FilterSet set{std::move(filters),
                  microphone,
                  settings,
                  dsp::silentHarmonics(microphone, settings.order),
                  {"ambilab " + programVersion(), timestamp()}};
    set.settings.taps = set.matrix.taps();

    if (const Hertz resolved = set.matrix.rate() * (1.5 / real(set.matrix.taps()));
        resolved > settings.passBand.low * 2)
        set.origin.findings.push_back(
            warning(codes::shortFilters,
                    "Filters of {} taps cannot shape anything below about {:.0f} Hz. Use more taps.",
                    set.matrix.taps(), resolved.value));
    return set;
}

dsp::FilterMatrix withGainsAsChosen(const dsp::FilterMatrix& filters, const DesignSettings& settings,
                                    const PreparedTakes& prepared) {
    return settings.keepPreampGains ? dsp::forInputGains(filters, prepared.preampGains) : filters;
}

/// The direct method is worth offering if, on takes left out, it halves the direction error and gains this
/// much.
constexpr Degrees gainByDirectMethod{3};
/// With fewer takes it has too little to stand on.
constexpr std::size_t fewestTakesForDirect = 8;
/// Below this share of all directions, the direct method says where it holds.
constexpr double wholeCoverage = 0.95;

std::optional<Finding> offerOfDirectMethod(const Calibration& calibration, DesignSettings settings,
                                           Progress& progress) {
    const PreparedTakes& prepared = calibration.prepared;
    const Band band = headlineBand(calibration.trusted);
    const Degrees byMatrix = calibration.verification.leftOut.directionError(band);
    const std::optional<Hertz> from = modelFailsFrom(prepared);
    if (settings.method != Method::matrix || !from || prepared.takes.size() < fewestTakesForDirect ||
        byMatrix < gainByDirectMethod)
        return std::nullopt;
    settings.method = Method::direct;
    const Degrees byDirect = FilterDesigner(settings, prepared, calibration.array)
                                 .judgeByLeaveOneOut(calibration.response, progress)
                                 .score.directionError(band);
    if (byDirect > std::min(byMatrix / 2, byMatrix - gainByDirectMethod))
        return std::nullopt;
    return warning(codes::modelMismatch,
                   "From {:g} Hz up, the array model does not describe this microphone's body, and the "
                   "filters inherit that error: their leave-one-out direction error is {:.1f}°. The method "
                   "\"direct\" needs no model, and its error is {:.1f}°. Use that method.",
                   from->value, byMatrix.value, byDirect.value);
}

std::optional<Finding> directionsOfDirectMethod(const dsp::ArrayTakes& takes) {
    const dsp::Coverage coverage = dsp::coverageOf(takes.microphone, takes.directions);
    if (coverage.share >= wholeCoverage)
        return std::nullopt;
    const std::string where =
        coverage.highest - coverage.lowest < Degrees{2}
            ? tr("at an elevation of {:.0f}°", (coverage.lowest + coverage.highest).value / 2)
            : tr("at elevations from {:.0f}° to {:.0f}°", coverage.lowest.value, coverage.highest.value);
    return warning(codes::limitedDirections,
                   "A direct fit is valid only near the measured directions, which lie {}. Within {:g}° of "
                   "them are {:.0f} % of all directions. The filters are not tested for the rest.",
                   where, dsp::reachOfTake.value, 100 * coverage.share);
}

} // namespace

Calibration calibrate(const Session& session, const Analyses& analyses, const Findings& checked,
                      Progress& progress) {
    Calibration result;
    result.prepared = prepareTakes(session, analyses);
    const PreparedTakes& prepared = result.prepared;
    const dsp::ArrayTakes& takes = prepared.takes;
    const DesignSettings& settings = calibrationSettings(session).design;
    progress.report(0);
    result.array = dsp::FittedArray(takes);

    Findings findings = checked;
    for (const Finding& finding : prepared.findings)
        if (finding.code != codes::gainChanged ||
            std::ranges::count(checked, finding.code, &Finding::code) == 0)
            findings.push_back(finding);
    const FilterDesigner designer(settings, prepared, result.array);
    result.wanted = designer.wanted(takes, findings);
    const dsp::FilterMatrix filters = designer.filtersFor(result.wanted);
    result.response = filters.response(takes.grid().fftSize);
    result.plain = settings.order == 1 && hasPlainMatrix(session.microphone)
                       ? dsp::plainEncoder(session.microphone, 1, takes.grid())
                       : prepared.theory.leastSquares();
    result.trusted = trustedBand(prepared, settings);

    FilterDesigner::LeaveOneOutScore leftOut = designer.judgeByLeaveOneOut(result.response, progress);
    result.verification = {scoreOnAllTakes(prepared.theory.leastSquares(), takes.model, takes),
                           scoreOnAllTakes(result.plain, takes.measured, takes),
                           scoreOnAllTakes(result.response, takes.measured, takes), std::move(leftOut.score),
                           leftOut.takesNotLeftOut};

    result.scope = scopeOf(prepared);
    if (result.scope == Scope::allRound)
        result.sphere = {
            {prepared.estimate, prepared.theory.leastSquares(), dsp::SphereScore::Capsules::idealCapsules},
            {prepared.estimate, result.plain},
            {prepared.estimate, result.response}};
    if (const auto finding = settings.method == Method::direct
                                 ? directionsOfDirectMethod(takes)
                                 : offerOfDirectMethod(result, settings, progress))
        findings.push_back(*finding);

    result.set = describedSet(withGainsAsChosen(filters, settings, prepared), session.microphone, settings);
    result.set.settings.window = prepared.window;
    FilterOrigin& origin = result.set.origin;
    origin.serial = session.serial;
    origin.temperature = session.temperature();
    origin.operatorName = session.operatorName;
    origin.simulated = session.isSimulated();
    origin.referenceUsed = prepared.referenceUsed;
    origin.findings.insert(origin.findings.begin(), findings.begin(), findings.end());
    result.wiring = checkWiring(session, analyses, result);
    result.dataSheet = dataSheetOf(session, analyses, result);
    if (const std::optional<RecipeTerms>& recipe = calibrationSettings(session).recipe)
        result.productLimits = recipe->limits;
    if (!session.imported)
        result.plan = calibrationSettings(session).plan;
    append(origin.findings, checkNotchInW(result));
    append(origin.findings, checkDataSheet(result.dataSheet));
    return result;
}

DesignSettings movedToRate(DesignSettings settings, Hertz from, Hertz to) {
    requireSupportedRate(to);
    settings.taps =
        std::max(tapsAt(settings, from) * dsp::defaultTaps(to) / dsp::defaultTaps(from), fewestTaps);
    if (settings.purpose == Purpose::recording)
        settings.taps = std::min(*settings.taps, mostTaps);
    if (to < from)
        settings.passBand.high =
            std::min(settings.passBand.high, to * (settings.purpose == Purpose::recording ? 0.46 : 0.45));
    validate(settings, to);
    return settings;
}

FilterSet designAtRate(const Calibration& calibration, Hertz rate) {
    FilterSet set = calibration.set;
    if (rate == set.matrix.rate())
        return set;
    set.settings = movedToRate(set.settings, set.matrix.rate(), rate);
    const DesignSettings& settings = set.settings;
    const dsp::SpectrumMatrix wanted =
        dsp::regridded(calibration.wanted, gridFor(rate, calibration.prepared.window, *settings.taps));
    set.matrix = withGainsAsChosen(filtersWith(settings, wanted), settings, calibration.prepared);
    return set;
}

FilterSet designFromTheory(const dsp::Microphone& microphone, const DesignSettings& settings, Hertz rate,
                           Celsius temperature) {
    requireSupportedRate(rate);
    requireRange("The temperature", temperature.value, -40, 60, " °C");
    dsp::validate(microphone);
    validate(settings, rate);
    const std::size_t taps = tapsAt(settings, rate);
    const dsp::ArrayTheory theory(microphone, settings.order, settings.largestBoost,
                                  speedOfSound(temperature), gridFor(rate, {}, taps));
    FilterSet set = describedSet(filtersWith(settings, encoderFromTheory(settings, theory, microphone)),
                                 microphone, settings);
    set.origin.temperature = temperature;
    return set;
}

void issueFilterSet(const SessionFolder& folder, FilterSet set, const Path& destination) {
    requireNoErrors(set.origin.findings);
    set.origin.session = folder.path().filename().string();
    OutputRun::together([&](OutputRun& /*run*/) {
        writeFilterSet(destination, set);
        folder.store("issued", "filters", [&](const Path& place) { writeFilterSet(place, set); });
    });
}

} // namespace ambilab::lab
