#include "ui/wizard/results_page.hpp"

#include "measurement/core/codes.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/conclusion.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_report.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"
#include "ui/common/task_progress.hpp"
#include "ui/report/finish_page.hpp"
#include "ui/report/report_page.hpp"
#include "ui/wizard/model_access.hpp"
#include "ui/wizard/session_findings.hpp"
#include "ui/wizard/verdict_view.hpp"

#include <QLabel>
#include <QPushButton>
#include <QVBoxLayout>
#include <tuple>

namespace ambilab::ui {

namespace {

/// What two lines beside the verdict hold, in characters. The criteria have a view of their own.
constexpr qsizetype roomForReasons = 170;
/// Likewise in the one line on the findings.
constexpr qsizetype roomForCauses = 100;

/// As many of the parts as there is room for, and the number of the others.
QString asManyAsFit(const QStringList& parts, qsizetype room) {
    qsizetype count = std::min<qsizetype>(parts.size(), 1);
    while (count < parts.size() && parts.first(count + 1).join("; ").size() <= room)
        ++count;
    const QString text = parts.first(count).join("; ");
    return count < parts.size()
               ? ResultsPage::tr("%1; and %2 more").arg(text, QString::number(parts.size() - count))
               : text;
}

/// The worst of the criteria with these keys; none if there are none.
std::optional<lab::CriterionState> worstState(const lab::Evaluation& evaluation,
                                              const std::vector<std::string>& keys,
                                              const std::string& subject) {
    std::optional<lab::CriterionState> worst;
    for (const lab::Criterion& criterion : evaluation.criteria)
        if (std::ranges::count(keys, criterion.key) > 0 && criterion.title.starts_with(subject) &&
            (!worst || worst == lab::CriterionState::pass || criterion.state == lab::CriterionState::fail))
            worst = criterion.state;
    return worst;
}

QLabel* signOf(lab::CriterionState state) {
    constexpr int side = 18;
    auto* sign = new QLabel;
    const bool passes = state == lab::CriterionState::pass;
    const bool fails = state == lab::CriterionState::fail;
    sign->setPixmap(makeIcon(passes ? Tone::good : fails ? Tone::error : Tone::warning).pixmap(side));
    sign->setFixedWidth(side + side / 3);
    sign->setAccessibleName(passes  ? ResultsPage::tr("Within its limit")
                            : fails ? ResultsPage::tr("Outside its limit")
                                    : ResultsPage::tr("Not judged"));
    sign->setToolTip(sign->accessibleName());
    return sign;
}

void showCriteria(TableView& view, const lab::Evaluation& evaluation) {
    view.showTable(criteriaTable(evaluation, lab::CriteriaShown::all));
    for (int line = 0; line < view.rowCount(); ++line)
        if (evaluation.criteria[line].state != lab::CriterionState::pass)
            for (int column = 0; column < view.columnCount(); ++column)
                view.item(line, column)->setForeground(colourOf(Tone::error));
}

} // namespace

ResultsPage::ResultsPage(SessionModel& shared)
    : StepPage(shared), messages(new Banner), actions(row({})), verdict(new VerdictView), tiles(row({})),
      warnings(button(
          {}, this, [this] { views->openFindings(); }, "link")),
      findings(sessionFindingsView(model, messages, this)), criteria(new TableView(tr("Criteria"))),
      body(row({})), bottom(row({taskProgress(computing), nullptr})) {
    views = new ResultTabs(makeHead(), findings);
    views->addDetail({.name = tr("Criteria"), .page = criteria});
    body->addWidget(views, 1);
    findings->remediesFor = [this, usual = findings->remediesFor](const lab::FindingGroup& group) {
        std::vector<Remedy> remedies = remediesFor(group);
        if (group.first().code == lab::codes::overdue)
            remedies.push_back(
                {tr("Correct the dates"), [this] { (new DetailsPage(accessTo(model)))->openOver(this); }});
        std::ranges::copy(usual(group), std::back_inserter(remedies));
        return remedies;
    };

    bottom->addLayout(actions);
    bottom->addWidget(button(tr("Finish…"), this, [this] { openFinish(); }, "primary"));
    adviceOnPass = tr("Next: \"Finish\" issues the document and all results.");

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(body, 1);
    layout->addWidget(messages);
    layout->addLayout(bottom);

    connect(&model, &SessionModel::analysisDone, this, [this] {
        if (!isHidden())
            recompute();
    });
    connect(&computing, &BackgroundTask::failed, this,
            [this](const QString& message) { showFailure(Tone::error, message); });
    connect(&computing, &BackgroundTask::cancelled, this,
            [this] { showFailure(Tone::info, tr("Cancelled.")); });
}

FinishPage* ResultsPage::openFinish() {
    auto* page = new FinishPage(accessTo(model));
    connect(page, &FinishPage::issued, this, &ResultsPage::showVerdict);
    connect(page, &FinishPage::issued, this, &ResultsPage::issued);
    page->openOver(this);
    return page;
}

QWidget* ResultsPage::makeHead() {
    auto* head = new QWidget;
    auto* column = new QVBoxLayout(head);
    column->setContentsMargins({});
    column->addWidget(verdict);
    column->addLayout(tiles);
    column->addWidget(warnings);
    warnings->setAccessibleName(tr("Show the findings"));
    warnings->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    return head;
}

std::vector<Remedy> ResultsPage::goTo(const QString& text, const std::string& id) {
    if (std::ranges::count(lab::stepsOf(model.session()), id, &lab::Step::id) == 0)
        return {};
    return {{text, [this, id] { emit stepAsked(id); }}};
}

QPushButton* ResultsPage::reportButton() {
    QPushButton* made =
        button(tr("Report…"), this, [this] { (new ReportPage(accessTo(model)))->openOver(this); });
    made->setToolTip(tr("The document as it stands now, without issuing it."));
    return made;
}

void ResultsPage::exportText(const QString& title, const QString& ending, const std::string& issuedAs,
                             const std::function<std::string()>& make) {
    messages->attempt([&] {
        lab::requireNoErrors(judged.value().findings);
        const std::string table = make();
        const auto file = askForPath(this, PathKind::saveFile, title, "CSV (*.csv)",
                                     qtPath(model.folder()->path()) + ending);
        if (!file)
            return;
        lab::writeText(*file, table);
        model.folder()->store("issued", issuedAs,
                              [&](const lab::Path& place) { lab::writeText(place, table); });
        messages->say(Tone::good, tr("Saved %1.").arg(qtPath(*file)));
    });
}

void ResultsPage::setSettingsPanel(QWidget* panel) {
    body->addWidget(panel);
    panel->hide();
    QPushButton* toggle =
        button(Icon::settings, tr("Settings"), panel, [panel] { panel->setVisible(panel->isHidden()); });
    toggle->setCheckable(true);
    bottom->insertWidget(0, toggle);
}

void ResultsPage::recompute() {
    messages->dismiss();
    if (!judged || !model.isAnalysed())
        showFailure(Tone::info, {});
    if (model.isAnalysed())
        compute();
}

void ResultsPage::showFailure(Tone tone, const QString& message) {
    forget();
    judged.reset();
    showFigures({});
    showFindings(model.isAnalysed() ? model.findings() : lab::Findings{});
    showCharts();

    const std::vector<lab::Step> steps = lab::stepsOf(model.session());
    const auto missing = lab::firstMissingStep(steps, model.session());
    if (message.isEmpty())
        verdict->showVerdict(tone, tr("Working …"), {}, {}, {});
    else if (tone == Tone::error && missing)
        verdict->showVerdict(Tone::warning, tr("No result yet"), {},
                             tr("Next: %1.").arg(qt(steps[*missing].title)),
                             goTo(tr("Measure it"), steps[*missing].id).at(0));
    else
        verdict->showVerdict(tone, tr("No result"), {}, {}, {tr("Try again"), [this] { recompute(); }});
    messages->say(tone, message);
}

void ResultsPage::showResult(const std::vector<Figure>& figures,
                             const std::function<lab::Evaluation(const lab::ReportSettings&)>& evaluate) {
    // Limits that cannot be applied must not hide the result.
    if (!messages->attempt([&] { judged = evaluate(lab::reportSettingsOf(model.session())); }))
        judged = lab::concluded(model.session(),
                                {.criteria = {{.key = "limits",
                                               .title = ambilab::tr("The limits"),
                                               .measured = ambilab::tr("cannot be applied"),
                                               .required = ambilab::tr("correct them under \"Details\"")}},
                                 .findings = model.findings()});
    showCriteria(*criteria, *judged);
    showVerdict();
    showFigures(figures);
    showFindings(judged->findings);
    showCharts();
}

void ResultsPage::showVerdict() {
    if (!judged)
        return;
    const lab::Session& session = model.session();
    const lab::Verdict outcome = judged->verdict();
    const std::vector<lab::Step> steps = lab::stepsOf(session);
    const auto missing = lab::firstMissingStep(steps, session);

    QStringList reasons;
    for (const std::string& reason : lab::reasonsOfVerdict(*judged))
        reasons << qt(reason);
    const auto accepted = std::ranges::count_if(judged->findings, &lab::Finding::accepted);
    const QString why =
        (reasons.isEmpty() ? qt(lab::explanationOf(*judged)) : asManyAsFit(reasons, roomForReasons) + ".") +
        (accepted > 0 ? tr(" Errors that were accepted: %1.").arg(accepted) : QString());

    QString advice =
        session.issues.empty() ? adviceOnPass : tr("Issued as %1.").arg(qt(session.issues.back().name()));
    Remedy next{tr("Show the criteria"), [this] { views->open(tr("Criteria")); }};
    if (std::ranges::any_of(judged->findings, &lab::Finding::blocks)) {
        advice = tr("Next: measure again, repair or accept each error.");
        next = {tr("Show the errors"), [this] { views->openFindings(); }};
    } else if (missing) {
        advice = tr("Next: %1.").arg(qt(steps[*missing].title));
        next = goTo(tr("Measure it"), steps[*missing].id).at(0);
    } else if (outcome != lab::Verdict::pass && session.issues.empty() && adviceOnFailure) {
        std::tie(advice, next) = *adviceOnFailure;
    } else if (outcome != lab::Verdict::pass && session.issues.empty()) {
        const bool hasFindings = std::ranges::any_of(judged->findings, [](const lab::Finding& finding) {
            return finding.code != lab::codes::simulated;
        });
        advice =
            hasFindings
                ? tr("Next: see whether a finding explains it. The issued document would carry this verdict.")
                : tr("Next: look at the criteria. The issued document would carry this verdict.");
        if (hasFindings)
            next = {tr("Show the remedies"), [this] { views->openFindings(); }};
    }
    verdict->showVerdict(outcome == lab::Verdict::fail                    ? Tone::error
                         : outcome == lab::Verdict::pass && accepted == 0 ? Tone::good
                                                                          : Tone::warning,
                         qt(lab::verdictWord(*judged)), why, advice, next);
}

void ResultsPage::showFigures(const std::vector<Figure>& figures) {
    clear(tiles);
    for (const Figure& figure : figures) {
        auto* tile = new QFrame;
        tile->setProperty("role", "card");
        tile->setToolTip("<p>" + figure.remark.toHtmlEscaped());
        auto* lines = new QVBoxLayout(tile);
        lines->setContentsMargins(10, 5, 10, 5);
        lines->setSpacing(0);
        lines->addWidget(label(figure.name, "muted"));
        lines->addStretch();
        QHBoxLayout* value = row({label(figure.value, "lead")});
        if (const auto state = judged ? worstState(*judged, figure.criteria, figure.subject) : std::nullopt)
            value->insertWidget(0, signOf(*state));
        lines->addLayout(value);
        tiles->addWidget(tile, 1);
    }
}

void ResultsPage::showFindings(lab::Findings found) {
    // The heading says that a session is simulated on every page.
    std::erase_if(found, [](const lab::Finding& finding) { return finding.code == lab::codes::simulated; });
    findings->showFindings(found);

    const std::vector<lab::FindingGroup> groups = lab::groupedByCause(found);
    QStringList causes;
    for (const lab::FindingGroup& group : groups)
        causes << causeOf(group);
    const QIcon sign = groups.empty() ? QIcon() : makeIcon(toneOf(groups.front()));
    views->nameFindings(tr("Findings (%1)").arg(groups.size()), sign);
    warnings->setIcon(groups.empty() && judged ? makeIcon(Tone::good) : sign);
    warnings->setText(!groups.empty() ? asManyAsFit(causes, roomForCauses)
                      : judged        ? tr("No findings about the measurement")
                                      : QString());
}

void ResultsPage::showCharts() {
    views->refresh(judged.has_value(), model.session().isSimulated());
}

} // namespace ambilab::ui
