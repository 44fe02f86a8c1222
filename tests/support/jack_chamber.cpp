#ifndef _WIN32

#include "support/jack_chamber.hpp"

#include "dsp/core/statistics.hpp"
#include "support/desktop.hpp"

#include <QCoreApplication>
#include <QDir>
#include <QLockFile>
#include <QProcess>
#include <deque>
#include <jack/jack.h>
#include <mutex>
#include <stdexcept>
#include <string>

namespace ambilab::test {

struct JackChamber::State {
    static constexpr std::size_t outputCount = 5;
    static constexpr std::size_t historyLength = 1024;

    static int process(jack_nframes_t frames, void* user) {
        State& s = *static_cast<State*>(user);
        const auto* in = static_cast<const float*>(jack_port_get_buffer(s.input, frames));
        // The server runs in synchronous mode, so this callback may lock and allocate without losing samples.
        const std::scoped_lock lock(s.mutex);
        s.late.insert(s.late.end(), in, in + frames);
        s.history.insert(s.history.end(), s.late.begin(), s.late.begin() + frames);
        s.late.erase(s.late.begin(), s.late.begin() + frames);
        s.heard.insert(s.heard.end(), in, in + frames);
        for (std::size_t c = 0; c < outputCount; ++c) {
            auto* out = static_cast<float*>(jack_port_get_buffer(s.outputs[c], frames));
            for (std::size_t n = 0; n < frames; ++n) {
                double sum = 0;
                for (std::size_t tap = 0; tap < s.responses[c].size(); ++tap)
                    sum += s.responses[c][tap] * s.history[historyLength + n - tap];
                out[n] = static_cast<float>(sum);
            }
        }
        s.history.erase(s.history.begin(), s.history.begin() + frames);
        return 0;
    }

    /// Servers that run side by side share one registry in memory, and lose their clients in it.
    QLockFile turn{QDir::temp().filePath("ambilab-test-jack.lock")};
    QProcess server;
    jack_client_t* client = nullptr;
    jack_port_t* input = nullptr;
    std::vector<jack_port_t*> outputs;
    std::mutex mutex;
    std::vector<dsp::Samples> responses{outputCount};
    dsp::Samples history = dsp::Samples(historyLength);
    std::deque<double> heard;
    std::deque<double> late;
};

JackChamber::JackChamber(const char* clientName, MonitorPorts monitors) : state(std::make_unique<State>()) {
    state->turn.setStaleLockTime(0);
    state->turn.lock();
    const QString name = QString("ambilab-test-%1").arg(QCoreApplication::applicationPid());
    qputenv("JACK_DEFAULT_SERVER", name.toUtf8());
    qputenv("JACK_NO_START_SERVER", "1");
    qputenv("JACK_NO_AUDIO_RESERVATION", "1");
    jack_set_error_function([](const char*) {});
    state->server.setStandardOutputFile(QProcess::nullDevice());
    state->server.setStandardErrorFile(QProcess::nullDevice());
    QStringList options{"--no-realtime", "-n", name,   "-S", "-d", "dummy", "-r",
                        "48000",         "-p", "2048", "-P", "4"};
    if (monitors == MonitorPorts::with)
        options << "-m";
    state->server.start("jackd", options);
    if (!comesTrue([&] {
            return (state->client = jack_client_open(clientName, JackNoStartServer, nullptr)) != nullptr;
        }))
        throw std::runtime_error("jackd did not start");
    state->input = jack_port_register(state->client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    for (std::size_t c = 1; c <= State::outputCount; ++c)
        state->outputs.push_back(jack_port_register(state->client, ("out_" + std::to_string(c)).c_str(),
                                                    JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0));
    jack_set_process_callback(state->client, &State::process, state.get());
    jack_activate(state->client);
}

JackChamber::~JackChamber() {
    jack_client_close(state->client);
    endServer();
}

void JackChamber::endServer() {
    state->server.terminate();
    if (!state->server.waitForFinished(10000))
        state->server.kill();
}

void JackChamber::setResponses(const std::vector<dsp::Samples>& responses) {
    const std::scoped_lock lock(state->mutex);
    state->responses = responses;
    state->responses.resize(State::outputCount);
}

void JackChamber::setLatency(Seconds latency) {
    const std::scoped_lock lock(state->mutex);
    state->late.assign(framesIn(latency, Hertz{48000}), 0);
}

std::vector<std::string> JackChamber::ports() const {
    const std::unique_ptr<const char*, void (*)(void*)> names(
        jack_get_ports(state->client, nullptr, nullptr, 0), jack_free);
    std::vector<std::string> all;
    for (const char** name = names.get(); *name != nullptr; ++name)
        all.emplace_back(*name);
    return all;
}

dsp::Samples JackChamber::heard() const {
    const std::scoped_lock lock(state->mutex);
    return {state->heard.begin(), state->heard.end()};
}

double JackChamber::loudestInput() const {
    return dsp::peakOf(heard());
}

} // namespace ambilab::test

#endif
