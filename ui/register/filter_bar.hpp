#pragma once

#include "measurement/register/register_search.hpp"

#include <QWidget>

class QComboBox;
class QLineEdit;

namespace ambilab::ui {

/// The register's search and filters.
class FilterBar : public QWidget {
    Q_OBJECT

public:
    FilterBar();

    [[nodiscard]] lab::RegisterFilter filter() const;
    /// Offers the customers that these entries name, and keeps the one that is chosen.
    void offerCustomers(const lab::RegisterEntries& entries);

signals:
    void edited();

private:
    QLineEdit* search;
    QComboBox* customer;
    QComboBox* job;
    QComboBox* verdict;
    QLineEdit* from;
    QLineEdit* to;
};

} // namespace ambilab::ui
