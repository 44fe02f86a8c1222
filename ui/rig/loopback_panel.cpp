#include "ui/rig/loopback_panel.hpp"

#include "measurement/rig/loopback.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/table_view.hpp"
#include "ui/plot/chart_view.hpp"

#include <QVBoxLayout>

namespace ambilab::ui {

LoopbackPanel::LoopbackPanel()
    : CheckPanel(tr("Loopback"), tr("Test the interface")), instruction(label({}, "lead")),
      results(new QWidget), figures(new TableView(tr("Loopback figures"))), response(new ChartView) {
    auto* caution = new Banner;
    figures->setFixedWidth(220);
    results->setLayout(row({figures, response}));
    results->hide();
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(caution);
    layout->addWidget(instruction);
    layout->addWidget(results, 1);
    layout->addStretch();
    caution->say(Tone::warning,
                 tr("Switch phantom power off and wait a minute before you patch the line output in: "
                    "48 V can destroy it."));
}

void LoopbackPanel::showSetUp(const lab::Session& setUp) {
    instruction->setText(tr("Take the loudspeaker off output %1, and patch that straight into any input.")
                             .arg(setUp.rig.output + 1));
}

void LoopbackPanel::start(const Run& run) {
    Banner* messages = &run.messages;
    results->hide();
    messages->say(Tone::info, tr("Testing. This takes about 20 s."));
    run.task.start(
        [device = run.device, setUp = run.setUp](Progress& progress) {
            return lab::testLoopback(*device, setUp, progress);
        },
        [this, messages](const lab::LoopbackResult& result) {
            figures->showTable(result.table());
            response->setChart(result.response);
            results->show();
            QStringList complaints;
            for (const std::string& complaint : result.complaints())
                complaints << qt(complaint);
            if (complaints.isEmpty())
                messages->say(
                    Tone::good,
                    tr("The loopback through input %1 has passed all checks.").arg(result.input + 1));
            else
                messages->say(Tone::warning, complaints.join(' '));
        });
}

} // namespace ambilab::ui
