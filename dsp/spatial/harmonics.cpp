#include "dsp/spatial/harmonics.hpp"

#include "dsp/core/error.hpp"

#include <array>
#include <fmt/format.h>
#include <string_view>

namespace ambilab::dsp {
namespace {

double factorial(int n) {
    double product = 1;
    for (int i = 2; i <= n; ++i)
        product *= i;
    return product;
}

} // namespace

int orderOf(std::size_t acn) {
    return static_cast<int>(std::sqrt(real(acn) + 0.5));
}

std::optional<int> orderWith(std::size_t channels) {
    const int order = orderOf(channels) - 1;
    return order >= 0 && harmonicCount(order) == channels ? std::optional(order) : std::nullopt;
}

std::string harmonicName(std::size_t acn) {
    constexpr std::string_view letters = "WYZXVTRSUQOMKLNP";
    return acn < letters.size() ? std::string(1, letters[acn]) : fmt::format("ACN {}", acn);
}

std::vector<double> harmonics(Direction direction, int order) {
    const double height = std::sin(radians(direction.elevation));
    const double width = std::cos(radians(direction.elevation));
    const double azimuth = radians(direction.azimuth);
    std::vector<double> values(harmonicCount(order));
    double sectoral = 1;
    for (int m = 0; m <= order; ++m) {
        double previous = 0;
        double legendre = sectoral;
        for (int n = m; n <= order; ++n) {
            const double scaled =
                legendre * std::sqrt((m == 0 ? 1 : 2) * factorial(n - m) / factorial(n + m));
            values[n * n + n - m] = scaled * std::sin(m * azimuth);
            values[n * n + n + m] = scaled * std::cos(m * azimuth);
            const double next = ((2 * n + 1) * height * legendre - (n + m) * previous) / (n + 1 - m);
            previous = legendre;
            legendre = next;
        }
        sectoral *= (2 * m + 1) * width;
    }
    return values;
}

Complex nearFieldFactor(int order, double kd) {
    Complex sum = 1;
    Complex term = 1;
    for (int m = 1; m <= order; ++m) {
        term *= Complex{0, -(order + m) * (order - m + 1) / (2 * m * kd)};
        sum += term;
    }
    return sum;
}

std::vector<FumaChannel> fumaChannels(int order) {
    if (order > 3)
        throw InputError("FuMa is defined up to third order only; this is order {}. Use AmbiX.", order);
    const double second = 2 / std::sqrt(3.0);
    const double lm = std::sqrt(45.0 / 32);
    const double no = 3 / std::sqrt(5.0);
    const double pq = std::sqrt(8.0 / 5);
    std::vector<FumaChannel> channels{
        {0, std::sqrt(0.5)}, {3, 1},  {1, 1},   {2, 1},   {6, 1},   {7, second}, {5, second}, {8, second},
        {4, second},         {12, 1}, {13, lm}, {11, lm}, {14, no}, {10, no},    {15, pq},    {9, pq}};
    channels.resize(harmonicCount(order));
    return channels;
}

std::vector<double> virtualMicrophone(Direction aim, double patternCoefficient) {
    std::vector<double> weights = harmonics(aim, 1);
    for (double& weight : weights)
        weight *= 1 - patternCoefficient;
    weights[acn::w] = patternCoefficient;
    return weights;
}

} // namespace ambilab::dsp
