#include "measurement/tube/import.hpp"

#include "dsp/signal/fft.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/session/session_folder.hpp"
#include "measurement/tube/job.hpp"
#include "measurement/tube/procedure.hpp"
#include "measurement/tube/take_kinds.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// The two channels that have an analyser's transfer function: a pulse, and the response to it.
dsp::Signal recordingOfTable(const std::string& text) {
    const dsp::FrequencyGrid grid{Hertz{48000}, 96000};
    std::vector<std::pair<double, Complex>> points;
    for (const CsvRow& row : parseCsv(text, {"frequency_hz", "h12_re", "h12_im"}, {anyColumn})) {
        points.emplace_back(row.number("frequency_hz", "Hz"),
                            Complex(row.number("h12_re"), row.number("h12_im")));
        if (points.size() > 1 && points.back().first <= points[points.size() - 2].first)
            throw InputError("Line {}: The frequencies must rise.", row.line);
    }
    if (points.size() < 2)
        throw InputError("It holds no transfer function.");
    dsp::Spectrum pulse(grid.bins());
    dsp::Spectrum response(grid.bins());
    for (std::size_t bin = 0, next = 1; bin < grid.bins(); ++bin) {
        const double hertz = grid.frequency(bin).value;
        while (next + 1 < points.size() && points[next].first < hertz)
            ++next;
        const auto& [from, before] = points[next - 1];
        const auto& [to, after] = points[next];
        // The pulse stands in the middle. Beyond the table, the two channels get nothing in common.
        const double sign = bin % 2 == 0 ? 0.5 : -0.5;
        pulse[bin] = sign;
        response[bin] = hertz >= from && hertz <= to
                            ? sign * (before + (after - before) * ((hertz - from) / (to - from)))
                            : std::polar(0.5, real(bin) * pi / 2);
    }
    return {grid.rate, {dsp::inverseFft(pulse), dsp::inverseFft(response)}};
}

bool isTable(const Path& file) {
    const std::string ending = lowerCase(file.extension().string());
    return ending == ".csv" || ending == ".txt";
}

void addTubeTake(CheckedSession& loaded, const TakeKind& kind, InTube place, const std::string& joined) {
    Session& session = loaded.session;
    const std::vector<Path> paths = splitJoinedFiles(joined);
    Take take{.number = session.takes.size() + 1,
              .name = paths.front().filename().string(),
              .placement = {.kind = kind, .own = OwnDetails::of(place)},
              .channels = {0, 1},
              .time = timestamp()};
    take.step = tubeStep(session, take.placement).id;
    if (movesOneMicrophone(session)) {
        take.channels = {0};
        take.loopbackChannel = 1;
    }
    TakeAudio audio;
    if (isTable(paths.front())) {
        const std::string text = readText(paths.front());
        audio.recording = aboutFile(paths.front(), [&] { return recordingOfTable(text); });
    } else {
        audio.recording = readAudio(paths);
        take.simulated = marksSimulated(AudioReader(paths).tags());
    }
    if (audio.recording.channels.size() != 2)
        throw InputError("{}: It has {} channels, and a tube's take has two.", paths.front().string(),
                         audio.recording.channels.size());
    for (Take& earlier : session.takes)
        earlier.replaced = earlier.replaced || earlier.step == take.step;
    loaded.analyses[take.number] = std::make_shared<const TakeAnalysis>(analyseTake(take, audio));
    session.takes.push_back(std::move(take));
}

/// The index of the entry that is the same, which is added if there is none.
template <class Entry, class Key>
std::size_t indexAmong(std::vector<Entry>& list, const Entry& entry, Key key) {
    auto found = std::ranges::find(list, entry.*key, key);
    if (found == list.end())
        found = list.insert(list.end(), entry);
    return static_cast<std::size_t>(found - list.begin());
}

CheckedSession sessionToJoin(const TubeFiles& files, Progress& progress) {
    if (!files.joined) {
        Session session = withTubeMicrophones(newTubeSession(), files.isMoved);
        session.imported = true;
        session.rig.loopback.reset();
        session.settings = TubeSettings{{}, {}};
        return {{}, session};
    }
    const CheckedSession earlier =
        loadAndCheck(*files.joined, std::array<const JobFormat*, 1>{&tubeJob()}, progress);
    if (!earlier.session.imported || movesOneMicrophone(earlier.session) != files.isMoved)
        throw InputError("{}: Only a session that was imported, with as many microphones, can be joined.",
                         files.joined->string());
    CheckedSession loaded{{}, withTubeMicrophones(newTubeSession(), files.isMoved)};
    loaded.session.imported = true;
    loaded.session.rig.loopback.reset();
    loaded.session.settings = earlier.session.settings;
    loaded.session.givenTemperature = earlier.session.givenTemperature;
    if (files.temperature && earlier.session.givenTemperature &&
        std::abs((*files.temperature - *earlier.session.givenTemperature).value) > 1)
        throw InputError("{}: It was measured at {:g} °C, and a session has one temperature.",
                         files.joined->string(), earlier.session.temperature().value);
    for (const Take* take : earlier.session.currentTakes()) {
        loaded.session.takes.push_back(*take);
        loaded.session.takes.back().number = loaded.session.takes.size();
        loaded.analyses[loaded.session.takes.size()] = earlier.analyses.at(take->number);
    }
    return loaded;
}

} // namespace

CheckedSession loadTube(const TubeFiles& files, Progress& progress) {
    if (files.straight.has_value() != files.exchanged.has_value() || (files.straight && files.isMoved))
        throw InputError(
            "The calibration needs two microphones, and both of its takes: normal and exchanged.");
    const std::size_t perItem = files.isMoved ? 2 : 1;
    if (files.specimens.empty() || files.specimens.size() % perItem != 0 ||
        (!files.empty.empty() && files.empty.size() != perItem))
        throw InputError("Each specimen, and the empty tube, needs {}.",
                         files.isMoved ? tr("two takes: at the farther place, then at the nearer")
                                       : tr("one take"));
    dsp::validate(files.tube.geometry);

    CheckedSession loaded = sessionToJoin(files, progress);
    Session& session = loaded.session;
    session.givenTemperature = files.temperature ? files.temperature : session.givenTemperature;
    TubeSettings& settings = tubeSettings(session);
    const std::size_t tube = indexAmong(settings.tubes, files.tube, &Tube::geometry);
    const std::size_t sample = indexAmong(settings.samples, files.sample, &TubeSample::name);
    // An analyser corrects its transfer function itself.
    settings.tubes[tube].isMatched |= !files.straight && std::ranges::all_of(files.specimens, isTable);
    const auto before = static_cast<std::size_t>(std::ranges::count_if(session.takes, [&](const Take& take) {
        const InTube place = inTubeOf(take.placement);
        return take.placement.kind == specimenTake && place.tube == tube && place.sample == sample &&
               !place.isNearer;
    }));
    settings.samples[sample].specimens =
        std::max(settings.samples[sample].specimens, before + files.specimens.size() / perItem);
    validateTubeSession(session);
    requireRange("The temperature", session.temperature().value, -40, 60, " °C");

    if (files.straight) {
        addTubeTake(loaded, straightTake, {tube}, *files.straight);
        addTubeTake(loaded, exchangedTake, {tube}, *files.exchanged);
    }
    for (std::size_t n = 0; n < files.empty.size(); ++n)
        addTubeTake(loaded, emptyTubeTake, {.tube = tube, .isNearer = n == 1}, files.empty[n]);
    for (std::size_t n = 0; n < files.specimens.size(); ++n) {
        progress.report(real(n) / real(files.specimens.size()));
        addTubeTake(loaded, specimenTake, {tube, sample, before + n / perItem, n % perItem == 1},
                    files.specimens[n]);
    }
    session.rate = loaded.analyses.begin()->second->whole.rate;
    return loaded;
}

void storeTube(const CheckedSession& loaded, const Path& destination) {
    Session empty = loaded.session;
    std::vector<Take> takes = std::exchange(empty.takes, {});
    createFilledSession(destination, empty, [&](SessionFolder& folder) {
        for (Take& take : takes)
            take.files = {
                folder.storeRecording(loaded.analyses.at(take.number)->whole, take.step, take.simulated)};
        folder.addTakes(std::move(takes));
    });
}

} // namespace ambilab::lab
