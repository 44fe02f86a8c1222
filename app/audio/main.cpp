#include "measurement/devices/audio_server.hpp"

int main() {
    ambilab::lab::serveAudio();
}
