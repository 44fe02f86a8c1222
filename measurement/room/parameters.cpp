#include "measurement/room/parameters.hpp"

#include "dsp/core/translation.hpp"
#include "dsp/room/diffuse_field.hpp"
#include "measurement/present/table.hpp"

#include <array>
#include <cmath>
#include <type_traits>

namespace ambilab::lab {

namespace {

template <auto Member>
double valueIn(const dsp::RoomBand& band) {
    const auto& value = band.*Member;
    if constexpr (std::is_same_v<decltype(value), const std::optional<double>&>)
        return value.value_or(NAN);
    else
        return value ? value->value : NAN;
}

double bestTimeIn(const dsp::RoomBand& band) {
    const RoomParameter* best = decayTimeOf(band);
    return best == nullptr ? NAN : best->of(band);
}

double uncertaintyOfTimeIn(const dsp::RoomBand& band) {
    const RoomParameter* best = decayTimeOf(band);
    return best == nullptr ? NAN : uncertaintyOf(*best, band);
}

constexpr Band octaves500To1k{Hertz{354}, Hertz{1414}};
constexpr Band octaves125To1k{Hertz{88}, Hertz{1414}};
constexpr Band octaves500To2k{Hertz{354}, Hertz{2828}};

} // namespace

namespace parameters {
using dsp::RoomBand;
constexpr RoomParameter edt{"edt_s", "EDT", "s", 2, valueIn<&RoomBand::edt>};
constexpr RoomParameter t10{"t10_s", "T10", "s", 2, valueIn<&RoomBand::t10>};
constexpr RoomParameter t15{"t15_s", "T15", "s", 2, valueIn<&RoomBand::t15>};
constexpr RoomParameter t20{"t20_s", "T20", "s", 2, valueIn<&RoomBand::t20>};
constexpr RoomParameter t30{"t30_s", "T30", "s", 2, valueIn<&RoomBand::t30>};
constexpr RoomParameter time{"t_s", translatable("Reverberation time"), "s", 2, bestTimeIn};
constexpr RoomParameter timeUncertainty{"t_uncertainty_s", translatable("Uncertainty of T"), "s", 2,
                                        uncertaintyOfTimeIn};
constexpr RoomParameter c50{"c50_db", "C50", "dB", 1, valueIn<&RoomBand::c50>};
constexpr RoomParameter c80{"c80_db", "C80", "dB", 1, valueIn<&RoomBand::c80>};
constexpr RoomParameter d50{"d50", "D50", "", 2, valueIn<&RoomBand::d50>};
constexpr RoomParameter centreTime{
    "ts_ms", "Ts", "ms", 0, [](const RoomBand& band) { return 1000 * valueIn<&RoomBand::centreTime>(band); }};
constexpr RoomParameter lateralFraction{
    "lateral_fraction", translatable("Lateral fraction"), "", 2, valueIn<&RoomBand::lateralFraction>,
    octaves125To1k};
constexpr RoomParameter range{"decay_range_db", translatable("INR"), "dB", 0,
                              [](const RoomBand& band) { return band.range.value; }};
constexpr RoomParameter strength{"g_db", translatable("Strength G"),   "dB",
                                 1,      valueIn<&RoomBand::strength>, octaves500To1k};
constexpr RoomParameter lateLateralLevel{"late_lateral_db",
                                         translatable("Late lateral level"),
                                         "dB",
                                         1,
                                         valueIn<&RoomBand::lateLateralLevel>,
                                         octaves125To1k,
                                         true};
constexpr RoomParameter earlyCorrelation{
    "iacc_early", translatable("Early IACC"), "", 2, valueIn<&RoomBand::earlyCorrelation>, octaves500To2k};
constexpr RoomParameter lateCorrelation{"iacc_late", translatable("Late IACC"),           "",
                                        2,           valueIn<&RoomBand::lateCorrelation>, octaves500To2k};
} // namespace parameters

std::string RoomParameter::label() const {
    return unit.empty() ? translated(title) : fmt::format("{} ({})", translated(title), unit);
}

std::string RoomParameter::text(double value) const {
    const std::string digits = Cell(value, decimals).text;
    return digits.empty() || unit.empty() ? digits : fmt::format("{} {}", digits, unit);
}

RoomParameters allRoomParameters() {
    namespace p = parameters;
    static constexpr std::array all{&p::time,
                                    &p::timeUncertainty,
                                    &p::edt,
                                    &p::t10,
                                    &p::t15,
                                    &p::t20,
                                    &p::t30,
                                    &p::c50,
                                    &p::c80,
                                    &p::d50,
                                    &p::centreTime,
                                    &p::strength,
                                    &p::lateralFraction,
                                    &p::lateLateralLevel,
                                    &p::earlyCorrelation,
                                    &p::lateCorrelation,
                                    &p::range};
    return all;
}

double uncertaintyOf(const RoomParameter& kind, const dsp::RoomBand& band) {
    constexpr double coverageFactor = 2;
    const Decibels range{kind == parameters::t30   ? 30.0
                         : kind == parameters::t20 ? 20.0
                         : kind == parameters::t15 ? 15.0
                                                   : 10.0};
    const Seconds time{kind.of(band)};
    return coverageFactor * time.value *
           dsp::scatterOfDecayTime(
               time, range, (band.edges.high - band.edges.low) * (band.leaking ? dsp::widthOfMiddle : 1),
               band.noiseDecays > 0 ? real(band.noiseDecays) : dsp::decaysInResponse);
}

RoomParameters decayTimes() {
    static constexpr std::array times{&parameters::t30, &parameters::t20, &parameters::t15, &parameters::t10};
    return times;
}

const RoomParameter* decayTimeOf(const dsp::RoomBand& band) {
    for (const RoomParameter* time : decayTimes())
        if (std::isfinite(time->of(band)))
            return time;
    return nullptr;
}

} // namespace ambilab::lab
