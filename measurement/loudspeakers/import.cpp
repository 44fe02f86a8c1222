#include "measurement/loudspeakers/import.hpp"

#include "measurement/files/audio_reader.hpp"
#include "measurement/loudspeakers/job.hpp"
#include "measurement/loudspeakers/procedure.hpp"
#include "measurement/loudspeakers/settings.hpp"

namespace ambilab::lab {

CheckedSession importLoudspeakers(const std::vector<Path>& files, const SoundSource& source) {
    CheckedSession imported{.session = newLoudspeakers()};
    Session& session = imported.session;
    session.imported = true;
    dsp::Layout& layout = loudspeakerSettings(session).layout = {tr("Measured"), {}};
    for (const Path& file : files) {
        AudioReader reader(std::span(&file, 1));
        if (session.takes.empty())
            session.rate = reader.rate();
        requireSameRate(file, reader.rate(), files.front(), session.rate);
        session.takes.push_back({.number = session.takes.size() + 1, .name = file.filename().string()});
        imported.analyses[session.takes.size()] = std::make_shared<const TakeAnalysis>(
            TakeAnalysis{.whole = readAsAmbix(reader, source, imported.findings)});
        layout.loudspeakers.push_back({file.stem().string()});
    }
    dsp::validate(layout);
    return imported;
}

} // namespace ambilab::lab
