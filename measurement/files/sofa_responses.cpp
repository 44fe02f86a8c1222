#include "measurement/files/sofa_responses.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/delay.hpp"
#include "dsp/spatial/microphone.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/netcdf_file.hpp"
#include "measurement/files/text_file.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

namespace ambilab::lab {
namespace {

/// More than any turntable makes, and few enough to store one by one.
constexpr double mostSofaMeasurements = 5000;

std::optional<NetcdfFile::Variable> numbersOf(const NetcdfFile& sofa, const std::string& name) {
    std::optional<NetcdfFile::Variable> variable = sofa.read(name);
    // netCDF fills what was never written with about 1e37.
    if (variable &&
        !std::ranges::all_of(variable->values, [](double value) { return std::abs(value) < 1e12; }))
        throw InputError("It is broken: {} holds values that are not numbers, or were never written.", name);
    return variable;
}

/// `count` points from a variable that has one for each, or one for all. Empty if the variable is absent.
std::vector<dsp::Vector> pointsOf(const NetcdfFile& sofa, const std::string& name, std::size_t count,
                                  const std::string& typedLike) {
    const std::optional<NetcdfFile::Variable> variable = numbersOf(sofa, name);
    if (!variable)
        return {};
    const std::vector<std::size_t>& shape = variable->shape;
    if (shape.size() < 2 || shape[1] != 3 || (shape[0] != 1 && shape[0] != count))
        throw InputError("It is broken: {} does not hold {} positions.", name, count);

    // Receivers have a third dimension, for the measurements; the first of those stands for all.
    const std::size_t stride = variable->values.size() / (3 * shape[0]);
    const bool spherical = lowerCase(sofa.attribute(typedLike, "Type")) == "spherical";
    std::vector<dsp::Vector> points;
    for (std::size_t n = 0; n < count; ++n) {
        const auto at = [&](std::size_t axis) {
            return variable->values[(3 * (n % shape[0]) + axis) * stride];
        };
        points.push_back(spherical ? dsp::Direction{Degrees{at(0)}, Degrees{at(1)}}.unitVector() * at(2)
                                   : dsp::Vector{at(0), at(1), at(2)});
    }
    return points;
}

/// Each measurement's source, in the array's own axes.
std::vector<dsp::Vector> sourcesOf(const NetcdfFile& sofa, std::size_t count) {
    std::vector<dsp::Vector> sources = pointsOf(sofa, "SourcePosition", count, "SourcePosition");
    if (sources.empty())
        throw InputError("It is broken: it does not say where the source stood.");
    const std::vector<dsp::Vector> places = pointsOf(sofa, "ListenerPosition", count, "ListenerPosition");
    const std::vector<dsp::Vector> views = pointsOf(sofa, "ListenerView", count, "ListenerView");
    const std::vector<dsp::Vector> ups = pointsOf(sofa, "ListenerUp", count, "ListenerView");
    for (std::size_t m = 0; m < count; ++m) {
        const dsp::Vector path = sources[m] - (places.empty() ? dsp::Vector{} : places[m]);
        const dsp::Vector x = (views.empty() ? dsp::Vector{1, 0, 0} : views[m]).normalised();
        const dsp::Vector y = (ups.empty() ? dsp::Vector{0, 0, 1} : ups[m]).cross(x).normalised();
        sources[m] = {path.dot(x), path.dot(y), path.dot(x.cross(y))};
        if (!(sources[m].length() > 0))
            throw InputError(
                "Measurement {} has no direction: its source stands on the listener, or the listener's "
                "view and up are not two directions.",
                m + 1);
    }
    return sources;
}

SofaResponses responsesOf(const NetcdfFile& sofa) {
    const std::optional<NetcdfFile::Variable> data = numbersOf(sofa, "Data.IR");
    if (!data || data->shape.size() != 3)
        throw InputError(
            "It holds no impulse responses by measurement and receiver. Its data type is \"{}\"; FIR is "
            "needed.",
            sofa.attribute("", "DataType"));
    const std::size_t count = data->shape[0];
    const std::size_t receivers = data->shape[1];
    const std::size_t length = data->shape[2];
    requireRange("The number of its measurements", real(count), 1, mostSofaMeasurements);
    requireRange("The number of its receivers", real(receivers), 2, real(dsp::mostCapsules));

    const std::vector<double> rates =
        numbersOf(sofa, "Data.SamplingRate").value_or(NetcdfFile::Variable{}).values;
    if (rates.empty() || std::ranges::min(rates) != std::ranges::max(rates))
        throw InputError("It is broken: it does not give one sample rate.");
    const Hertz rate{rates.front()};
    requireSupportedRate(rate);

    const std::vector<double> delays = numbersOf(sofa, "Data.Delay").value_or(NetcdfFile::Variable{}).values;
    if (!delays.empty() && delays.size() != receivers && delays.size() != count * receivers)
        throw InputError("It is broken: Data.Delay does not hold a delay for each receiver.");
    for (const double delay : delays)
        requireRange("A delay in it", delay, 0, rate.value, tr(" samples"));
    const std::size_t frames = length + static_cast<std::size_t>(std::ceil(dsp::peakOf(delays)));
    requireRoomInMemory(frames, count * receivers);

    SofaResponses result{{},
                         pointsOf(sofa, "ReceiverPosition", receivers, "ReceiverPosition"),
                         sofa.attribute("", "Title"),
                         sofa.attribute("", "APIName"),
                         sofa.attribute("", "Comment"),
                         sofa.attribute("", "AmbilabMicrophone")};
    for (const dsp::Vector& source : sourcesOf(sofa, count)) {
        dsp::Signal responses{rate, {}};
        for (std::size_t r = 0; r < receivers; ++r) {
            const std::size_t n = result.measurements.size() * receivers + r;
            const auto taps = std::span(data->values).subspan(n * length, length);
            dsp::Signal one = dsp::excerpt({rate, {{taps.begin(), taps.end()}}}, 0, frames);
            if (const double delay = delays.empty() ? 0 : delays[n % delays.size()]; delay > 0)
                one = dsp::delayed(one, Seconds{delay / rate.value});
            responses.channels.push_back(std::move(one.channels.front()));
        }
        result.measurements.push_back(
            {dsp::directionOf(source), Metres{source.length()}, std::move(responses)});
    }
    return result;
}

} // namespace

SofaResponses readSofaResponses(const Path& file) {
    requireFile(file);
    return aboutFile(file, [&] { return responsesOf(NetcdfFile(file)); });
}

} // namespace ambilab::lab
