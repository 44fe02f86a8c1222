#include "support/simulated_tables.hpp"

#include <QHostAddress>
#include <QNetworkDatagram>
#include <QUdpSocket>
#include <algorithm>
#include <fmt/format.h>
#include <mutex>
#include <utility>

namespace ambilab::test {

namespace {

bool takeOne(std::atomic<int>& count) {
    return count > 0 && count-- > 0;
}

} // namespace

void Platter::turnBy(double degrees) {
    const std::scoped_lock lock(mutex);
    from = angle();
    to += degrees;
    since = std::chrono::steady_clock::now();
}

void Platter::halt() {
    const std::scoped_lock lock(mutex);
    halted = halted || isMoving();
    from = to = angle();
}

double Platter::angle() const {
    const std::scoped_lock lock(mutex);
    const double way =
        degreesPerSecond * std::chrono::duration<double>(std::chrono::steady_clock::now() - since).count();
    return std::clamp(to, from - way, from + way);
}

bool Platter::isMoving() const {
    const std::scoped_lock lock(mutex);
    return angle() != to;
}

SimulatedTable::SimulatedTable(lab::TableKind kind) : settings{kind} {
    if (kind == lab::TableKind::grbl) {
        settings.address = scratch / "port";
        terminal.emplace(settings.address, [this](std::string_view bytes) { return answerGrbl(bytes); });
        return;
    }
    network.run([this] {
        auto* socket = new QUdpSocket(network.context());
        socket->bind(QHostAddress::LocalHost, 0);
        // Tests run side by side, so each has a local port of its own.
        QUdpSocket spare;
        spare.bind(QHostAddress::LocalHost, 0);
        settings = {lab::TableKind::outline, "127.0.0.1", socket->localPort(), socket->localPort(),
                    spare.localPort()};
        QObject::connect(socket, &QUdpSocket::readyRead, socket, [this, socket] {
            while (socket->hasPendingDatagrams()) {
                const QNetworkDatagram request = socket->receiveDatagram();
                ports.push_back(static_cast<std::size_t>(request.senderPort()));
                QThread::msleep(static_cast<unsigned long>(replyDelayMilliseconds.load()));
                if (const std::string reply = answerOutline(request.data().toStdString());
                    !reply.empty() && !takeOne(platter.lostReplies))
                    socket->writeDatagram(request.makeReply(QByteArray::fromStdString(reply)));
            }
        });
    });
}

std::vector<std::size_t> SimulatedTable::askingPorts() const {
    std::vector<std::size_t> all;
    network.run([&] { all = ports; });
    return all;
}

std::string SimulatedTable::answerOutline(std::string_view request) {
    const auto byte = [&](std::size_t n) { return static_cast<unsigned char>(request.at(n)); };
    const int tenths = byte(1) * 256 + byte(2);
    const bool move = byte(0) == 1 || byte(0) == 2;
    if ((byte(0) ^ byte(1) ^ byte(2)) != byte(3) ||
        (move && (tenths == 0 || tenths % 5 != 0 || tenths > 3600)))
        return {0x66, 0};
    if (move && takeOne(platter.lostMoves))
        return {};
    if (move)
        platter.turnBy(tenths / (byte(0) == 1 ? 10.0 : -10.0));
    if (byte(0) == 3)
        platter.halt();
    if (byte(0) != 4)
        return {0x33, 0};
    const char state = platter.isMoving() ? 4 : 5;
    const long position = (std::lround(platter.angle() * 10) + 36000) % 3600;
    std::string reply{state, 0, 0, static_cast<char>(position / 256), static_cast<char>(position % 256), 1};
    return reply + static_cast<char>(reply[0] ^ reply[3] ^ reply[4] ^ reply[5]);
}

std::string SimulatedTable::answerGrbl(std::string_view bytes) {
    std::string replies;
    for (const char byte : bytes) {
        if (byte == '\x18') {
            holding = false;
            replies += "\r\nGrbl 1.1h ['$' for help]\r\n[MSG:Simulated]\r\n";
        } else if (byte == '!') {
            holding = true;
            platter.halt();
        } else if (byte == '?') {
            const char* state = holding ? "Hold:0" : platter.isMoving() ? "Run" : "Idle";
            replies += takeOne(platter.lostReplies) ? ""
                       : isOldGrbl
                           ? fmt::format("<{0:.4},MPos:{1:.3f},0.000,0.000,WPos:{1:.3f},0.000,0.000>\r\n",
                                         state, platter.angle())
                           : fmt::format("<{}|MPos:{:.3f},0.000,0.000|FS:0,0>\r\n", state, platter.angle());
        } else if (byte != '\n') {
            line += byte;
        } else if (const std::string command = std::exchange(line, {}); !takeOne(platter.lostMoves)) {
            const bool known = command.starts_with("G21 G91 G1 X") && !holding;
            if (known)
                platter.turnBy(std::stod(command.substr(12)));
            replies += takeOne(platter.lostReplies) ? "" : known ? "ok\r\n" : "error:20\r\n";
        }
    }
    return replies;
}

} // namespace ambilab::test
