#include "measurement/devices/serial_port.hpp"

#include "dsp/core/error.hpp"

#include <QIODevice>
#include <QObject>
#include <QSerialPort>
#include <QSerialPortInfo>
#include <QString>

namespace ambilab::lab {

void openSerialPort(QSerialPort& port, const std::string& name, int baud) {
    if (name.empty())
        throw InputError("Enter the device's serial port.");
    port.setPortName(QString::fromStdString(name));
    port.setBaudRate(baud);
    if (!port.open(QIODevice::ReadWrite))
        throw InputError("The serial port {} cannot be opened: {}.", name, port.errorString().toStdString());
    // A port whose device has gone stays open, and reports errors as fast as it can.
    QObject::connect(&port, &QSerialPort::errorOccurred, &port, [&port](QSerialPort::SerialPortError error) {
        if (port.isOpen() && (error == QSerialPort::ReadError || error == QSerialPort::WriteError ||
                              error == QSerialPort::ResourceError))
            port.close();
    });
}

std::vector<std::string> listSerialPorts() {
    std::vector<std::string> names;
    for (const QSerialPortInfo& info : QSerialPortInfo::availablePorts())
        names.push_back(info.systemLocation().toStdString());
    return names;
}

} // namespace ambilab::lab
