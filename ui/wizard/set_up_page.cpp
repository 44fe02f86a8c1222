#include "ui/wizard/set_up_page.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/forms/microphone_fields.hpp"
#include "ui/wizard/rig_fields.hpp"

#include <QBoxLayout>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QVBoxLayout>
#include <utility>

namespace ambilab::ui {

SetUpPage::SetUpPage(SessionModel& shared)
    : StepPage(shared), messages(new Banner), leftColumn(new QVBoxLayout), rightColumn(new QVBoxLayout) {
    rig = new RigFields(leftColumn, model.link());

    QFormLayout* microphoneForm = formGroup(tr("Microphone"), leftColumn);
    serial = addField(microphoneForm, tr("Serial number"), new QLineEdit);
    microphone = new MicrophoneFields(microphoneForm);

    sessionForm = formGroup(tr("Session"), rightColumn);
    folder = addField(sessionForm, tr("Folder"), new PathField(PathKind::newFolder),
                      tr("Every take is saved here as soon as it is made."));
    operatorName = addField(sessionForm, tr("Operator"), new QLineEdit);
    temperature = addField(sessionForm, tr("Temperature"), temperatureField());

    auto* columns = new QHBoxLayout;
    for (QBoxLayout* column : {leftColumn, rightColumn}) {
        auto* topAligned = new QVBoxLayout;
        topAligned->addLayout(column);
        topAligned->addStretch();
        columns->addLayout(topAligned, 1);
    }
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(scrolling(columns), 1);
    layout->addWidget(messages);
    layout->addLayout(row({nullptr, button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary")}));

    connect(rig, &RigFields::edited, this, &SetUpPage::onRigEdited);
    connect(rig, &RigFields::scanned, this, [this] {
        if (isVisible() && !inVirtualLab() && !model.device() && !model.link().isOpening())
            onRigEdited();
    });
    connect(&model.link(), &DeviceLink::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
    connect(microphone, &MicrophoneFields::edited, this, [this] {
        rig->setCapsules(microphone->microphone());
        onRigEdited();
    });
    connect(microphone, &MicrophoneFields::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
    onEdit({serial}, this, [this] { suggestFolder(); });
}

void SetUpPage::stop() {
    if (!model.link().isOpening())
        return;
    model.link().close();
    messages->dismiss();
}

void SetUpPage::suggestFolder() {
    if (model.folder() == nullptr)
        folder->suggest(preferences::suggestSessionFolder(qt(std::string(model.session().job->spelling())) +
                                                          " " + serial->text()));
}

void SetUpPage::enter(const lab::Step& enteredStep) {
    step = enteredStep;
    const lab::Session& session = model.session();
    rig->show(session);
    if (session.imported)
        rig->hide();
    if (!hasOwnProbe(session))
        microphone->setMicrophone(session.microphone);
    serial->setText(qt(session.serial));
    operatorName->setText(qt(session.operatorName));
    showTemperature(temperature, session.givenTemperature);
    folder->setEnabled(model.folder() == nullptr);
    if (model.folder() != nullptr)
        folder->setPath(model.folder()->path());
    suggestFolder();
    showOwnFields(session);
    if (!session.imported && !std::exchange(scanned, true))
        rig->scan();
    onRigEdited();
}

lab::Session SetUpPage::entered() const {
    lab::Session session = model.session();
    if (!session.imported)
        rig->applyTo(session);
    session.microphone = replacement.value_or(microphone->microphone());
    lab::giveSerial(session, serial->text().trimmed().toStdString());
    session.operatorName = operatorName->text().trimmed().toStdString();
    session.givenTemperature = temperatureIn(temperature);
    if (session.microphone.size() != model.session().microphone.size()) {
        if (!session.takes.empty())
            throw InputError(
                "{}",
                tr("This session has takes of %1 capsules. Start a new session for a microphone with %2.")
                    .arg(model.session().microphone.size())
                    .arg(session.microphone.size())
                    .toStdString());
        session.typedGains.assign(session.typedGains.empty() ? 0 : session.microphone.size(), {});
    }
    applyOwnFields(session);
    return session;
}

void SetUpPage::replaceMicrophone(const std::optional<dsp::Microphone>& probe) {
    replacement = probe;
    microphone->setVisible(!probe);
    rig->setCapsules(probe.value_or(microphone->microphone()));
}

bool SetUpPage::inVirtualLab() const {
    lab::Session chosenRig;
    rig->applyTo(chosenRig);
    return chosenRig.rig.isVirtual() && !model.session().imported;
}

void SetUpPage::onRigEdited() {
    messages->dismiss();
    // While it is open, a card would be listed as busy.
    if (!model.session().imported && (inVirtualLab() || !rig->isScanning()))
        messages->attempt([this] { model.link().open(entered()); });
}

bool SetUpPage::isOpenFor(const lab::Session& session) {
    model.link().open(session);
    if (model.device()) {
        lab::requireFitForMeasuring(*model.device(), session);
        return true;
    }
    messages->say(Tone::info, tr("Opening the interface … Esc gives up."));
    model.link().open(session, [this] {
        messages->dismiss();
        emit nextAsked();
    });
    return false;
}

bool SetUpPage::commit() {
    bool saved = false;
    messages->attempt([&] {
        const lab::Session session = confirmed(entered(), step);
        // A new session needs its interface. The takes of an old one must stay within reach without it.
        if (model.folder() == nullptr) {
            if (!isOpenFor(session))
                return;
            model.create(folder->required(), session);
        } else {
            onRigEdited();
            model.save(session);
        }
        if (!session.imported)
            preferences::rememberSetUp(session);
        saved = true;
    });
    return saved;
}

} // namespace ambilab::ui
