#include "dsp/core/error.hpp"
#include "measurement/core/language.hpp"
#include "measurement/devices/audio_server.hpp"

int main() {
    try {
        ambilab::lab::useNamedTranslation();
    } catch (const ambilab::InputError&) {
        // The window has said so, and goes on in English too.
    }
    ambilab::lab::serveAudio();
}
