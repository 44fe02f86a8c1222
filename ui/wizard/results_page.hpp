#pragma once

#include "measurement/present/report.hpp"
#include "ui/common/findings_view.hpp"
#include "ui/wizard/result_tabs.hpp"
#include "ui/wizard/step_page.hpp"

#include <optional>
#include <utility>

class QPushButton;
class QBoxLayout;

namespace ambilab::ui {

class Banner;
class FinishPage;
class TableView;
class VerdictView;

/// The frame of every procedure's last step. Its summary says whether the result can be used, what it is, and
/// what to do next. Findings and details have tabs of their own, and settings redraw all as they change.
class ResultsPage : public StepPage {
    Q_OBJECT

public:
    explicit ResultsPage(SessionModel& shared);

    /// Whether the result on screen is up to date.
    [[nodiscard]] bool isSettled() const { return model.isAnalysed() && !computing.isRunning(); }

signals:
    void issued();

protected:
    /// Starts `computing` for the session as it is now; its takes are analysed.
    virtual void compute() = 0;
    /// The result could not be computed: drop the old one.
    virtual void forget() = 0;

    /// What the job can offer for a cause, beside repairing, accepting and measuring again.
    virtual std::vector<Remedy> remediesFor(const lab::FindingGroup& /*group*/) { return {}; }
    /// A remedy that leads to a step; none if the session has no such step.
    std::vector<Remedy> goTo(const QString& text, const std::string& id);

    void setSettingsPanel(QWidget* panel);
    /// A button that opens the report for this session.
    QPushButton* reportButton();

    /// Asks where to save a table, unless the result has open errors, and keeps a copy in the session.
    /// `ending` follows the session's name in the suggested file's.
    void exportText(const QString& title, const QString& ending, const std::string& issuedAs,
                    const std::function<std::string()>& make);

    struct Figure {
        QString name;
        QString value;
        QString remark;
        /// The keys of the criteria that say whether it is good. With `subject`, only those whose titles
        /// begin with that.
        std::vector<std::string> criteria;
        std::string subject;
    };
    /// `evaluate` is the job's own, given the result on screen and the session's limits.
    void showResult(const std::vector<Figure>& figures,
                    const std::function<lab::Evaluation(const lab::ReportSettings&)>& evaluate);
    FinishPage* openFinish();
    /// None while there is no result.
    [[nodiscard]] const std::optional<lab::Evaluation>& evaluation() const { return judged; }
    void showCharts();
    void recompute();

    Banner* messages;
    ResultTabs* views = nullptr; ///< A job's first tab is its summary.
    QBoxLayout* actions;         ///< At the bottom right.
    BackgroundTask computing;
    QString adviceOnPass; ///< How to issue a result that has passed.
    /// What to do about a result that has not passed, where the job knows better than its findings.
    std::optional<std::pair<QString, Remedy>> adviceOnFailure;

private:
    QWidget* makeHead();
    void showFailure(Tone tone, const QString& message);
    void showFigures(const std::vector<Figure>& figures);
    void showFindings(lab::Findings found);
    void showVerdict();

    std::optional<lab::Evaluation> judged; ///< While there is a result.
    VerdictView* verdict;
    QBoxLayout* tiles;
    QPushButton* warnings;
    FindingsView* findings;
    TableView* criteria;
    QBoxLayout* body;
    QBoxLayout* bottom;
};

} // namespace ambilab::ui
