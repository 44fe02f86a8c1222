#include "measurement/filters/capsule_tracks.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/pcm.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_reader.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <QRegularExpression>
#include <algorithm>
#include <set>

namespace ambilab::lab {
namespace {

/// No real capsule's null is this deep over a whole recording.
constexpr Decibels deadCapsule{-50};
/// Integers end just below 1. Float may go beyond, and is not clipped there.
constexpr float nearFullScale = 1e-4F;

/// Makers write a corner's letters in any order, and some leave out up or down.
bool namesCapsule(std::string word, std::string capsule) {
    if (capsule.size() == 3 && capsule.find_first_not_of("fblrud") == std::string::npos) {
        if (word.size() == 2)
            std::erase_if(capsule, [](char c) { return c == 'u' || c == 'd'; });
        return std::ranges::is_permutation(word, capsule);
    }
    // Recorders number their tracks and takes, so a bare number says nothing.
    return word == capsule && !parseNumber(word);
}

} // namespace

std::vector<std::size_t> tracksNamed(const std::vector<std::string>& capsules,
                                     const std::vector<std::string>& tracks) {
    std::vector<std::size_t> found;
    for (const std::string& capsule : capsules) {
        const std::size_t before = found.size();
        for (std::size_t track = 0; track < tracks.size(); ++track)
            if (std::ranges::any_of(
                    split(lowerCase(tracks[track]), " _-.:()[]"),
                    [&](const std::string& word) { return namesCapsule(word, lowerCase(capsule)); }))
                found.push_back(track);
        if (found.size() == before)
            return {};
    }
    if (found.size() > capsules.size())
        throw InputError("Several tracks bear the name of one capsule. Pick the capsules' channels.");
    return std::set(found.begin(), found.end()).size() == found.size() ? found : std::vector<std::size_t>{};
}

std::vector<std::size_t> parseChannels(std::string_view text) {
    static const QRegularExpression range(R"(^(\d{1,3})(?:[-\x{2013}](\d{1,3}))?$)");
    std::vector<std::size_t> channels;
    for (const std::string& part : split(text, " ,;")) {
        if (part.empty())
            continue;
        const QRegularExpressionMatch match = range.match(QString::fromStdString(part));
        const std::size_t first = match.captured(1).toUInt();
        const std::size_t last = match.hasCaptured(2) ? match.captured(2).toUInt() : first;
        if (first == 0 || last < first || last > mostChannels)
            throw InputError("\"{}\" names no channels. Count from 1, and write them as 3-6 or as 3,5,4,6.",
                             part);
        for (std::size_t channel = first - 1; channel < last; ++channel) {
            if (std::ranges::count(channels, channel) > 0)
                throw InputError("Channel {} is named twice.", channel + 1);
            channels.push_back(channel);
        }
    }
    return channels;
}

dsp::FilterMatrix fromTracks(dsp::FilterMatrix matrix, std::span<const std::size_t> tracks,
                             std::size_t channels) {
    if (tracks.empty())
        return matrix;
    dsp::FilterMatrix spread(matrix.rate(), matrix.outputs(), channels, matrix.taps(), matrix.delay());
    for (std::size_t o = 0; o < matrix.outputs(); ++o)
        for (std::size_t i = 0; i < tracks.size(); ++i)
            std::ranges::copy(matrix.filter(o, i), spread.filter(o, tracks[i]).begin());
    return spread;
}

CapsuleWatch::CapsuleWatch(const dsp::FilterMatrix& matrix) : channels(matrix.inputs()) {
    for (std::size_t i = 0; i < channels; ++i)
        for (std::size_t o = 0; o < matrix.outputs() && (used.empty() || used.back() != i); ++o)
            if (dsp::peakOf(matrix.filter(o, i)) > 0)
                used.push_back(i);
    energies.resize(used.size());
    clipped.resize(used.size());
}

void CapsuleWatch::add(std::span<const float> interleaved) {
    const std::vector<dsp::ChannelLevel> levels = dsp::channelLevels(interleaved, channels);
    for (std::size_t c = 0; c < used.size(); ++c) {
        energies[c] += static_cast<double>(levels[used[c]].energy);
        if (levels[used[c]].peak <= 1 - nearFullScale)
            continue;
        for (std::size_t n = used[c]; n + channels < interleaved.size(); n += channels)
            if (const float sample = interleaved[n];
                sample == interleaved[n + channels] && std::abs(std::abs(sample) - 1) < nearFullScale)
                ++clipped[c];
    }
}

Findings CapsuleWatch::findings(const std::vector<std::string>& trackNames) const {
    Findings found;
    for (std::size_t c = 0; c < used.size(); ++c) {
        const std::string& given = trackNames.at(used[c]);
        const std::string name = std::to_string(used[c] + 1) + (given.empty() ? "" : " (" + given + ")");
        if (powerLevel(energies[c] / dsp::median(energies)) < deadCapsule)
            found.push_back(warning(codes::silent,
                                    "The capsule on channel {} is dead, so all directions are wrong.", name));
        if (clipped[c] >= fewestClippedSamples)
            found.push_back(
                warning(codes::clipped,
                        "The capsule on channel {} is clipped in {} samples. Directions are wrong there.",
                        name, clipped[c]));
    }
    return found;
}

} // namespace ambilab::lab
