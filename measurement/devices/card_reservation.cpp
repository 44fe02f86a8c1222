#include "measurement/devices/card_reservation.hpp"

#include "dsp/core/error.hpp"
#include "measurement/core/log.hpp"
#include "measurement/devices/device_choice.hpp"
#include "measurement/devices/device_thread.hpp"

#ifdef AMBILAB_DBUS
#include <QDBusConnection>
#include <QDBusConnectionInterface>
#include <QDBusMessage>
#include <QDBusReply>
#include <QDBusVirtualObject>
#include <QUuid>
#endif

namespace ambilab::lab {

#ifdef AMBILAB_DBUS

namespace {

constexpr auto reservationInterface = "org.freedesktop.ReserveDevice1";
/// Above PipeWire's -20 and PulseAudio's 0, and below that of JACK and of programs that are recording.
constexpr int reservationPriority = 10;
constexpr int releasePatienceMs = 5000;

QString busNameOf(int card) {
    return QString("%1.Audio%2").arg(reservationInterface).arg(card);
}

QString objectPathOf(int card) {
    return QString("/org/freedesktop/ReserveDevice1/Audio%1").arg(card);
}

/// A connection of its own, so that closing it frees every name that it has taken.
struct SessionBus {
    SessionBus() = default;
    ~SessionBus() { QDBusConnection::disconnectFromBus(connection.name()); }
    SessionBus(const SessionBus&) = delete;
    SessionBus& operator=(const SessionBus&) = delete;

    QDBusConnection connection = QDBusConnection::connectToBus(
        qEnvironmentVariable("DBUS_SESSION_BUS_ADDRESS",
                             "unix:path=" + qEnvironmentVariable("XDG_RUNTIME_DIR") + "/bus"),
        QUuid::createUuid().toString());
};

/// Tells other programs who has the card, and that they cannot have it in the middle of a measurement.
class CardHolder final : public QDBusVirtualObject {
public:
    using QDBusVirtualObject::QDBusVirtualObject;

    [[nodiscard]] QString introspect(const QString& /*path*/) const override { return {}; }

    bool handleMessage(const QDBusMessage& call, const QDBusConnection& bus) override {
        if (call.member() == "RequestRelease")
            return bus.send(call.createReply(false));
        const QVariantMap properties{
            {"Priority", reservationPriority}, {"ApplicationName", "ambilab"}, {"ApplicationDeviceName", ""}};
        const QVariant asked = properties.value(call.arguments().value(1).toString());
        return call.member() == "Get" && asked.isValid() &&
               bus.send(call.createReply(QVariant::fromValue(QDBusVariant(asked))));
    }
};

void reserveOn(QDBusConnection& bus, int card, const std::string& device) {
    const auto takeName = [&](QDBusConnectionInterface::ServiceQueueOptions manner) {
        return bus.interface()->registerService(busNameOf(card), manner).value() ==
               QDBusConnectionInterface::ServiceRegistered;
    };
    const auto askHolder = [&](const char* interface, const char* method, const QVariantList& arguments) {
        auto call = QDBusMessage::createMethodCall(busNameOf(card), objectPathOf(card), interface, method);
        call.setArguments(arguments);
        return bus.call(call, QDBus::Block, releasePatienceMs);
    };
    if (takeName(QDBusConnectionInterface::DontQueueService))
        return;
    const QDBusReply<QVariant> name =
        askHolder("org.freedesktop.DBus.Properties", "Get", {reservationInterface, "ApplicationName"});
    const std::string holder = name.value().toString().toStdString();
    const QDBusReply<bool> released =
        askHolder(reservationInterface, "RequestRelease", {reservationPriority});
    if (!takeName(released.value() ? QDBusConnectionInterface::ReplaceExistingService
                                   : QDBusConnectionInterface::DontQueueService))
        throw InputError("{}", busyMessage(device, holder));
    logLine("reserved", fmt::format("card {}, from \"{}\"", card, holder));
}

} // namespace

bool isCardReserved(int card) {
    const SessionBus bus;
    return bus.connection.isConnected() &&
           bus.connection.interface()->isServiceRegistered(busNameOf(card)).value();
}

struct CardReservation::State {
    SessionBus bus;
    DeviceThread thread;
};

CardReservation::CardReservation(int card, const std::string& device) : state(std::make_unique<State>()) {
    QDBusConnection& bus = state->bus.connection;
    if (!bus.isConnected())
        return;
    state->thread.run(
        [&] { bus.registerVirtualObject(objectPathOf(card), new CardHolder(state->thread.context())); });
    reserveOn(bus, card, device);
}

#else

bool isCardReserved(int /*card*/) {
    return false;
}

struct CardReservation::State {};

CardReservation::CardReservation(int /*card*/, const std::string& /*device*/) {}

#endif

CardReservation::~CardReservation() = default;

} // namespace ambilab::lab
