#include "dsp/room/repeats.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace ambilab::dsp {

namespace {

/// In these octaves repeats differ least by chance.
constexpr Band bandOfComparison{Hertz{354}, Hertz{5657}};
/// Three just-noticeable differences.
constexpr double mostErrorOfRepeat = 0.15;
constexpr Decibels mostLackOfRange{15};

/// NaN if no band has it.
template <class Value>
double overComparedBands(const std::vector<RoomBand>& bands, Value valueOf) {
    Samples values;
    for (const RoomBand& band : bands)
        if (const std::optional<double> value = valueOf(band);
            value && bandOfComparison.contains(band.centre))
            values.push_back(*value);
    return values.empty() ? NAN : mean(values);
}

template <class T>
void averageMember(std::span<const std::vector<RoomBand>> repeats, std::size_t n,
                   std::optional<T> RoomBand::* member, RoomBand& band) {
    T sum{};
    std::size_t count = 0;
    for (const std::vector<RoomBand>& repeat : repeats)
        if (const std::optional<T>& value = repeat[n].*member) {
            sum = sum + *value;
            ++count;
        }
    if (count > 0)
        band.*member = sum / real(count);
}

} // namespace

std::vector<std::size_t> agreeingRepeats(std::span<const std::vector<RoomBand>> repeats) {
    Samples ranges;
    for (const std::vector<RoomBand>& bands : repeats) {
        const double range = overComparedBands(bands, [](const RoomBand& band) { return band.range.value; });
        ranges.push_back(std::isfinite(range) ? range : 0);
    }
    std::vector<std::size_t> kept(repeats.size());
    std::iota(kept.begin(), kept.end(), 0);
    for (const auto time : {&RoomBand::edt, &RoomBand::t20, &RoomBand::t30}) {
        const auto timeOf = [&](std::size_t n) {
            return overComparedBands(repeats[n], [&](const RoomBand& band) {
                return band.*time ? std::optional((band.*time)->value) : std::nullopt;
            });
        };
        Samples times;
        for (const std::size_t n : kept)
            if (std::isfinite(timeOf(n)))
                times.push_back(timeOf(n));
        // Whatever disturbs a decay lengthens it, so of two the shorter is believed.
        std::ranges::sort(times);
        if (!times.empty())
            std::erase_if(kept, [&, usual = times[(times.size() - 1) / 2]](std::size_t n) {
                return std::abs(timeOf(n) / usual - 1) > mostErrorOfRepeat;
            });
    }
    std::ranges::stable_sort(kept, std::greater{}, [&](std::size_t n) { return ranges[n]; });
    if (!kept.empty())
        std::erase_if(kept, [&, best = ranges[kept.front()]](std::size_t n) {
            return ranges[n] < best - mostLackOfRange.value;
        });
    return kept;
}

std::vector<RoomBand> meanOfRepeats(std::span<const std::vector<RoomBand>> repeats) {
    std::vector<RoomBand> bands = repeats.front();
    for (std::size_t n = 0; n < bands.size() && repeats.size() > 1; ++n) {
        RoomBand& band = bands[n];
        for (const auto time : {&RoomBand::edt, &RoomBand::t10, &RoomBand::t15, &RoomBand::t20,
                                &RoomBand::t30, &RoomBand::centreTime})
            averageMember(repeats, n, time, band);
        for (const auto level : {&RoomBand::c50, &RoomBand::c80})
            averageMember(repeats, n, level, band);
        for (const auto share : {&RoomBand::d50, &RoomBand::lateralFraction})
            averageMember(repeats, n, share, band);
        double count = 1;
        for (const std::vector<RoomBand>& repeat : repeats.subspan(1))
            if (const std::optional<Modulation>& other = repeat[n].modulation; other && band.modulation) {
                ++count;
                for (std::size_t f = 0; f < other->size(); ++f)
                    (*band.modulation)[f] += ((*other)[f] - (*band.modulation)[f]) / count;
            }
    }
    return bands;
}

} // namespace ambilab::dsp
