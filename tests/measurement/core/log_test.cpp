#include "measurement/core/log.hpp"
#include "support/testing.hpp"

#include <QByteArray>

namespace ambilab::test::log_test {
namespace {

TEST(Log, ItKeepsTheNewestLinesWithinItsBound) {
    const Scratch scratch;
    qputenv("XDG_CACHE_HOME", (scratch / "cache").string().c_str());
    for (int n = 0; n < 2000; ++n)
        lab::logLine("test", fmt::format("line {}\n{}", n, std::string(1000, 'x')));
    const std::string log = lab::readLog();
    qunsetenv("XDG_CACHE_HOME");
    EXPECT_LE(log.size(), 2 * lab::largestLogFile);
    EXPECT_GT(log.size(), lab::largestLogFile);
    EXPECT_NE(log.find("test: line 1999 x"), std::string::npos);
    EXPECT_EQ(log.find("test: line 0 x"), std::string::npos);
}

} // namespace
} // namespace ambilab::test::log_test
