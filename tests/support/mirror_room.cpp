#include "support/mirror_room.hpp"

#include <random>
#include <vector>

namespace ambilab::test {

namespace {

constexpr double speedInMirrorRoom = 343.2;

/// Along one axis: each image's offset from the receiver, and the energy that its walls leave.
std::vector<std::pair<double, double>> mirrorImages(double size, double source, double receiver,
                                                    double nearAlpha, double farAlpha, double reach) {
    std::vector<std::pair<double, double>> images;
    const int most = static_cast<int>(reach / size / 2) + 1;
    for (int n = -most; n <= most; ++n)
        for (const int flipped : {0, 1})
            images.emplace_back(2 * n * size + (1 - 2 * flipped) * source - receiver,
                                std::pow(1 - nearAlpha, std::abs(n - flipped)) *
                                    std::pow(1 - farAlpha, std::abs(n)));
    return images;
}

} // namespace

dsp::Signal MirrorRoom::response(dsp::Vector source, dsp::Vector receiver, Degrees heading) const {
    const double reach = length.value * speedInMirrorRoom;
    const std::size_t lead = framesIn(milliseconds(10), rate);
    dsp::Signal made{rate, std::vector(4, dsp::Samples(framesIn(length, rate) + 2 * lead))};
    const double cosine = std::cos(heading.value * pi / 180);
    const double sine = std::sin(heading.value * pi / 180);
    const auto ys = mirrorImages(size.y, source.y, receiver.y, alphas[2], alphas[3], reach);
    const auto zs = mirrorImages(size.z, source.z, receiver.z, alphas[4], alphas[5], reach);
    std::minstd_rand signs(static_cast<unsigned>(zs.size()));
    for (const auto& [x, keptX] : mirrorImages(size.x, source.x, receiver.x, alphas[0], alphas[1], reach))
        for (const auto& [y, keptY] : ys)
            for (const auto& [z, keptZ] : zs) {
                const double distance = std::sqrt(x * x + y * y + z * z);
                if (distance >= reach)
                    continue;
                // Late images get random signs, so that they add as energies.
                const double pressure = 0.5 * std::sqrt(keptX * keptY * keptZ) / distance *
                                        (distance > 30 && signs() % 2 == 0 ? -1 : 1);
                const std::size_t frame = lead + framesIn(Seconds{distance / speedInMirrorRoom}, rate);
                made.channels[0][frame] += pressure;
                made.channels[1][frame] += pressure * (y * cosine - x * sine) / distance;
                made.channels[2][frame] += pressure * z / distance;
                made.channels[3][frame] += pressure * (x * cosine + y * sine) / distance;
            }
    return made;
}

} // namespace ambilab::test
