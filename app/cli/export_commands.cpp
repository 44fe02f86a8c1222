#include "commands.hpp"
#include "measurement/calibration/presentation/comparison.hpp"
#include "measurement/calibration/presentation/sofa_export.hpp"
#include "measurement/calibration/production/history.hpp"
#include "measurement/calibration/production/redesign.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/filters/export_filters.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::cli {

namespace {

void addExport(const Command& command) {
    struct Arguments {
        lab::Path filters;
        lab::ExportChoice choice;
        std::optional<std::size_t> inputs;
        std::optional<Hertz> rate;
        std::optional<lab::Path> session;
        lab::Path output;
    };
    auto& a = command.arguments<Arguments>();
    command.option("filters", a.filters, "A filter set's folder, or a packed matrix with AmbiX outputs")
        .required();
    command.option("--for", a.choice.tool, "The tool, or the kind of file").required();
    command.option("--format", a.choice.format, "The outputs' convention [ambix]");
    command.option("--rate", a.rate, "Sample rate in Hz [the filters' own]");
    command.option("--session", a.session,
                   "The filters' session, to design them anew at that rate [looked for beside them]");
    command.option("--inputs", a.inputs, "The inputs of a packed matrix that is not square");
    command.option("-o,--output", a.output, "The folder to write into").required();
    command.run([&a] {
        Progress progress;
        lab::FilterSet set = lab::readAnyFilters(a.filters, a.inputs);
        if (a.rate)
            set = lab::filtersAtRate(a.filters, set, *a.rate, a.session, progress);
        fmt::print("{}", lab::exportFilters(set, a.choice, a.output));
        return exitDone;
    });
}

void addResponses(const Command& command) {
    struct Arguments {
        lab::Path session;
        lab::Path output;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The session's folder").required();
    command.option("-o,--output", a.output, "The SOFA file to write").required();
    command.run([&a] {
        Progress progress;
        const lab::CheckedSession checked = lab::loadAndCheck(a.session, progress);
        lab::requireNoErrors(checked.findings);
        const lab::PreparedTakes prepared =
            lab::aboutFile(a.session, [&] { return lab::prepareTakes(checked.session, checked.analyses); });
        lab::writeResponsesAsSofa(checked.session, prepared, a.output);
        printFindings(prepared.findings);
        return exitDone;
    });
}

void addCompare(const Command& command) {
    struct Arguments {
        lab::Path session;
        std::optional<int> order;
        std::vector<lab::Path> others;
        std::optional<lab::Path> csv;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The session's folder").required();
    command.option("--order", a.order, "The Ambisonic order [the session's]");
    command.option("--filters", a.others, "Filter sets or packed matrices to judge beside the methods");
    command.option("--csv", a.csv, "Also write the table");
    command.run([&a] {
        Progress progress;
        lab::CheckedSession checked = lab::loadAndCheck(a.session, progress);
        lab::calibrationSettings(checked.session).design.order =
            a.order.value_or(lab::calibrationSettings(checked.session).design.order);
        printFindings(checked.findings);
        const lab::Comparison comparison = lab::aboutFile(a.session, [&] {
            return lab::compareMethods(checked.session, checked.analyses, a.others, progress);
        });
        printTable(lab::comparisonTable(comparison), a.csv);
        for (const std::string& reason : comparison.excluded)
            fmt::print("Left out: {}\n", reason);
        return exitDone;
    });
}

void addHistory(const Command& command) {
    struct Arguments {
        lab::Path earlier;
        lab::Path later;
        std::optional<lab::Path> csv;
    };
    auto& a = command.arguments<Arguments>();
    command.option("earlier", a.earlier, "The earlier session's folder").required();
    command.option("later", a.later, "The later one's").required();
    command.option("--csv", a.csv, "Also write the table");
    command.run([&a] {
        Progress progress;
        const lab::History history = lab::compareSessions(a.earlier, a.later, progress);
        printFindings(history.findings);
        printTable(history.table, a.csv);
        fmt::print("{}\n", history.verdict);
        return exitDone;
    });
}

} // namespace

void addExportCommands(const Command& program) {
    addCompare(program.add("compare", "Rank all calibration methods on a session's takes"));
    addHistory(program.add("history", "See which capsule has drifted between two sessions"));
    addExport(program.add("export", "Write filters for another tool"));
    addResponses(program.add("responses", "Write a session's measured responses as SOFA"));
}

} // namespace ambilab::cli
