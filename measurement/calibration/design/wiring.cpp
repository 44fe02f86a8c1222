#include "measurement/calibration/design/wiring.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/core/text.hpp"

namespace ambilab::lab {
namespace {

/// Where every array points well.
constexpr Band wiringBand{Hertz{400}, Hertz{1600}};

} // namespace

std::optional<WiringCheck> checkWiring(const Session& session, const Analyses& analyses,
                                       const Calibration& calibration) {
    const std::vector<std::size_t> rewired = rewiredCapsules(calibrationSettings(session));
    if (rewired.empty())
        return std::nullopt;
    std::vector<const Take*> takes;
    for (const std::size_t c : rewired)
        if (const Take* take = session.takeFor(fmt::format("mended-{}", c + 1)))
            takes.push_back(take);
    WiringCheck check{.isAfterMending = takes.size() == rewired.size()};
    if (!check.isAfterMending)
        takes = arrayTakesAmong(session.currentTakes());
    Session asWired = session;
    calibrationSettings(asWired).wiring.clear();
    const dsp::ArrayTakes raw =
        gatherTakes(asWired, takes, analyses, calibration.prepared.window, calibration.response.grid());
    const dsp::SpectrumMatrix ambix = calibration.response * raw.measured;
    const dsp::BinRange bins = raw.grid().binsIn(wiringBand);
    const std::vector<bool> visible = dsp::visibleHarmonics(raw.microphone, 1);
    for (std::size_t take = 0; take < raw.size(); ++take) {
        // The direction alone would not do: a capsule that is inverted on its own axis leaves it as it is.
        const dsp::Samples ideal = dsp::harmonics(raw.labelled[take], 1);
        dsp::Samples errors;
        for (std::size_t bin = bins.first; bin < bins.end; ++bin) {
            Complex shared;
            double got = 0;
            double wanted = 0;
            for (std::size_t h = 0; h < ideal.size(); ++h) {
                const double weight = visible[h] ? 2 * dsp::orderOf(h) + 1 : 0;
                shared += weight * ideal[h] * ambix(bin, h, take);
                got += weight * std::norm(ambix(bin, h, take));
                wanted += weight * ideal[h] * ideal[h];
            }
            errors.push_back(1 - std::norm(shared) / (got * wanted));
        }
        if (const Decibels error = powerLevel(dsp::mean(errors));
            std::isnan(error.value) || error > check.worstError)
            check.worstError = error;
    }
    return check;
}

Session withRigBlamed(Session session, const std::string& reason) {
    if (rewiredCapsules(calibrationSettings(session)).empty())
        throw InputError("This session's wiring has not been repaired.");
    if (!session.imported)
        throw InputError("This session can show where the fault was: correct the cables, and measure its "
                         "steps \"Wiring corrected\".");
    std::erase_if(session.reasons, [](const AcceptanceReason& each) { return each.code == codes::rewired; });
    session.reasons.push_back({0, codes::rewired, trimmed(reason)});
    return session;
}

} // namespace ambilab::lab
