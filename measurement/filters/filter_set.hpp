#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "dsp/spatial/microphone.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/filters/design_settings.hpp"

namespace ambilab::lab {

/// Where a filter set comes from.
struct FilterOrigin {
    std::string program;
    std::string created;
    std::string
        session; ///< Its folder's name or, in an issued set, when it was begun. Empty for a set from theory.
    std::string serial;
    std::string operatorName;
    bool simulated = false;
    bool referenceUsed = false; ///< Otherwise the mean capsule counts as flat.
    std::vector<Finding> findings;
    Celsius temperature = roomTemperature; ///< Of the air that the set was designed for.
};

/// Filters from a microphone's capsules to AmbiX.
struct FilterSet {
    dsp::FilterMatrix matrix;
    dsp::Microphone microphone;
    DesignSettings settings;
    std::vector<std::string> silentOutputs; ///< Harmonics that the array cannot see.
    FilterOrigin origin;
};

/// Writes filters.wav and filters.json into `folder`. A new folder appears whole or not at all.
void writeFilterSet(const Path& folder, const FilterSet& set);

/// From its folder, or from its filters.json.
FilterSet readFilterSet(const Path& folderOrJson);

/// In an issued folder, the set for this purpose: at this rate, or else at the session's. Any other path is
/// returned as it is.
Path setFor(Purpose purpose, Hertz rate, const Path& path);

/// The name of a set's folder within an issued one.
std::string issuedSetName(std::optional<Purpose> ifNotTheSessions, std::optional<Hertz> ifNotTheSessionsRate);

/// The matrix of a filter set, or of anyone's packed WAV. That has as many inputs as outputs unless `inputs`
/// is given or the file is tagged, and no known delay.
dsp::FilterMatrix readFilterMatrix(const Path& setOrWav, std::optional<std::size_t> inputs = {});

/// Tagged with its number of inputs.
void writePackedMatrix(const Path& file, const dsp::FilterMatrix& matrix);

/// As against a packed matrix.
bool isFilterSet(const Path& path);

/// What anyone who applies a set must know: that it is simulated, or was made in spite of errors.
Findings caveatsOf(const Path& setOrWav);

/// The folder in which the filters' files lie, as an absolute path.
Path folderOfFilters(const Path& setOrWav);

/// The set's folder or the matrix's file, without its path.
std::string filtersName(const Path& setOrWav);

} // namespace ambilab::lab
