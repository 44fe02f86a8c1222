#include "ui/shell/start_page.hpp"

#include "measurement/catalogue/examples.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/sketch.hpp"
#include "ui/common/task_progress.hpp"
#include "ui/report/lab_page.hpp"
#include "ui/shell/recent_work.hpp"

#include <QPainter>
#include <QPushButton>
#include <QVBoxLayout>

namespace ambilab::ui {

namespace {

class Emblem final : public QWidget {
public:
    explicit Emblem(void (*drawing)(QPainter&)) : draw(drawing) { setMinimumHeight(90); }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const QSizeF sheet = sketch::emblemSheet;
        const double scale = std::min(width() / sheet.width(), height() / sheet.height());
        painter.translate((width() - scale * sheet.width()) / 2, (height() - scale * sheet.height()) / 2);
        painter.scale(scale, scale);
        draw(painter);
    }

private:
    void (*draw)(QPainter&);
};

QPushButton* jobButton(const StartEntry& job, QObject* receiver, const char* role = nullptr) {
    QPushButton* made = button(job.title, receiver, job.start, role);
    made->setToolTip(job.description);
    made->setAccessibleDescription(job.description);
    return made;
}

} // namespace

StartPage::StartPage(const StartEntries& jobs) : messages(new Banner) {
    QHBoxLayout* cards = row({});
    cards->setSpacing(gap::wide);
    for (const MainEntry& job : jobs.main)
        cards->addWidget(makeCard(job), 1);

    auto* recent = new RecentWork;
    connect(recent, &RecentWork::sessionAsked, this, &StartPage::sessionAsked);
    QLabel* heading = label(tr("Your recent work"), "lead");
    heading->setWordWrap(false);
    QPushButton* all = jobButton(jobs.allSessions, this);
    all->setIcon(makeIcon(Icon::list));

    auto* left = new QVBoxLayout;
    left->setSpacing(gap::narrow);
    left->addLayout(cards, 1);
    left->addWidget(messages);
    left->addWidget(taskProgress(making));
    left->addSpacing(gap::narrow);
    left->addLayout(row({heading, nullptr, all,
                         button(Icon::folder, tr("Open a session…"), this, [this] { emit browseAsked(); }),
                         button(Icon::settings, tr("The lab and its equipment…"), this,
                                [this] { (new LabPage)->openOver(this); })}));
    left->addWidget(recent, 1);

    auto* content = new QWidget;
    content->setMaximumWidth(1500);
    auto* columns = new QHBoxLayout(content);
    columns->setContentsMargins(gap::wide, gap::wide, gap::wide, gap::wide);
    columns->setSpacing(2 * gap::wide);
    columns->addLayout(left, 1);
    columns->addWidget(makeTools(jobs.tools));
    setLayout(row({content}));

    connect(&making, &BackgroundTask::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
}

QWidget* StartPage::makeCard(const MainEntry& job) {
    QPushButton* example =
        button(Icon::example, tr("Show me an example"), this, [this, of = job.example] { showExample(*of); });
    example->setAccessibleName(tr("%1: an example").arg(job.entry.title));
    example->setToolTip(tr("Opens a finished session from the virtual lab."));
    QHBoxLayout* others = row({});
    for (const StartEntry& related : job.related)
        others->addWidget(jobButton(related, this));

    QLabel* description = label(job.entry.description, "muted");
    description->setAlignment(Qt::AlignCenter);
    description->setMinimumHeight(2 * description->fontMetrics().lineSpacing() + gap::narrow);
    auto* card = new QFrame;
    card->setProperty("role", "card");
    auto* column = new QVBoxLayout(card);
    column->setContentsMargins(gap::wide, gap::wide, gap::wide, gap::wide);
    column->addWidget(new Emblem(job.drawEmblem), 1);
    column->addWidget(description);
    column->addWidget(jobButton(job.entry, this, "primary"));
    column->addLayout(others);
    column->addWidget(example);
    return card;
}

QWidget* StartPage::makeTools(const std::vector<EntryGroup>& groups) {
    auto* column = new QVBoxLayout;
    column->setSpacing(0);
    column->addWidget(label(tr("Tools"), "lead"));
    for (const EntryGroup& group : groups) {
        QWidget* sign = iconLabel(makeIcon(group.icon, Tone::info));
        QHBoxLayout* heading = row({sign, label(group.title, "heading")});
        heading->setSpacing(gap::narrow);
        heading->setStretch(1, 1);
        column->addSpacing(gap::wide);
        column->addLayout(heading);
        column->addSpacing(2);
        for (const StartEntry& job : group.entries) {
            QHBoxLayout* line = row({jobButton(job, this, "link")});
            line->insertSpacing(0, 18);
            column->addLayout(line);
        }
    }
    column->addStretch();
    QWidget* tools = scrolling(column);
    tools->setFixedWidth(260);
    return tools;
}

void StartPage::showExample(const lab::Job& job) {
    messages->dismiss();
    making.start([&job, place = lab::labFolder(preferences::labProfile())](
                     Progress& progress) { return lab::exampleOf(job, place, progress); },
                 [this](const lab::Path& folder) { emit sessionAsked(folder); });
}

} // namespace ambilab::ui
