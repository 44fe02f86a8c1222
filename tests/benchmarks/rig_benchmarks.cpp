#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/catalogue/devices.hpp"
#include "measurement/rig/aiming.hpp"
#include "ui/rig/aim_target.hpp"

#include <QImage>
#include <benchmark/benchmark.h>
#include <chrono>
#include <ctime>

namespace ambilab::test {
namespace {

/// From the first reading on, with the sight drawn for each.
void aimingAid(benchmark::State& state) {
    constexpr int readings = 60;
    const lab::Session session = lab::newCalibration();
    const std::unique_ptr<lab::AudioDevice> device = lab::openDevice(session);
    ui::AimTarget sight;
    QImage screen(500, 500, QImage::Format_RGB32);
    sight.resize(screen.size());
    for ([[maybe_unused]] auto run : state) {
        Progress progress;
        int count = 0;
        std::clock_t processorAtStart = 0;
        auto start = std::chrono::steady_clock::now();
        try {
            lab::watchAim(
                *device, session, {lab::directionTake, {}, dsp::front},
                [&](const std::optional<lab::AimReading>& reading) {
                    sight.showReading(reading);
                    sight.render(&screen);
                    if (count == 0) {
                        processorAtStart = std::clock();
                        start = std::chrono::steady_clock::now();
                    }
                    if (count++ == readings)
                        throw Cancelled{};
                },
                progress);
        } catch (const Cancelled&) {
            const double seconds =
                std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
            state.counters["updates_per_s"] = readings / seconds;
            state.counters["percent_of_a_core"] =
                100 * static_cast<double>(std::clock() - processorAtStart) / CLOCKS_PER_SEC / seconds;
        }
    }
}
BENCHMARK(aimingAid)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace ambilab::test
