#include "ui/common/findings_view.hpp"

#include "measurement/core/codes.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/manual_view.hpp"

#include <QPushButton>
#include <QVBoxLayout>
#include <limits>
#include <set>

namespace ambilab::ui {

namespace {

// Until the user asks for all. More would bury the next cause.
constexpr std::size_t mostLinesOnCard = 2;
constexpr qsizetype mostTakesOnLine = 3;

} // namespace

QString causeOf(const lab::FindingGroup& group) {
    std::set<std::string> takes;
    for (const lab::Finding& finding : group.members)
        if (!finding.take.empty())
            takes.insert(finding.take);
    const QString cause = qt(lab::titleOf(group.first().code));
    return takes.size() > 1 ? FindingsView::tr("%1, in %2 takes").arg(cause).arg(takes.size()) : cause;
}

Tone toneOf(const lab::FindingGroup& group) {
    return group.first().blocks() ? Tone::error : Tone::warning;
}

FindingsView::FindingsView(std::optional<int> highest) : cards(new QVBoxLayout), heightLimit(highest) {
    auto* inner = new QWidget;
    auto* column = new QVBoxLayout(inner);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addLayout(cards);
    column->addStretch();
    cards->setSpacing(gap::narrow);
    setWidget(inner);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setAccessibleName(tr("Findings"));
    if (heightLimit)
        hide();
}

QString FindingsView::lineFor(const lab::AlikeFindings& alike, bool nameTakes, qsizetype mostTakes) const {
    QStringList takes;
    for (const lab::Finding& finding : alike.members)
        if (nameTakes && !finding.take.empty())
            takes << (takeTitle ? takeTitle(finding) : qt(finding.take));
    const QString where = takes.size() > mostTakes ? tr("%1 and %2 more")
                                                         .arg(takes.first(mostTakes - 1).join("; "),
                                                              QString::number(takes.size() - mostTakes + 1))
                                                   : takes.join("; ");
    const std::string& reason = alike.members.front().reason;
    return (where.isEmpty() ? where : where + ": ") + qt(lab::withoutScriptTerms(alike.message)) +
           (reason.empty() ? QString() : tr(" Reason: %1").arg(qt(reason)));
}

QWidget* FindingsView::makeCard(const lab::FindingGroup& group, bool nameTakes) {
    QStringList brief;
    QStringList whole;
    for (const lab::AlikeFindings& alike : group.alike) {
        if (whole.size() < static_cast<qsizetype>(mostLinesOnCard))
            brief << lineFor(alike, nameTakes, mostTakesOnLine);
        whole << lineFor(alike, nameTakes, std::numeric_limits<qsizetype>::max());
    }

    QWidget* sign = iconLabel(makeIcon(toneOf(group)));
    QHBoxLayout* heading = row({sign, label((group.first().accepted   ? tr("Accepted: %1")
                                             : group.first().blocks() ? tr("Error: %1")
                                                                      : QString("%1"))
                                                .arg(causeOf(group)),
                                            "heading")});
    heading->setStretch(1, 1);
    QLabel* text = label(brief.join('\n'));
    text->setTextInteractionFlags(Qt::TextSelectableByMouse);
    text->setFocusPolicy(Qt::NoFocus);
    // A long path has no place to break, and must not widen the card.
    text->setMinimumWidth(100);

    QHBoxLayout* actions = row({});
    for (const Remedy& remedy : remediesFor ? remediesFor(group) : std::vector<Remedy>{}) {
        QPushButton* made = button(remedy.text, this, remedy.action);
        made->setToolTip(remedy.tip);
        actions->addWidget(made);
    }
    if (brief != whole) {
        QPushButton* more = button(tr("Show all %1").arg(group.members.size()), this, [this, text, whole] {
            text->setText(whole.join('\n'));
            fitHeight();
        });
        connect(more, &QPushButton::clicked, more, &QWidget::hide);
        actions->addWidget(more);
    }
    actions->addStretch();
    heading->addWidget(button(
        Icon::info, tr("What to do"), this,
        [this, code = qt(lab::spellingOf(group.first().code))] {
            showManual("reference/findings#" + code, window());
        },
        "link"));

    auto* card = new QFrame;
    card->setProperty("role", "card");
    auto* column = new QVBoxLayout(card);
    column->setContentsMargins(10, gap::narrow, 10, gap::narrow);
    column->setSpacing(3);
    column->addLayout(heading);
    column->addWidget(text);
    column->addLayout(actions);
    return card;
}

void FindingsView::showFindings(const lab::Findings& findings, bool nameTakes) {
    clear(cards);
    for (const lab::FindingGroup& group : lab::groupedByCause(findings)) {
        QWidget* card = makeCard(group, nameTakes);
        cards->addWidget(card);
        // At once, so that it counts in the height.
        card->show();
    }
    if (heightLimit)
        setVisible(!findings.empty());
    fitHeight();
}

void FindingsView::resizeEvent(QResizeEvent* event) {
    QScrollArea::resizeEvent(event);
    fitHeight();
}

void FindingsView::fitHeight() {
    cards->invalidate();
    if (heightLimit)
        setFixedHeight(std::clamp(cards->heightForWidth(width()), 0, *heightLimit));
}

} // namespace ambilab::ui
