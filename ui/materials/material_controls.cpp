#include "ui/materials/material_controls.hpp"

#include "measurement/catalogue/materials.hpp"
#include "measurement/materials/library.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/preferences.hpp"
#include "ui/materials/library_page.hpp"
#include "ui/wizard/session_model.hpp"

#include <QLineEdit>
#include <QPushButton>

namespace ambilab::ui {

QComboBox* requirementField() {
    QComboBox* field = comboBox();
    field->setEditable(true);
    field->setInsertPolicy(QComboBox::NoInsert);
    field->addItems({"", "class A", "class B", "class C", "αw 0.7", "NRC 0.75", "250: 0.4; 500: 0.7"});
    field->setMinimumContentsLength(10);
    field->lineEdit()->setPlaceholderText(QObject::tr("None"));
    field->setToolTip(
        QObject::tr("A class, αw, NRC, SAA, or the least αs at some frequencies. Semicolons join several."));
    return field;
}

std::string requirementIn(const QComboBox* field) {
    return field->currentText().trimmed().toStdString();
}

QPushButton* libraryButton(SessionModel& model, Banner* messages) {
    auto* task = new BackgroundTask(messages);
    QObject::connect(task, &BackgroundTask::failed, messages,
                     [messages](const QString& message) { messages->say(Tone::error, message); });
    const auto add = [&model, messages, task] {
        const lab::Path labFolder = lab::labFolder(preferences::labProfile(model.folder()->path()));
        task->start(
            [checked = model.checked(), labFolder](Progress& progress) {
                std::vector<std::string> names;
                for (const lab::Material& material : lab::materialsOf(checked, progress)) {
                    lab::addToLibrary(labFolder, material);
                    names.push_back(material.name);
                }
                return names;
            },
            [messages, labFolder](const std::vector<std::string>& names) {
                messages->say(Tone::good,
                              QObject::tr("Added to the library: %1.").arg(qt(lab::listed(names))));
                messages->addAction(QObject::tr("Compare in the library"),
                                    [messages, labFolder, first = names.front()] {
                                        (new LibraryPage(labFolder, first))->openOver(messages);
                                    });
            });
    };
    QPushButton* made = button(QObject::tr("Add to the library"), messages, add);
    made->setToolTip(
        QObject::tr("The library compares a material's results by all methods, and exports them."));
    return made;
}

} // namespace ambilab::ui
