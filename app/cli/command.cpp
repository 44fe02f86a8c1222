#include "command.hpp"

#include "measurement/core/notices.hpp"
#include "measurement/core/output_run.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"

#include <CLI/CLI.hpp>
#include <cerrno>
#include <cstdio>
#include <functional>
#include <set>
#include <system_error>
#include <utility>

namespace ambilab::cli {
namespace {

std::function<int()>& chosenAction() {
    static std::function<int()> action;
    return action;
}

/// The chosen command's positional arguments, which are what it works on.
std::vector<lab::Path>& chosenSubjects() {
    static std::vector<lab::Path> subjects;
    return subjects;
}

int fail(int status, std::string_view message) {
    fmt::print(stderr, "ambilab-cli: {}\n", message);
    return status;
}

} // namespace

double detail::number(const std::string& text) {
    // A comma could be a decimal mark or group thousands, so it is neither here.
    if (const auto value = lab::parseNumber(text); value && text.find(',') == std::string::npos)
        return *value;
    throw InputError("\"{}\" is not a number.", text);
}

double detail::wholeNumber(const std::string& text) {
    const double value = number(text);
    if (value != std::floor(value) || value < 0 || value > 2e9)
        throw InputError("\"{}\" is not a whole number from 0 to 2000000000.", text);
    return value;
}

void Command::Option::required() const {
    option->required();
}

void Command::Option::commaSeparated() const {
    option->delimiter(',')->allow_extra_args(false);
}

std::vector<Command::Synopsis> Command::synopses() const {
    std::vector<Synopsis> all;
    for (const CLI::App* command : std::as_const(*app).get_subcommands({})) {
        Synopsis& synopsis = all.emplace_back(Synopsis{command->get_name(), command->get_description()});
        for (const CLI::Option* option : command->get_options())
            if (option != command->get_help_ptr())
                synopsis.options.push_back(option->get_positional() ? "<" + option->get_name() + ">"
                                                                    : option->get_name());
    }
    return all;
}

Command Command::add(const std::string& name, const std::string& description) const {
    return Command(*app->add_subcommand(name, description));
}

Command::Option Command::addOption(const std::string& name, const std::string& description,
                                   const std::string& kind, bool many,
                                   const std::function<void(const std::string&)>& assign) const {
    const auto parse = [name, assign](const CLI::results_t& values) {
        try {
            for (const std::string& value : values) {
                assign(value);
                if (!name.starts_with('-'))
                    chosenSubjects().emplace_back(value);
            }
        } catch (const InputError& error) {
            throw CLI::ValidationError(name, error.what());
        }
        return true;
    };
    CLI::Option* added = app->add_option(name, parse, description)->type_name(kind);
    if (many)
        added->expected(1, -1)->allow_extra_args();
    return Option(added);
}

void Command::flag(const std::string& name, bool& target, const std::string& description) const {
    app->add_flag(name, target, description);
}

void Command::flag(const std::string& name, std::optional<bool>& target,
                   const std::string& description) const {
    app->add_flag_callback(name, [&target] { target = true; }, description);
    const std::string opposite = "--no-" + name.substr(2);
    app->add_flag_callback(opposite, [&target] { target = false; }, "... or not");
    exclude(name, opposite);
}

void Command::exclude(const std::string& one, const std::string& other) const {
    app->get_option(one)->excludes(app->get_option(other));
}

void Command::run(std::function<int()> action) const {
    app->callback([action = std::move(action)] { chosenAction() = action; });
}

std::vector<std::shared_ptr<void>>& Command::kept() {
    static std::vector<std::shared_ptr<void>> storage;
    return storage;
}

int runProgram(int argc, char** argv, const std::function<void(const Command&)>& addCommands) {
    CLI::App app("Measurements with Ambisonic microphones.", "ambilab-cli");
    app.set_version_flag("--version", "ambilab " + lab::programVersion());
    app.require_subcommand(1);
    // A file may be read more than once.
    std::set<std::string> said;
    const lab::NoticeListener listener([&](const lab::Finding& notice) {
        if (const std::string line = lab::oneLine(notice); said.insert(line).second)
            fmt::print(stderr, "{}\n", line);
    });
    try {
        addCommands(Command(app));
        app.parse(argc, argv);
        lab::OutputRun outputs(app.get_subcommands().front()->get_name(), chosenSubjects());
        const int status = chosenAction()();
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
            return fail(exitFailed, "The standard output cannot be written: " +
                                        std::generic_category().message(errno) + ".");
        outputs.keep();
        return status;
    } catch (const CLI::ConstructionError& error) {
        return fail(exitFailed, fmt::format("The commands cannot be set up with this version of CLI11: {}",
                                            error.what()));
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? exitDone : exitUsage;
    } catch (const UsageError& error) {
        return fail(exitUsage, error.what());
    } catch (const std::bad_alloc&) {
        return fail(exitFailed, "There is not enough memory for this.");
    } catch (const std::exception& error) {
        return fail(exitFailed, error.what());
    }
}

} // namespace ambilab::cli
