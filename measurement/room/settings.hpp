#pragma once

#include "dsp/core/units.hpp"
#include "dsp/room/outline.hpp"
#include "dsp/room/speech.hpp"
#include "dsp/spatial/microphone.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/names.hpp"
#include "measurement/files/response_marks.hpp"
#include "measurement/room/target.hpp"
#include "measurement/session/session.hpp"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

enum class RoomMicrophone { array, omni, dummyHead };
constexpr auto namesOf(RoomMicrophone) {
    using enum RoomMicrophone;
    return std::to_array<Name<RoomMicrophone>>({{array, "array", translatable("An Ambisonic microphone")},
                                                {omni, "omni", translatable("One omni")},
                                                {dummyHead, "dummy-head", translatable("A dummy head")}});
}

enum class RoomStimulus { sweep, sequence, noise, bang };
constexpr auto namesOf(RoomStimulus) {
    using enum RoomStimulus;
    return std::to_array<Name<RoomStimulus>>({{sweep, "sweep", translatable("Sweeps")},
                                              {sequence, "mls", translatable("Maximum-length sequence")},
                                              {noise, "noise", translatable("Interrupted noise")},
                                              {bang, "bang", translatable("A balloon or a clap")}});
}

enum class RoomBands { octave, third };
constexpr auto namesOf(RoomBands) {
    return std::to_array<Name<RoomBands>>({{RoomBands::octave, "octave", translatable("Octaves")},
                                           {RoomBands::third, "third", translatable("Third octaves")}});
}

enum class Occupancy { notStated, unoccupied, studio, occupied };
constexpr auto namesOf(Occupancy) {
    using enum Occupancy;
    return std::to_array<Name<Occupancy>>({{notStated, "not-stated", translatable("Not stated")},
                                           {unoccupied, "unoccupied", translatable("Unoccupied")},
                                           {studio, "studio", translatable("Performers only")},
                                           {occupied, "occupied", translatable("Occupied")}});
}

/// The methods of ISO 3382-2.
enum class AccuracyClass { none, survey, engineering, precision };
constexpr auto namesOf(AccuracyClass) {
    using enum AccuracyClass;
    return std::to_array<Name<AccuracyClass>>({{none, "none", translatable("Not required")},
                                               {survey, "survey", translatable("Survey")},
                                               {engineering, "engineering", translatable("Engineering")},
                                               {precision, "precision", translatable("Precision")}});
}

/// Where a source or a receiver stands.
struct Spot {
    std::string name;
    /// In metres. On the plan, x runs to the right and y upwards, from its lower left corner.
    std::optional<dsp::Vector> place;
    std::string photo;    ///< Of a receiver: an equirectangular picture inside the session, or empty.
    Degrees photoAzimuth; ///< Of that picture's middle, as the microphone sees it.
};

/// A source and a receiver, each by its place in the settings' lists.
struct RoomPosition {
    std::size_t source = 0;
    std::size_t receiver = 0;

    static constexpr std::size_t mostSources = 20;
    static constexpr std::size_t mostReceivers = 100;

    /// As a take's Seat has it. It stays the same when sources or receivers are added.
    [[nodiscard]] std::size_t number() const { return source * mostReceivers + receiver; }
    static RoomPosition numbered(std::size_t n) { return {n / mostReceivers, n % mostReceivers}; }
    bool operator==(const RoomPosition&) const = default;
};

struct RoomPlan {
    std::string file; ///< A picture inside the session.
    Metres width{10};
    double aspect = 1; ///< Its height over its width.
};

struct RoomSurface {
    std::string name;
    dsp::Plane plane;
    // Expanded. One that the user has typed has none.
    std::optional<Metres> uncertainty;
    std::optional<Degrees> tiltUncertainty;
    std::optional<double> alpha; ///< What it absorbs now, and no longer once it is covered.
};

/// What has been built into the virtual lab's hall.
struct VirtualWorks {
    std::vector<SquareMetres> absorption; ///< For each building octave.
    bool stopsEcho = false;
};

/// What the channels of a response were, before they became one pressure or AmbiX.
enum class ResponseContent { pressure, ears, ambix, fuma, n3d, capsules, sevenPlaces };
constexpr auto namesOf(ResponseContent) {
    using enum ResponseContent;
    return std::to_array<Name<ResponseContent>>(
        {{pressure, "pressure", translatable("one pressure signal")},
         {ears, "ears", translatable("a dummy head")},
         {ambix, "ambix", translatable("AmbiX")},
         {fuma, "fuma", translatable("FuMa")},
         {n3d, "n3d", translatable("N3D")},
         {capsules, "capsules", translatable("capsules' signals")},
         {sevenPlaces, "seven-places", translatable("seven positions")}});
}

/// Where an imported take came from. Its file holds the response as one pressure or as AmbiX.
struct ImportedResponse {
    std::string step;
    std::string file;
    std::string sha256;
    ResponseContent content = ResponseContent::pressure;
    bool withEars = false;    ///< A dummy head's two channels follow.
    Findings findings;        ///< Those of reading it.
    bool withSharper = false; ///< Before the ears come the four of `RoomResponse::sharper`.
    std::optional<ResponseMarks> marks;
    std::vector<Seconds> clippedAt; ///< Found in the original, since filters hide it.
};

struct RoomSettings {
    /// One omnidirectional microphone is moved through seven places at each position, in place of an array.
    bool sevenPositions = false;
    Metres spacing = millimetres(20); ///< From the centre to each of the six others.
    RoomStimulus stimulus = RoomStimulus::sweep;
    RoomMicrophone microphone = RoomMicrophone::array; ///< Without `sevenPositions`.

    std::vector<Spot> sources{{"S1"}};
    std::vector<Spot> receivers{{"R1"}};
    std::optional<RoomPlan> plan;
    std::optional<double> volume; ///< In cubic metres.
    Occupancy occupancy = Occupancy::notStated;
    AccuracyClass grade = AccuracyClass::none;
    RoomBands bands = RoomBands::octave;
    RoomTarget target;
    std::vector<RoomSurface> surfaces; ///< As the user has corrected them. Without any, they are found.
    std::optional<VirtualWorks> virtualWorks;

    /// At the listener: none, one A-weighted level of male speech, or the octaves from 125 Hz to 8 kHz.
    /// Without any, a normal voice stands against whatever noise is known.
    std::vector<Decibels> speechLevels;
    std::vector<Decibels> noiseLevels; ///< None, or those octaves. They go before a measured background.
    std::optional<Metres> referenceDistance; ///< Of the take in a free field, if there is to be one.
    std::optional<Decibels> calibratorLevel; ///< If the background noise is to be measured.
    std::vector<ImportedResponse> imports;

    [[nodiscard]] bool usesOmni() const { return sevenPositions || microphone == RoomMicrophone::omni; }
    /// Whether its takes become impulse responses of a known level and delay.
    [[nodiscard]] bool isDeconvolved() const {
        return stimulus == RoomStimulus::sweep || stimulus == RoomStimulus::sequence;
    }
    [[nodiscard]] bool usesArray() const { return !sevenPositions && microphone == RoomMicrophone::array; }
    /// Each receiver for the first source, then for the next.
    [[nodiscard]] std::vector<RoomPosition> allPositions() const;
    [[nodiscard]] Spot source(std::size_t n) const;
    [[nodiscard]] Spot receiver(std::size_t n) const;
    /// The receiver's name or, with several sources, "S1 to R2".
    [[nodiscard]] std::string nameOf(RoomPosition position) const;
    /// Adds or drops spots at the lists' ends. New ones get names of their own.
    void resize(std::size_t sourceCount, std::size_t receiverCount);
};

inline constexpr Decibels usualCalibratorLevel{94};

/// Throws InputError.
void validate(const RoomSettings& settings);

// What stands in a session's `microphone` for those two.
dsp::Microphone singleOmni();
dsp::Microphone dummyHead();

inline const RoomSettings& roomSettings(const Session& session) {
    return session.settingsOf<RoomSettings>(translatable("a room"));
}
inline RoomSettings& roomSettings(Session& session) {
    return session.settingsOf<RoomSettings>(translatable("a room"));
}

} // namespace ambilab::lab
