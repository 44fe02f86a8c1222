#include "ui/register/filter_bar.hpp"

#include "measurement/catalogue/jobs.hpp"
#include "ui/common/controls.hpp"

#include <QHBoxLayout>
#include <QLineEdit>
#include <map>
#include <set>
#include <string>

namespace ambilab::ui {
namespace {

constexpr auto faultChoice = "fault";

QLineEdit* filterLine(const QString& name, const QString& placeholder) {
    auto* line = new QLineEdit;
    line->setAccessibleName(name);
    line->setPlaceholderText(placeholder);
    return line;
}

QComboBox* filterChoice(const QString& name, const QString& any) {
    QComboBox* choice = comboBox();
    choice->setAccessibleName(name);
    choice->setMinimumWidth(165);
    choice->addItem(any);
    return choice;
}

} // namespace

FilterBar::FilterBar()
    : search(filterLine(tr("Search"), tr("Search: serial number, customer, job, batch, certificate…"))),
      customer(filterChoice(tr("Customer"), tr("Any customer"))),
      job(filterChoice(tr("Job"), tr("Any type of job"))),
      verdict(filterChoice(tr("Verdict"), tr("Any verdict"))), from(filterLine(tr("From"), tr("From date"))),
      to(filterLine(tr("To"), tr("To date"))) {
    for (const lab::Job* each : lab::allJobs())
        job->addItem(qt(std::string(each->spelling())), qt(std::string(each->spelling())));
    verdict->addItem(tr("PASS or VALID"), qt(lab::spellingOf(lab::Verdict::pass)));
    verdict->addItem(tr("FAIL or NOT VALID"), qt(lab::spellingOf(lab::Verdict::fail)));
    verdict->addItem(qt(lab::titleOf(lab::Verdict::incomplete)),
                     qt(lab::spellingOf(lab::Verdict::incomplete)));
    verdict->addItem(tr("Cannot be read"), faultChoice);
    search->setClearButtonEnabled(true);
    for (QLineEdit* date : {from, to}) {
        date->setFixedWidth(110);
        date->setToolTip(tr("As 2031-05-24, 2031-05 or 2031."));
        connect(date, &QLineEdit::editingFinished, this, &FilterBar::edited);
    }
    QHBoxLayout* line = row({search, customer, job, verdict, from, to});
    line->setStretch(0, 1);
    setLayout(line);
    setFocusProxy(search);
    connect(search, &QLineEdit::textChanged, this, &FilterBar::edited);
    onEdit({customer, job, verdict}, this, [this] { emit edited(); });
}

lab::RegisterFilter FilterBar::filter() const {
    const auto choiceIn = [](const QComboBox* field) {
        return field->currentData().toString().toStdString();
    };
    lab::RegisterFilter made{.words = search->text().toStdString(),
                             .customer = choiceIn(customer),
                             .job = choiceIn(job),
                             .onlyFaults = choiceIn(verdict) == faultChoice,
                             .from = from->text().trimmed().toStdString(),
                             .to = to->text().trimmed().toStdString()};
    if (verdict->currentIndex() > 0 && !made.onlyFaults)
        made.verdict = lab::fromSpelling<lab::Verdict>(choiceIn(verdict));
    return made;
}

void FilterBar::offerCustomers(const lab::RegisterEntries& entries) {
    const QString kept = customer->currentData().toString();
    std::set<std::string> names{kept.toStdString()};
    for (const auto& entry : entries)
        names.insert(entry->customer);
    names.erase("");
    std::multimap<std::string, std::string> ordered;
    for (const std::string& name : names)
        ordered.emplace(lab::sortingKey(name), name);
    while (customer->count() > 1)
        customer->removeItem(customer->count() - 1);
    for (const auto& [key, name] : ordered)
        customer->addItem(qt(name), qt(name));
    customer->setCurrentIndex(kept.isEmpty() ? 0 : customer->findData(kept));
}

} // namespace ambilab::ui
