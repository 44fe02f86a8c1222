#include "measurement/devices/jack_library.hpp"

#include <QByteArray>
#include <QRegularExpression>
#include <algorithm>
#include <bit>
#include <fmt/format.h>

#ifdef __linux__
#include <dlfcn.h>
#include <unistd.h>
#endif

namespace ambilab::lab {

#ifdef __linux__

namespace {

/// Null if PortAudio was built without JACK.
template <class Function>
Function* jackFunction(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

bool jackServerRuns() {
    constexpr int doNotStartServer = 1;
    const auto quiet = [](const char*) {};
    jackFunction<void(void (*)(const char*))>("jack_set_error_function")(quiet);
    void* client = jackFunction<void*(const char*, int, int*, ...)>("jack_client_open")(
        "ambilab-probe", doNotStartServer, nullptr);
    if (client != nullptr)
        jackFunction<int(void*)>("jack_client_close")(client);
    return client != nullptr;
}

} // namespace

/// PortAudio 19.6 asks for a client's ports with the pattern "NAME:.*", in which it neither quotes nor
/// anchors the name. It would find none for "Clarett+ 4Pre", and those of "bathroom" for "room". The loader
/// gives it this function in place of JACK's. It also leaves out the ports on which PipeWire monitors
/// outputs, which would count as inputs. PipeWire's own setting for that would hide virtual sources too.
extern "C" const char** jack_get_ports(void* client, const char* pattern, const char* type,
                                       unsigned long flags) {
    QByteArray mended(pattern);
    if (static const QRegularExpression special(R"(([][\\.*+?(){}|^$]))"); mended.endsWith(":.*"))
        mended = "^" + QString::fromUtf8(mended.chopped(2)).replace(special, R"(\\1)").toUtf8();
    const char** names =
        jackFunction<decltype(jack_get_ports)>("jack_get_ports")(client, mended.constData(), type, flags);
    if (names != nullptr && isPipeWiresJack()) {
        const char** end = names;
        while (*end != nullptr)
            ++end;
        *std::remove_if(names, end, [](const char* name) { return QByteArray(name).contains(":monitor_"); }) =
            nullptr;
    }
    return names;
}

void preferRunningJack(char** arguments) {
    const QByteArray path = qgetenv("LD_LIBRARY_PATH");
    if (jackFunction<void()>("jack_client_open") == nullptr || isPipeWiresJack() ||
        path.startsWith(AMBILAB_PIPEWIRE_JACK) || access(AMBILAB_PIPEWIRE_JACK, F_OK) != 0 ||
        jackServerRuns())
        return;
    qputenv("LD_LIBRARY_PATH", AMBILAB_PIPEWIRE_JACK + (path.isEmpty() ? path : ":" + path));
    execv(arguments[0], arguments);
}

bool isPipeWiresJack() {
    const auto version = jackFunction<const char*()>("jack_get_version_string");
    return version != nullptr && QByteArray(version()).contains("PipeWire");
}

#else

void preferRunningJack(char** /*arguments*/) {}

bool isPipeWiresJack() {
    return false;
}

#endif

void configurePipeWiresJack(const DeviceRequest& request) {
    constexpr std::size_t longestQuantum = 8192; // PipeWire's limit.
    if (request.hostApi != jackSystem || !request.buffer || !isPipeWiresJack())
        return;
    const std::size_t quantum =
        std::min(std::bit_floor(framesIn(*request.buffer, request.rate)), longestQuantum);
    qputenv("PIPEWIRE_PROPS",
            fmt::format(
                "{{ node.force-rate={0:g} node.rate=1/{0:g} node.force-quantum={1} node.latency={1}/{0:g} }}",
                request.rate.value, quantum)
                .c_str());
}

} // namespace ambilab::lab
