#include "ui/calibration/export_page.hpp"

#include "measurement/calibration/production/redesign.hpp"
#include "measurement/core/b_format.hpp"
#include "measurement/filters/export_filters.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/forms/sweep_fields.hpp"

#include <QFormLayout>
#include <QPlainTextEdit>

namespace ambilab::ui {

ExportPage::ExportPage(const lab::Path& setOrWav)
    : FormPage(tr("Export filters"),
               tr("Writes the files that another tool loads, and a README.txt on how to load them."),
               tr("Write the files")),
      origin(setOrWav), instructions(new QPlainTextEdit) {
    QFormLayout* form = formGroup(tr("Export"), fields);
    tool = addField(form, tr("Program"), choiceField<lab::Tool>());
    format = addField(form, tr("Format"), choiceField<lab::BFormat>());
    rate = addField(form, tr("Sample rate"), rateField());
    rate->insertItem(0, tr("The filters' own"));
    rate->setCurrentIndex(0);
    folder = addField(form, tr("Folder"), new PathField(PathKind::newFolder));
    instructions->setAccessibleName(tr("How to load them"));
    instructions->setReadOnly(true);
    instructions->setTabChangesFocus(true);
    fields->addWidget(instructions, 1);
    const auto suggest = [this] {
        const lab::Path base = origin.filename() == "filters.json" ? origin.parent_path() : origin;
        folder->suggest(base.string() + " " + lab::spellingOf(chosen<lab::Tool>(tool)));
    };
    suggest();
    onEdit({tool}, this, suggest);
}

ExportPage::ExportPage(std::shared_ptr<const lab::Calibration> result, const lab::Path& sessionFolder)
    : ExportPage(sessionFolder) {
    calibration = std::move(result);
}

void ExportPage::start() {
    const lab::Path place = folder->required();
    task.start(
        [from = origin, result = calibration, place,
         choice = lab::ExportChoice{chosen<lab::Tool>(tool), chosen<lab::BFormat>(format)},
         wanted =
             rate->currentIndex() > 0 ? std::optional(chosenRate(rate)) : std::nullopt](Progress& progress) {
            lab::FilterSet set = result ? result->set : lab::readAnyFilters(from);
            if (wanted)
                set = result ? lab::designAtRate(*result, *wanted)
                             : lab::filtersAtRate(from, set, *wanted, {}, progress);
            return lab::exportFilters(set, choice, place);
        },
        [this, place](const std::string& readme) {
            instructions->setPlainText(qt(readme));
            showDone(tr("The files are in %1.").arg(qtPath(place)));
        });
}

} // namespace ambilab::ui
