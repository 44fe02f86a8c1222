#pragma once

#include <memory>
#include <string>

namespace ambilab::lab {

// Desktop sound servers lend a card to whoever asks over D-Bus, by the protocol
// org.freedesktop.ReserveDevice1, and take it back as soon as the borrower lets go or ends. Without a session
// bus, nobody holds a card so.

/// Whether a program has reserved ALSA's card of this number, and so can be asked for it.
bool isCardReserved(int card);

/// While it lives, the card is this process's. It needs a QCoreApplication.
class CardReservation {
public:
    /// Throws InputError, naming `device` and the holder, if the holder will not let go.
    CardReservation(int card, const std::string& device);
    ~CardReservation();
    CardReservation(const CardReservation&) = delete;
    CardReservation& operator=(const CardReservation&) = delete;

private:
    struct State;
    std::unique_ptr<State> state;
};

} // namespace ambilab::lab
