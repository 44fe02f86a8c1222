#include "support/desktop.hpp"
#include "support/mishaps.hpp"
#include "support/places.hpp"

#include <QCoreApplication>
#include <gtest/gtest.h>
#include <string_view>

int main(int argc, char** argv) {
    testing::InitGoogleTest(&argc, argv);
    const QCoreApplication application(argc, argv);
    if (argc == 3 && std::string_view(argv[1]) == ambilab::test::recordForeverOption)
        ambilab::test::recordForever(argv[2]);
    ambilab::test::leaveTheUsersDesktop();
    // No test may read or change the lab of whoever runs it.
    const ambilab::test::Scratch settings;
    qputenv("AMBILAB_LAB", (settings / "lab.json").string().c_str());
    return RUN_ALL_TESTS();
}
