#include "ui/materials/data_sheet_page.hpp"

#include "measurement/materials/data_sheet.hpp"
#include "measurement/materials/library.hpp"
#include "ui/common/controls.hpp"

#include <QLineEdit>
#include <QPlainTextEdit>

namespace ambilab::ui {

DataSheetPage::DataSheetPage(std::filesystem::path labFolder, const std::string& material)
    : FormPage(tr("Add a data sheet"),
               tr("Paste or type the maker's αs, in octaves or third octaves. Under the name of a material "
                  "that the "
                  "library has, it is compared with that material's results."),
               tr("Add")),
      folder(std::move(labFolder)) {
    QFormLayout* form = formGroup(tr("Data sheet"), fields);
    name = addField(form, tr("Material"), new QLineEdit(qt(material)));
    origin = addField(form, tr("Source"), new QLineEdit);
    origin->setPlaceholderText(tr("Optional: the maker, or the test report's number"));
    values = addField(form, tr("Absorption coefficients"), new QPlainTextEdit);
    values->setTabChangesFocus(true);
    values->setPlaceholderText(
        "125   250   500   1000   2000   4000\n0.20   0.65   0.90   1.00   1.00   0.95");
    price = addField(form, tr("Price per m²"), numberField(0, 1e6, 2));
    price->setSpecialValueText(tr("Not given"));
    markSaved();
}

void DataSheetPage::start() {
    lab::Material material{name->text().trimmed().toStdString()};
    if (price->value() > 0)
        material.price = price->value();
    if (!material.price || !values->toPlainText().trimmed().isEmpty()) {
        material.curves = {lab::parseDataSheet(values->toPlainText().toStdString())};
        material.curves.front().origin = origin->text().trimmed().toStdString();
    }
    task.start(
        [material, place = folder](Progress&) {
            lab::addToLibrary(place, material);
            return material.name;
        },
        [this](const std::string& stored) {
            markSaved();
            emit added(stored);
            emit backAsked();
        });
}

} // namespace ambilab::ui
