#include "measurement/absorption/import.hpp"

#include "dsp/absorption/observation.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/filters/session_filters.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::lab {
namespace {

std::vector<std::pair<Placement, std::string>> listOf(const AbsorptionFiles& files) {
    std::vector<std::pair<Placement, std::string>> list{{{freeFieldTake}, files.freeField}};
    for (const auto& [kind, file] : {std::pair{turnedTake, files.turned},
                                     {freeFieldAgainTake, files.freeFieldAgain},
                                     {plateTake, files.plate}})
        if (file)
            list.push_back({{kind}, *file});
    for (std::size_t s = 0; s < files.samples.size(); ++s) {
        for (const std::string& position : files.samples[s].positions)
            list.push_back({{.kind = sampleTake, .own = ofSample(s)}, position});
        if (files.samples[s].secondHeight)
            list.push_back({{.kind = secondHeightTake, .own = ofSample(s)}, *files.samples[s].secondHeight});
    }
    return list;
}

SampleDescription descriptionIn(const CsvRow& row) {
    const auto length = [&](const std::string& column) -> std::optional<Metres> {
        if (row.text(column).empty())
            return std::nullopt;
        return column.ends_with("_mm") ? millimetres(row.number(column, "mm"))
                                       : Metres{row.number(column, "m")};
    };
    SampleDescription description{.size = length("size_m"),
                                  .length = length("length_m"),
                                  .thickness = length("thickness_mm"),
                                  .airGap = length("air_gap_mm"),
                                  .sourceHeight = length("source_height_m"),
                                  .microphoneHeight = length("mic_height_m"),
                                  .secondSourceHeight = length("second_source_height_m")};
    try {
        if (const std::string reaction = lowerCase(row.text("reaction"));
            !reaction.empty() && reaction != "unknown")
            description.reaction = fromSpelling<dsp::Reaction>(reaction);
        if (const std::string facing = lowerCase(row.text("facing")); !facing.empty() && facing != "unknown")
            description.facing = fromSpelling<SampleFacing>(facing);
        description.mounting = !row.text("mounting").empty()
                                   ? fromSpelling<SampleMounting>(lowerCase(row.text("mounting")))
                               : description.size ? SampleMounting::unknown
                                                  : SampleMounting::infinite;
    } catch (const InputError& error) {
        throw InputError("Line {}: {}", row.line, error.what());
    }
    return description;
}

} // namespace

std::vector<SampleFiles> readSampleList(const Path& file) {
    const std::string text = readText(file);
    const auto beside = [&](const std::string& joined) {
        std::string all;
        for (const Path& part : splitJoinedFiles(joined, file.parent_path()))
            all += (all.empty() ? "" : "|") + part.string();
        return all;
    };
    return aboutFile(file, [&] {
        std::vector<SampleFiles> samples;
        for (const CsvRow& row : parseCsv(text, {"name", "file"},
                                          {"reaction", "facing", "mounting", "size_m", "length_m",
                                           "thickness_mm", "air_gap_mm", "source_height_m", "mic_height_m",
                                           "second_source_height_m", "second_file", "requirement"})) {
            if (row.text("name").empty() || row.text("file").empty())
                throw InputError("Line {}: Every row needs a name and a file.", row.line);
            const SampleDescription description = descriptionIn(row);
            auto sample = std::ranges::find(samples, row.text("name"), &SampleFiles::name);
            if (sample == samples.end())
                sample = samples.insert(samples.end(), {row.text("name"), description});
            else if (description != SampleDescription{} && description != sample->description)
                throw InputError(
                    "Line {}: \"{}\" is described otherwise in its first row. Rows of one name are "
                    "positions on one sample.",
                    row.line, sample->name);
            sample->positions.push_back(beside(row.text("file")));
            if (!row.text("requirement").empty())
                sample->requirement = row.text("requirement");
            if (!row.text("second_file").empty())
                sample->secondHeight = beside(row.text("second_file"));
        }
        if (samples.empty())
            throw InputError("It lists no sample.");
        return samples;
    });
}

LoadedAbsorption loadAbsorption(Session setUp, const AbsorptionFiles& files, Progress& progress) {
    LoadedAbsorption loaded{std::move(setUp)};
    Session& session = loaded.session;
    session.imported = true;
    absorptionSettings(session).samples.clear();
    for (const SampleFiles& sample : files.samples) {
        if (sample.secondHeight.has_value() != sample.description.secondSourceHeight.has_value())
            throw InputError("The sample \"{}\": Give both the second source height and the take made at "
                             "that height, or neither.",
                             sample.name);
        absorptionSettings(session).samples.push_back(
            {sample.name, sample.positions.size(), {}, sample.description, sample.requirement});
        if (sample.namedAfterFile)
            absorptionSettings(session).namesFromFiles.push_back(sample.name);
    }
    absorptionSettings(session).useNoise = !files.sweep && !files.impulseResponses;
    validate(session);
    if (files.turned && absorptionSettings(session).probe != Probe::tetra)
        throw InputError("{}: Only an Ambisonic microphone has a turned take.", *files.turned);
    if (files.freeFieldAgain && !files.turned)
        throw InputError("{}: The take \"Free field, turned back\" serves to check the take \"Free field, "
                         "turned\", which is missing.",
                         *files.freeFieldAgain);

    const std::optional<dsp::Signal> sweep =
        files.sweep ? std::optional(readSweep(*files.sweep)) : std::nullopt;
    const Path rateFile = files.sweep.value_or(splitJoinedFiles(files.freeField).front());
    session.rate = AudioReader(std::span(&rateFile, 1)).rate();
    const auto list = listOf(files);
    for (const auto& [placement, joined] : list) {
        progress.report(real(session.takes.size()) / real(list.size()));
        const std::vector<Path> paths = splitJoinedFiles(joined);
        const TakeAudio audio{readAudio(paths), sweep};
        requireSameRate(paths.front(), audio.recording.rate, rateFile, session.rate);
        const std::size_t number = session.takes.size() + 1;
        const dsp::Mounting usual;
        const dsp::SurfaceGeometry geometry = geometryFor(absorptionSettings(session), placement);
        const dsp::Vector source =
            placement.kind == turnedTake ? usual.mirror(geometry) : usual.direct(geometry);
        Take take{.number = number,
                  .step = fmt::format("import-{}", number),
                  .name = paths.front().filename().string(),
                  .placement = {placement.kind, {}, dsp::directionOf(source), placement.own},
                  .channels = session.rig.capsuleInputs,
                  .time = timestamp(),
                  .simulated = marksSimulated(AudioReader(paths).tags())};
        take.isNoise = absorptionSettings(session).useNoise;
        if (sweep)
            take.stimulus.emplace();
        aboutFile(paths.front(), [&] {
            if (audio.recording.channels.size() != session.microphone.size())
                throw InputError("It has {} channels, but the probe \"{}\" has {}.",
                                 audio.recording.channels.size(), session.microphone.name,
                                 session.microphone.size());
            loaded.analyses[number] = std::make_shared<const TakeAnalysis>(analyseTake(take, audio));
        });
        session.takes.push_back(std::move(take));
    }
    if (files.filters)
        loaded.filters = readFilterSet(setFor(Purpose::measurement, session.rate, *files.filters)).matrix;
    return loaded;
}

void storeAbsorption(const Session& loaded, const AbsorptionFiles& files, const Path& destination) {
    Session empty = loaded;
    std::vector<Take> takes = std::exchange(empty.takes, {});
    createFilledSession(destination, empty, [&](SessionFolder& folder) {
        const auto list = listOf(files);
        for (std::size_t n = 0; n < takes.size(); ++n) {
            if (files.sweep)
                takes[n].stimulus = folder.storeStimulus(readSweep(*files.sweep));
            for (const Path& file : splitJoinedFiles(list[n].second))
                takes[n].files.push_back(folder.storeCopy(file));
        }
        folder.addTakes(std::move(takes));
        if (files.filters)
            folder.save(withFiltersStored(folder, *files.filters));
    });
}

} // namespace ambilab::lab
