#include "support/programs.hpp"

#include <QCoreApplication>
#include <QProcess>

namespace ambilab::test {

Outcome run(const std::string& program, const std::vector<std::string>& arguments) {
    QStringList list;
    for (const std::string& argument : arguments)
        list << QString::fromStdString(argument);
    QProcess process;
    process.start(QString::fromStdString(program), list);
    const bool ended = process.waitForFinished(-1) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput().toStdString(),
            process.readAllStandardError().toStdString()};
}

std::string programPath(const std::string& name) {
    return QCoreApplication::applicationDirPath().toStdString() + "/" + name;
}

Outcome cli(const std::vector<std::string>& arguments) {
    return run(programPath("ambilab-cli"), arguments);
}

} // namespace ambilab::test
