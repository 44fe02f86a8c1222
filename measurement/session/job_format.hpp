#pragma once

#include "measurement/session/placement.hpp"

#include <span>
#include <string_view>
#include <vector>

namespace ambilab::lab {

class JsonFields;
struct Session;
struct Take;

/// Where a capsule may have the loudspeaker in its null. It then hears nothing, and is none the worse for it.
enum class Nulls { never, byDirection, anywhere };

/// How the checks of a single take differ from job to job.
struct TakeRules {
    Nulls nulls = Nulls::never;
    bool channelsAlike = true;      ///< A channel that is far weaker than the others is dead.
    bool noiseSpoilsResult = false; ///< The result has no uncertainty that could carry the noise.
    bool statesOwnRange = false; ///< The result says where it is trusted, so no finding names another limit.
    bool sweepMayFollowNoise = false;
};

/// What storing and checking a session need to know of its job. The rest is in Job, which derives from this.
class JobFormat {
public:
    JobFormat() = default;
    virtual ~JobFormat() = default;
    JobFormat(const JobFormat&) = delete;
    JobFormat& operator=(const JobFormat&) = delete;

    /// Stored in sessions, so it never changes.
    [[nodiscard]] virtual std::string_view spelling() const = 0;
    [[nodiscard]] virtual std::span<const TakeKind> takeKinds() const = 0;
    [[nodiscard]] virtual TakeRules takeRules(const Session& /*session*/) const { return {}; }

    /// The takes that a retake has replaced, and that earlier takes still rest on.
    [[nodiscard]] virtual std::vector<const Take*> replacedTakesInUse(const Session& /*session*/) const {
        return {};
    }

    /// For a session without takes, whose settings hold results from elsewhere: whether those are simulated.
    [[nodiscard]] virtual bool restsOnSimulation(const Session& /*session*/) const { return false; }

    /// Reads or writes the job's own keys of session.json. When reading, all shared keys have been read.
    virtual void describe(JsonFields& json, Session& session) const = 0;
    /// Likewise for the job's own keys of one take.
    virtual void describeOwn(JsonFields& /*json*/, OwnDetails& /*details*/) const {}
    /// Throws InputError for settings that make no sense, or takes that do not fit them.
    virtual void validate(const Session& session) const = 0;
};

/// The jobs whose sessions a reader is to accept.
using JobFormats = std::span<const JobFormat* const>;

} // namespace ambilab::lab
