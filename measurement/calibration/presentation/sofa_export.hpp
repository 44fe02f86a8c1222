#pragma once

#include "measurement/calibration/design/prepared_takes.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/session/session.hpp"

#include <string_view>

namespace ambilab::lab {

// What an import must recognise.
inline constexpr Metres farAwayInSofa{100};
inline constexpr std::string_view simulatedInSofa = "Simulated. "; ///< The comment starts with it.
inline constexpr std::string_view withoutReferenceInSofa =
    " The mean capsule counts as flat."; ///< ...or ends.

/// Writes the capsules' responses in every take as SOFA (GeneralFIR): windowed, in time with each other, and
/// free of the preamplifiers and the loudspeaker. The mean capsule has minimum phase and, at 1 kHz, unit
/// gain.
void writeResponsesAsSofa(const Session& session, const PreparedTakes& prepared, const Path& file);

} // namespace ambilab::lab
