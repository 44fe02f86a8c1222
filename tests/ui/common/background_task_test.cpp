#include "dsp/core/error.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "ui/common/background_task.hpp"

#include <QSemaphore>
#include <QSignalSpy>
#include <QTest>
#include <QThread>
#include <gmock/gmock.h>

namespace ambilab::test::background_task_test {

namespace {

using ui::BackgroundTask;

bool comesToRest(const BackgroundTask& task) {
    return QTest::qWaitFor([&] { return !task.isRunning(); }, 60000);
}

/// Goes on until it is cancelled.
int infinite(Progress& progress) {
    while (true)
        progress.wait(milliseconds(1));
}

TEST(BackgroundTask, WorksOnAnotherThreadAndDeliversOnThisOne) {
    BackgroundTask task;
    const QSignalSpy running(&task, &BackgroundTask::runningChanged);
    std::vector<const QThread*> threads;
    task.start([](Progress&) { return QThread::currentThread(); },
               [&](const QThread* worker) { threads = {worker, QThread::currentThread()}; });
    EXPECT_TRUE(task.isRunning());
    ASSERT_TRUE(comesToRest(task));
    EXPECT_THAT(threads,
                testing::ElementsAre(testing::Ne(QThread::currentThread()), QThread::currentThread()));
    EXPECT_TRUE(running == QList<QVariantList>({{true}, {false}}));
}

TEST(BackgroundTask, ComputesTheSameBandsAsAnyOtherThread) {
    const auto centres = [] {
        std::vector<double> all;
        for (const dsp::OctaveBand& band : dsp::octaveBands({Hertz{20}, Hertz{20000}}, 3))
            all.push_back(band.centre.value);
        return all;
    };
    BackgroundTask task;
    std::vector<double> found;
    task.start([&](Progress&) { return centres(); },
               [&](std::vector<double> all) { found = std::move(all); });
    ASSERT_TRUE(comesToRest(task));
    EXPECT_EQ(found, centres());
}

TEST(BackgroundTask, NewWorkCancelsTheOldWithoutAWord) {
    BackgroundTask task;
    const QSignalSpy cancelled(&task, &BackgroundTask::cancelled);
    std::vector<int> delivered;
    const auto keep = [&](int result) { delivered.push_back(result); };
    task.start(infinite, keep);
    task.start([](Progress&) { return 2; }, keep);
    ASSERT_TRUE(comesToRest(task));
    EXPECT_THAT(delivered, testing::ElementsAre(2));
    EXPECT_TRUE(cancelled.isEmpty());
}

TEST(BackgroundTask, CancellingAndFailingAreSignalled) {
    BackgroundTask task;
    const QSignalSpy cancelled(&task, &BackgroundTask::cancelled);
    const QSignalSpy failed(&task, &BackgroundTask::failed);
    const auto never = [](int) { ADD_FAILURE() << "There is no result to deliver."; };
    task.start(infinite, never);
    task.cancel();
    ASSERT_TRUE(comesToRest(task));
    task.start([](Progress&) -> int { throw InputError("No {}.", "luck"); }, never);
    ASSERT_TRUE(comesToRest(task));
    EXPECT_EQ(cancelled.size(), 1);
    EXPECT_TRUE(failed == QList<QVariantList>({{QString("No luck.")}}));
}

TEST(BackgroundTask, MathematicsThatKnowsNoProgressIsCancelledToo) {
    BackgroundTask task;
    const QSignalSpy cancelled(&task, &BackgroundTask::cancelled);
    QSemaphore begun;
    task.start(
        [&begun](Progress&) -> int {
            for (begun.release();;)
                dsp::fft(dsp::Samples(64), 64);
        },
        [](int) {});
    begun.acquire();
    task.cancel();
    ASSERT_TRUE(comesToRest(task));
    EXPECT_EQ(cancelled.size(), 1);
}

TEST(BackgroundTask, AnExceptionInTheDeliveryBecomesAFailure) {
    BackgroundTask task;
    const QSignalSpy failed(&task, &BackgroundTask::failed);
    task.start([](Progress&) { return 1; }, [](int) { throw InputError("The disk is full."); });
    ASSERT_TRUE(comesToRest(task));
    EXPECT_TRUE(failed == QList<QVariantList>({{QString("The disk is full.")}}));
}

TEST(BackgroundTask, AbandoningDropsAResultThatIsPastCancelling) {
    BackgroundTask task;
    QSemaphore begun;
    std::vector<int> delivered;
    const auto keep = [&](int result) { delivered.push_back(result); };
    task.start(
        [&](Progress&) {
            begun.release();
            return 1;
        },
        keep);
    begun.acquire();
    task.abandon();
    EXPECT_FALSE(task.isRunning());
    task.start([](Progress&) { return 2; }, keep);
    ASSERT_TRUE(comesToRest(task));
    EXPECT_THAT(delivered, testing::ElementsAre(2));
}

} // namespace

} // namespace ambilab::test::background_task_test
