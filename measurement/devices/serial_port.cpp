#include "measurement/devices/serial_port.hpp"

#include "dsp/core/error.hpp"

#include <QDir>
#include <QFileInfo>
#include <QIODevice>
#include <QObject>
#include <QString>

#ifdef AMBILAB_SERIAL_PORTS
#include <QSerialPort>
#include <QSerialPortInfo>
#endif

namespace ambilab::lab {

#ifdef AMBILAB_SERIAL_PORTS

bool hasSerialPorts() {
    return true;
}

std::unique_ptr<QIODevice> openSerialPort(const std::string& name, int baud) {
    if (name.empty())
        throw InputError("Enter the device's serial port.");
    auto opened = std::make_unique<QSerialPort>();
    QSerialPort& port = *opened;
    port.setPortName(QString::fromStdString(name));
    port.setBaudRate(baud);
    if (const QFileInfo file(QDir("/dev").filePath(QString::fromStdString(name)));
        file.exists() && !file.isWritable())
        throw InputError("The serial port {0} may be used only by the group \"{1}\". Join it with \"sudo "
                         "adduser $USER {1}\", "
                         "then log out and in again.",
                         name, file.group().toStdString());
    if (!port.open(QIODevice::ReadWrite))
        throw InputError("The serial port {} cannot be opened: {}.", name, port.errorString().toStdString());
    // A port whose device has gone stays open, and reports errors as fast as it can.
    QObject::connect(&port, &QSerialPort::errorOccurred, &port, [&port](QSerialPort::SerialPortError error) {
        if (port.isOpen() && (error == QSerialPort::ReadError || error == QSerialPort::WriteError ||
                              error == QSerialPort::ResourceError))
            port.close();
    });
    return opened;
}

std::vector<std::string> listSerialPorts() {
    std::vector<std::string> names;
    for (const QSerialPortInfo& info : QSerialPortInfo::availablePorts())
        names.push_back(info.systemLocation().toStdString());
    return names;
}

#else

bool hasSerialPorts() {
    return false;
}

std::unique_ptr<QIODevice> openSerialPort(const std::string& /*name*/, int /*baud*/) {
    throw InputError("This ambilab was built without Qt SerialPort, so it cannot use serial ports. Choose a "
                     "turntable or a tracker on the network, or work by hand.");
}

std::vector<std::string> listSerialPorts() {
    return {};
}

#endif

} // namespace ambilab::lab
