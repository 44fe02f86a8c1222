#include "measurement/calibration/presentation/certificate.hpp"

#include "dsp/signal/fft.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/bands.hpp"
#include "measurement/calibration/design/filter_designer.hpp"
#include "measurement/calibration/design/summary.hpp"
#include "measurement/calibration/presentation/certificate_charts.hpp"
#include "measurement/calibration/presentation/delivery.hpp"
#include "measurement/procedure/session_report.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

std::string statementOfUncertainty(const Session& session, const Calibration& calibration) {
    const std::string errors =
        calibration.sphere
            ? tr("Each ± is an expanded uncertainty, for a coverage probability of about 95 %.")
            : tr("The takes are too few, or too close together, to give the errors an uncertainty.");
    if (!calibration.prepared.referenceUsed)
        return errors + tr(" With no reference microphone, the response is relative to the mean capsule.");
    const std::optional<Decibels>& reference = session.details.reference.uncertainty;
    return errors +
           (reference ? tr(" The frequency response and absolute sensitivities are uncertain by at least the "
                           "±{:g} dB of the reference microphone's certificate.",
                           reference->value)
                      : tr(" The reference microphone's uncertainty is not given. It adds in full to the "
                           "frequency response and to absolute sensitivities."));
}

/// The direction error that the unit has today through other filters, found as that of its new ones is.
std::optional<Degrees> errorThrough(const FilterSet& set, const Calibration& calibration) {
    const PreparedTakes& prepared = calibration.prepared;
    if (set.settings.keepPreampGains || calibration.scope == Scope::none)
        return std::nullopt;
    const dsp::SpectrumMatrix encoder =
        dsp::regridded(set.matrix.response(dsp::fastFftSize(4 * set.matrix.taps())), prepared.takes.grid());
    const Band band = headlineBand(calibration.trusted);
    return calibration.sphere
               ? dsp::SphereScore(prepared.estimate, encoder).directionError(band).value
               : scoreOnAllTakes(encoder, prepared.takes.measured, prepared.takes).directionError(band);
}

/// For a unit that has come back: its last certificate that had filters, and how those do now.
void addEarlierCertificate(const Calibration& calibration, Report& report) {
    for (const auto& [name, folder] : report.earlier) {
        std::optional<FilterSet> old;
        try {
            old = readFilterSet(folder / issuedSetName(std::nullopt, std::nullopt));
        } catch (const InputError&) {
            continue; // Another kind of document, or a certificate without filters.
        }
        const FilterSet& now = calibration.set;
        if (old->microphone.name != now.microphone.name || old->matrix.inputs() != now.matrix.inputs() ||
            old->origin.simulated != now.origin.simulated)
            continue;
        const std::optional<Degrees> error = errorThrough(*old, calibration);
        report.facts.emplace_back(
            tr("Earlier certificate"),
            error ? tr("{}. Through its filters, the direction error is now {:.1f}°", name, error->value)
                  : name);
        return;
    }
}

} // namespace

void certify(const CheckedSession& checked, const std::shared_ptr<const Calibration>& calibration,
             Report& report) {
    const Session& session = checked.session;
    report.method =
        tr("Impulse responses of all capsules from {} directions, windowed to a free field{}{}. "
           "Filters from the capsules to B-format are designed from them ({}), and the results hold for "
           "the microphone with these filters.",
           calibration->prepared.takes.size(),
           session.distance ? tr(", with the source at {:g} m", session.distance->value) : "",
           calibration->prepared.referenceUsed ? tr(", against a reference microphone") : "",
           titleOf(calibration->set.settings.method));
    report.uncertainty = statementOfUncertainty(session, *calibration);
    addEarlierCertificate(*calibration, report);
    report.headline = certifiedResponse(*calibration);
    report.patterns = certifiedPatterns(*calibration);
    if (const std::string reason = session.reasonFor(0, codes::rewired);
        calibration->wiring && !reason.empty())
        report.alerts.push_back(
            tr("The takes were wired wrongly. The lab states that the fault was in the rig. Reason: {}",
               reason));
    if (std::ranges::any_of(calibration->set.origin.findings, &Finding::blocks))
        report.alerts.push_back(tr("No filters go with this certificate, because the takes have errors."));
    else
        report.attachments = filterAttachments(checked, calibration);
}

} // namespace ambilab::lab
