#include "dsp/core/error.hpp"
#include "measurement/core/language.hpp"
#include "measurement/core/system.hpp"
#include "measurement/devices/audio_server.hpp"
#include "measurement/devices/jack_library.hpp"
#include "measurement/listening/player_server.hpp"

#include <QCoreApplication>
#include <string_view>

int main(int argc, char** argv) {
    ambilab::lab::preferRunningJack(argv);
    const QCoreApplication application(argc, argv);
    ambilab::lab::useByteStreams();
    try {
        ambilab::lab::useNamedTranslation();
    } catch (const ambilab::InputError&) {
        // The window has said so, and goes on in English too.
    }
    if (argc > 1 && std::string_view(argv[1]) == ambilab::lab::playerArgument)
        ambilab::lab::servePlayer();
    ambilab::lab::serveAudio();
}
