#include "commands.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/core/codes.hpp"

#include <fmt/ranges.h>
#include <span>

namespace ambilab::cli {
namespace {

enum class ReferencePage { commands, findings };

constexpr auto namesOf(ReferencePage) {
    return std::to_array<lab::Name<ReferencePage>>({{ReferencePage::commands, "commands", "Commands"},
                                                    {ReferencePage::findings, "findings", "Findings"}});
}

void printCommandsPage(const Command& program) {
    fmt::print("# Commands\n\n`ambilab-cli reference commands` writes this page. `ambilab-cli COMMAND "
               "--help` explains each "
               "option, with its default in brackets. [Scripts](scripts.md) has the common rules and the "
               "outputs.\n\n");
    for (const Command::Synopsis& command : program.synopses())
        fmt::print("- **{}**: {}. `{}`\n", command.name, command.description,
                   fmt::join(command.options, " "));
}

void printCodes(std::string_view heading, std::span<const lab::Code> codes) {
    if (!codes.empty())
        fmt::print("\n## {}\n\n| Code | Cause and remedy |\n|---|---|\n", heading);
    for (const lab::Code& code : codes)
        fmt::print("| `{}` | {}. {}. |\n", code.spelling, code.cause, code.remedy);
}

void printFindingsPage() {
    fmt::print(
        "# Findings\n\n`ambilab-cli reference findings` writes this page. [The window](window.md#findings) "
        "explains warnings and errors, and how to repair or accept one.\n");
    printCodes("Any job", lab::sharedCodes);
    for (const lab::Job* job : lab::allJobs())
        printCodes(fmt::format("Job `{}`", job->spelling()), job->codes());
}

} // namespace

void addReferenceCommand(const Command& program) {
    const Command command = program.add("reference", "Print a generated page of the manual, in Markdown");
    auto& page = command.arguments<ReferencePage>();
    command.option("page", page, "Which one").required();
    command.run([&page, program] {
        page == ReferencePage::commands ? printCommandsPage(program) : printFindingsPage();
        return exitDone;
    });
}

} // namespace ambilab::cli
