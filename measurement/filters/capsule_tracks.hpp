#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "measurement/core/finding.hpp"

namespace ambilab::lab {

/// For each capsule, the one track that bears its name: "FLU", "Mic lfu", "take_LF" or "Front Left Up". Empty
/// unless all are named. Throws InputError if they are, but one of them twice.
std::vector<std::size_t> tracksNamed(const std::vector<std::string>& capsules,
                                     const std::vector<std::string>& tracks);

/// "3-6", or "4,3,2,1": counted from 1 in the text, and from 0 in the list. Throws InputError.
std::vector<std::size_t> parseChannels(std::string_view text);

/// The matrix for a recording of `channels` tracks, of which these feed its inputs. With none, it is as it
/// was.
dsp::FilterMatrix fromTracks(dsp::FilterMatrix matrix, std::span<const std::size_t> tracks,
                             std::size_t channels);

/// Looks for dead and clipped capsules while a recording streams by.
class CapsuleWatch {
public:
    /// The capsules are the tracks that the matrix uses.
    explicit CapsuleWatch(const dsp::FilterMatrix& matrix);
    void add(std::span<const float> interleaved);
    [[nodiscard]] Findings findings(const std::vector<std::string>& trackNames) const;

private:
    void addBlock(std::span<const float> interleaved);

    std::size_t channels;
    std::vector<std::size_t> used;
    // The usual capsule's energy: in all, and while each capsule was dead.
    double energy = 0;
    dsp::Samples whileDead;
    std::vector<std::size_t> clipped;
};

} // namespace ambilab::lab
