#include "ui/report/report_page.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/theme.hpp"
#include "ui/report/report_files.hpp"

#include <QDesktopServices>
#include <QFormLayout>
#include <QLineEdit>
#include <QUrl>

namespace ambilab::ui {

ReportPage::ReportPage(lab::Path sessionFolder, lab::Job job)
    : JobPage(tr("Report"),
              tr("A certificate, then the method, the plots, every finding and the checksums. End the file's "
                 "name in .pdf or .html."),
              tr("Write the report")),
      folder(std::move(sessionFolder)) {
    const lab::ReportSettings last = preferences::reportSettings();
    QFormLayout* form = formGroup(tr("Report"), fields);
    labName = addField(form, tr("The lab's name"), new QLineEdit(qt(last.labName)));
    logo = addField(form, tr("Logo"),
                    new PathField(PathKind::openFile, tr("Image (*.png *.jpg *.jpeg)"), tr("None")));
    logo->setPath(last.logo);
    file = addField(form, tr("Write to"), new PathField(PathKind::saveFile, "PDF (*.pdf);;HTML (*.html)"));
    file->setPath(folder.string() + ".pdf");

    QFormLayout* microphone = formGroup(tr("A microphone passes with at most"), fields);
    direction = addField(microphone, tr("Error of direction"),
                         numberField(0, 180, 1, "°", 0.5, last.directionError.value));
    pattern = addField(microphone, tr("Pattern error above flawless"),
                       numberField(0, 60, 1, "dB", 0.5, last.patternErrorOverFlawless.value));
    span = addField(microphone, tr("Span of the front response"),
                    numberField(0, 60, 1, "dB", 0.5, last.frontSpan.value));
    deviation = addField(microphone, tr("A capsule's deviation"),
                         numberField(0, 60, 1, "dB", 0.5, last.capsuleDeviation.value));
    microphone->parentWidget()->setVisible(job == lab::Job::calibration);

    QFormLayout* sample = formGroup(tr("A sample passes with"), fields);
    from =
        addField(sample, tr("Judged from"), numberField(100, 10000, 0, "Hz", 100, last.ratedBand.low.value));
    to = addField(sample, tr("Judged up to"),
                  numberField(100, 10000, 0, "Hz", 500, last.ratedBand.high.value));
    uncertainty =
        addField(sample, tr("Uncertainty at most"), numberField(0, 1, 2, {}, 0.01, last.uncertainty));
    leastAlpha = addField(sample, tr("Mean α at least"),
                          numberField(0, 1, 2, {}, 0.05, last.leastMeanAlpha.value_or(0)));
    leastAlpha->setSpecialValueText(tr("No limit"));
    sample->parentWidget()->setVisible(job == lab::Job::absorption);
}

lab::ReportSettings ReportPage::entered() const {
    return {labName->text().trimmed().toStdString(),
            logo->path().value_or("").string(),
            Degrees{direction->value()},
            Decibels{pattern->value()},
            Decibels{span->value()},
            Decibels{deviation->value()},
            {Hertz{from->value()}, Hertz{to->value()}},
            uncertainty->value(),
            leastAlpha->value() > 0 ? std::optional(leastAlpha->value()) : std::nullopt};
}

void ReportPage::start() {
    const lab::Path output = file->required();
    preferences::rememberReportSettings(entered());
    task.start([place = folder, settings = entered()](
                   Progress& progress) { return lab::makeReport(place, settings, progress); },
               [this, output](const lab::Report& report) {
                   if (!messages->attempt([&] { issueReport(report, folder, output); }))
                       return;
                   messages->say(report.passed ? Tone::good : Tone::warning,
                                 tr("Wrote %1. It says: %2.").arg(qtPath(output), qt(report.verdict)));
                   messages->addAction(tr("Open it"), [output] {
                       QDesktopServices::openUrl(QUrl::fromLocalFile(qtPath(output)));
                   });
               });
}

} // namespace ambilab::ui
