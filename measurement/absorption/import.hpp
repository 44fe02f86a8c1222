#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/absorption/sample_description.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

struct SampleFiles {
    std::string name;
    SampleDescription description;
    std::vector<std::string> positions;
    std::optional<std::string> secondHeight; ///< At the description's second source height.
    bool namedAfterFile = false;
    std::string requirement;
};

/// A list of samples, with a row for each take. Files are relative to the list. Throws InputError, naming the
/// line.
std::vector<SampleFiles> readSampleList(const Path& file);

/// Recordings of an absorption measurement that was made with other equipment. Each may be several files,
/// joined with |.
struct AbsorptionFiles {
    std::optional<Path> sweep; ///< Without one the files are noise, or with `impulseResponses` responses.
    bool impulseResponses = false;
    std::string freeField;
    std::optional<std::string> turned;
    std::optional<std::string> plate;
    std::optional<std::string> freeFieldAgain;
    std::vector<SampleFiles> samples;
    std::optional<Path> filters;
};

/// A session that is held in memory.
struct LoadedAbsorption {
    Session session;
    Analyses analyses;
    std::optional<dsp::FilterMatrix> filters;
};

/// Reads and analyses the files, for a set-up that has no takes yet.
LoadedAbsorption loadAbsorption(Session setUp, const AbsorptionFiles& files, Progress& progress);

/// Stores it, with copies of the files. The folder appears whole or not at all.
void storeAbsorption(const Session& loaded, const AbsorptionFiles& files, const Path& destination);

} // namespace ambilab::lab
