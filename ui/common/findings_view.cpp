#include "ui/common/findings_view.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"

#include <algorithm>

namespace ambilab::ui {

namespace {

QString repairText(const lab::Repair& repair) {
    if (const auto* averaging = std::get_if<lab::Averaging>(&repair))
        return FindingsView::tr("Average %1 sweeps").arg(averaging->sweeps);
    return std::holds_alternative<lab::Relabelling>(repair) ? FindingsView::tr("Use as heard")
                                                            : FindingsView::tr("Repair");
}

} // namespace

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
        if (withActions && finding.repair && !finding.accepted)
            banner->addAction(repairText(*finding.repair), [this, finding] { emit repairAsked(finding); });
        if (withActions && finding.blocks())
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
