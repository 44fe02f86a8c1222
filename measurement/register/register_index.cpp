#include "measurement/register/register_index.hpp"

#include "measurement/core/version.hpp"

#include <QCryptographicHash>
#include <QDataStream>
#include <QFile>
#include <QSaveFile>
#include <QStandardPaths>
#include <type_traits>

namespace ambilab::lab {
namespace {

// The file is binary, because a lab's thousands of sessions hold half a million numbers. It is the checksum
// of the rest, what wrote it, and then the entries' members in order.

constexpr int indexVersion = 4;
constexpr auto indexHash = QCryptographicHash::Md5;

/// Another version may judge otherwise, and entries hold text in the language that they were made in.
std::string makerOfIndex() {
    return fmt::format("{} {} {}", indexVersion, programVersion(), tr("Takes are missing"));
}

/// Reads or writes, so that the members are listed once.
class IndexStream {
public:
    IndexStream(QByteArray& bytes, QIODevice::OpenMode mode)
        : stream(&bytes, mode), reading(mode == QIODevice::ReadOnly) {}

    template <class... Values>
    void operator()(Values&... values) {
        (pass(values), ...);
    }

private:
    template <class Number>
        requires std::is_arithmetic_v<Number> || std::is_enum_v<Number>
    void pass(Number& number) {
        passBytes(reinterpret_cast<char*>(&number), sizeof number);
    }
    template <class Unit>
    void pass(Quantity<Unit>& quantity) {
        pass(quantity.value);
    }
    void pass(std::string& text) {
        passSize(text);
        passBytes(text.data(), text.size());
    }
    template <class T>
    void pass(std::optional<T>& value) {
        bool there = value.has_value();
        pass(there);
        if (there)
            pass(reading ? value.emplace() : *value);
    }
    template <class T>
    void pass(std::vector<T>& values) {
        passSize(values);
        for (T& value : values)
            pass(value);
    }
    void pass(CapsuleRecord& c) { (*this)(c.name, c.againstMean, c.sensitivity, c.response); }
    void pass(RegisterEntry& e) {
        (*this)(e.folder, e.stamp, e.job, e.serial, e.time, e.customer, e.site, e.jobNumber, e.item,
                e.operatorName, e.microphone, e.simulated, e.nextStep, e.issue, e.revision, e.issuedVerdict,
                e.issuedSerial, e.issuedOn, e.issuedChecksum, e.changedSinceIssue, e.replaces, e.verdict,
                e.wording, e.fault, e.failed, e.recipe, e.batch, e.gainCheck, e.directionError, e.sensitivity,
                e.selfNoise, e.frequencies, e.capsules);
    }

    template <class Container>
    void passSize(Container& container) {
        auto size = static_cast<quint32>(container.size());
        pass(size);
        container.resize(size);
    }
    void passBytes(char* bytes, std::size_t count) {
        if (reading)
            stream.readRawData(bytes, static_cast<int>(count));
        else
            stream.writeRawData(bytes, static_cast<int>(count));
    }

    QDataStream stream;
    bool reading;
};

} // namespace

Path indexFileOf(const Path& labFolder) {
    std::error_code ignored;
    const Path whole = weakly_canonical(absolute(labFolder) / "", ignored) / "";
    const QByteArray name =
        QCryptographicHash::hash(QByteArray::fromStdString(whole.string()), indexHash).toHex();
    return Path(QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation).toStdU16String()) /
           "ambilab" / "registers" / name.toStdString();
}

RegisterEntries readIndex(const Path& file) {
    QFile input(file);
    if (!input.open(QIODevice::ReadOnly))
        return {};
    const QByteArray checksum = input.read(QCryptographicHash::hashLength(indexHash));
    QByteArray bytes = input.readAll();
    if (checksum != QCryptographicHash::hash(bytes, indexHash))
        return {};
    IndexStream stream(bytes, QIODevice::ReadOnly);
    std::string maker;
    std::size_t count = 0;
    stream(maker, count);
    RegisterEntries entries;
    if (maker != makerOfIndex())
        return entries;
    for (std::size_t n = 0; n < count; ++n) {
        RegisterEntry entry;
        stream(entry);
        entries.push_back(std::make_shared<const RegisterEntry>(std::move(entry)));
    }
    return entries;
}

void writeIndex(const Path& file, const RegisterEntries& entries) {
    QByteArray bytes;
    IndexStream stream(bytes, QIODevice::WriteOnly);
    std::string maker = makerOfIndex();
    std::size_t count = entries.size();
    stream(maker, count);
    for (const auto& kept : entries) {
        RegisterEntry entry = *kept;
        stream(entry);
    }
    std::error_code ignored;
    create_directories(file.parent_path(), ignored);
    QSaveFile output(QString::fromStdU16String(file.u16string()));
    if (output.open(QIODevice::WriteOnly)) {
        output.write(QCryptographicHash::hash(bytes, indexHash) + bytes);
        output.commit();
    }
}

} // namespace ambilab::lab
