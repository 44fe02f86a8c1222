#include "measurement/devices/table_driver.hpp"

#include <QByteArrayView>
#include <QDeadlineTimer>
#include <QHostAddress>
#include <QNetworkDatagram>
#include <QUdpSocket>
#include <QtEndian>
#include <bit>
#include <numeric>

namespace ambilab::lab {

namespace {

char checksumOf(QByteArrayView bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), char{}, std::bit_xor<char>{});
}

class OutlineDriver final : public TableDriver {
public:
    explicit OutlineDriver(TurntableSettings chosen) : settings(std::move(chosen)) {
        if (!host.setAddress(QString::fromStdString(settings.address)))
            throw InputError("\"{}\" is not an IP address. Enter the turntable's, which its display shows.",
                             settings.address);
        for (const std::size_t port : {settings.commandPort, settings.readPort})
            requireRange("The turntable's port", real(port), 1, 65535);
        requireRange("The local port", real(settings.localPort), 0, 65535);
        if (!socket.bind(host.isLoopback() ? host : QHostAddress(QHostAddress::Any),
                         static_cast<quint16>(settings.localPort)))
            throw InputError("The local port {} cannot be used: {}.", settings.localPort,
                             socket.errorString().toStdString());
    }

    Status read() override {
        for (int attempt = 0; attempt < 4; ++attempt)
            if (const QByteArray reply = exchange(readAngle, 0, settings.readPort, 7);
                !reply.isEmpty() && checksumOf(reply) == 0 && (reply[0] == 4 || reply[0] == 5))
                return {Degrees{qFromBigEndian<quint32>(reply.data() + 1) / 10.0}, reply[0] == 4};
        throw InputError("The turntable at {} does not answer. Check its address, its ports and its cable, "
                         "and that no other program is using it.",
                         settings.address);
    }

    void move(Degrees by) override {
        const QByteArray reply =
            exchange(by > Degrees{} ? forward : backward,
                     static_cast<quint16>(std::lround(std::abs(by.value) * 10)), settings.commandPort, 2);
        if (!reply.isEmpty() && reply[0] != 0x33)
            throw InputError("The turntable at {} refused to turn by {:g}°.", settings.address, by.value);
    }

    void halt() override {
        for (int attempt = 0; attempt < 4; ++attempt)
            if (!exchange(stop, 0, settings.commandPort, 2).isEmpty())
                return;
        throw InputError(
            "The turntable at {} did not confirm that it has stopped. Switch it off if it still turns.",
            settings.address);
    }

private:
    enum Request : char { forward = 1, backward = 2, stop = 3, readAngle = 4 };

    /// Replies carry no request number and may come from either port, so they are told apart by length. Empty
    /// for none.
    QByteArray exchange(Request request, quint16 tenths, std::size_t port, qsizetype replyLength) {
        while (socket.hasPendingDatagrams())
            socket.receiveDatagram();
        QByteArray packet;
        packet.append(request)
            .append(static_cast<char>(tenths >> 8))
            .append(static_cast<char>(tenths & 0xFF));
        socket.writeDatagram(packet.append(checksumOf(packet)), host, static_cast<quint16>(port));
        const QDeadlineTimer deadline(400);
        while (!deadline.hasExpired())
            if (socket.hasPendingDatagrams() ||
                socket.waitForReadyRead(static_cast<int>(deadline.remainingTime())))
                if (const QNetworkDatagram reply = socket.receiveDatagram();
                    reply.data().size() == replyLength && reply.senderAddress().isEqual(host))
                    return reply.data();
        return {};
    }

    TurntableSettings settings;
    QHostAddress host;
    QUdpSocket socket;
};

} // namespace

std::unique_ptr<TableDriver> openOutline(const TurntableSettings& settings) {
    return std::make_unique<OutlineDriver>(settings);
}

} // namespace ambilab::lab
