#include "measurement/room/job.hpp"

#include "measurement/core/notices.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/json.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/procedure.hpp"
#include "measurement/room/report.hpp"
#include "measurement/room/room_charts.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/room/settings.hpp"
#include "measurement/room/settings_json.hpp"
#include "measurement/room/stimulus.hpp"
#include "measurement/room/take_checks.hpp"
#include "measurement/room/take_kinds.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

class RoomJob final : public Job {
public:
    [[nodiscard]] std::string_view spelling() const override { return "room"; }
    [[nodiscard]] std::span<const TakeKind> takeKinds() const override { return roomTakeKinds; }
    [[nodiscard]] std::span<const Code> codes() const override { return roomCodes; }
    void describe(JsonFields& json, Session& session) const override { describeRoomSettings(json, session); }
    void describeOwn(JsonFields& json, OwnDetails& details) const override {
        auto seat = details.as<Seat>();
        json("position", seat.position);
        json.withDefault("place", seat.place);
        details = OwnDetails::of(seat);
    }

    void validate(const Session& session) const override {
        const RoomSettings& settings = roomSettings(session);
        lab::validate(settings);
        if (!settings.usesArray() && session.microphone.size() != (settings.usesOmni() ? 1 : 2) &&
            !settings.sevenPositions)
            throw InputError("A microphone with {} capsules does not match the chosen microphone type: {}.",
                             session.microphone.size(), titleOf(settings.microphone));
        if (settings.sevenPositions && (!session.rig.loopback || session.microphone.size() != 1))
            throw InputError("The seven-position method needs one microphone, and a loopback to give its "
                             "takes a common time base. Choose the loopback's input.");
    }

    [[nodiscard]] Session fresh() const override { return newRoom(); }
    void carryOver(const Session& last, Session& next) const override {
        // The next room has other places, and a target of its own.
        const RoomSettings& before = roomSettings(last);
        RoomSettings& settings = roomSettings(next);
        settings.sevenPositions = before.sevenPositions;
        settings.spacing = before.spacing;
        settings.stimulus = before.stimulus;
        settings.microphone = before.microphone;
        settings.bands = before.bands;
    }
    [[nodiscard]] std::string titleOfImported(const Session& session, const Take& take) const override {
        return seatOf(take.placement).position
                   ? roomSettings(session).nameOf(RoomPosition::numbered(*seatOf(take.placement).position))
               : take.step == strengthStepId  ? titleOf(strengthReferenceTake)
               : take.step == roomNoiseStepId ? titleOf(roomNoiseTake)
                                              : titleOf(roomCalibratorTake);
    }
    void hideFileNames(Session& session) const override {
        RoomSettings& settings = roomSettings(session);
        bool renamed = false;
        for (std::size_t n = 0; n < settings.receivers.size() && session.imported; ++n)
            if (std::ranges::count(session.takes, settings.receivers[n].name, &Take::name) > 0) {
                settings.receivers[n].name = tr("Position {}", n + 1);
                renamed = true;
            }
        if (renamed)
            notify(warning(codes::unusedText, "Positions that have only their files' names are numbered in "
                                              "the document. Rename them to show names."));
        for (ImportedResponse& each : settings.imports) {
            const Take* take = session.takeFor(each.step);
            each.file = take != nullptr ? titleOfImported(session, *take) : tr("Not in use");
            for (Finding& finding : each.findings)
                finding.take = each.file;
        }
    }
    void takeTypedValues(const Session& checked, Session& next) const override {
        roomSettings(next).spacing = roomSettings(checked).spacing;
    }
    [[nodiscard]] std::vector<Step> steps(const Session& session) const override {
        return roomSteps(session);
    }

    [[nodiscard]] Stimulus stimulus(const Session& session, const TakeKind& kind) const override {
        return roomStimulus(session, kind);
    }
    [[nodiscard]] Findings check(const Session& session, const std::vector<const Take*>& takes,
                                 const Analyses& analyses) const override {
        return checkRoomTakes(session, takes, analyses);
    }

    [[nodiscard]] TakePreview previewOf(const Take& take, const CheckedSession& checked,
                                        Progress& /*progress*/) const override {
        const std::vector<dsp::RoomBand> bands = bandsOfTake(take, checked);
        if (bands.empty())
            return {};
        const auto lacking =
            std::ranges::count_if(bands, [](const dsp::RoomBand& band) { return !band.t20; });
        return {
            {decayChart(bands), rangeChart(bands)},
            3 * lacking > std::ssize(bands)
                ? tr("The INR is too low for T20 in {} of {} bands. Raise the level, or use a longer sweep.",
                     lacking, bands.size())
                : ""};
    }

    [[nodiscard]] Evaluation evaluate(const CheckedSession& checked, const ReportSettings& /*settings*/,
                                      Progress& progress) const override {
        return evaluationOf(checked.session, evaluateRoom(checked, progress));
    }
    void report(const CheckedSession& checked, Report& report, Progress& progress) const override {
        reportRoom(checked, report, progress);
    }
};

} // namespace

const Job& roomJob() {
    static const RoomJob job;
    return job;
}

Session newRoom() {
    return {.job = &roomJob(),
            .created = timestamp(),
            .sweep = {.band = {Hertz{40}, Hertz{21000}}, .amplitude = 0.4, .tail = Seconds{2}},
            .typedGains = std::vector<Decibels>(4),
            .settings = RoomSettings{}};
}

} // namespace ambilab::lab
