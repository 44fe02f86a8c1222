#include "measurement/absorption/sample_result.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "measurement/absorption/checks.hpp"
#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/doubts.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <set>

namespace ambilab::lab {
namespace {

/// A layer is fitted from here on, to observations in steps that resolve a plenum's ripple.
constexpr Band layerFitBand{Hertz{150}, Hertz{6000}};
constexpr double layerFitStep = 1.085;
constexpr std::size_t fewestForExtendedFit = 8;
constexpr std::size_t fewestForLocalFit = 5;
/// Here the reactions differ most, and errors of the heights count least.
constexpr Band reactionBand{Hertz{200}, Hertz{2000}};
/// Two heights tell the reaction if the wrong one's readings differ by this much in α, rms, and the right
/// one's by less than half as much.
constexpr double tellingDisagreement = 0.012;
/// Sound takes of a simulated rig leave -35 dB and less. An aim that is 10° wrong leaves about this.
constexpr Decibels highestResidual{-26};
/// Waves from edges are named once they reach this share of what would flag a band, in so many third octaves.
constexpr double noticeableStray = 0.7;
constexpr std::ptrdiff_t strayBands = 3;
constexpr double movedGainAbove = 0.05;
/// A room's echo of -30 dB that is left in the window makes a layer misfit by this much.
constexpr double plenumMisfit = 0.03;
/// An echo is timed by its onset, which comes up to this long before its peak.
constexpr Seconds echoOnsetTolerance = milliseconds(0.45);

/// One take over the sample, read by the exact field.
struct ReadTake {
    const Take* take = nullptr;
    std::shared_ptr<const TakeReader> reader;
    const PlateCheck* plate = nullptr;
    Stance stance;
    SurfaceCurve curve; ///< With the estimates for local reaction.
    std::optional<dsp::SurfaceReader> localSolver;
    std::optional<dsp::SurfaceReader> extendedSolver;
    std::vector<dsp::SurfaceEstimate> extended;
};

/// What the time window leaves of the waves from the sample's edges.
double edgeGainUnder(dsp::TimeWindow window, const dsp::Rectangle& edges,
                     const dsp::SurfaceGeometry& geometry, MetresPerSecond speed) {
    const auto gainFor = [&](Metres side) {
        return dsp::smoothStep(3 * (1 - dsp::edgeDelay(geometry, side / 2, speed) / window.after));
    };
    // The nearer pair of edges has the stronger wave.
    return (gainFor(edges.width) * edges.length.value + gainFor(edges.length) * edges.width.value) /
           (edges.width + edges.length).value;
}

/// Whether a band's only doubts are about what kind of surface it is.
bool isWellMeasured(const AbsorptionBand& band) {
    return std::ranges::all_of(band.flags, [](Flag flag) {
        return flag == Flag::negative || flag == Flag::reaction || flag == Flag::echoes;
    });
}

class SampleEvaluator {
public:
    SampleEvaluator(const AbsorptionInputs& given, std::size_t index)
        : evaluation(given), session(given.session), settings(absorptionSettings(session)),
          speed(speedOfSound(session.temperature())),
          result{index, settings.samples[index].name, settings.samples[index].description} {
        const std::vector<const Take*> all = takesOfSample(session, index);
        window = windowFor(session, evaluation.analyses, all);
        if (!all.front()->isNoise) {
            window = pastOwnEchoes(all).value_or(window);
            result.window = window;
        }
        for (const Take* take : all)
            takes.push_back(bind(*take, window));
        positions = takes.size() - (all.back()->placement.kind == secondHeightTake ? 1 : 0);
        result.geometry = takes.front().stance.geometry;
        result.reaction = result.description.reaction;
    }

    void prepare(Progress& progress, double from, double to) const {
        const ReadTake& first = takes.front();
        const auto observations = first.reader->observe(*first.take, AbsorptionMethod::exact, first.stance);
        const bool twoHeights = positions < takes.size();
        const double middle = twoHeights ? (from + to) / 2 : to;
        dsp::prepare(*modelFor(first).edges, observations, progress, from, middle);
        if (twoHeights)
            dsp::prepare(*modelFor(takes.back()).edges, observations, progress, middle, to);
    }

    SampleResult evaluate(Progress& progress) {
        dsp::parallelFor(takes.size(), [&](std::size_t n) {
            progress.report(progress.fraction());
            ReadTake& read = takes[n];
            read.curve = read.reader->begin(*read.take, AbsorptionMethod::exact, read.stance);
            const dsp::SurfaceModel model = modelFor(read);
            if (model.edges)
                read.curve.spoiltByEdges.low = Hertz{model.edges->fullUpTo() * speed.value / (2 * pi)};
            read.localSolver.emplace(model, read.curve.observations, speed, read.stance.geometry.incidence());
            setEstimates(read.curve, read.localSolver->solve(read.curve.observations, read.stance.geometry),
                         *read.localSolver);
        });
        if (result.reaction != dsp::Reaction::local || positions < takes.size())
            readAsExtended(progress);
        if (positions < takes.size())
            compareHeights();

        std::vector<SurfaceCurve> exact(positions);
        std::vector<Findings> remarks(positions);
        result.positions.resize(positions);
        dsp::parallelFor(positions, [&](std::size_t n) {
            progress.report(progress.fraction());
            exact[n] = finished(takes[n]);
            result.positions[n] =
                settings.method == AbsorptionMethod::exact ? exact[n] : simplified(takes[n], exact[n]);
            addDoubtsOfRig(takes[n], result.positions[n]);
            remarks[n] = checkTakeOverSample(takes[n], exact[n]);
        });
        for (const Findings& found : remarks)
            append(result.findings, found);
        const ReadTake& first = takes.front();
        for (const auto& method : namesOf(AbsorptionMethod{}))
            if (suits(method.value, settings.probe))
                result.byMethod.emplace_back(
                    method.value,
                    method.value == settings.method ? result.positions.front()
                    : method.value == AbsorptionMethod::exact
                        ? exact.front()
                        : first.reader->readPlainly(*first.take, method.value, first.stance, true));
        summarise();
        return std::move(result);
    }

private:
    /// An echo that only the sample's takes have may come from a plenum. It does if
    /// a layer before a gap explains the take with that echo left in, and the echo comes when the gap's
    /// would.
    [[nodiscard]] std::optional<dsp::TimeWindow> pastOwnEchoes(const std::vector<const Take*>& all) const {
        const dsp::TimeWindow longest = windowFor(session, evaluation.analyses, all, Metres{1000});
        if (longest.after <= window.after)
            return std::nullopt;
        const ReadTake read = bind(*all.front(), longest);
        const std::vector<dsp::Observation> observations = observationsToFit(
            std::array{read.reader->readPlainly(*read.take, AbsorptionMethod::exact, read.stance, true)});
        if (observations.size() < fewestForExtendedFit)
            return std::nullopt;
        const dsp::LayerFit fit =
            dsp::fitExtendedLayer(observations, read.stance.geometry, speed, modelFor(read),
                                  {result.description.thickness, result.description.airGap});
        const Metres depth = fit.layer.thickness + fit.layer.airGap;
        const Seconds roundTrip{2 * depth.value / speed.value};
        const double trips = (window.after - dsp::reflectionDelay(read.stance.geometry, speed)) / roundTrip;
        if (fit.layer.airGap == Metres{} || !(fit.misfit < plenumMisfit) || trips < 0.5 ||
            roundTrip * std::abs(trips - std::round(trips)) > echoOnsetTolerance)
            return std::nullopt;
        // A fabric damps its plenum little, and where the layer explains all that follows, all of it is kept.
        return fit.misfit < plenumMisfit / 2 ? longest : windowFor(session, evaluation.analyses, all, depth);
    }

    [[nodiscard]] ReadTake bind(const Take& take, dsp::TimeWindow under) const {
        const Reference reference = referenceFor(session, take);
        const auto same = std::ranges::find(takes, reference,
                                            [](const ReadTake& other) { return other.reader->reference(); });
        ReadTake read{&take,
                      same != takes.end()
                          ? same->reader
                          : std::make_shared<const TakeReader>(session, evaluation.analyses, reference, under,
                                                               evaluation.filters),
                      nullptr,
                      {geometryFor(settings, take.placement), settings.geometry}};
        const auto plate = std::ranges::find(
            evaluation.plates, reference.plate != nullptr ? reference.plate->number : 0, &PlateCheck::take);
        if (plate == evaluation.plates.end())
            return read;
        if (!result.description.microphoneHeight)
            read.stance = read.stance.moved(&dsp::SurfaceGeometry::microphoneHeight, plate->heightCorrection);
        if (plate->sharesGainWith(reference)) {
            read.plate = &*plate;
            read.stance.gain = plate->gain;
        }
        return read;
    }

    [[nodiscard]] dsp::SurfaceModel modelFor(const ReadTake& read) const {
        const std::optional<dsp::Rectangle> edges = result.description.edges();
        if (!edges)
            return {};
        // The entered heights do not change with the window, so what is worked out for them can be kept.
        const dsp::SurfaceGeometry entered = geometryFor(settings, read.take->placement);
        return {{},
                dsp::SmallSample::shared(*edges, entered),
                read.take->isNoise ? 1 : edgeGainUnder(window, *edges, entered, speed)};
    }

    /// The mean of the positions' observations, where they are sound enough to fit a layer to.
    [[nodiscard]] static std::vector<dsp::Observation>
    observationsToFit(std::span<const SurfaceCurve> curves) {
        const SurfaceCurve& first = curves.front();
        const std::vector<AbsorptionBand> thirds = bandsOf(std::span(&first, 1), Resolution::third);
        const std::set excluding{Flag::stimulus, Flag::window, Flag::sampleSize,
                                 Flag::noise,    Flag::probe,  Flag::mismatch};
        std::vector<dsp::Observation> chosen;
        Hertz next = layerFitBand.low;
        for (std::size_t n = 0; n < first.observations.size(); ++n) {
            const Hertz frequency = first.observations[n].frequency;
            const auto third = std::ranges::find_if(
                thirds, [&](const AbsorptionBand& b) { return b.edges.contains(frequency); });
            if (frequency < next || frequency > layerFitBand.high || third == thirds.end() ||
                std::ranges::any_of(third->flags, [&](Flag flag) { return excluding.contains(flag); }))
                continue;
            dsp::Observation mean = first.observations[n];
            for (const SurfaceCurve& other : curves.subspan(1))
                mean.ratio +=
                    (other.observations[n].ratio - first.observations[n].ratio) / real(curves.size());
            if (std::isfinite(std::norm(mean.ratio) + mean.variance))
                chosen.push_back(mean);
            next = frequency * layerFitStep;
        }
        return chosen;
    }

    void readAsExtended(Progress& progress) {
        std::vector<SurfaceCurve> curves;
        for (const ReadTake& read : std::span(takes).first(positions))
            curves.push_back(read.curve);
        const std::vector<dsp::Observation> observations = observationsToFit(curves);
        const SampleDescription& description = result.description;
        // With too little to fit, a light wool stands in, and counts as fitting not at all.
        extendedFit =
            observations.size() < fewestForExtendedFit
                ? dsp::LayerFit{{dsp::FlowResistivity{10e3}, description.thickness.value_or(millimetres(50)),
                                 description.airGap.value_or(Metres{})},
                                dsp::Reaction::extended,
                                INFINITY}
                : dsp::fitExtendedLayer(observations, result.geometry, speed, modelFor(takes.front()),
                                        {description.thickness, description.airGap});
        dsp::parallelFor(takes.size(), [&](std::size_t n) {
            progress.report(progress.fraction());
            ReadTake& read = takes[n];
            dsp::SurfaceModel model = modelFor(read);
            model.layer = extendedFit->layer;
            read.extendedSolver.emplace(model, read.curve.observations, speed,
                                        read.stance.geometry.incidence());
            read.extended = read.extendedSolver->solve(read.curve.observations, read.stance.geometry);
        });
    }

    /// The right reaction gives the same α from both heights.
    void compareHeights() {
        const ReadTake& first = takes.front();
        const ReadTake& second = takes.back();
        const std::vector<AbsorptionBand> thirds =
            bandsOf(std::array{first.curve, second.curve}, Resolution::third);
        const auto disagreement = [&](std::span<const dsp::SurfaceEstimate> a,
                                      std::span<const dsp::SurfaceEstimate> b) {
            const dsp::Samples one = inThirds(first.curve, alphasOf(a));
            const dsp::Samples other = inThirds(second.curve, alphasOf(b));
            dsp::Samples differences;
            for (std::size_t n = 0; n < thirds.size(); ++n)
                if (reactionBand.contains(dsp::nominal(thirds[n].frequency)) && isWellMeasured(thirds[n]))
                    differences.push_back(one[n] - other[n]);
            return std::sqrt(dsp::meanSquare(differences));
        };
        const double local = disagreement(first.curve.estimates, second.curve.estimates);
        const double extended = disagreement(first.extended, second.extended);
        const auto [better, worse] = std::minmax(local, extended);
        if (!(worse > tellingDisagreement && better < worse / 2)) {
            if (!result.reaction)
                result.findings.push_back(about(
                    *second.take,
                    warning(
                        codes::secondHeight,
                        "The two heights do not tell what kind of sample this is: their α differ by {:.3f} "
                        "if it "
                        "is dense or partitioned, and by {:.3f} if it is fibrous. The interval covers both.",
                        local, extended)));
            return;
        }
        const dsp::Reaction shown = local < extended ? dsp::Reaction::local : dsp::Reaction::extended;
        isContradicted = result.reaction.value_or(shown) != shown;
        result.reaction = result.reaction.value_or(shown);
        if (isContradicted)
            result.findings.push_back(
                about(*second.take,
                      warning(codes::secondHeight,
                              "The sample is described as \"{}\", but the two heights agree only for \"{}\". "
                              "Change its description; until then the interval covers both.",
                              titleOf(*result.reaction), titleOf(shown))));
    }

    /// The curve by the exact method, under the sample's reaction and with its doubts.
    [[nodiscard]] SurfaceCurve finished(const ReadTake& read) const {
        const bool isExtended = result.reaction == dsp::Reaction::extended;
        const dsp::SurfaceReader& solver = isExtended ? *read.extendedSolver : *read.localSolver;
        SurfaceCurve curve = read.curve;
        if (isExtended)
            setEstimates(curve, read.extended, solver);
        read.reader->addShifts(curve, *read.take, AbsorptionMethod::exact, read.stance, solver);
        if (result.description.edges()) {
            const dsp::SurfaceReader endless({}, curve.observations, speed, read.stance.geometry.incidence());
            curve.shifts.push_back(edgeModelShift(read.curve.estimates,
                                                  endless.solve(curve.observations, read.stance.geometry)));
        }
        if (!result.reaction || isContradicted)
            curve.doubts.push_back(
                otherReadingDoubt(curve, isExtended ? read.curve.estimates : read.extended));
        else if (isExtended)
            curve.doubts.push_back(lentAngleDoubt(curve, read.curve.estimates, *extendedFit));

        if (settings.probe == Probe::p) {
            if (result.reaction != dsp::Reaction::local && std::isfinite(extendedFit->misfit))
                curve.doubts.push_back(unlikeLayerDoubt(curve, read.extended, *extendedFit, speed));
        } else if (!read.take->isNoise && !curve.capsulesUnknown) {
            curve.doubts.push_back(strayWaveDoubt(curve, read.stance.geometry, solver));
        }
        return curve;
    }

    /// By a method that knows neither edges nor extended reaction. What those change is its doubt.
    [[nodiscard]] SurfaceCurve simplified(const ReadTake& read, const SurfaceCurve& exact) const {
        SurfaceCurve curve = read.reader->readPlainly(*read.take, settings.method, read.stance);
        curve.doubts = exact.doubts;
        if (result.reaction == dsp::Reaction::extended)
            curve.doubts.push_back(otherReadingDoubt(exact, read.curve.estimates));
        return curve;
    }

    void addDoubtsOfRig(const ReadTake& read, SurfaceCurve& curve) const {
        curve.hasEchoes = read.take->isNoise;
        if (read.plate != nullptr)
            addPlateDoubt(*read.plate, read.stance.gain != 1, curve);
        if (const std::optional<GainDrift> drift =
                driftOf(session, evaluation.analyses, read.reader->reference())) {
            // A plate that has passed has measured what all capsules have in common.
            const Decibels open = read.plate != nullptr && read.plate->passes ? drift->uneven : drift->worst;
            Doubt doubt{Flag::gain, shiftForGain(curve, amplitudeRatio(Decibels{std::abs(open.value)}) - 1),
                        movedGainAbove, true};
            // One capsule's gain also lets the direct sound leak into the reflection.
            const double leak = (amplitudeRatio(Decibels{std::abs(drift->uneven.value)}) - 1) / 2;
            for (std::size_t n = 0; n < doubt.shift.size(); ++n)
                doubt.shift[n] =
                    std::abs(doubt.shift[n]) + leak * (2 * std::abs(curve.estimates[n].reflection) + leak);
            curve.doubts.push_back(std::move(doubt));
        }
    }

    [[nodiscard]] Findings checkTakeOverSample(const ReadTake& read, const SurfaceCurve& exact) const {
        const Take& take = *read.take;
        Findings findings;
        if (const auto residual = read.reader->residual(take); residual && *residual > highestResidual)
            findings.push_back(
                settings.probe == Probe::p
                    ? warning(codes::highResidual,
                              "The free field cancels this take's direct sound only to {:.0f} dB. The "
                              "loudspeaker "
                              "and the microphone must not move against each other.",
                              residual->value)
                    : warning(
                          codes::highResidual,
                          "The free-field takes explain this one only to {:.0f} dB. The microphone may be "
                          "turned or aimed some degrees wrong, a gain may have changed, or sound may come "
                          "from "
                          "the sample's edges or the room.",
                          residual->value));
        if (const double age = std::abs(minutesBetween(read.reader->reference().freeField->time, take.time));
            age > freeFieldLifeInMinutes)
            findings.push_back(
                warning(codes::oldFreeField,
                        "The free field was measured {} away from this take. Capsules "
                        "drift with temperature and humidity: measure the free field again, and "
                        "then this take.",
                        durationText(Seconds{60 * age})));
        if (const auto stray = std::ranges::find(exact.doubts, Flag::edges, &Doubt::flag);
            stray != exact.doubts.end()) {
            std::vector<AbsorptionBand> thirds = bandsOf(std::span(&read.curve, 1), Resolution::third);
            const dsp::Samples shifts = inThirds(exact, stray->shift);
            std::vector<Hertz> hit;
            for (std::size_t n = 0; n < thirds.size(); ++n)
                if (isWellMeasured(thirds[n]) && shifts[n] > noticeableStray * stray->limit)
                    hit.push_back(thirds[n].frequency);
            if (std::ssize(hit) >= strayBands)
                findings.push_back(warning(
                    codes::edgeWaves,
                    "From {}, waves arrive that the sample's description does not explain. {}",
                    rangeText({hit.front(), hit.back()}),
                    result.description.edges()
                        ? tr("Check its size and its mounting, and that the probe is over its middle.")
                        : tr("If it has edges within a metre or two, give its size and its mounting. "
                             "Otherwise "
                             "look for something that reflects nearby.")));
        }
        for (Finding& finding : findings)
            finding = about(take, std::move(finding));
        return findings;
    }

    [[nodiscard]] std::optional<dsp::LayerFit> localFit() const {
        const SurfaceCurve& first = result.positions.front();
        std::vector<dsp::Observation> observations;
        std::vector<dsp::SurfaceEstimate> estimates;
        for (const AbsorptionBand& band : result.thirds) {
            if (!isWellMeasured(band))
                continue;
            const auto n =
                static_cast<std::size_t>(std::ranges::lower_bound(first.observations, band.frequency, {},
                                                                  &dsp::Observation::frequency) -
                                         first.observations.begin());
            observations.push_back(first.observations.at(n));
            estimates.emplace_back();
            for (const SurfaceCurve& position : result.positions)
                estimates.back().reflection += position.estimates[n].reflection / real(positions);
        }
        if (observations.size() < fewestForLocalFit)
            return std::nullopt;
        return dsp::fitLocalLayer(observations, estimates, result.geometry, speed,
                                  result.description.airGap.value_or(Metres{}));
    }

    void summarise() {
        result.thirds = bandsOf(result.positions, Resolution::third);
        if (result.reaction != dsp::Reaction::extended)
            result.fit = localFit();
        else if (std::isfinite(extendedFit->misfit))
            result.fit = extendedFit;
        constexpr std::size_t firstRatedBand = 3;
        dsp::RatingBands alphas{};
        const auto rated = std::span(result.thirds).subspan(firstRatedBand, alphas.size());
        std::ranges::transform(rated, alphas.begin(), [](const AbsorptionBand& band) {
            return std::isfinite(band.randomAlpha) ? band.randomAlpha : 0;
        });
        result.ratings = dsp::rate(alphas);
        result.ratingsTrusted = std::ranges::all_of(rated, &AbsorptionBand::isTrusted);

        const auto negative = std::ranges::find_if(result.thirds, [](const AbsorptionBand& band) {
            return band.flags.contains(Flag::impossible) &&
                   std::ranges::includes(
                       std::set{Flag::negative, Flag::impossible, Flag::edges, Flag::reaction}, band.flags);
        });
        if (negative != result.thirds.end())
            result.findings.push_back(
                warning(codes::negativeAbsorption,
                        "\"{}\" shows α = {:.2f} at {:.0f} Hz, which no surface can have. Check "
                        "the heights and the sample's size, and that no gain has changed.",
                        result.name, negative->alpha, negative->frequency.value));
    }

    const AbsorptionInputs& evaluation;
    const Session& session;
    const AbsorptionSettings& settings;
    MetresPerSecond speed;
    SampleResult result;
    dsp::TimeWindow window;
    std::vector<ReadTake> takes;
    std::size_t positions = 0;
    std::optional<dsp::LayerFit> extendedFit;
    bool isContradicted = false; ///< Two heights speak against the described reaction.
};

} // namespace

std::vector<const Take*> takesOfSample(const Session& session, std::size_t sample) {
    std::vector<const Take*> takes = session.currentTakes(sampleTake);
    const auto isOther = [&](const Take* take) { return take->placement.sample != sample; };
    std::erase_if(takes, isOther);
    std::vector<const Take*> second = session.currentTakes(secondHeightTake);
    std::erase_if(second, isOther);
    if (!takes.empty() && !second.empty() &&
        absorptionSettings(session).samples[sample].description.secondSourceHeight)
        takes.push_back(second.back());
    return takes;
}

void prepareSample(const AbsorptionInputs& evaluation, std::size_t sample, Progress& progress, double from,
                   double to) {
    if (absorptionSettings(evaluation.session).samples[sample].description.edges())
        SampleEvaluator(evaluation, sample).prepare(progress, from, to);
}

SampleResult evaluateSample(const AbsorptionInputs& evaluation, std::size_t sample, Progress& progress) {
    return SampleEvaluator(evaluation, sample).evaluate(progress);
}

} // namespace ambilab::lab
