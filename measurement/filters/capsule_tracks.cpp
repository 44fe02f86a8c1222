#include "measurement/filters/capsule_tracks.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/pcm.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_reader.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <QRegularExpression>
#include <algorithm>
#include <map>
#include <set>

namespace ambilab::lab {
namespace {

/// No real capsule's null is this deep.
constexpr Decibels deadCapsule{-50};
/// A dead input still hisses. A live capsule that is this faint has the waveform of the others, and hiss has
/// not.
constexpr Decibels faintCapsule{-25};
constexpr double leastCorrelationOfLive = 0.25;
/// Of the recording's energy.
constexpr double notableShareOfDead = 0.2;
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

/// With one more for a corner that is written out: "Front Left Up" also gives "flu".
std::vector<std::string> wordsOfTrack(const std::string& name) {
    static const std::map<std::string, char> sides{{"front", 'f'}, {"back", 'b'},  {"rear", 'b'},
                                                   {"left", 'l'},  {"right", 'r'}, {"up", 'u'},
                                                   {"down", 'd'}};
    std::vector<std::string> words = split(lowerCase(name), " _-.:()[]");
    std::string initials;
    for (const std::string& word : words)
        if (sides.contains(word))
            initials += sides.at(word);
    // Two sides may as well be a channel of a surround mix.
    if (initials.size() == 3)
        words.push_back(initials);
    return words;
}

/// In sums of 16 frames, which leave the band where neighbouring capsules are in phase. 0 for silence.
double correlationOf(std::span<const float> interleaved, std::size_t channels, std::size_t one,
                     std::size_t other) {
    constexpr std::size_t summed = 16;
    double product = 0;
    double ofOne = 1e-100;
    double ofOther = 1e-100;
    for (; interleaved.size() >= summed * channels; interleaved = interleaved.subspan(summed * channels)) {
        double a = 0;
        double b = 0;
        for (std::size_t n = 0; n < summed; ++n) {
            a += static_cast<double>(interleaved[n * channels + one]);
            b += static_cast<double>(interleaved[n * channels + other]);
        }
        product += a * b;
        ofOne += a * a;
        ofOther += b * b;
    }
    return std::abs(product) / std::sqrt(ofOne * ofOther);
}

} // namespace

std::vector<std::size_t> tracksNamed(const std::vector<std::string>& capsules,
                                     const std::vector<std::string>& tracks) {
    std::vector<std::size_t> found;
    for (const std::string& capsule : capsules) {
        const std::size_t before = found.size();
        for (std::size_t track = 0; track < tracks.size(); ++track)
            if (std::ranges::any_of(wordsOfTrack(tracks[track]), [&](const std::string& word) {
                    return namesCapsule(word, lowerCase(capsule));
                }))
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
    whileDead.resize(used.size());
    clipped.resize(used.size());
}

void CapsuleWatch::add(std::span<const float> interleaved) {
    // A sixth of a second, so that a capsule that dies is soon told from a live one.
    constexpr std::size_t mostFrames = 8192;
    while (!interleaved.empty()) {
        const std::size_t samples = std::min(interleaved.size(), mostFrames * channels);
        addBlock(interleaved.first(samples));
        interleaved = interleaved.subspan(samples);
    }
}

void CapsuleWatch::addBlock(std::span<const float> interleaved) {
    const std::vector<dsp::ChannelLevel> levels = dsp::channelLevels(interleaved, channels);
    dsp::Samples energies;
    for (const std::size_t channel : used)
        energies.push_back(static_cast<double>(levels[channel].energy));
    const double usual = dsp::median(energies);
    energy += usual;
    for (std::size_t c = 0; c < used.size(); ++c) {
        if (const Decibels level = powerLevel(energies[c] / usual);
            level < deadCapsule ||
            (level < faintCapsule &&
             correlationOf(interleaved, channels, used[c], used[dsp::indexOfMaximum(energies)]) <
                 leastCorrelationOfLive))
            whileDead[c] += usual;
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
        if (whileDead[c] > (1 - notableShareOfDead) * energy)
            found.push_back(warning(codes::silent,
                                    "The capsule on channel {} is dead, so all directions are wrong.", name));
        else if (whileDead[c] > notableShareOfDead * energy)
            found.push_back(warning(
                codes::silent,
                "The capsule on channel {} is dead for a part of the recording. Directions are wrong there.",
                name));
        if (clipped[c] >= fewestClippedSamples)
            found.push_back(
                warning(codes::clipped,
                        "The capsule on channel {} is clipped in {} samples. Directions are wrong there.",
                        name, clipped[c]));
    }
    return found;
}

} // namespace ambilab::lab
