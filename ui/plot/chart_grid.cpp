#include "ui/plot/chart_grid.hpp"

#include "ui/plot/chart_view.hpp"

#include <QGridLayout>
#include <algorithm>

namespace ambilab::ui {

ChartGrid::ChartGrid() : grid(new QGridLayout(this)) {
    grid->setContentsMargins({});
}

void ChartGrid::setCharts(std::vector<lab::Chart> charts, bool simulated) {
    while (views.size() < charts.size()) {
        views.push_back(new ChartView);
        connect(views.back(), &ChartView::handleMoved, this, &ChartGrid::handleMoved);
    }
    constexpr int mostColumns = 4;
    const int columns = std::clamp(static_cast<int>(charts.size()), 1,
                                   !charts.empty() && charts.front().isPolar() ? mostColumns : 2);
    for (int column = 0; column < mostColumns; ++column)
        grid->setColumnStretch(column, column < columns ? 1 : 0);
    for (std::size_t n = 0; n < views.size(); ++n) {
        grid->addWidget(views[n], static_cast<int>(n) / columns, static_cast<int>(n) % columns);
        views[n]->setVisible(n < charts.size());
        if (n < charts.size()) {
            charts[n].simulated = charts[n].simulated || simulated;
            views[n]->setChart(std::move(charts[n]));
        }
    }
}

} // namespace ambilab::ui
