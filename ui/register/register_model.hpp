#pragma once

#include "measurement/register/register_search.hpp"

#include <QAbstractTableModel>

namespace ambilab::ui {

/// The register's entries as rows: those that pass a filter, in the order of one column.
class RegisterModel : public QAbstractTableModel {
    Q_OBJECT

public:
    enum class Column { serial, date, job, verdict, issue, customer, jobNumber, product, folder };
    static constexpr int columns = static_cast<int>(Column::folder) + 1;

    using QAbstractTableModel::QAbstractTableModel;

    void setEntries(lab::RegisterEntries entries);
    /// Throws InputError for a filter that makes no sense, and keeps the old one.
    void setFilter(const lab::RegisterFilter& wanted);

    [[nodiscard]] const lab::RegisterEntries& all() const { return everything; }
    [[nodiscard]] const lab::RegisterEntries& shown() const { return passing; }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant data(const QModelIndex& cell, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    void sort(int column, Qt::SortOrder order) override;

private:
    void refilter();

    lab::RegisterEntries everything;
    lab::RegisterEntries passing;
    lab::RegisterFilter filter;
    Column sortedBy = Column::date;
    Qt::SortOrder direction = Qt::DescendingOrder;
};

} // namespace ambilab::ui
