#include "measurement/room/evaluate.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/filter/convolver.hpp"
#include "dsp/room/channel_balance.hpp"
#include "dsp/room/interaural.hpp"
#include "dsp/room/onset.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/decays.hpp"
#include "measurement/room/ears.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

namespace ambilab::lab {

namespace {

/// "63 Hz and 125 Hz"; empty for none.
template <class Predicate>
std::string octavesWhere(const RoomResult& result, Predicate holds) {
    std::vector<std::string> names;
    for (const dsp::RoomBand& band : result.bands)
        if (std::invoke(holds, band))
            names.push_back(fmt::format("{:g} Hz", dsp::nominal(band.centre).value));
    return listed(names);
}

void noteDoubtfulTimes(RoomResult& result) {
    if (const std::string octaves = octavesWhere(result, &dsp::RoomBand::ringing); !octaves.empty())
        result.findings.push_back(
            warning(codes::filterRinging,
                    "At {} the decay is about as fast as the band filter's own ringing. The true "
                    "reverberation times are shorter than those given, by an unknown amount.",
                    octaves));
    if (const std::string octaves = octavesWhere(result, &dsp::RoomBand::uneven); !octaves.empty())
        result.findings.push_back(warning(codes::unevenDecay,
                                          "At {} the decay falls in steps, from one strong arrival to the "
                                          "next, so some decay times are not given.",
                                          octaves));
}

void noteLimitedBands(RoomResult& result) {
    const auto limitedBy = [&](dsp::BandLimit limit) {
        return octavesWhere(result, [limit](const dsp::RoomBand& band) { return band.limit == limit; });
    };
    if (const std::string octaves = limitedBy(dsp::BandLimit::notExcited); !octaves.empty())
        result.findings.push_back(warning(codes::bandNotExcited,
                                          "The source gave no sound at {}, so there are no figures there.",
                                          octaves));
    if (const std::string octaves = limitedBy(dsp::BandLimit::fewDecays); !octaves.empty())
        result.findings.push_back(warning(
            codes::shortDecay,
            "At {} there are too few decays of interrupted noise: the reverberation times would scatter by "
            "more than 10 %, so they are withheld. Record more decays, or raise the level of the noise.",
            octaves));
    if (const std::string octaves = octavesWhere(result, &dsp::RoomBand::leaking); !octaves.empty())
        result.findings.push_back(
            warning(codes::bandLeak,
                    "At {} a neighbouring band has a much longer reverberation time, and leaks through the "
                    "filter. The decay times there come from the centre of the band, and are shorter than a "
                    "standard band filter gives.",
                    octaves));
}

void checkChannelBalance(RoomResult& result) {
    const dsp::ChannelBalance balance = dsp::channelBalanceOf(result.response.sound);
    const std::string outcome = tr("The directions, the lateral values and the strength are withheld.");
    result.wrongConvention = !balance.hasShare(1) || balance.isUneven();
    if (!balance.hasShare(1))
        result.findings.push_back(
            warning(codes::notAmbix,
                    "X, Y and Z hold {:.1f} times the energy of W, where AmbiX has 1. {} Is the convention "
                    "right, and are these B-format or capsules' signals?",
                    balance.share, outcome));
    else if (result.wrongConvention)
        result.findings.push_back(
            warning(codes::notAmbix,
                    "The reverberation is unbalanced between the channels, as when they were recorded with "
                    "unequal gains. {} Enter each input's gain, or record with linked gains.",
                    outcome));
    if (result.wrongConvention)
        for (dsp::RoomBand& band : result.bands)
            band.lateralFraction.reset();
}

void noteEcho(RoomResult& result) {
    if (const std::optional<std::size_t> worst = result.worstEcho(); worst && result.hasLikelyEcho())
        result.findings.push_back(warning(
            codes::likelyEcho,
            "An echo is likely to be heard, {:.0f} ms after the direct sound and at {:+.0f} dB relative to "
            "it. The reflections show where it comes from.",
            1000 * result.arrivals.each[*worst].delay.value, result.arrivals.each[*worst].level.value));
}

/// The largest curvature of a straight decay. ISO 3382-2, annex B, suspects more than 10 %, but a diffuse
/// field has more by chance where a band holds few modes: in simulated decays its standard deviation was 0.7
/// / √(BT).
double mostCurvature(const dsp::RoomBand& band) {
    constexpr double suspect = 0.1;
    constexpr double scatter = 0.7;
    constexpr double deviations = 3.5;
    const double product = (band.edges.high - band.edges.low).value * band.t20->value;
    // Decays of noise add the scatter of the noise itself.
    const double ofNoise = band.noiseDecays > 0 ? std::sqrt(1 + 2 / real(band.noiseDecays)) : 1;
    return std::max(suspect, deviations * scatter * ofNoise / std::sqrt(product));
}

/// The curvature is T30 against T20.
void noteCurvedDecays(RoomResult& result) {
    std::vector<std::string> curved;
    for (const dsp::RoomBand& band : result.bands)
        if (band.t30 && band.t20 && std::abs(*band.t30 / *band.t20 - 1) > mostCurvature(band))
            curved.push_back(fmt::format("{:g} Hz ({:+.0f} %)", dsp::nominal(band.centre).value,
                                         100 * (*band.t30 / *band.t20 - 1)));
    if (!curved.empty())
        result.findings.push_back(warning(
            codes::curvedDecay,
            "T30 differs from T20 at {}, so the decay is curved and no single reverberation time describes "
            "it. Look at the decay curve: the cause may be room modes, a coupled room, or unsteady noise.",
            listed(curved)));
}

void noteShortDecays(RoomResult& result) {
    std::vector<std::string> lacking;
    for (const dsp::RoomBand& band : result.bands)
        if (!band.t30 && !band.uneven && !band.ringing &&
            std::ranges::count(
                std::array{dsp::BandLimit::none, dsp::BandLimit::spoiltStart, dsp::BandLimit::noise},
                band.limit) > 0)
            lacking.push_back(
                fmt::format("{:g} Hz ({:.0f} dB)", dsp::nominal(band.centre).value, band.range.value));
    if (!lacking.empty())
        result.findings.push_back(
            warning(codes::shortDecay,
                    "The impulse-to-noise ratio (INR) is too low for some values at {}. EDT needs 20 dB, T10 "
                    "25 dB, T15 30 dB, T20 35 dB and T30 45 dB. Use a louder source or a longer sweep, wait "
                    "for quiet, or record more of the decay.",
                    listed(lacking)));
}

void addCorrelation(RoomResult& result) {
    const RoomResponse& response = result.response;
    if (!response.ears.channels.empty()) {
        dsp::addInterauralCorrelation(result.bands, response.ears);
        result.ears = EarSignals::measured;
        if (response.content == ResponseContent::ears)
            result.findings.push_back(
                warning(codes::earAsOmni,
                        "All values except the IACC come from the left ear. It is not omnidirectional, so "
                        "clarity, strength and STI may differ from an omni's. The decay times hardly do."));
        return;
    }
    if (response.sound.channels.size() == 1 || result.wrongConvention)
        return;
    const Hertz rate = response.sound.rate;
    const std::optional<dsp::FilterMatrix> filters = defaultEars(rate);
    if (!filters)
        return;
    const std::size_t lead = framesIn(milliseconds(10), rate);
    const dsp::Onset onset = dsp::onsetOf(response.sound.channels.front(), rate);
    dsp::Signal start =
        excerpt(response.sound, static_cast<std::ptrdiff_t>(onset.frame) - static_cast<std::ptrdiff_t>(lead),
                2 * lead + framesIn(dsp::lateCorrelationEnd, rate));
    start.channels.resize(filters->inputs());
    dsp::addInterauralCorrelation(result.bands, dsp::filtered(start, *filters));
    result.ears = EarSignals::rendered;
}

void addStrength(const dsp::FreeFieldReference& reference, RoomResult& result) {
    if (reference.response.rate == result.response.sound.rate)
        dsp::addStrength(result.bands, result.response.sound, reference);
    else
        result.findings.push_back(warning(codes::mixedRates,
                                          "Its sample rate is {:g} Hz, and the free field's is {:g} Hz. "
                                          "Their levels cannot be compared, so it has no strength.",
                                          result.response.sound.rate.value, reference.response.rate.value));
}

} // namespace

RoomResult evaluateResponse(std::string name, RoomResponse response, const RoomAnalysis& analysis) {
    if (dsp::peakOf(response.sound.channels.front()) == 0)
        throw InputError("{}: The response is silent.", name);
    RoomResult result{.name = std::move(name), .response = std::move(response)};
    if (const auto transfer = measureDecays(result, analysis.bands))
        result.sti = dsp::speechTransmissionIndex(*transfer, analysis.speech);
    if (result.bands.empty())
        throw InputError("{}: Its sweep covers no whole band.", result.name);
    if (result.hasSoundStart && result.response.sound.channels.size() > 1)
        checkChannelBalance(result);
    result.arrivals = result.arrivalsIn({});
    if (result.hasSoundStart) {
        addCorrelation(result);
        if (analysis.reference && !result.wrongConvention)
            addStrength(*analysis.reference, result);
    }
    noteShortDecays(result);
    noteLimitedBands(result);
    noteDoubtfulTimes(result);
    noteCurvedDecays(result);
    noteEcho(result);
    append(result.findings, result.response.findings);
    return result;
}

} // namespace ambilab::lab
