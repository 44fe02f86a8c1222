#include "ui/plot/chart_grid.hpp"

#include "ui/plot/chart_view.hpp"

#include <QGridLayout>

namespace ambilab::ui {

ChartGrid::ChartGrid() : grid(new QGridLayout(this)) {
    grid->setContentsMargins({});
}

void ChartGrid::setCharts(std::vector<lab::Chart> charts, bool simulated) {
    while (views.size() < charts.size()) {
        const int index = static_cast<int>(views.size());
        grid->addWidget(views.emplace_back(new ChartView), index / 2, index % 2);
        connect(views.back(), &ChartView::handleMoved, this, &ChartGrid::handleMoved);
    }
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(1, charts.size() > 1 ? 1 : 0);
    for (std::size_t n = 0; n < views.size(); ++n) {
        views[n]->setVisible(n < charts.size());
        if (n < charts.size()) {
            charts[n].simulated = charts[n].simulated || simulated;
            views[n]->setChart(std::move(charts[n]));
        }
    }
}

} // namespace ambilab::ui
