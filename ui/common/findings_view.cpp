#include "ui/common/findings_view.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"

#include <algorithm>

namespace ambilab::ui {

FindingsView::FindingsView(int highest, bool offerActions) : heightLimit(highest), withActions(offerActions) {
    auto* inner = new QWidget;
    banners = new QVBoxLayout(inner);
    banners->setContentsMargins({});
    banners->setSpacing(4);
    setWidget(inner);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setAccessibleName(tr("Findings"));
    hide();
}

void FindingsView::showFindings(const lab::Findings& findings, bool nameTakes) {
    clear(banners);
    for (const lab::Finding& finding : findings) {
        auto* banner = new Banner;
        banners->addWidget(banner);
        const QString where = nameTakes && !finding.take.empty() ? qt(finding.take) + ": " : QString();
        banner->say(finding.blocks() ? Tone::error : Tone::warning,
                    (finding.accepted ? tr("Accepted. ") : QString()) + where + qt(finding.message));
        if (!withActions || !finding.blocks())
            continue;
        if (finding.repair)
            banner->addAction(std::holds_alternative<lab::Relabelling>(*finding.repair) ? tr("Use as heard")
                                                                                        : tr("Repair"),
                              [this, finding] { emit repairAsked(finding); });
        banner->addAction(tr("Accept"), [this, finding] { emit acceptAsked(finding); });
    }
    setVisible(!findings.empty());
    fitHeight();
}

void FindingsView::resizeEvent(QResizeEvent* event) {
    QScrollArea::resizeEvent(event);
    fitHeight();
}

void FindingsView::fitHeight() {
    banners->invalidate();
    setFixedHeight(std::clamp(banners->heightForWidth(width()), 0, heightLimit));
}

} // namespace ambilab::ui
