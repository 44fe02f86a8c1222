#include "ui/wizard/wizard.hpp"

#include "measurement/procedure/job.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/task_progress.hpp"
#include "ui/report/details_page.hpp"
#include "ui/wizard/lab_controls.hpp"
#include "ui/wizard/meters.hpp"
#include "ui/wizard/model_access.hpp"
#include "ui/wizard/step_list.hpp"
#include "ui/wizard/step_page.hpp"

#include <QEvent>
#include <QPushButton>
#include <QShortcut>
#include <QStackedWidget>
#include <algorithm>

namespace ambilab::ui {

namespace {

/// Qt hands the focus of a control that goes to the next one. On "Back to the start", one Space too many
/// would close the session.
void keepFocusFromSide(const QWidget& list, QWidget& page) {
    const QWidget* focus = page.window()->focusWidget();
    if (focus == nullptr || (focus != &list && list.parentWidget()->isAncestorOf(focus)))
        page.setFocus();
}

/// Space has led to this page, and should not then press whichever button comes first.
void preferLargeButton(const QWidget& page) {
    if (qobject_cast<QPushButton*>(page.window()->focusWidget()) != nullptr)
        for (QPushButton* each : page.findChildren<QPushButton*>())
            if (each->property("role") == "primary" && each->isVisibleTo(&page) && each->isEnabled())
                each->setFocus();
}

} // namespace

Wizard::Wizard(std::unique_ptr<SessionModel> owned)
    : model(std::move(owned)), list(new StepList), title(label({}, "title")),
      labControls(new LabControls(*model)), details(button(tr("Details…"), this, [this] { editDetails(); })),
      messages(new Banner), stack(new QStackedWidget) {
    auto* side = new QWidget;
    side->setFixedWidth(236);
    auto* sideLayout = new QVBoxLayout(side);
    sideLayout->setContentsMargins({});
    sideLayout->addWidget(list, 1);
    sideLayout->addWidget(details);
    if (model->folder() != nullptr && lab::isSessionFolder(model->folder()->path().parent_path()))
        sideLayout->addWidget(button(Icon::back, tr("Back to the project"), this,
                                     [this] { emit sessionAsked(model->folder()->path().parent_path()); }));
    sideLayout->addWidget(button(Icon::back, tr("Back to the start"), this, [this] { emit backAsked(); }));
    details->setToolTip(tr("Customer, conditions, notes, photos, limits, history, and the session's name"));
    sideLayout->addWidget(taskProgress(model->analysisTask()));
    if (!model->session().imported)
        sideLayout->addWidget(new Meters(model->link()));

    title->setWordWrap(false);
    title->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* main = new QVBoxLayout;
    QHBoxLayout* heading = row({title, labControls});
    heading->setStretch(0, 1);
    main->addLayout(heading);
    main->addWidget(messages);
    main->addWidget(stack, 1);
    auto* layout = new QHBoxLayout(this);
    layout->setSpacing(gap::wide);
    main->setSpacing(gap::narrow);
    layout->addWidget(side);
    layout->addLayout(main, 1);

    connect(new QShortcut(Qt::Key_Escape, this), &QShortcut::activated, this, &Wizard::silence);
    connect(list, &StepList::stepChosen, this, &Wizard::leaveFor);
    connect(model.get(), &SessionModel::changed, this, &Wizard::refresh);
    connect(model.get(), &SessionModel::analysisDone, this, [this] {
        messages->dismiss();
        refresh();
    });
    const auto offerAnotherTry = [this](Tone tone, const QString& message) {
        messages->say(tone, message);
        messages->addAction(tr("Try again"), [this] { model->analyse(); });
    };
    connect(&model->analysisTask(), &BackgroundTask::failed, this,
            [=](const QString& message) { offerAnotherTry(Tone::error, message); });
    connect(&model->analysisTask(), &BackgroundTask::cancelled, this,
            [=] { offerAnotherTry(Tone::info, tr("The takes have not been analysed.")); });

    const std::vector<lab::Step> steps = lab::stepsOf(model->session());
    const lab::Step& first = steps[lab::resumeAt(steps, model->session())];
    if (first.kind != lab::StepKind::setUp && !model->session().imported) {
        try {
            model->link().open(model->session());
        } catch (const InputError&) {
            // The meters say that no interface is open. Measuring tries again, and gives the cause.
        }
    }
    enter(first);
}

Wizard::~Wizard() {
    // The pages refer to the model, so they must go first.
    qDeleteAll(findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
}

StepPage* Wizard::currentPage() const {
    return qobject_cast<StepPage*>(stack->currentWidget());
}

StepPage* Wizard::pageFor(const lab::Step& step) {
    StepPage*& page = pages[{step.kind, step.kind == lab::StepKind::form ? step.id : ""}];
    if (page == nullptr) {
        page = model->pages().makePage(step, *model);
        stack->addWidget(page);
        connect(page, &StepPage::nextAsked, this, &Wizard::goOn);
        connect(page, &StepPage::stepAsked, this, &Wizard::leaveFor);
        connect(page, &StepPage::sessionAsked, this, &Wizard::sessionAsked);
        connect(page, &StepPage::busyChanged, this, [this, page](bool busy) {
            if (page == currentPage()) {
                list->setDisabled(busy);
                labControls->setDisabled(busy);
                details->setDisabled(busy);
                keepFocusFromSide(*list, *page);
            }
        });
    }
    return page;
}

void Wizard::leaveFor(const std::string& id) {
    if (id != current && currentPage()->commit()) {
        const std::vector<lab::Step> steps = lab::stepsOf(model->session());
        if (const auto step = std::ranges::find(steps, id, &lab::Step::id); step != steps.end())
            enter(*step);
    }
    refresh();
}

void Wizard::goOn() {
    if (!currentPage()->commit())
        return;
    const std::vector<lab::Step> steps = lab::stepsOf(model->session());
    const lab::Step& next = steps[guide.next(current, steps, model->session(), model->findings())];
    enter(next);
    if (next.isMeasured() && stateOf(next, model->session(), model->findings()) == lab::StepState::failed)
        messages->say(Tone::warning, tr("This earlier take has an error. Deal with it before you continue."));
}

void Wizard::enter(const lab::Step& step) {
    if (model->isAnalysed())
        messages->dismiss();
    current = step.id;
    section = model->pages().manualSection(step);
    title->setText(qt(step.title) + (step.optional ? tr(" (optional)") : QString()));
    StepPage* page = pageFor(step);
    stack->setCurrentWidget(page);
    page->enter(step);
    keepFocusFromSide(*list, *page);
    // One Space too many must not lead on to issuing.
    if (step.kind != lab::StepKind::results)
        preferLargeButton(*page);
    refresh();
}

void Wizard::editDetails() {
    // The set-up shares the serial number and the operator with the details, and makes the session's folder.
    const lab::Step setUp = lab::stepsOf(model->session()).front();
    const bool inSetUp = current == setUp.id;
    if (inSetUp && !currentPage()->commit())
        return;
    auto* page = new DetailsPage(accessTo(*model));
    if (inSetUp)
        connect(page, &DetailsPage::saved, this, [this, setUp] { enter(setUp); });
    page->openOver(this);
}

void Wizard::refresh() {
    list->showSteps(lab::stepsOf(model->session()), model->session(), model->findings(), current);
}

void Wizard::silence() {
    currentPage()->stop();
}

void Wizard::prepareToClose() {
    silence();
    if (model->folder() != nullptr)
        currentPage()->commit();
}

void Wizard::changeEvent(QEvent* event) {
    if (event->type() == QEvent::StyleChange)
        refresh();
    QWidget::changeEvent(event);
}

} // namespace ambilab::ui
