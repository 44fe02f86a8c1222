#pragma once

#include "measurement/files/audio_writer.hpp"
#include "measurement/filters/sound_source.hpp"
#include "measurement/room/settings.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::lab {

/// One position's impulse response, from a file or from a session's takes.
struct RoomResponse {
    dsp::Signal sound; ///< One pressure, or AmbiX.
    Band covered;
    dsp::Signal ears; ///< A dummy head's two; may have no channels.
    ResponseContent content = ResponseContent::pressure;
    std::string file; ///< Its name, if it was not measured here.
    bool simulated = false;
    Findings findings;
    /// Of the seven places: AmbiX that keeps close arrivals apart, but only at low frequencies.
    std::optional<dsp::Signal> sharper;
    std::optional<ResponseMarks> marks;
    std::vector<Seconds> clippedAt;

    /// Takes out an offset, and brings a start that lies at the file's end to the front. Adds findings.
    void mend();
    /// Keeps these frames of all its signals.
    void cut(std::size_t first, std::size_t end);

    /// Makes AmbiX of the seven places' channels in `sound`. Throws InputError.
    void combineSevenPlaces(Metres spacing, Celsius temperature);
};

/// Impulse responses that were measured elsewhere. Channels count from 0.
struct ResponseFile {
    std::vector<Path> files;
    SoundSource source; ///< For capsules' signals or B-format.
    /// These alone: one is a pressure, two are a dummy head's, and more are B-format or capsules' signals.
    std::vector<std::size_t> channels;
    std::vector<std::size_t> ears; ///< A dummy head's left and right, beside the others.
    /// The channels are the seven places' responses, on one time base: the centre, +x, -x, +y, -y, +z and -z.
    std::optional<Metres> spacing;
    std::optional<Celsius> temperature;

    [[nodiscard]] Celsius airTemperature() const { return temperature.value_or(roomTemperature); }
};

/// Throws InputError, naming the file.
RoomResponse readResponse(const ResponseFile& request);

/// The same for all channels of a file that are in memory already. The request's `files` are not used.
RoomResponse interpretResponse(RoomResponse response, RecordingFacts facts, const ResponseFile& request);

/// "7", "1-4" or "1,3,5-6", counted from 1; empty for none. Throws InputError.
std::vector<std::size_t> parseChannelList(std::string_view text);

/// As AmbiX, or as the one pressure. Returns warnings.
Findings writeResponse(const Path& file, const dsp::Signal& response,
                       SampleFormat format = SampleFormat::usual, bool simulated = false);

} // namespace ambilab::lab
