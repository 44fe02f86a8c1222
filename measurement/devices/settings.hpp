#pragma once

#include "dsp/core/units.hpp"
#include "measurement/core/names.hpp"

#include <optional>

namespace ambilab::lab {

inline constexpr std::array standardRates{Hertz{44100}, Hertz{48000},  Hertz{88200},
                                          Hertz{96000}, Hertz{176400}, Hertz{192000}};

/// The audio interface and how it is patched. Channels count from 0 here, and from 1 wherever users see them.
struct Rig {
    std::string hostApi; ///< Empty for the virtual lab.
    std::string device;
    std::size_t output = 0;
    std::vector<std::size_t> capsuleInputs{0, 1, 2, 3};
    std::size_t referenceInput = 4;

    [[nodiscard]] bool isVirtual() const { return hostApi.empty(); }
    bool operator==(const Rig&) const = default;
};

enum class LabRoom { anechoic, ordinary };
constexpr auto namesOf(LabRoom) {
    return std::to_array<Name<LabRoom>>({{LabRoom::anechoic, "anechoic", "Anechoic chamber"},
                                         {LabRoom::ordinary, "ordinary", "Ordinary room"}});
}

/// What stands in the virtual lab.
struct LabSettings {
    std::size_t rigSeed = 1;        ///< Picks the preamplifiers.
    std::size_t microphoneSeed = 1; ///< Picks the capsules' flaws.
    LabRoom room = LabRoom::anechoic;

    bool operator==(const LabSettings&) const = default;
};

} // namespace ambilab::lab
