#include "measurement/room/means.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "measurement/room/codes.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>
#include <set>

namespace ambilab::lab {

namespace {

const dsp::RoomBand* bandOf(const RoomResult& position, Hertz centre) {
    const auto band = std::ranges::find(position.bands, centre, &dsp::RoomBand::centre);
    return band == position.bands.end() ? nullptr : &*band;
}

bool countsFor(const RoomResult& position, const RoomParameter& parameter, std::span<const RoomResult> all) {
    if (all.size() == 1)
        return true;
    if (parameter == parameters::earlyCorrelation || parameter == parameters::lateCorrelation)
        return position.ears == EarSignals::measured ||
               std::ranges::count(all, EarSignals::measured, &RoomResult::ears) == 0;
    return position.decays > 0;
}

Spread spreadIn(std::span<const RoomResult> positions, Hertz centre, const RoomParameter& parameter) {
    std::vector<double> values;
    for (const RoomResult& position : positions)
        if (const dsp::RoomBand* band = bandOf(position, centre);
            band != nullptr && countsFor(position, parameter, positions))
            values.push_back(parameter.of(*band));
    return spreadOf(values);
}

const RoomParameter* timeKindOf(const MeanBand& band) {
    const std::size_t withAny = band[parameters::time].count;
    for (const RoomParameter* kind : {&parameters::t30, &parameters::t20})
        if (withAny > 0 && band[*kind].count == withAny)
            return kind;
    for (const RoomParameter* kind : decayTimes())
        if (withAny > 0 && 2 * band[*kind].count >= withAny)
            return kind;
    return nullptr;
}

/// Of the mean: that of a diffuse field, or what the positions' own scatter gives if that is more.
Spread uncertaintyOfMean(std::span<const RoomResult> positions, const MeanBand& mean) {
    if (mean.timeKind == nullptr)
        return {};
    const Spread& time = mean[*mean.timeKind];
    double squares = 0;
    for (const RoomResult& position : positions)
        if (const dsp::RoomBand* band = bandOf(position, mean.centre);
            band != nullptr && std::isfinite(mean.timeKind->of(*band)))
            squares += std::pow(uncertaintyOf(*mean.timeKind, *band), 2);
    return {
        std::fmax(std::sqrt(squares) / real(time.count), 2 * time.deviation / std::sqrt(real(time.count))),
        NAN, time.count};
}

template <class Bands, class Value>
double overMiddle(const Bands& bands, const RoomParameter& parameter, Value valueOf) {
    std::vector<double> values;
    for (const auto& band : bands)
        if (parameter.middle.contains(band.centre))
            values.push_back(parameter.addsAsEnergy ? std::pow(10.0, valueOf(band) / 10) : valueOf(band));
    const int perOctave = bands.size() > 1 && bands[1].centre / bands[0].centre < 1.5 ? 3 : 1;
    if (std::ssize(values) !=
        std::lround(perOctave * std::log2(parameter.middle.high / parameter.middle.low)))
        return NAN;
    return parameter.addsAsEnergy ? powerLevel(dsp::mean(values)).value : dsp::mean(values);
}

template <class Bands, class Kind>
std::string kindsInMiddle(const Bands& bands, Kind kindOf) {
    std::string text;
    for (const RoomParameter* kind : decayTimes())
        if (std::ranges::any_of(bands, [&](const auto& band) {
                return parameters::time.middle.contains(band.centre) && std::invoke(kindOf, band) == kind;
            }))
            text += (text.empty() ? "" : "/") + std::string(kind->title);
    return text;
}

std::string nameWithFile(const RoomResult& position) {
    const std::string& file = position.response.file;
    return file.empty() || position.name.ends_with(file) ? position.name
                                                         : fmt::format("{} ({})", position.name, file);
}

/// "48000 Hz: a and b; 44100 Hz: c". Empty if all are of one sort.
template <class Sort>
std::string sortsOf(std::span<const RoomResult> positions, Sort sortOf) {
    std::map<std::string, std::vector<std::string>> sorted;
    for (const RoomResult& position : positions)
        sorted[sortOf(position)].push_back(nameWithFile(position));
    constexpr std::size_t mostNamedOfMajority = 4;
    std::string text;
    for (const auto& [sort, names] : sorted)
        text += fmt::format("{}{}: {}", text.empty() ? "" : "; ", sort,
                            names.size() > mostNamedOfMajority && 2 * names.size() > positions.size()
                                ? tr("the other {}", names.size())
                                : listed(names));
    return sorted.size() > 1 ? text : "";
}

void checkSorts(std::span<const RoomResult> positions, Findings& findings) {
    if (const std::string rates = sortsOf(
            positions,
            [](const RoomResult& each) { return fmt::format("{:g} Hz", each.response.sound.rate.value); });
        !rates.empty())
        findings.push_back(warning(codes::mixedRates,
                                   "The sample rates differ ({}). Each response is analysed at its own, and "
                                   "counts in the mean. Are they of one survey?",
                                   rates));
    if (const std::string contents =
            sortsOf(positions, [](const RoomResult& each) { return titleOf(each.response.content); });
        !contents.empty())
        findings.push_back(warning(codes::mixedConventions,
                                   "The responses are not all in one format ({}). Each is read in its own, "
                                   "and counts in the means of the values that it can give.",
                                   contents));

    std::vector<std::string> wrong;
    for (const RoomResult& position : positions)
        if (position.wrongConvention)
            wrong.push_back(nameWithFile(position));
    if (!wrong.empty())
        findings.push_back(
            warning(codes::mixedConventions,
                    "The channels are out of balance at {}, so the mean lateral values, strength and "
                    "rendered IACC are those of the other positions.",
                    listed(wrong)));
}

void checkRepeats(std::span<const RoomResult> positions, Findings& findings) {
    for (auto later = positions.begin(); later != positions.end(); ++later)
        if (const auto same = std::find_if(positions.begin(), later,
                                           [&](const RoomResult& earlier) {
                                               return earlier.response.sound.channels.front() ==
                                                      later->response.sound.channels.front();
                                           });
            same != later)
            findings.push_back(warning(codes::sameResponse,
                                       "{} is the very same response as {}, so it counts twice in the mean.",
                                       nameWithFile(*later), nameWithFile(*same)));
}

} // namespace

Spread spreadOf(std::span<const double> values) {
    std::vector<double> given;
    std::ranges::copy_if(values, std::back_inserter(given),
                         [](double value) { return std::isfinite(value); });
    if (given.empty())
        return {};
    Spread spread{dsp::mean(given), NAN, given.size()};
    for (double& value : given)
        value -= spread.mean;
    if (given.size() > 1)
        spread.deviation = std::sqrt(dsp::meanSquare(given) * real(given.size()) / real(given.size() - 1));
    return spread;
}

std::vector<MeanBand> spatialMeans(std::span<const RoomResult> positions) {
    std::set<double> centres;
    for (const RoomResult& position : positions)
        for (const dsp::RoomBand& band : position.bands)
            centres.insert(band.centre.value);
    std::vector<MeanBand> means;
    for (const double centre : centres) {
        MeanBand& band = means.emplace_back(MeanBand{Hertz{centre}});
        for (const RoomParameter* parameter : allRoomParameters())
            band.values[parameter->key] = spreadIn(positions, band.centre, *parameter);
        band.timeKind = timeKindOf(band);
        band.values[parameters::time.key] = band.timeKind == nullptr ? Spread{} : band[*band.timeKind];
        band.values[parameters::timeUncertainty.key] = uncertaintyOfMean(positions, band);
    }
    return means;
}

Findings checkMeans(std::span<const RoomResult> positions, std::span<const MeanBand> means) {
    Findings findings;
    if (positions.size() < 2)
        return findings;
    checkSorts(positions, findings);
    checkRepeats(positions, findings);
    for (const RoomResult& position : positions) {
        if (position.decays == 0) {
            findings.push_back(warning(codes::partialMean,
                                       "{} holds no usable decay, and is left out of all means.",
                                       nameWithFile(position)));
            continue;
        }
        std::vector<std::string> lacking;
        for (const MeanBand& mean : means) {
            const dsp::RoomBand* band = bandOf(position, mean.centre);
            if (band != nullptr && band->limit == dsp::BandLimit::none &&
                std::ranges::any_of(std::array{&parameters::edt, &parameters::c80, &parameters::t15,
                                               &parameters::t20, &parameters::t30, &parameters::t10},
                                    [&](const RoomParameter* each) {
                                        const bool standsIn =
                                            *each == parameters::t15 || *each == parameters::t10;
                                        return mean[*each].count > 0 && !std::isfinite(each->of(*band)) &&
                                               (!standsIn || each == mean.timeKind);
                                    }))
                lacking.push_back(
                    fmt::format("{:g} Hz ({:.0f} dB)", dsp::nominal(mean.centre).value, band->range.value));
        }
        if (!lacking.empty())
            findings.push_back(
                warning(codes::partialMean,
                        "{} lacks values that other positions give, so it is left out of those means. The "
                        "bands affected, with this position's INR in each: {}.",
                        nameWithFile(position), listed(lacking)));
    }
    return findings;
}

double midValue(const RoomResult& position, const RoomParameter& parameter) {
    return overMiddle(position.bands, parameter, parameter.of);
}

Spread midValue(std::span<const RoomResult> positions, std::span<const MeanBand> means,
                const RoomParameter& parameter) {
    std::vector<double> values;
    for (const RoomResult& position : positions)
        if (countsFor(position, parameter, positions))
            values.push_back(overMiddle(position.bands, parameter, [&](const dsp::RoomBand& band) {
                const RoomParameter* used =
                    parameter == parameters::time
                        ? std::ranges::find(means, band.centre, &MeanBand::centre)->timeKind
                        : &parameter;
                return used == nullptr ? double{NAN} : used->of(band);
            }));
    Spread spread = spreadOf(values);
    spread.mean = overMiddle(means, parameter, [&](const MeanBand& band) { return band[parameter].mean; });
    return spread;
}

std::string midTimeKind(const RoomResult& position) {
    return kindsInMiddle(position.bands, decayTimeOf);
}

std::string midTimeKind(std::span<const MeanBand> means) {
    return kindsInMiddle(means, &MeanBand::timeKind);
}

} // namespace ambilab::lab
