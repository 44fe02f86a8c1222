#pragma once

#include "dsp/core/units.hpp"
#include "measurement/catalogue/codes.hpp"
#include "measurement/core/names.hpp"
#include "measurement/core/paths.hpp"

#include <functional>
#include <memory>
#include <optional>

namespace CLI {
class App;
class Option;
} // namespace CLI

namespace ambilab::cli {

inline constexpr int exitDone = 0;
inline constexpr int exitFailed = 1;
inline constexpr int exitUsage = 2;

/// Options that contradict each other, or a value that is not of its kind.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

namespace detail {
template <class T>
inline constexpr bool isOptional = requires(T value) { value.has_value(); };
template <class T>
inline constexpr bool isList = requires(T value) { value.emplace_back(); };
template <class T>
inline constexpr bool isQuantity = requires(T quantity) { T{quantity.value}; };

double number(const std::string& text);
double wholeNumber(const std::string& text);

template <class T>
void assign(T& target, const std::string& text) {
    if constexpr (isOptional<T>)
        assign(target.emplace(), text);
    else if constexpr (isList<T>)
        assign(target.emplace_back(), text);
    else if constexpr (std::is_enum_v<T>)
        target = lab::fromSpelling<T>(text);
    else if constexpr (std::is_same_v<T, lab::Code>)
        target = lab::codeFromSpelling(text);
    else if constexpr (std::is_integral_v<T>)
        target = static_cast<T>(wholeNumber(text));
    else if constexpr (std::is_floating_point_v<T> || isQuantity<T>)
        target = T{number(text)};
    else
        target = text;
}

template <class T>
std::string kindOf() {
    if constexpr (isOptional<T> || isList<T>) {
        return kindOf<typename T::value_type>();
    } else if constexpr (std::is_enum_v<T>) {
        std::string choices;
        for (const std::string& spelling : lab::allSpellings<T>())
            choices += (choices.empty() ? "" : "|") + spelling;
        return choices.size() < 80 ? choices : "NAME";
    } else {
        return std::is_arithmetic_v<T> || isQuantity<T> ? "NUMBER"
               : std::is_same_v<T, lab::Path>           ? "PATH"
               : std::is_same_v<T, lab::Code>           ? "NAME"
                                                        : "TEXT";
    }
}
} // namespace detail

/// One command of the program. It binds options to the project's own types, and keeps CLI11, which is slow to
/// compile, in one source file.
class Command {
public:
    explicit Command(CLI::App& parser) : app(&parser) {}

    class Option {
    public:
        explicit Option(CLI::Option* added) : option(added) {}
        void required() const;
        /// A list may then be given as "a,b,c".
        void commaSeparated() const;

    private:
        CLI::Option* option;
    };

    /// Each command under this one: its name, what it does, and its options' names .
    struct Synopsis {
        std::string name;
        std::string description;
        std::vector<std::string> options;
    };
    [[nodiscard]] std::vector<Synopsis> synopses() const;

    Command add(const std::string& name, const std::string& description) const;

    /// A name without dashes is a positional argument. `target` must outlive the parsing.
    template <class T>
    Option option(const std::string& name, T& target, const std::string& description) const {
        return addOption(name, description, detail::kindOf<T>(), detail::isList<T>,
                         [&target](const std::string& text) { detail::assign(target, text); });
    }
    /// An option whose text `take` reads. That may throw InputError.
    void textOption(const std::string& name, const std::string& description,
                    const std::function<void(const std::string&)>& take) const {
        addOption(name, description, "TEXT", false, take);
    }
    void flag(const std::string& name, bool& target, const std::string& description) const;
    /// The same with --no-NAME as its opposite, for a setting that may be stored either way.
    void flag(const std::string& name, std::optional<bool>& target, const std::string& description) const;

    /// Giving both options is then wrong usage. They must have been added.
    void exclude(const std::string& one, const std::string& other) const;

    /// Storage for the options, which lives as long as the program.
    template <class Arguments>
    Arguments& arguments() const {
        const auto stored = std::make_shared<Arguments>();
        kept().push_back(stored);
        return *stored;
    }

    /// What the command does; it returns the exit status.
    void run(std::function<int()> action) const;

private:
    Option addOption(const std::string& name, const std::string& description, const std::string& kind,
                     bool many, const std::function<void(const std::string&)>& assign) const;
    static std::vector<std::shared_ptr<void>>& kept();

    CLI::App* app;
};

/// Parses the arguments, runs the chosen command, prints any failure, and returns the exit status.
int runProgram(int argc, char** argv, const std::function<void(const Command&)>& addCommands);

} // namespace ambilab::cli
