#pragma once

#include <QTemporaryDir>
#include <functional>
#include <memory>
#include <string>
#include <vector>

class QProcess;

namespace ambilab::test {

/// Waits up to half a minute.
bool comesTrue(const std::function<bool()>& holds);

/// Keeps this process, and those that it starts, from the sound server and the session bus of whoever runs
/// it.
void leaveTheUsersDesktop();

/// A session bus of the test's own, for this process and those that it starts.
class Desktop {
public:
    Desktop();
    ~Desktop();
    Desktop(const Desktop&) = delete;
    Desktop& operator=(const Desktop&) = delete;

    /// Starts a program that runs until the desktop ends, with the desktop's own home and bus.
    QProcess& start(const QString& program, const QStringList& arguments = {});

protected:
    QTemporaryDir home;

private:
    std::vector<std::unique_ptr<QProcess>> programs;
};

/// With PipeWire and WirePlumber, which see no hardware. The one card has six outputs, and each comes back on
/// the input of its number.
class PipeWireDesktop : public Desktop {
public:
    static constexpr auto card = "Clarett+ 4Pre (3rd Gen.)";

    PipeWireDesktop();

    /// As the desktop's mixer does. `node` is "Out" or "In".
    static void setVolumes(const std::string& node, const std::vector<double>& gains, bool muted = false);
    [[nodiscard]] static std::vector<double> volumes(const std::string& node);
    /// Another program, which plays a tone on the card until it is ended.
    QProcess& playTone();
};

} // namespace ambilab::test
