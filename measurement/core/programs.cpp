#include "measurement/core/programs.hpp"

#include "measurement/core/output_run.hpp"
#include "measurement/core/system.hpp"

#include <QByteArray>
#include <QCoreApplication>
#include <QProcess>
#include <QProcessEnvironment>
#include <QString>
#include <QStringList>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <memory>

namespace ambilab::lab {

namespace {

QString programFolder() {
    if (QCoreApplication::instance() != nullptr)
        return QCoreApplication::applicationDirPath();
    // The command line has no application object of its own.
    int count = 1;
    std::string name = "ambilab-cli";
    char* arguments = name.data();
    const QCoreApplication application(count, &arguments);
    return QCoreApplication::applicationDirPath();
}

} // namespace

std::string escaped(const std::string& bytes) {
    return QByteArray::fromStdString(bytes).toPercentEncoding("/").toStdString();
}

std::string unescaped(const std::string& argument) {
    return QByteArray::fromPercentEncoding(QByteArray::fromStdString(argument)).toStdString();
}

Path besidePrograms(const std::string& name) {
    return Path(programFolder().toStdU16String()) / name;
}

Path siblingProgram(const std::string& name) {
    return besidePrograms(onWindows ? name + ".exe" : name);
}

std::string runOffScreen(const std::string& name, const std::vector<std::string>& arguments) {
    const Path program = siblingProgram(name);
    QStringList words;
    for (const std::string& argument : arguments)
        words << QString::fromStdString(argument);
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    // On Windows, Qt finds no fonts off screen, and needs no display.
    environment.insert("QT_QPA_PLATFORM", onWindows ? "windows" : "offscreen");
    QProcess process;
    process.setProcessEnvironment(environment);
    struct Child {
        std::atomic<std::int64_t> id;
        std::atomic<int> signal;
    };
    const auto child = std::make_shared<Child>();
    {
        const auto hold = holdInterrupts();
        process.start(QString::fromStdU16String(program.u16string()), words);
        child->id = process.processId();
        divertInterrupts([child](int signal) {
            child->signal = signal;
            if (child->id > 0)
                interruptProcess(child->id, signal);
        });
    }
    const bool ended = process.waitForFinished(-1) && process.exitStatus() == QProcess::NormalExit;
    child->id = 0;
    if (const int signal = child->signal; !ended && signal != 0) {
        std::signal(signal, SIG_DFL);
        std::raise(signal);
    }
    if (!ended)
        throw InputError("{}: This part of ambilab failed: {}.", program.string(),
                         process.errorString().toStdString());
    if (process.exitCode() != 0)
        throw InputError("{}", (process.bytesAvailable() > 0 ? process.readAllStandardOutput()
                                                             : process.readAllStandardError())
                                   .trimmed()
                                   .toStdString());
    // Qt and the font libraries print there too.
    for (const QByteArray& line : process.readAllStandardError().split('\n'))
        if (line.startsWith("warning: "))
            std::fputs((line + '\n').constData(), stderr);
    return process.readAllStandardOutput().toStdString();
}

} // namespace ambilab::lab
