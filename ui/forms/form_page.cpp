#include "ui/forms/form_page.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/findings_view.hpp"
#include "ui/common/page_stack.hpp"
#include "ui/common/task_progress.hpp"

#include <QCloseEvent>
#include <QVBoxLayout>

namespace ambilab::ui {

FormPage::FormPage(const QString& title, const QString& explanation, const QString& action)
    : fields(new QVBoxLayout), messages(new Banner), findings(new FindingsView(220)),
      back(button(Icon::back, tr("Back to the start"), this,
                  [this] {
                      if (mayLeave([this] { emit backAsked(); }))
                          emit backAsked();
                  })),
      run(button(
          action, this,
          [this] {
              messages->dismiss();
              findings->showFindings({});
              messages->attempt([this] { start(); });
          },
          "primary")) {
    task.nameCommand(title.toStdString());
    auto* content = new QVBoxLayout;
    content->addLayout(fields);
    content->addStretch();
    QWidget* form = scrolling(content);

    auto* column = new QWidget;
    column->setMaximumWidth(980);
    auto* layout = new QVBoxLayout(column);
    layout->addWidget(label(title, "title"));
    layout->addWidget(label(explanation, "muted"));
    layout->addWidget(form, 1);
    layout->addWidget(findings);
    layout->addWidget(messages);
    layout->addWidget(taskProgress(task));
    layout->addLayout(row({back, nullptr, run}));
    setLayout(row({column}));

    connect(&task, &BackgroundTask::runningChanged, run, &QWidget::setDisabled);
    connect(&task, &BackgroundTask::runningChanged, form, &QWidget::setDisabled);
    connect(&task, &BackgroundTask::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
    connect(&task, &BackgroundTask::cancelled, this,
            [this] { messages->say(Tone::info, tr("Cancelled. No unfinished file was left.")); });
}

void FormPage::nameAction(const QString& action) {
    run->setText(action);
}

void FormPage::showDone(const QString& message, const lab::Findings& warnings) {
    findings->showFindings(warnings);
    messages->say(Tone::good, message);
}

void FormPage::closeEvent(QCloseEvent* event) {
    // An Esc that comes a moment too early must not drop the work without a word.
    event->setAccepted(!isBusy() && mayLeave([this] { emit backAsked(); }));
}

void FormPage::submit() {
    run->click();
}

void FormPage::openOver(QWidget* below) {
    PageStack* stack = &PageStack::around(*below);
    back->setText(tr("Back"));
    connect(&task, &BackgroundTask::runningChanged, back, &QWidget::setDisabled);
    back->setDisabled(task.isRunning());
    connect(this, &FormPage::backAsked, stack, [this, stack] { stack->pop(this); });
    stack->push(this);
}

} // namespace ambilab::ui
