#pragma once

#include "measurement/register/register_entry.hpp"

#include <optional>
#include <string>

namespace ambilab::lab {

/// What is empty lets everything pass.
struct RegisterFilter {
    /// Each of these words must be part of the serial number, the customer, the site, the job, the date or
    /// any other text of an entry, whatever its capitals.
    std::string words;
    std::string serial; ///< Whole, whatever its capitals.
    std::string customer;
    std::string job; ///< Its spelling.
    std::optional<Verdict> verdict;
    bool onlyFaults = false;
    std::string from; ///< A date, or the start of one: 2031 or 2031-05.
    std::string to;   ///< Likewise; it is included.
};

/// Throws InputError for a date that is none.
RegisterEntries filtered(RegisterEntries entries, const RegisterFilter& filter);

/// Orders text as people do: without regard to capitals, and "A9" before "A10".
std::string sortingKey(std::string_view text);

} // namespace ambilab::lab
