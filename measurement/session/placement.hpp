#pragma once

#include "dsp/core/translation.hpp"
#include "dsp/spatial/geometry.hpp"

#include <any>
#include <optional>
#include <string_view>

namespace ambilab::lab {

/// What the stimulus reaches in a take.
enum class Receiver {
    array,
    preamplifier,
    reference,
    /// Nothing is played. The reference is in a calibrator: on its own input, or on the placement's
    /// capsule's.
    calibrator,
    arrayAtRest ///< Nothing is played, and the array's own noise is recorded.
};

/// What a take's analysis keeps, beside the stretch around the direct sound.
enum class Kept {
    nothingMore,
    noise,     ///< For an uncertainty per band. In a large calibration it would fill the memory.
    decay,     ///< The whole responses, from just before the direct sound.
    everything ///< The whole responses, from when the first sweep was sent.
};

/// A kind of take, with all that shared code must know of it. Each job lists its own in take_kinds.hpp.
struct TakeKind {
    std::string_view spelling; ///< Stored in sessions, so it never changes.
    std::string_view title;
    Receiver receiver = Receiver::array;
    Kept kept = Kept::nothingMore;
    bool inFreeField = false;  ///< Any reflection is unwanted.
    bool ofOneCapsule = false; ///< Its placement names a capsule.
    bool mayBeNoise = false;   ///< Steady noise may be played in place of a sweep.
    bool afterSilence = false; ///< The background is recorded first, for as long as the sweep lasts.
    bool onEachOutput = false; ///< The sweep is played on one output after another, and not averaged.
    /// Its file holds all that its job needs, at any rate and in any number of channels. The job checks it.
    bool asStored = false;

    [[nodiscard]] constexpr bool keepsWhole() const {
        return kept == Kept::decay || kept == Kept::everything;
    }
    constexpr bool operator==(const TakeKind& other) const { return spelling == other.spelling; }
};

/// A line output patched into one input. Every job that needs the gains has these.
inline constexpr TakeKind preampTake{.spelling = "preamp",
                                     .title = translatable("Preamplifier gains"),
                                     .receiver = Receiver::preamplifier,
                                     .ofOneCapsule = true};

/// What only one job needs to know of a placement. The job's take_kinds.hpp gives it its type.
class OwnDetails {
public:
    template <class Details>
    static OwnDetails of(Details details) {
        OwnDetails own;
        own.held = std::move(details);
        return own;
    }
    /// The type's defaults, if there are no such details.
    template <class Details>
    [[nodiscard]] Details as() const {
        const auto* details = std::any_cast<Details>(&held);
        return details ? *details : Details{};
    }

private:
    std::any held;
};

/// What stands where for one take.
struct Placement {
    TakeKind kind;
    std::optional<std::size_t> capsule;
    dsp::Direction direction; ///< Of the source, as the array sees it.
    OwnDetails own;
    bool isRepeat = false; ///< It is made again at the end, to see whether anything has moved.

    [[nodiscard]] bool arrayHearsSound() const { return kind.receiver == Receiver::array; }
    [[nodiscard]] bool isElectrical() const { return kind.receiver == Receiver::preamplifier; }
    [[nodiscard]] bool isOfReferenceAlone() const { return kind.receiver == Receiver::reference; }
    [[nodiscard]] bool isPassive() const {
        return kind.receiver == Receiver::calibrator || kind.receiver == Receiver::arrayAtRest;
    }
    [[nodiscard]] bool usesAllCapsuleInputs() const {
        return arrayHearsSound() || kind.receiver == Receiver::arrayAtRest;
    }
    [[nodiscard]] bool usesOneCapsuleInput() const {
        return isElectrical() || (kind.receiver == Receiver::calibrator && capsule);
    }
    [[nodiscard]] bool usesNoCapsuleInput() const {
        return !usesAllCapsuleInputs() && !usesOneCapsuleInput();
    }
};

} // namespace ambilab::lab
