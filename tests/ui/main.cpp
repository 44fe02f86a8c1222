
#include "support/desktop.hpp"

#include <QApplication>
#include <QFontDatabase>
#include <gtest/gtest.h>

int main(int argc, char** argv) {
    testing::InitGoogleTest(&argc, argv);
    qputenv("QT_QPA_PLATFORM", "offscreen");
    ambilab::test::leaveTheUsersDesktop();
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("ambilab-tests");
    // Off screen, Qt for Windows has no font but one that it is given.
    if (const QString folder = qEnvironmentVariable("AMBILAB_DEJAVU_FONTS"); !folder.isEmpty()) {
        for (const char* file : {"/DejaVuSans.ttf", "/DejaVuSans-Bold.ttf"})
            QFontDatabase::addApplicationFont(folder + file);
        QApplication::setFont(QFont("DejaVu Sans", 9));
    }
    return RUN_ALL_TESTS();
}
