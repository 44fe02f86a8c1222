#pragma once

#include "dsp/core/units.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/session/stored_file.hpp"

#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

// What a document must say beside the result. All of it may be left open. Dates are written 2031-05-24.

struct LabIdentity {
    std::string name;
    std::string address;
    std::string approver; ///< Who signs for the lab.
    std::string logo;     ///< An image file. A session's own copy is named relative to its folder.

    bool operator==(const LabIdentity&) const = default;
    /// With a name for the logo that holds outside this folder.
    [[nodiscard]] LabIdentity seenFrom(const Path& folder) const {
        return {name, address, approver, logo.empty() ? logo : (folder / logo).string()};
    }
};

/// Equipment that has a calibration of its own.
struct Instrument {
    std::string name;
    std::string serial;
    std::string certificate;             ///< The number of its last one, and who issued it.
    std::string due;                     ///< The last day on which that holds.
    std::optional<Decibels> uncertainty; ///< Expanded, as that certificate states it.

    bool operator==(const Instrument&) const = default;
};

struct Photo {
    StoredFile file;
    std::string caption;
};

struct Details {
    LabIdentity lab;
    Instrument reference;
    Instrument calibrator;

    std::string customer;
    std::string site;
    std::string jobNumber;
    std::string item;     ///< What was measured, in the customer's words.
    std::string received; ///< When the item reached the lab.
    std::string measured; ///< For imported takes, which do not tell.
    std::optional<RelativeHumidity> humidity;
    std::optional<Kilopascals> pressure;
    std::string notes;
    std::vector<Photo> photos;
};

/// These throw InputError for a date that is none, or a value that cannot be.
void validate(const Instrument& instrument);
void validate(const Details& details);

} // namespace ambilab::lab
