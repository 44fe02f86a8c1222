#include "ui/calibration/turntable_page.hpp"

#include "measurement/calibration/settings.hpp"
#include "measurement/devices/turntable.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"

#include <QCheckBox>
#include <QFormLayout>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QVBoxLayout>
#include <algorithm>

namespace ambilab::ui {

TurntablePage::TurntablePage(SessionModel& shared)
    : StepPage(shared), effort(label({}, "muted")), messages(new Banner) {
    auto* columns = new QHBoxLayout;
    QFormLayout* turn = formGroup(tr("Turn"), columns);
    for (const lab::Plane plane : {lab::Plane::horizontal, lab::Plane::median, lab::Plane::frontal}) {
        turn->addRow(planes[plane] = new QCheckBox(qt(lab::titleOf(plane))));
        onEdit({planes[plane]}, this, [this] { showChoice(); });
    }
    angle = addField(turn, tr("Step"), numberField(2, 90, 1, "°"),
                     tr("It must divide 360°. Batke and Hake use 45°."));
    turn->addRow(effort);

    tableForm = formGroup(tr("Turntable"), columns);
    kind = addField(tableForm, tr("Turned"), choiceField<lab::TableKind>());
    if (!model.session().rig.isVirtual())
        kind->removeItem(kind->findData(static_cast<int>(lab::TableKind::simulated)));
    address = addField(tableForm, tr("Address or port"), new QLineEdit);
    commandPort = addField(tableForm, tr("Port for commands"), numberField(1, 65535, 0));
    readPort = addField(tableForm, tr("Port for readings"), numberField(1, 65535, 0));
    localPort = addField(tableForm, tr("This computer's port"), numberField(0, 65535, 0),
                         tr("Some tables send their replies to port 6668 only."));
    localPort->setSpecialValueText(QString::number(lab::usualLocalPort));
    tableForm->addRow(clockwise = new QCheckBox(tr("Forward is clockwise, seen from above")));
    tableForm->addRow(test = button(tr("Turn by 10° and back"), this, [this] { tryTable(); }));
    columns->setStretch(0, 1);
    columns->setStretch(1, 1);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(columns);
    layout->addWidget(messages);
    layout->addStretch();
    layout->addLayout(row({nullptr, button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary")}));
    onEdit({angle, kind}, this, [this] { showChoice(); });
    connect(&testing, &BackgroundTask::runningChanged, test, &QWidget::setDisabled);
    connect(&testing, &BackgroundTask::runningChanged, this, &StepPage::busyChanged);
    connect(&testing, &BackgroundTask::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
    connect(&testing, &BackgroundTask::cancelled, this,
            [this] { messages->say(Tone::info, tr("Stopped.")); });
}

void TurntablePage::enter(const lab::Step& enteredStep) {
    step = enteredStep;
    const lab::PolarTurn& turn = lab::calibrationSettings(model.session()).turn.value();
    for (const auto& [plane, box] : planes)
        box->setChecked(std::ranges::count(turn.planes, plane) > 0);
    setQuietly(angle, turn.step.value);
    choose(kind, turn.table.kind);
    address->setText(qt(turn.table.address));
    commandPort->setValue(real(turn.table.commandPort));
    readPort->setValue(real(turn.table.readPort));
    localPort->setValue(real(turn.table.localPort));
    clockwise->setChecked(turn.table.forwardIsClockwise);
    messages->dismiss();
    showChoice();
}

lab::PolarTurn TurntablePage::entered() const {
    lab::PolarTurn turn{{},
                        Degrees{angle->value()},
                        {chosen<lab::TableKind>(kind), address->text().trimmed().toStdString(),
                         countIn(commandPort), countIn(readPort), countIn(localPort),
                         clockwise->isChecked()}};
    for (const auto& [plane, box] : planes)
        if (box->isChecked())
            turn.planes.push_back(plane);
    return turn;
}

void TurntablePage::showChoice() {
    const lab::PolarTurn turn = entered();
    const bool network = turn.table.kind == lab::TableKind::outline;
    for (QWidget* field : std::initializer_list<QWidget*>{address, clockwise, test})
        tableForm->setRowVisible(field, network || turn.table.kind == lab::TableKind::grbl);
    for (QWidget* field : {commandPort, readPort, localPort})
        tableForm->setRowVisible(field, network);
    address->setPlaceholderText(network ? tr("The table's IP address") : serialPortHint());
    effort->setText(tr("Takes: %1. With a horizontal turn alone, one take from above is still needed.")
                        .arg(std::lround(360 / turn.step.value) * std::ssize(turn.planes)));
}

void TurntablePage::tryTable() {
    model.releaseTurntable();
    messages->say(Tone::info, tr("Turning. Esc stops the table."));
    testing.start(
        [settings = entered().table](Progress& progress) {
            lab::Turntable table(settings, progress);
            table.turnTo(Degrees{10}, progress);
            table.turnTo({}, progress);
            return true;
        },
        [this](bool) {
            messages->say(Tone::good,
                          tr("The turntable answers. Seen from above, it should first have turned clockwise. "
                             "If it did not, change the setting \"Forward is clockwise, seen from above\"."));
        });
}

bool TurntablePage::commit() {
    return !testing.isRunning() && messages->attempt([this] {
        lab::Session session = confirmed(model.session(), step);
        lab::calibrationSettings(session).turn = entered();
        const lab::TurntableSettings& table = lab::calibrationSettings(session).turn->table;
        if ((table.kind == lab::TableKind::outline || table.kind == lab::TableKind::grbl) &&
            table.address.empty())
            throw InputError("{}", tr("Enter the turntable's address or port.").toStdString());
        if (table != lab::calibrationSettings(model.session()).turn->table)
            model.releaseTurntable();
        model.saveSettings(session);
    });
}

} // namespace ambilab::ui
