#include "measurement/core/version.hpp"
#include "ui/common/text.hpp"
#include "ui/main_window.hpp"

#include <QApplication>
#include <QCommandLineParser>

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("ambilab");
    QApplication::setApplicationName("ambilab");
    QApplication::setApplicationVersion(ambilab::ui::qt(ambilab::lab::programVersion()));

    QCommandLineParser parser;
    parser.setApplicationDescription("Measurements with Ambisonic microphones.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("session", "A session's folder to open.", "[session]");
    parser.process(application);

    ambilab::ui::MainWindow window;
    window.show();
    if (!parser.positionalArguments().isEmpty())
        window.openSession(ambilab::ui::toPath(parser.positionalArguments().front()));
    return QApplication::exec();
}
