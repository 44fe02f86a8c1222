#include "measurement/loudspeakers/report.hpp"

#include "measurement/calibration/design/session_encoder.hpp"
#include "measurement/loudspeakers/adjust.hpp"
#include "measurement/loudspeakers/loudspeaker_charts.hpp"
#include "measurement/loudspeakers/settings.hpp"
#include "measurement/procedure/conclusion.hpp"
#include "measurement/procedure/session_report.hpp"

#include <algorithm>

namespace ambilab::lab {

Evaluation evaluationOf(const Session& session, const Adjustment& adjustment) {
    const std::string& site = session.details.site;
    return concluded(session,
                     {.item = site.empty() ? tr("{} loudspeakers", adjustment.found.size())
                                           : tr("{} loudspeakers, {}", adjustment.found.size(), site),
                      .findings = adjustment.findings});
}

void reportLoudspeakers(const CheckedSession& checked, Report& report) {
    const Adjustment adjustment = adjustLoudspeakers(checked);
    report.evaluation = evaluationOf(checked.session, adjustment);
    report.title = tr("Test report: adjustment of loudspeakers");
    report.method =
        tr("A sweep is played on each loudspeaker in turn, and recorded by an Ambisonic microphone "
           "at the listening position. Direction, delay and level come from each one's direct sound.");
    report.uncertainty = tr("No uncertainty is stated: the results are settings for this installation, and "
                            "hold at the microphone's position.");
    addSessionFacts(checked.session, report);
    report.facts.emplace_back(tr("Filter set"), encoderName(checked.session));
    report.facts.insert(report.facts.end(),
                        {{tr("Spread before adjustment"), agreementText(adjustment.before)},
                         {tr("Spread after adjustment"),
                          adjustment.after ? agreementText(*adjustment.after) : tr("not measured")}});
    report.summary = adjustmentTable(adjustment);
    report.headline = loudspeakerCharts(adjustment).back();
    report.sections = {{tr("Direct sound"),
                        {titleOf(loudspeakerSettings(checked.session).inversion)},
                        {},
                        loudspeakerCharts(adjustment)},
                       {tr("The decoder"),
                        {tr("These plots, and the matrix that is issued, use no shelf filter: the gain of "
                            "the first order relative to W is the same at all frequencies.")},
                        {},
                        vectorCharts(dsp::Decoder(adjustment.found), dsp::Shelf(), Hertz{1000})}};
    if (std::ranges::none_of(adjustment.findings, &Finding::blocks))
        report.attachments.push_back({"decoder", [adjustment](const Path& folder) {
                                          writeAdjustedDecoder(folder, adjustment, dsp::Shelf());
                                      }});
}

} // namespace ambilab::lab
