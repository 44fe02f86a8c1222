#include "measurement/calibration/production/history.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/design/summary.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/core/text.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

constexpr Decibels noticeableDrift{0.3};
/// As the mean over frequency. The reference and its place repeat no better.
constexpr Decibels noticeableAbsoluteDrift{0.5};

struct Snapshot {
    Session session;
    Calibration calibration;
    CalibrationSummary summary;
};

Snapshot snapshotOf(const Path& folder, Progress& progress) {
    const CheckedSession checked = loadAndCheck(folder, onlyCalibration(), progress);
    Snapshot snapshot{checked.session};
    calibrationSettings(snapshot.session).design.method = Method::matrix;
    snapshot.calibration = aboutFile(
        folder, [&] { return calibrate(snapshot.session, checked.analyses, checked.findings, progress); });
    snapshot.summary = summarise(snapshot.calibration);
    return snapshot;
}

Series capsuleLevels(const Snapshot& snapshot, std::size_t c, Stroke stroke, std::string_view when,
                     Band range) {
    const Calibration& calibration = snapshot.calibration;
    Series series = thirdOctaveSeries(fmt::format("{}{}", snapshot.session.microphone.capsules[c].name, when),
                                      Ink::capsule(c), stroke, dsp::powerOf(calibration.array.onAxis(c)),
                                      calibration.response.grid(), range);
    toDecibels(series);
    return series;
}

/// In dB re 1 mV/Pa, at the frequencies of capsuleLevels().
std::vector<double> meanCapsuleLevels(const Snapshot& snapshot, Band range) {
    const PreparedTakes& prepared = snapshot.calibration.prepared;
    const dsp::FrequencyGrid& grid = snapshot.calibration.response.grid();
    Series series = thirdOctaveSeries("", {}, {}, prepared.capsuleColour, grid, range);
    toDecibels(series);
    for (double& level : series.y)
        level += (amplitudeLevel(prepared.sensitivity.value()) -
                  powerLevel(dsp::bandMean(prepared.capsuleColour, grid, sensitivityBand)))
                     .value;
    return series.y;
}

void subtractMedian(std::vector<Series>& curves) {
    for (std::size_t n = 0; n < curves.front().y.size(); ++n) {
        dsp::Samples values;
        for (const Series& series : curves)
            values.push_back(series.y[n]);
        const double middle = dsp::median(values);
        for (Series& series : curves)
            series.y[n] -= middle;
    }
}

/// What would make a change of the rig look like one of a capsule.
Findings doubtsAbout(const Snapshot& snapshot, const Path& folder) {
    Findings doubts = snapshot.calibration.set.origin.findings;
    std::erase_if(doubts, [](const Finding& finding) {
        return finding.severity != Severity::error && finding.code != codes::noPreampGains &&
               finding.code != codes::gainChanged;
    });
    for (Finding& finding : doubts)
        finding.take = trimmed(sessionFolderOf(folder).filename().string() + " " + finding.take);
    return doubts;
}

} // namespace

History compareSessions(const Path& earlier, const Path& later, Progress& progress) {
    const Snapshot before = snapshotOf(earlier, progress);
    const Snapshot after = snapshotOf(later, progress);
    const std::vector<dsp::Capsule>& capsules = after.session.microphone.capsules;
    if (!std::ranges::equal(before.session.microphone.capsules, capsules,
                            [](const dsp::Capsule& a, const dsp::Capsule& b) {
                                return angleBetween(a.direction, b.direction) < Degrees{5};
                            }))
        throw InputError("{} and {} are not of the same kind of microphone.", earlier.string(),
                         later.string());

    const Band range{
        std::max({Hertz{200}, before.calibration.trusted.low, after.calibration.trusted.low}),
        std::min({Hertz{10000}, before.calibration.trusted.high, after.calibration.trusted.high})};
    Chart levels = frequencyChart(tr("Each capsule relative to the mean of its session"),
                                  {tr("Level"), "dB", -4, 4}, range, range);
    const bool isAbsolute = before.calibration.prepared.sensitivity && after.calibration.prepared.sensitivity;
    Chart changes = frequencyChart(isAbsolute ? tr("Change of sensitivity")
                                              : tr("Change, relative to the median capsule"),
                                   {tr("Change"), "dB"}, range, range);
    for (std::size_t c = 0; c < capsules.size(); ++c) {
        levels.series.push_back(capsuleLevels(before, c, Stroke::dashed, tr(", earlier"), range));
        levels.series.push_back(capsuleLevels(after, c, Stroke::solid, tr(", later"), range));
        Series& change = changes.series.emplace_back(capsuleLevels(after, c, Stroke::solid, "", range));
        std::ranges::transform(change.y, levels.series[2 * c].y, change.y.begin(), std::minus{});
    }
    std::vector<Series> relative = changes.series;
    subtractMedian(relative);
    if (isAbsolute) {
        const std::vector<double> was = meanCapsuleLevels(before, range);
        const std::vector<double> is = meanCapsuleLevels(after, range);
        for (Series& change : changes.series)
            for (std::size_t n = 0; n < change.y.size(); ++n)
                change.y[n] += is[n] - was[n];
    } else {
        changes.series = relative;
    }

    History history{{tr("Drift of the capsules"),
                     {tr("Capsule"), tr("Earlier (dB)"), tr("Later (dB)"), tr("Mean change (dB)"),
                      tr("Largest change (dB)"), tr("At (Hz)"), tr("Earlier (mV/Pa)"), tr("Later (mV/Pa)")}}};
    std::vector<std::string> drifted;
    changes.y.high = 1;
    for (std::size_t c = 0; c < capsules.size(); ++c) {
        const Series& change = changes.series[c];
        const std::size_t worst =
            std::ranges::max_element(change.y, {}, [](double level) { return std::abs(level); }) -
            change.y.begin();
        const auto absolute = [c](const Snapshot& s) {
            return Cell{s.summary.absoluteSensitivities.empty() ? NAN : s.summary.absoluteSensitivities[c],
                        2};
        };
        history.table.rows.push_back({capsules[c].name,
                                      {before.summary.sensitivities[c].value, 2},
                                      {after.summary.sensitivities[c].value, 2},
                                      {dsp::mean(change.y), 2},
                                      {change.y[worst], 2},
                                      {change.x[worst], 0},
                                      absolute(before),
                                      absolute(after)});
        if (dsp::peakOf(relative[c].y) > noticeableDrift.value ||
            std::abs(dsp::mean(change.y)) > noticeableAbsoluteDrift.value)
            drifted.push_back(tr("{} by {:+.1f} dB (most at {:.0f} Hz: {:+.1f} dB)", capsules[c].name,
                                 dsp::mean(change.y), change.x[worst], change.y[worst]));
        changes.y.high = std::max(changes.y.high, 1.2 * std::abs(change.y[worst]));
    }
    changes.y.low = -changes.y.high;
    const Interval reached = valueRange(levels, {levels.x.low, levels.x.high});
    levels.y.high = std::max({levels.y.high, 1.1 * reached.high, -1.1 * reached.low});
    levels.y.low = -levels.y.high;
    levels.simulated = changes.simulated = before.session.isSimulated() || after.session.isSimulated();
    history.charts = {levels, changes};
    history.verdict =
        drifted.empty()
            ? tr("No capsule has drifted by more than {} dB relative to the others.", noticeableDrift.value)
            : tr("Drifted: {}.", listed(drifted));
    if (!isAbsolute)
        history.verdict +=
            tr(" A drift that all capsules share shows only if both sessions have absolute sensitivities.");
    else if (drifted.empty())
        history.verdict +=
            tr(" None has changed its sensitivity by more than {} dB.", noticeableAbsoluteDrift.value);
    if (before.session.serial != after.session.serial)
        history.verdict =
            tr("These may be two microphones, for the serial numbers differ: \"{}\" and \"{}\". {}",
               before.session.serial, after.session.serial, history.verdict);
    history.findings = doubtsAbout(before, earlier);
    append(history.findings, doubtsAbout(after, later));
    return history;
}

} // namespace ambilab::lab
