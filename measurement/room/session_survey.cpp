#include "measurement/room/session_survey.hpp"

#include "dsp/filter/convolver.hpp"
#include "dsp/room/recording.hpp"
#include "dsp/room/seven_positions.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/design/session_encoder.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/decays.hpp"
#include "measurement/room/procedure.hpp"
#include "measurement/room/take_kinds.hpp"
#include "measurement/room/virtual_hall.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::lab {

namespace {

/// A filter set's band-pass starts at 100 Hz, and its short taps cannot shape much below that.
constexpr Hertz lowestOfFilterSets{90};

/// Turns a session's takes into responses.
class SurveyTakes {
public:
    /// Adds warnings.
    SurveyTakes(const CheckedSession& of, Findings& warnings)
        : checked(of), settings(roomSettings(of.session)) {
        if (settings.usesArray() && !checked.session.imported)
            encoder = encoderOf(checked, warnings);
    }

    [[nodiscard]] const TakeAnalysis& analysisOf(const Take& take) const {
        return *checked.analyses.at(take.number);
    }

    /// All that a position needs, or none.
    [[nodiscard]] std::vector<const Take*> takesAt(RoomPosition position) const {
        std::vector<const Take*> takes;
        for (std::size_t place = 0; place < (settings.sevenPositions ? dsp::sevenPositions.size() : 1);
             ++place)
            takes.push_back(checked.session.takeFor(roomStepId(position.number(), place)));
        return std::ranges::count(takes, nullptr) == 0 ? takes : std::vector<const Take*>{};
    }

    [[nodiscard]] RoomResponse responseOf(const std::vector<const Take*>& takes) const {
        const Take& first = *takes.front();
        RoomResponse response{.sound = analysisOf(first).whole,
                              .covered = analysisOf(first).band,
                              .simulated = first.simulated};
        if (first.placement.kind == roomBangTake || first.placement.kind == interruptedNoiseTake) {
            response.sound.channels.resize(first.channels.size());
            response.clippedAt = dsp::clippedTimes(response.sound);
            if (first.placement.kind == interruptedNoiseTake)
                response.covered = checked.session.sweep.band;
        }
        if (checked.session.imported) {
            addOrigin(first, response);
        } else if (takes.size() > 1) {
            for (const Take* take : std::span(takes).subspan(1))
                response.sound.channels.push_back(
                    excerpt(analysisOf(*take).whole, 0, response.sound.frames()).channels.front());
            response.combineSevenPlaces(settings.spacing, checked.session.temperature());
        } else if (encoder) {
            response.sound = dsp::filtered(response.sound, *encoder);
            response.covered.low = std::max(response.covered.low, lowestOfFilterSets);
            response.content = ResponseContent::capsules;
        } else if (response.sound.channels.size() == 2) {
            response.ears = response.sound;
            response.sound.channels.resize(1);
            response.content = ResponseContent::ears;
        }
        return response;
    }

private:
    void addOrigin(const Take& take, RoomResponse& response) const {
        const auto origin = std::ranges::find(settings.imports, take.step, &ImportedResponse::step);
        if (origin == settings.imports.end())
            return;
        std::vector<dsp::Samples>& channels = response.sound.channels;
        if (origin->withEars && channels.size() > 2) {
            response.ears = {response.sound.rate, {channels.end() - 2, channels.end()}};
            channels.resize(channels.size() - 2);
        }
        if (origin->withSharper && channels.size() == 2 * dsp::harmonicCount(1)) {
            response.sharper = {response.sound.rate, {channels.end() - 4, channels.end()}};
            channels.resize(dsp::harmonicCount(1));
        }
        if (!dsp::orderWith(channels.size()))
            throw InputError("The take \"{}\" has {} channels, which are neither one pressure nor AmbiX.",
                             take.name, channels.size());
        response.content = origin->content;
        response.file = origin->file;
        response.findings = origin->findings;
        response.marks = origin->marks;
        response.clippedAt = origin->clippedAt;
        if (origin->marks)
            response.covered = origin->marks->band;
    }

    const CheckedSession& checked;
    const RoomSettings& settings;
    std::optional<dsp::FilterMatrix> encoder;
};

void addBackground(const Session& session, const SurveyTakes& takes, SurveyInputs& inputs) {
    const Take* noise = session.takeFor(roomNoiseStepId);
    const Take* tone = session.takeFor(roomCalibratorStepId);
    if (noise == nullptr || !inputs.settings.calibratorLevel)
        return;
    try {
        if (tone == nullptr)
            throw InputError("The calibrator has not been recorded.");
        inputs.background = dsp::noiseOctaves(
            takes.analysisOf(*noise).whole,
            dsp::calibrationFrom(takes.analysisOf(*tone).whole, *inputs.settings.calibratorLevel),
            takes.analysisOf(*noise).band);
    } catch (const InputError& error) {
        inputs.findings.push_back(
            warning(codes::noLevels, "The background noise has no level. {}", error.what()));
    }
}

void addPictures(const Path& folder, Survey& survey) {
    std::vector<std::string> files{survey.settings.plan ? survey.settings.plan->file : ""};
    for (const Spot& receiver : survey.settings.receivers)
        files.push_back(receiver.photo);
    for (const std::string& file : files)
        try {
            if (!file.empty())
                survey.pictures[file] = std::make_shared<const std::string>(readBytes(folder / file));
        } catch (const InputError&) {
            survey.findings.push_back(warning(
                codes::noPicture,
                "The plan or a photo is missing from the session's folder. Restore it, or import it again."));
        }
}

} // namespace

Survey evaluateRoom(const CheckedSession& checked, Progress& progress) {
    const Session& session = checked.session;
    SurveyInputs inputs{.settings = roomSettings(session),
                        .temperature = session.temperature(),
                        .findings = checked.findings};
    const SurveyTakes takes(checked, inputs.findings);
    for (const RoomPosition position : inputs.settings.allPositions())
        if (const std::vector<const Take*> own = takes.takesAt(position); !own.empty())
            inputs.positions.push_back({position, inputs.settings.nameOf(position),
                                        [&takes, own] { return takes.responseOf(own); }});
    if (const Take* freeField = session.takeFor(strengthStepId))
        inputs.freeField = takes.responseOf({freeField}).sound;
    addBackground(session, takes, inputs);
    Survey survey = evaluateSurvey(inputs, progress);
    addPictures(checked.folder, survey);
    if (session.rig.isVirtual() && !session.imported && !survey.shape.surfaces.empty())
        survey.shape.truth = VirtualHall(survey.settings).faces();
    return survey;
}

std::vector<dsp::RoomBand> bandsOfTake(const Take& take, const CheckedSession& checked) {
    if (!seatOf(take.placement).position)
        return {};
    Findings toldWithTheResult;
    RoomResult result{.response = SurveyTakes(checked, toldWithTheResult).responseOf({&take})};
    result.response.sound.channels.resize(1);
    measureDecays(result, roomSettings(checked.session).bands);
    return result.bands;
}

} // namespace ambilab::lab
