#pragma once

#include "dsp/core/units.hpp"
#include "measurement/core/codes.hpp"
#include "measurement/core/names.hpp"

#include <QJsonArray>
#include <QJsonObject>
#include <QStringList>
#include <optional>

namespace ambilab::lab {

// A type's JSON form is described once, for reading and for writing, by a function
//     void describe(JsonFields& json, Type& value) { json("key", value.member); ... }

template <class T>
QJsonValue toJson(const T& value);
template <class T>
void fromJson(const QJsonValue& json, T& value);

/// Each entry is read into a copy of `blank`.
template <class T>
void fromJson(const QJsonValue& json, std::vector<T>& list, const T& blank);

class JsonFields {
public:
    JsonFields() = default;
    explicit JsonFields(QJsonObject source) : object(std::move(source)), isReading(true) {}

    [[nodiscard]] bool reading() const { return isReading; }
    [[nodiscard]] const QJsonObject& result() const { return object; }

    /// A key that must be there, unless the value is a std::optional. A list may be given a blank entry.
    template <class T, class... Blank>
    void operator()(const char* key, T& value, const Blank&... blank) {
        if (!isReading) {
            object.insert(QLatin1String(key), toJson(value));
            return;
        }
        try {
            fromJson(take(key), value, blank...);
        } catch (const InputError& error) {
            throw InputError("\"{}\": {}", key, error.what());
        }
    }

    /// A key whose absence leaves the value at its default.
    template <class T>
    void withDefault(const char* key, T& value) {
        if (!isReading || !spellingHere(key).isEmpty())
            (*this)(key, value);
    }

    /// Writes the format's name and version, or refuses another format and a later version.
    void format(std::string_view name, std::size_t version);

    /// A key that may be there, and means nothing.
    void passOver(const char* key) {
        if (isReading)
            take(key);
    }
    /// After reading: a notice names the keys that nothing has asked for.
    void noteUnusedKeys() const;

private:
    /// The object's own key for this one, whatever its capitals, blanks and dashes. Empty if it has none.
    [[nodiscard]] QString spellingHere(const char* key) const;
    QJsonValue take(const char* key);

    QStringList taken;
    QJsonObject object;
    bool isReading = false;
};

namespace detail {
template <class T, template <class...> class Template>
inline constexpr bool isA = false;
template <template <class...> class Template, class... Args>
inline constexpr bool isA<Template<Args...>, Template> = true;

void requireType(const QJsonValue& json, QJsonValue::Type type);
double wholeNumber(const QJsonValue& json, double lowest);
QJsonObject parseObject(std::string_view text);
std::string print(const QJsonObject& object);
} // namespace detail

template <class T>
QJsonValue toJson(const T& value) {
    if constexpr (std::is_same_v<T, bool>) {
        return value;
    } else if constexpr (std::is_arithmetic_v<T>) {
        return static_cast<double>(value);
    } else if constexpr (std::is_enum_v<T> || std::is_same_v<T, Code>) {
        return QString::fromStdString(spellingOf(value));
    } else if constexpr (std::is_same_v<T, std::string>) {
        return QString::fromStdString(value);
    } else if constexpr (detail::isA<T, Quantity>) {
        return value.value;
    } else if constexpr (detail::isA<T, std::optional>) {
        return value ? toJson(*value) : QJsonValue(QJsonValue::Undefined);
    } else if constexpr (detail::isA<T, std::vector>) {
        QJsonArray array;
        for (const auto& element : value)
            array.append(toJson(element));
        return array;
    } else {
        JsonFields fields;
        T copy = value;
        describe(fields, copy);
        return fields.result();
    }
}

template <class T>
void fromJson(const QJsonValue& json, T& value) {
    if constexpr (std::is_same_v<T, bool>) {
        detail::requireType(json, QJsonValue::Bool);
        value = json.toBool();
    } else if constexpr (std::is_integral_v<T>) {
        value = static_cast<T>(detail::wholeNumber(json, std::is_signed_v<T> ? -2e9 : 0));
    } else if constexpr (std::is_floating_point_v<T>) {
        detail::requireType(json, QJsonValue::Double);
        value = json.toDouble();
    } else if constexpr (std::is_enum_v<T>) {
        detail::requireType(json, QJsonValue::String);
        value = fromSpelling<T>(json.toString().toStdString());
    } else if constexpr (std::is_same_v<T, Code>) {
        detail::requireType(json, QJsonValue::String);
        value = storedCode(json.toString().toStdString());
    } else if constexpr (std::is_same_v<T, std::string>) {
        detail::requireType(json, QJsonValue::String);
        value = json.toString().toStdString();
    } else if constexpr (detail::isA<T, Quantity>) {
        fromJson(json, value.value);
    } else if constexpr (detail::isA<T, std::optional>) {
        value.reset();
        if (!json.isUndefined() && !json.isNull())
            fromJson(json, value.emplace());
    } else if constexpr (detail::isA<T, std::vector>) {
        fromJson(json, value, typename T::value_type{});
    } else {
        detail::requireType(json, QJsonValue::Object);
        JsonFields fields(json.toObject());
        describe(fields, value);
        fields.noteUnusedKeys();
    }
}

template <class T>
void fromJson(const QJsonValue& json, std::vector<T>& list, const T& blank) {
    detail::requireType(json, QJsonValue::Array);
    list.clear();
    for (const auto& element : json.toArray()) {
        try {
            fromJson(element, list.emplace_back(blank));
        } catch (const InputError& error) {
            throw InputError("entry {}: {}", list.size(), error.what());
        }
    }
}

/// Throws InputError, naming the line or the key.
template <class T>
T parseJson(std::string_view text) {
    T value;
    fromJson(detail::parseObject(text), value);
    return value;
}

template <class T>
std::string printJson(const T& value) {
    return detail::print(toJson(value).toObject());
}

} // namespace ambilab::lab
