#include "measurement/calibration/production/redesign.hpp"

#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/files/audio_reader.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

bool sameTaps(const dsp::FilterMatrix& a, const dsp::FilterMatrix& b) {
    const auto near = [](const dsp::Samples& x, const dsp::Samples& y) {
        return std::ranges::equal(x, y, [](double p, double q) { return std::abs(p - q) < 1e-4; });
    };
    return std::ranges::equal(a.packed().channels, b.packed().channels, near);
}

/// Throws InputError if the folder is not the session that gave this set.
Calibration calibrationBehind(const FilterSet& set, const Path& folder, Progress& progress) {
    Session session = readSession(folder, onlyCalibration());
    calibrationSettings(session).design = set.settings;
    Calibration calibration =
        calibrate(session, analyseSession(sessionFolderOf(folder), session, progress), {}, progress);
    if (!sameTaps(calibration.set.matrix, set.matrix))
        throw InputError("{}: This session does not give these filters. Calibrate it again.",
                         folder.string());
    calibration.set = set;
    return calibration;
}

/// A set is saved beside its session, inside it, or among what that has issued. In an issued folder it lies
/// one deeper, and knows its session only by the time at which that was begun.
std::vector<Path> placesOfSession(const FilterSet& set, const Path& parent) {
    const std::string name = safeFileName(set.origin.session);
    std::vector<Path> places{parent / name, parent, parent.parent_path(), parent.parent_path() / name,
                             parent.parent_path().parent_path()};
    if (!set.origin.session.empty())
        std::ranges::copy(sessionsMentioning(set.origin.session, parent.parent_path()),
                          std::back_inserter(places));
    return places;
}

} // namespace

FilterSet filtersAtRate(const Path& setOrWav, const FilterSet& set, Hertz rate,
                        const std::optional<Path>& session, Progress& progress) {
    requireSupportedRate(rate);
    if (rate == set.matrix.rate())
        return set;
    if (session)
        return designAtRate(calibrationBehind(set, *session, progress), rate);
    if (!set.origin.program.empty() && set.origin.session.empty())
        return designFromTheory(set.microphone, movedToRate(set.settings, set.matrix.rate(), rate), rate,
                                set.origin.temperature);

    for (const Path& candidate : placesOfSession(set, folderOfFilters(setOrWav).parent_path())) {
        try {
            if (!set.origin.session.empty())
                return designAtRate(calibrationBehind(set, candidate, progress), rate);
        } catch (const InputError&) {
            // The next place, or else the warning below.
        }
    }
    FilterSet moved = set;
    moved.matrix = dsp::resampled(set.matrix, rate);
    moved.origin.findings.push_back(warning(
        codes::resampledFilters,
        "The filters' session was not found, so they were resampled from {:g} Hz and not designed anew.",
        set.matrix.rate().value));
    return moved;
}

} // namespace ambilab::lab
