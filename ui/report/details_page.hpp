#pragma once

#include "ui/forms/form_page.hpp"
#include "ui/report/session_access.hpp"

#include <functional>

class QCheckBox;
class QTabWidget;

namespace ambilab::ui {

class OrderFields;
class LabFields;
class LimitFields;
class TableView;

/// Edits what a session's documents say beside the result, and shows its history.
class DetailsPage : public FormPage {
    Q_OBJECT

public:
    explicit DetailsPage(SessionAccess opened);

signals:
    void saved();

protected:
    DetailsPage(SessionAccess opened, const QString& title, const QString& explanation,
                const QString& action);

    void start() override;
    /// The session with all fields applied, but for new photos. Throws InputError.
    [[nodiscard]] virtual lab::Session entered() const;
    /// Saves that, with the photos and the name, and then goes on.
    void saveAnd(const std::function<void()>& next);
    void showSession();
    void insertTab(int place, const QString& name, std::initializer_list<QWidget*> widgets);

    SessionAccess access;
    QTabWidget* tabs;

private:
    OrderFields* job;
    LabFields* labFields;
    QCheckBox* keepLab;
    LimitFields* limits;
    TableView* history;
};

} // namespace ambilab::ui
