#pragma once

#include "measurement/session/session.hpp"

#include <functional>
#include <memory>
#include <set>

namespace ambilab::lab {

class SessionLock;

/// A take's audio as it is stored.
struct TakeAudio {
    dsp::Signal recording;
    std::optional<dsp::Signal> stimulus;
};

/// Reads the session in a folder without claiming it. `folder` may also be its session.json.
Session readSession(const Path& folder, JobFormats jobs);

/// The folder that readSession() reads, as an absolute path.
Path sessionFolderOf(const Path& folderOrJson);

/// The sessions directly in a folder whose session.json holds this text. None is parsed, so thousands are
/// quick.
std::set<Path> sessionsMentioning(const std::string& text, const Path& parent);

/// Where a stored file lies. Throws InputError if it is missing or has changed since it was stored.
Path verifiedFile(const Path& folder, const StoredFile& stored);

/// Throws InputError likewise.
TakeAudio readTakeAudio(const Path& folder, const Take& take);

/// A session's folder, claimed for writing by this program alone. Every change is on disk when its call
/// returns; one that fails leaves both the folder and session() as they were.
class SessionFolder {
public:
    /// The folder must be new or empty.
    static SessionFolder create(const Path& folder, const Session& session);
    static SessionFolder open(const Path& folder, JobFormats jobs);

    SessionFolder(SessionFolder&&) noexcept;
    SessionFolder& operator=(SessionFolder&&) noexcept;
    ~SessionFolder();

    [[nodiscard]] const Path& path() const { return folder; }
    [[nodiscard]] const Session& session() const { return current; }

    /// Adds what has changed to the history. That, and the issues, can only grow.
    void save(Session changed);

    /// Saves the session and gives its folder another name, beside its present one.
    void rename(const std::string& name, Session changed);

    /// These put audio into the folder. It belongs to the session once a take that names it is added.
    [[nodiscard]] StoredFile storeRecording(const dsp::Signal& recording, std::string_view label,
                                            bool simulated = false) const;
    [[nodiscard]] StoredFile storeCopy(const Path& file) const;
    [[nodiscard]] StoredFile storeStimulus(const dsp::Signal& stimulus) const;

    /// The same for a picture, which belongs to the session once its details name it.
    [[nodiscard]] StoredFile storePhoto(const Path& file) const;

    /// Numbers the takes and appends them. An earlier take for the same step is marked as replaced.
    void addTakes(std::vector<Take> takes);

    /// Has `write` make a file or folder under a new, numbered name in a subfolder, and returns that name
    /// within the session. Results that are kept as they were issued go into "issued".
    std::string store(const std::string& subfolder, std::string_view name,
                      const std::function<void(const Path&)>& write) const;

private:
    explicit SessionFolder(Path claimed);
    /// As it will be stored: checked, with its history and its own copy of the logo.
    [[nodiscard]] Session prepared(Session changed) const;
    [[nodiscard]] StoredFile checksummed(const std::string& name) const;

    Path folder;
    Session current;
    std::unique_ptr<SessionLock> lock;
};

/// Throws InputError unless a session can be made here without touching anything.
void requireRoomForSession(const Path& folder);

/// Keeps a copy of a result among what the session has issued. It needs no claim on the session. Returns
/// false if the folder cannot be written.
bool keepAsIssued(const Path& folder, const Path& file);

/// A new, numbered name among what the session has issued, relative to its folder.
std::string newIssuedName(const Path& folder, std::string_view name);

/// Makes a session that `fill` adds takes to, so that it appears whole or not at all.
void createFilledSession(const Path& destination, const Session& session,
                         const std::function<void(SessionFolder&)>& fill);

} // namespace ambilab::lab
