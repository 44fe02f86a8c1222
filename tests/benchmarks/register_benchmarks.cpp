#include "measurement/catalogue/sessions.hpp"
#include "measurement/issuing/issue.hpp"
#include "measurement/issuing/issued_folder.hpp"
#include "measurement/register/register.hpp"
#include "measurement/register/register_index.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session_json.hpp"
#include "support/places.hpp"
#include "support/production_line.hpp"
#include "timed_program.hpp"
#include "ui/register/register_page.hpp"

#include <QCoreApplication>
#include <QEventLoop>
#include <QKeyEvent>
#include <QLineEdit>
#include <QTableView>
#include <algorithm>
#include <benchmark/benchmark.h>
#include <fstream>
#include <memory>

namespace ambilab::test {
namespace {

constexpr std::size_t sessionsInLab = 5000;

/// A lab whose sessions are one measured unit under 5,000 serial numbers, with hard links for the takes. They
/// all have that unit's result, so the index is made from it and not by judging each.
class LargeLab {
public:
    LargeLab() {
        const Path model = scratch / "model";
        measureFirstUnit(model, quickRecipe(), "model");
        lab::Session session = lab::readSession(model);
        for (std::size_t n = 0; n < sessionsInLab; ++n) {
            session.serial = fmt::format("TM-{:05}", n);
            session.details.customer = fmt::format("Customer {}", n % 300);
            const Path place = folder() / std::to_string(2020 + n / 500) / session.serial;
            create_directories(place);
            for (const char* part : {"takes", "stimuli"})
                copy(model / part, place / part,
                     std::filesystem::copy_options::recursive |
                         std::filesystem::copy_options::create_hard_links);
            std::ofstream(place / "session.json") << lab::printSession(session);
        }
        Progress progress;
        const lab::RegisterEntry judged = lab::judgeEntry(scratch / "", {.folder = "model"}, progress);
        lab::RegisterEntries entries = lab::listSessions(folder(), {}, progress);
        for (auto& entry : entries) {
            lab::RegisterEntry filled = judged;
            filled.folder = entry->folder;
            filled.stamp = entry->stamp;
            filled.serial = entry->serial;
            filled.customer = entry->customer;
            entry = std::make_shared<const lab::RegisterEntry>(filled);
        }
        qputenv("AMBILAB_LAB", (scratch / "lab.json").string().c_str());
        lab::writeLabProfile({.folder = folder()});
        index = lab::indexFileOf(folder());
        lab::writeIndex(index, entries);
    }
    ~LargeLab() {
        std::error_code ignored;
        remove(index, ignored);
    }
    LargeLab(const LargeLab&) = delete;
    LargeLab& operator=(const LargeLab&) = delete;

    [[nodiscard]] Path folder() const { return scratch / "lab"; }

private:
    Scratch scratch;
    Path index;
};

Path largeLab() {
    static const LargeLab made;
    return made.folder();
}

std::size_t rowsOn(const ui::RegisterPage& page) {
    return static_cast<std::size_t>(page.findChild<QTableView*>()->model()->rowCount());
}

void showUntil(ui::RegisterPage& page, bool checked) {
    page.resize(1366, 700);
    page.show();
    while (!page.isSettled() && (checked || rowsOn(page) == 0))
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    page.repaint();
}

/// Until the rows are painted or, with `checked`, until every file of every session has been looked at too.
void openTheRegister(benchmark::State& state, bool checked) {
    largeLab();
    while (state.KeepRunning()) {
        ui::RegisterPage page;
        showUntil(page, checked);
        if (rowsOn(page) != sessionsInLab)
            state.SkipWithError("Sessions are missing.");
    }
}
BENCHMARK_CAPTURE(openTheRegister, painted, false)->UseRealTime()->Iterations(5);
BENCHMARK_CAPTURE(openTheRegister, checked, true)->UseRealTime()->Iterations(5);

/// From one key to the painted rows.
void searchTheRegister(benchmark::State& state) {
    largeLab();
    ui::RegisterPage page;
    showUntil(page, true);
    const QList<QLineEdit*> lines = page.findChildren<QLineEdit*>();
    QLineEdit* search = *std::ranges::find(lines, "Search", &QWidget::accessibleName);
    const QString serial = "tm-04711";
    while (state.KeepRunning()) {
        if (search->text() == serial)
            search->selectAll();
        QKeyEvent key(QEvent::KeyPress, 0, {}, serial.at(search->text().size() % serial.size()));
        QCoreApplication::sendEvent(search, &key);
        page.repaint();
    }
    if (rowsOn(page) != 1)
        state.SkipWithError("The search has not found its one session.");
}
BENCHMARK(searchTheRegister)->UseRealTime()->Iterations(40);

/// A lab that the register has never seen, in which nine sessions of ten are issued and unchanged.
void judgeAThousandSessions(benchmark::State& state) {
    const Scratch scratch;
    qputenv("AMBILAB_LAB", (scratch / "lab.json").string().c_str());
    measureFirstUnit(scratch / "open", {.terms = {.name = "Usual"}}, "model", lab::LabFault::none, {},
                     Housing::typical);
    copy(scratch / "open", scratch / "issued", std::filesystem::copy_options::recursive);
    {
        Progress progress;
        lab::SessionFolder folder = lab::openSession(scratch / "issued");
        lab::IssueDraft(folder.path(), folder.session(), {}, progress).seal("A document");
        folder.save(lab::withIssuesRecorded(folder.session(), folder.path()));
    }
    create_directory(scratch / "lab");
    for (int n = 0; n < 1000; ++n)
        copy(scratch / (n % 10 == 0 ? "open" : "issued"), scratch / "lab" / std::to_string(n),
             std::filesystem::copy_options::recursive | std::filesystem::copy_options::create_hard_links);
    timeProgram(state, scratch / "",
                "env XDG_CACHE_HOME=\"$PWD/cache\" " + cliCommand() + "register lab --csv register.csv");
}
BENCHMARK(judgeAThousandSessions)->UseRealTime()->Iterations(1);

void writeTheRegister(benchmark::State& state) {
    const Scratch scratch;
    timeProgram(state, scratch / "",
                cliCommand() + "register '" + largeLab().string() + "' --csv register.csv");
}
BENCHMARK(writeTheRegister)->UseRealTime()->Iterations(3);

} // namespace
} // namespace ambilab::test
