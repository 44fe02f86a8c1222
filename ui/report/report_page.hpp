#pragma once

#include "ui/forms/form_page.hpp"
#include "ui/report/session_access.hpp"

class QLineEdit;

namespace ambilab::ui {

class LimitFields;
class PathField;

/// Writes a session's report without issuing it. The lab's name, its logo and the limits go into the session.
class ReportPage : public FormPage {
    Q_OBJECT

public:
    explicit ReportPage(SessionAccess opened);

protected:
    void start() override;

private:
    void write(const lab::Path& output, std::string bytes, const QString& verdict, bool passes);

    SessionAccess access;
    QLineEdit* labName;
    PathField* logo;
    PathField* file;
    LimitFields* limits;
};

} // namespace ambilab::ui
