#include "measurement/core/text.hpp"
#include "measurement/devices/serial_port.hpp"
#include "measurement/devices/table_driver.hpp"

#include <QByteArray>
#include <QByteArrayView>
#include <QDeadlineTimer>
#include <QIODevice>
#include <QList>
#include <QRegularExpression>
#include <QThread>
#include <fmt/format.h>
#include <optional>
#include <utility>

namespace ambilab::lab {

namespace {

/// One unit of X is one degree.
class GrblDriver final : public TableDriver {
public:
    explicit GrblDriver(const TurntableSettings& settings)
        : name(settings.address), port(openSerialPort(name, 115200)) {
        // Most boards restart when their port is opened.
        if (awaitLine("Grbl", 2500).isEmpty())
            reset();
    }

    Status read(Progress& /*progress*/) override {
        const auto [state, angle] = report();
        if (state.startsWith("Alarm") || state.startsWith("Door"))
            throw InputError("The turntable on {} is in the state \"{}\". Clear that on its controller.",
                             name, state.toStdString());
        return {angle, state != "Idle"};
    }

    void move(Degrees by) override {
        port->write(fmt::format("G21 G91 G1 X{:.3f} F600\n", by.value).c_str());
        awaitLine("ok", 500);
    }

    /// A hold keeps the position. The reset after it drops the rest of the move.
    void halt() override {
        port->write("!");
        std::optional<Degrees> before;
        for (int attempt = 0; attempt < 25; ++attempt) {
            // GRBL 0.9 says "Hold" while it still brakes.
            const auto [state, angle] = report();
            if (state == "Hold:0" || state == "Idle" || (state == "Hold" && before == angle))
                break;
            before = angle;
            QThread::msleep(200);
        }
        reset();
    }

private:
    void reset() {
        port->write("\x18");
        if (awaitLine("Grbl", 2500).isEmpty())
            throw InputError(
                "No GRBL controller answers on {}. Check the port, and that it runs at 115200 baud.", name);
    }

    /// From "<Idle|MPos:15.000,0.000,0.000|FS:0,0>", or from GRBL 0.9's
    /// "<Idle,MPos:15.000,0.000,0.000,WPos:...>".
    std::pair<QByteArray, Degrees> report() {
        static const QRegularExpression form("^<([^|,]+)[|,][MW]Pos:([^,]+)");
        for (int attempt = 0; attempt < 4; ++attempt) {
            port->write("?");
            const QRegularExpressionMatch fields = form.match(QString::fromLatin1(awaitLine("<", 400)));
            if (const auto angle = parseNumber(fields.captured(2).toStdString()))
                return {fields.captured(1).toLatin1(), Degrees{*angle}};
        }
        throw InputError("The turntable on {} does not answer. Check its cable and its power.", name);
    }

    /// Empty if no such line comes in time.
    QByteArray awaitLine(QByteArrayView start, int patienceMs) {
        const QDeadlineTimer deadline(patienceMs);
        while (port->isOpen() && !deadline.hasExpired()) {
            if (!port->canReadLine()) {
                port->waitForReadyRead(static_cast<int>(deadline.remainingTime()));
                continue;
            }
            QByteArray line = port->readLine().trimmed();
            if (line.startsWith(start))
                return line;
            if (line.startsWith("error:") || line.startsWith("ALARM:"))
                throw InputError("The turntable on {} reports \"{}\".", name, line.toStdString());
        }
        if (!port->isOpen())
            throw InputError("The turntable on {} has been unplugged.", name);
        return {};
    }

    std::string name;
    std::unique_ptr<QIODevice> port;
};

} // namespace

std::unique_ptr<TableDriver> openGrbl(const TurntableSettings& settings) {
    return std::make_unique<GrblDriver>(settings);
}

} // namespace ambilab::lab
