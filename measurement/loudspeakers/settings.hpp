#pragma once

#include "dsp/loudspeakers/adjustment.hpp"
#include "dsp/loudspeakers/shelf.hpp"
#include "measurement/core/names.hpp"
#include "measurement/session/session.hpp"

namespace ambilab::dsp {

constexpr auto namesOf(Inversion) {
    using enum Inversion;
    return std::to_array<lab::Name<Inversion>>(
        {{kirkeby, "kirkeby", translatable("Kirkeby, on the direct wave")},
         {minimumPhase, "minimum-phase", translatable("Neely and Allen, minimum phase")},
         {leastSquares, "least-squares", translatable("Mourjopoulos, with early reflections")}});
}

constexpr auto namesOf(ShelfPreset) {
    using enum ShelfPreset;
    return std::to_array<lab::Name<ShelfPreset>>(
        {{concertHall, "concert-hall", translatable("Concert hall (Malham)")},
         {studioHigh, "studio-high", translatable("Studio, high frequencies (Gerzon)")},
         {studio, "studio", translatable("Studio, shelved (Gerzon)")},
         {studioJot, "studio-jot", translatable("Studio, with low-frequency gains after Jot")},
         {sphere, "sphere", translatable("Full sphere (Gerzon)")}});
}

} // namespace ambilab::dsp

namespace ambilab::lab {

struct LoudspeakerSettings {
    dsp::Layout layout; ///< As it is meant to stand. Its loudspeakers are on consecutive outputs.
    dsp::Inversion inversion = dsp::Inversion::kirkeby;
};

inline const LoudspeakerSettings& loudspeakerSettings(const Session& session) {
    return session.settingsOf<LoudspeakerSettings>(translatable("loudspeakers"));
}
inline LoudspeakerSettings& loudspeakerSettings(Session& session) {
    return session.settingsOf<LoudspeakerSettings>(translatable("loudspeakers"));
}

} // namespace ambilab::lab
