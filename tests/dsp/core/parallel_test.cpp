#include "dsp/core/parallel.hpp"
#include "support/testing.hpp"

#include <stdexcept>
#include <thread>

namespace ambilab::test::parallel_test {
namespace {

constexpr std::size_t fewValues = 100;
constexpr std::size_t manyValues = 100'000'000;

TEST(Parallel, EveryPartIsDoneOnceAndAFailureIsPassedOn) {
    for (const std::size_t values : {fewValues, manyValues}) {
        std::vector<int> calls(1000);
        dsp::parallelIfMany(values, calls.size(), [&](std::size_t n) { ++calls[n]; });
        EXPECT_THAT(calls, testing::Each(1));
        EXPECT_THROW(dsp::parallelIfMany(values, calls.size(),
                                         [](std::size_t n) {
                                             if (n == 500)
                                                 throw std::runtime_error("part 500");
                                         }),
                     std::runtime_error);
    }
}

TEST(Parallel, LittleWorkStaysOnItsThread) {
    std::vector<std::thread::id> threads(100'000);
    dsp::parallelIfMany(fewValues, threads.size(),
                        [&](std::size_t n) { threads[n] = std::this_thread::get_id(); });
    EXPECT_THAT(threads, testing::Each(std::this_thread::get_id()));
}

} // namespace
} // namespace ambilab::test::parallel_test
