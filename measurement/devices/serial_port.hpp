#pragma once

#include <string>
#include <vector>

class QSerialPort;

namespace ambilab::lab {

/// Opens a port by its name or path. It closes itself when its device goes away. Throws InputError.
void openSerialPort(QSerialPort& port, const std::string& name, int baud);

/// The ports that the system knows of.
std::vector<std::string> listSerialPorts();

} // namespace ambilab::lab
