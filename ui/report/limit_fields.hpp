#pragma once

#include "measurement/present/report.hpp"
#include "measurement/session/session.hpp"

#include <QWidget>
#include <vector>

class QDoubleSpinBox;
class QLineEdit;

namespace ambilab::ui {

/// A field for each limit of a job.
class LimitFields : public QWidget {
    Q_OBJECT

public:
    explicit LimitFields(const lab::Limits& ofJob);
    /// For a session, which needs a reason to loosen its recipe's limits.
    explicit LimitFields(const lab::Session& session);

    void showSession(const lab::Session& session);
    /// Changes only the limits that the user has changed, so none is rounded to a field's decimals. Throws
    /// InputError if a reason is missing.
    void applyTo(lab::Session& session) const;

private:
    struct Row {
        lab::Limit limit;
        QDoubleSpinBox* field;
        double shown = 0;
    };
    std::vector<Row> rows;
    QLineEdit* reason = nullptr;
};

} // namespace ambilab::ui
