#pragma once

#include "dsp/signal/sweep.hpp"
#include "dsp/spatial/array_response.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/devices/settings.hpp"
#include "measurement/session/details.hpp"
#include "measurement/session/event.hpp"
#include "measurement/session/issue_record.hpp"
#include "measurement/session/job_format.hpp"
#include "measurement/session/placement.hpp"
#include "measurement/session/stored_file.hpp"

#include <any>
#include <utility>

namespace ambilab::lab {

enum class ReferenceMode { spareInput, alone, none };
constexpr auto namesOf(ReferenceMode) {
    using enum ReferenceMode;
    return std::to_array<Name<ReferenceMode>>({
        {spareInput, "spare-input", translatable("Simultaneous: beside the array, on a spare input")},
        {alone, "alone", translatable("Substitution: in the array's place")},
        {none, "none", translatable("None")},
    });
}

struct Take {
    std::size_t number = 0; ///< From 1, in the order of recording.
    std::string step;       ///< The id of the step that it answers.
    std::string name;       ///< The imported file's name, or the step's title.
    Placement placement;
    std::vector<StoredFile> files;      ///< Their channels stand side by side.
    std::optional<StoredFile> stimulus; ///< None if the files are impulse responses, or imported noise.
    std::size_t repeats =
        1; ///< How often the stimulus was played, end to end; for loudspeakers, on each in turn.
    /// The channel of each capsule's input; for `preamp` that of the one input; for `reference` none.
    std::vector<std::size_t> channels;
    std::optional<std::size_t> referenceChannel;
    std::string time;
    std::size_t driverDropouts = 0;
    bool simulated = false;
    bool isNoise = false;       ///< A recording of steady noise, which gives spectra but no impulse response.
    bool replaced = false;      ///< By a retake, or set aside by the user. It stays on disk.
    std::vector<Code> accepted; ///< Errors that the user has accepted.
    bool timingMarks = false;   ///< The stimuli were played between two of them.
    bool isMls = false;         ///< The stimulus is one period of a maximum-length sequence.
    std::optional<std::size_t> loopbackChannel;
    bool excluded = false;     ///< By the user, so that nothing may use it. It is then `replaced` too.
    bool throughMixer = false; ///< Its device may have mixed the channels, or resampled them.
};

inline constexpr std::size_t mostRepeats = 64;

/// Why the user has accepted an error.
struct AcceptanceReason {
    std::size_t take = 0; ///< Its number; 0 for an error that belongs to no one take.
    Code code;
    std::string text;
};

struct Session {
    const JobFormat* job = nullptr;
    std::string created;
    bool imported = false;

    std::string serial;
    std::string operatorName;
    std::optional<Celsius> givenTemperature;
    std::optional<Metres> distance; ///< From the loudspeaker to the array's centre; none for far away.
    dsp::Microphone microphone = dsp::tetrahedron();
    ReferenceMode referenceMode = ReferenceMode::none;

    Hertz rate{48000};
    Rig rig;
    LabSettings lab;
    dsp::SweepSettings sweep;
    std::size_t repeats = 1;
    Decibels preampSweepLevel{-40};   ///< Of the electrical sweep, relative to the acoustic one.
    std::vector<Decibels> typedGains; ///< Per input; if there are any, the preamplifier takes are not used.

    std::string filters; ///< A filter set's folder inside the session, or empty.
    std::any settings;   ///< The job's own. Its settings.hpp gives them their type.

    std::vector<Take> takes;
    std::vector<std::string> confirmedSteps; ///< Forms that the user has been through.
    std::vector<std::string> skippedSteps;
    std::vector<std::string> failedSteps; ///< Forms whose last check has failed.
    std::vector<Code> accepted;           ///< Accepted errors that belong to no one take.
    std::vector<AcceptanceReason> reasons;

    Details details;
    LimitValues limits;       ///< For this session's verdict alone.
    std::string limitsReason; ///< Why they are looser than those that were agreed for its product.
    Delivery delivery;
    std::vector<IssueRecord> issues; ///< The last one is valid.
    std::vector<Event> history;      ///< SessionFolder keeps it.

    /// Throws InputError if the session is another job's than the one whose settings these are, and which
    /// `wanted` names.
    template <class Settings>
    [[nodiscard]] const Settings& settingsOf(std::string_view wanted) const {
        if (const auto* own = std::any_cast<Settings>(&settings))
            return *own;
        throw InputError("This is a session of {}, not of {}.", job->spelling(), translated(wanted));
    }
    template <class Settings>
    Settings& settingsOf(std::string_view wanted) {
        return const_cast<Settings&>(std::as_const(*this).settingsOf<Settings>(wanted));
    }

    /// The takes that count, in the order of recording.
    [[nodiscard]] std::vector<const Take*> currentTakes() const;
    [[nodiscard]] std::vector<const Take*> currentTakes(const TakeKind& kind) const;
    /// Those, and the replaced ones that the job still needs.
    [[nodiscard]] std::vector<const Take*> takesInUse() const;
    [[nodiscard]] const Take* takeFor(const std::string& step) const;
    [[nodiscard]] bool isSimulated() const;
    /// Empty if none was given.
    [[nodiscard]] std::string reasonFor(std::size_t take, Code code) const;
    /// Of the air, as given or else as assumed.
    [[nodiscard]] Celsius temperature() const { return givenTemperature.value_or(roomTemperature); }
    [[nodiscard]] dsp::Propagation propagation() const { return {speedOfSound(temperature()), distance}; }
    /// "input 2 (FRD)"
    [[nodiscard]] std::string inputName(std::size_t capsule) const;
};

/// Throws InputError for a set-up that makes no sense, or takes that do not fit it.
void validate(const Session& session);

/// The session without what belongs to its unit alone: limits, notes, photos, accepted errors, issues and
/// history. The lab, the customer, the job and what is delivered stay.
Session forNextUnit(Session session, const Path& itsFolder);

/// Whether two serial numbers are one, whatever their capitals and the blanks around them. Empty ones never
/// are.
bool isSameSerial(const std::string& one, const std::string& other);

/// Until the microphone has been measured, this also picks it in the virtual lab: one serial number is one
/// microphone there.
void giveSerial(Session& session, const std::string& serial);

/// Throws InputError for a date that lies ahead, or for an item that was measured before it was received.
/// Stored sessions may have such dates, so validate() lets them pass.
void requirePossibleDates(const Session& session);

/// The inputs that a session records: the capsules', then the reference's and the loopback's if it has them.
std::vector<std::size_t> recordedInputs(const Session& session);

} // namespace ambilab::lab
