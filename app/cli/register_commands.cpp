#include "commands.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/register/register.hpp"
#include "measurement/register/register_search.hpp"
#include "measurement/register/register_views.hpp"

#include <algorithm>

namespace ambilab::cli {
namespace {

std::string issueText(const lab::RegisterEntry& entry) {
    if (entry.issue.empty())
        return {};
    return lab::onOneLine(fmt::format("{} r{}{}", entry.issue, entry.revision,
                                      !entry.replacedBy.empty()          ? ", replaced"
                                      : !entry.changedSinceIssue.empty() ? ", since changed"
                                                                         : ""));
}

lab::Table briefTable(const lab::RegisterEntries& entries) {
    lab::Table table{fmt::format("Sessions: {}", entries.size()),
                     {"serial", "date", "job", "verdict", "folder", "issued"}};
    for (const auto& entry : entries)
        table.rows.push_back({lab::onOneLine(entry->serial), entry->date(), entry->job,
                              entry->verdict ? lab::spellingOf(*entry->verdict) : "(fault)",
                              lab::onOneLine(entry->folder), issueText(*entry)});
    return table;
}

void requireKnownJob(const std::string& spelling) {
    std::vector<std::string> known;
    for (const lab::Job* job : lab::allJobs())
        known.emplace_back(job->spelling());
    if (!spelling.empty() && std::ranges::count(known, spelling) == 0)
        throw UsageError(
            fmt::format("--job: \"{}\" is not known; use {}.", spelling, lab::listed(known, "or")));
}

} // namespace

void addRegisterCommands(const Command& program) {
    struct Arguments {
        lab::Path folder;
        std::optional<lab::Path> csv;
        lab::RegisterFilter filter;
        bool yield = false;
    };
    const Command command = program.add("register", "List every session below a folder, with its verdict");
    auto& a = command.arguments<Arguments>();
    command.option("folder", a.folder, "The lab's folder").required();
    command.option("--csv", a.csv, "Write the table, with all its columns, to this file");
    command.option("--search", a.filter.words, "Only sessions whose text holds all these words");
    command.option("--serial", a.filter.serial, "Only this serial number");
    command.option("--customer", a.filter.customer, "Only this customer");
    command.option("--job", a.filter.job, "Only this job, as: calibration");
    command.option("--verdict", a.filter.verdict, "Only this verdict");
    command.option("--since", a.filter.from, "Only from this date on, as: 2031-05-24, 2031-05 or 2031");
    command.option("--until", a.filter.to, "Only up to this date, likewise");
    command.flag("--yield", a.yield, "Also print the yield of each product");
    command.run([&a] {
        requireKnownJob(a.filter.job);
        // A date that is none is refused before the long work.
        lab::filtered({}, a.filter);
        Progress progress;
        const lab::RegisterEntries entries = lab::filtered(lab::wholeRegister(a.folder, progress), a.filter);
        if (a.csv)
            lab::writeText(*a.csv, lab::tableAsCsv(lab::registerTable(entries)));
        fmt::print("{}", lab::tableAsText(briefTable(entries)));
        if (a.yield)
            fmt::print("\n{}", lab::tableAsText(lab::yieldTable(entries)));
        for (const auto& entry : entries) {
            if (!entry->fault.empty())
                fmt::print(stderr, "warning: {}\n", entry->fault);
            if (!entry->duplicates.empty())
                fmt::print(stderr, "warning: {}: Its number, {}, is a duplicate: it also stands in {}.\n",
                           lab::onOneLine(entry->folder), lab::onOneLine(entry->issue),
                           lab::onOneLine(entry->duplicates));
        }
        return exitDone;
    });
}

} // namespace ambilab::cli
