#include "measurement/filters/sound_source.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/filter/convolver.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/filters/capsule_tracks.hpp"

namespace ambilab::lab {

namespace {

/// Whether a packed matrix, cut into so many inputs, has one pulse for each at about the same tap.
bool dividesInto(const dsp::Signal& packed, std::size_t inputs) {
    const dsp::Samples power = dsp::summedPower(packed);
    const std::size_t taps = power.size() / inputs;
    dsp::Samples peaks;
    dsp::Samples places;
    for (std::size_t i = 0; i < inputs && taps * inputs == power.size(); ++i) {
        peaks.push_back(dsp::peakOf(std::span(power).subspan(i * taps, taps)));
        places.push_back(real(dsp::indexOfMaximum(std::span(power).subspan(i * taps, taps))));
    }
    // Capsules of one array are within 20 dB of each other.
    return !peaks.empty() && std::ranges::min(peaks) > dsp::peakOf(peaks) / 100 &&
           dsp::peakOf(places) - std::ranges::min(places) <= real(taps) / 8;
}

dsp::FilterMatrix filtersFor(const SoundSource& source, const RecordingFacts& recording, Findings& warnings) {
    const Path& filters = *source.filters;
    std::optional<std::size_t> inputs = source.packedInputs;
    if (!inputs && !isFilterSet(filters))
        if (AudioReader packed(std::span(&filters, 1)); !packed.tags().packedInputs &&
                                                        recording.channels > 1 &&
                                                        dividesInto(readAudio(packed), recording.channels))
            inputs = recording.channels;
    dsp::FilterMatrix matrix = readFilterMatrix(filters, inputs);
    if (!source.resample)
        requireSameRate(
            recording.name, recording.rate, filters, matrix.rate(),
            tr("make filters for the recording's rate, or ask for them to be resampled (--resample)"));
    if (recording.channels != matrix.inputs())
        throw InputError("{}: It has {} channels, but the filters in {} take {} inputs.{}",
                         recording.name.string(), recording.channels, filters.string(), matrix.inputs(),
                         recording.channels < matrix.inputs()
                             ? tr(" If the recording lies in several files, join them.")
                             : tr(" Pick the capsules' channels."));
    append(warnings, caveatsOf(filters));
    if (recording.marks.bFormat)
        throw InputError("{}: It is marked as B-format already, which filters for capsules would spoil. If "
                         "the mark is wrong, pick the capsules' channels.",
                         recording.name.string());
    return dsp::resampled(matrix, recording.rate);
}

dsp::FilterMatrix adapted(const Adaptor& adaptor, const RecordingFacts& recording, Findings& warnings) {
    if (adaptor.columns > recording.channels || dsp::orderWith(adaptor.rows).value_or(0) < 1 ||
        adaptor.rows > dsp::harmonicCount(dsp::highestOrder))
        throw InputError("Its AmbiX adaptor matrix makes {} channels of {}. The file has {}, and B-format "
                         "has 4, 9, 16 or 25.",
                         adaptor.rows, adaptor.columns, recording.channels);
    if (adaptor.columns < recording.channels)
        warnings.push_back(warning(codes::unusedChannels,
                                   "Its last {} channels are not Ambisonic, and are not used.",
                                   recording.channels - adaptor.columns));
    return dsp::chained(dsp::passThrough(recording.rate, adaptor.columns, recording.channels),
                        dsp::gainMatrix(recording.rate, adaptor.rows, adaptor.gains));
}

dsp::FilterMatrix conventionToAmbix(const SoundSource& source, const RecordingFacts& recording,
                                    Findings& warnings) {
    const FormatMarks& marks = recording.marks;
    if (marks.adaptor) {
        // The matrix is exact, where a convention's name could only repeat it or be wrong.
        if (source.format.value_or(BFormat::ambix) != BFormat::ambix)
            warnings.push_back(
                warning(codes::otherFormat,
                        "The file is extended AmbiX, so it is read by its own adaptor matrix, not as {}.",
                        titleOf(*source.format)));
        return adapted(*marks.adaptor, recording, warnings);
    }
    const BFormat format = source.format.value_or(marks.format.value_or(BFormat::ambix));
    const auto warnOf = [&](const std::string& mark) {
        warnings.push_back(warning(codes::otherFormat, "The file is marked as {}, but is read as {}.", mark,
                                   titleOf(format)));
    };
    if (marks.format && marks.format != format)
        warnOf(titleOf(*marks.format));
    else if (marks.aFormat)
        warnOf(tr("A-format, which needs filters"));
    else if (!marks.format && marks.bFormat)
        warnOf(tr("B-format whose track order matches no convention"));
    else if (!marks.format && !source.format)
        warnings.push_back(warning(codes::assumedFormat,
                                   "Nothing in the file tells its convention, so it is read as {}. If it is "
                                   "FuMa or N3D, say so (--from).",
                                   titleOf(format)));
    return toAmbix(format, orderOfChannels(recording.channels), recording.rate);
}

/// A recorder has turned its own B-format already, so its note holds for the capsules' signals only.
std::optional<Mount> mountOf(const SoundSource& source, const std::string& noted, Findings& warnings) {
    std::string word = lowerCase(noted);
    std::erase_if(word, [](char c) { return c == ' ' || c == '-'; });
    if (!source.filters || word.empty())
        return source.mount;
    // It does not say which way the front mark points in end-fire, so the user must.
    const bool standing = word == "upright" || word == "upsidedown";
    const Mount asNoted = word == "upsidedown" ? Mount::upsideDown : Mount::upright;
    const Mount used = source.mount.value_or(asNoted);
    if (standing ? used != asNoted : used != Mount::endFireMarkDown && used != Mount::endFireMarkUp)
        warnings.push_back(warning(codes::micPosition,
                                   "The recorder has noted the microphone's position as \"{:.40}\", but it "
                                   "is read as: {}. Choose the mounting (--mounting).",
                                   noted, titleOf(used)));
    else if (!source.mount && used != Mount::upright)
        warnings.push_back(warning(codes::micPosition,
                                   "As the recorder has noted, the mounting is taken to be: {}.",
                                   titleOf(used)));
    return used;
}

} // namespace

RecordingFacts factsOf(const AudioReader& reader) {
    return {reader.name(), reader.rate(), reader.channels(), marksOf(reader)};
}

dsp::Rotation rotationOf(Mount mount) {
    const Degrees pitch{mount == Mount::endFireMarkDown ? 90.0 : mount == Mount::endFireMarkUp ? -90 : 0};
    const Degrees roll{mount == Mount::upsideDown || mount == Mount::endFireMarkUp ? 180.0 : 0};
    return dsp::Rotation::of({{}, pitch, roll});
}

std::vector<std::size_t> tracksFor(const SoundSource& source, const RecordingFacts& recording) {
    for (const std::size_t channel : source.channels)
        if (channel >= recording.channels)
            throw InputError("{}: It has {} channels, so there is no channel {}.", recording.name.string(),
                             recording.channels, channel + 1);
    if (!source.channels.empty() || !source.filters || recording.marks.tracks.size() != recording.channels)
        return source.channels;
    std::vector<std::string> capsules;
    if (isFilterSet(*source.filters))
        for (const dsp::Capsule& capsule : readFilterSet(*source.filters).microphone.capsules)
            capsules.push_back(capsule.name);
    return aboutFile(recording.name, [&] { return tracksNamed(capsules, recording.marks.tracks); });
}

dsp::FilterMatrix matrixToAmbix(SoundSource source, const RecordingFacts& whole, Findings& warnings) {
    if (source.filters)
        source.filters = setFor(Purpose::recording, whole.rate, *source.filters);
    const std::vector<std::size_t> tracks = tracksFor(source, whole);
    // The file's marks need not hold for some of its tracks.
    const RecordingFacts recording =
        tracks.empty()
            ? whole
            : RecordingFacts{whole.name, whole.rate, tracks.size(), {.micPosition = whole.marks.micPosition}};
    Findings own;
    dsp::FilterMatrix matrix =
        source.filters ? filtersFor(source, recording, warnings)
                       : aboutFile(recording.name, [&] { return conventionToAmbix(source, recording, own); });
    source.mount = mountOf(source, recording.marks.micPosition, own);
    for (Finding& finding : own)
        finding.take = recording.name.string();
    append(warnings, own);
    return aboutFile(source.filters.value_or(recording.name), [&] {
        return fromTracks(asRecorded(source, std::move(matrix)), tracks, whole.channels);
    });
}

dsp::FilterMatrix asRecorded(const SoundSource& source, dsp::FilterMatrix matrix) {
    requireRange("The gain", source.gain.value, -100, 100, " dB");
    dsp::Samples levels;
    for (const Decibels gain : source.inputGains) {
        requireRange("An input's gain", gain.value, -100, 100, " dB");
        levels.push_back(gain.value);
    }
    if (levels.empty())
        levels.resize(matrix.inputs());
    std::vector<double> factors;
    for (const double level : levels)
        factors.push_back(amplitudeRatio(Decibels{level - dsp::median(levels)} - source.gain));
    matrix = dsp::forInputGains(std::move(matrix), factors);
    const dsp::Rotation rotation =
        dsp::Rotation::of(source.turn) * rotationOf(source.mount.value_or(Mount::upright));
    if (rotation.angle() == Degrees{})
        return matrix;
    return dsp::chained(matrix,
                        dsp::gainMatrix(matrix.rate(), matrix.outputs(),
                                        dsp::harmonicRotation(rotation, orderOfChannels(matrix.outputs()))));
}

std::vector<Decibels> parseGains(std::string_view text) {
    std::vector<Decibels> gains;
    for (const std::string& word : split(text, " ;\t")) {
        if (const auto gain = parseNumber(word))
            gains.emplace_back(*gain);
        else if (!word.empty())
            throw InputError("The gain \"{}\" is not a number. Separate the gains by blanks.", word);
    }
    return gains;
}

dsp::Signal readAsAmbix(AudioReader& reader, const SoundSource& source, Findings& warnings) {
    const dsp::FilterMatrix matrix = matrixToAmbix(source, factsOf(reader), warnings);
    dsp::Signal signal = readAudio(reader);
    if (matrix.packed().channels ==
        dsp::passThrough(matrix.rate(), matrix.inputs(), matrix.inputs()).packed().channels)
        return signal;
    return dsp::filtered(signal, matrix);
}

} // namespace ambilab::lab
