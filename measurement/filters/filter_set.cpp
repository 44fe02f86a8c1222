#include "measurement/filters/filter_set.hpp"

#include "measurement/core/notices.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/json_forms.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/design_settings_json.hpp"

#include <QJsonDocument>
#include <fstream>

namespace ambilab::lab {
namespace {

constexpr auto wavName = "filters.wav";
constexpr auto jsonName = "filters.json";
constexpr std::size_t mostTapsInFile = 1 << 20;

/// filters.json: the set without its taps, and the shape that they have.
struct Description {
    FilterSet set;
    Hertz rate;
    std::size_t taps = 0;
    std::size_t delay = 0;
    std::size_t inputs = 0;
    std::size_t outputs = 0;
};

void describe(JsonFields& json, Description& description) {
    json.format("ambilab filter set", 1);
    std::string convention = "ambix";
    json("convention", convention);
    if (convention != "ambix")
        throw InputError("The convention is \"{}\"; a filter set's is \"ambix\".", convention);
    json("rate", description.rate);
    json("taps", description.taps);
    json("delay", description.delay);
    json("inputs", description.inputs);
    json("outputs", description.outputs);
    json("silent_outputs", description.set.silentOutputs);
    json("microphone", description.set.microphone);
    json("method", description.set.settings.method);
    json("settings", description.set.settings);
    json("origin", description.set.origin);
}

Path folderOf(const Path& set) {
    if (std::error_code ignored;
        !exists(set / jsonName, ignored) && exists(set / "filters" / jsonName, ignored))
        return set / "filters";
    return set.filename() == jsonName ? set.parent_path() : set;
}

dsp::FilterMatrix unpack(dsp::Signal packed, std::size_t inputs, std::size_t delay) {
    dsp::FilterMatrix matrix(std::move(packed), inputs, delay);
    requireRange("The number of taps", real(matrix.taps()), 1, real(mostTapsInFile));
    return matrix;
}

bool holdsMeasuredSet(const Path& folder) {
    std::ifstream file(folder / jsonName);
    const std::string json(std::istreambuf_iterator<char>(file), {});
    return !QJsonDocument::fromJson(QByteArray::fromStdString(json))["origin"]["session"]
                .toString()
                .isEmpty();
}

} // namespace

static void describe(JsonFields& json, FilterOrigin& origin) {
    json("program", origin.program);
    json("created", origin.created);
    json("session", origin.session);
    json("serial", origin.serial);
    json("operator", origin.operatorName);
    json("simulated", origin.simulated);
    json("reference_used", origin.referenceUsed);
    json("findings", origin.findings);
    json.withDefault("temperature_c", origin.temperature);
}

void writePackedMatrix(const Path& file, const dsp::FilterMatrix& matrix) {
    writeAudio(file, matrix.packed(), SampleFormat::float32, {.packedInputs = matrix.inputs()});
}

void writeFilterSet(const Path& folder, const FilterSet& set) {
    if (set.origin.session.empty() && holdsMeasuredSet(folder))
        throw InputError("{}: This holds a measured filter set, which one from theory must not replace. "
                         "Choose another folder.",
                         folder.string());
    const dsp::FilterMatrix& m = set.matrix;
    const std::string json =
        printJson(Description{set, m.rate(), m.taps(), m.delay(), m.inputs(), m.outputs()});
    fillFolder(folder, [&](const Path& place) {
        writePackedMatrix(place / wavName, m);
        writeText(place / jsonName, json);
    });
}

FilterSet readFilterSet(const Path& folderOrJson) {
    const Path jsonFile = folderOf(folderOrJson) / jsonName;
    const Path wavFile = folderOf(folderOrJson) / wavName;
    const std::string text = readText(jsonFile);
    auto description = aboutFile(jsonFile, [&] { return parseJson<Description>(text); });
    dsp::Signal packed = readAudio(wavFile);
    requireSameRate(wavFile, packed.rate, jsonFile, description.rate);
    description.set.matrix = aboutFile(wavFile, [&] {
        if (packed.channels.size() != description.outputs ||
            packed.frames() != description.inputs * description.taps)
            throw InputError(
                "It has {} channels of {} frames, but {} describes {} outputs, {} inputs and {} taps.",
                packed.channels.size(), packed.frames(), jsonName, description.outputs, description.inputs,
                description.taps);
        return unpack(std::move(packed), description.inputs, description.delay);
    });
    return std::move(description.set);
}

std::string issuedSetName(std::optional<Purpose> ifNotTheSessions,
                          std::optional<Hertz> ifNotTheSessionsRate) {
    return "filters" + (ifNotTheSessions ? "-" + spellingOf(*ifNotTheSessions) : "") +
           (ifNotTheSessionsRate ? fmt::format("-{:g}", ifNotTheSessionsRate->value) : "");
}

Path setFor(Purpose purpose, Hertz rate, const Path& path) {
    if (folderOf(path) == path / "filters")
        for (const std::string& name :
             {issuedSetName(purpose, rate), issuedSetName(purpose, {}), issuedSetName({}, rate)})
            if (std::error_code ignored; exists(path / name / jsonName, ignored))
                return path / name;
    return path;
}

dsp::FilterMatrix readFilterMatrix(const Path& setOrWav, std::optional<std::size_t> inputs) {
    if (isFilterSet(setOrWav)) {
        dsp::FilterMatrix matrix = readFilterSet(setOrWav).matrix;
        if (inputs && *inputs != matrix.inputs())
            throw InputError("{}: The filter set has {} inputs, not {}.", setOrWav.string(), matrix.inputs(),
                             *inputs);
        return matrix;
    }
    if (std::error_code ignored;
        setOrWav.filename() == wavName && exists(setOrWav.parent_path() / jsonName, ignored))
        aboutFile(setOrWav, [] {
            notify(warning(codes::keptDelay,
                           "This is part of a filter set, but is read as a bare matrix, so its delay stays "
                           "in the sound. Give its folder to have that removed."));
        });
    dsp::Signal packed = readAudio(setOrWav);
    const std::size_t count =
        inputs ? *inputs
               : AudioReader(std::span(&setOrWav, 1)).tags().packedInputs.value_or(packed.channels.size());
    return aboutFile(setOrWav, [&] { return unpack(std::move(packed), count, 0); });
}

bool isFilterSet(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored) || path.filename() == jsonName;
}

Findings caveatsOf(const Path& setOrWav) {
    Findings findings = isFilterSet(setOrWav) ? readFilterSet(setOrWav).origin.findings : Findings{};
    std::erase_if(findings, [](const Finding& finding) {
        return !finding.accepted && finding.code != codes::simulated;
    });
    return findings;
}

Path folderOfFilters(const Path& setOrWav) {
    return std::filesystem::absolute(isFilterSet(setOrWav) ? folderOf(setOrWav) / "" : setOrWav)
        .lexically_normal()
        .parent_path();
}

std::string filtersName(const Path& setOrWav) {
    return (isFilterSet(setOrWav) ? folderOfFilters(setOrWav) : setOrWav).filename().string();
}

} // namespace ambilab::lab
