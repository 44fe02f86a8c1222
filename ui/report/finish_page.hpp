#pragma once

#include "measurement/issuing/issue.hpp"
#include "ui/report/details_page.hpp"

#include <memory>

class QCheckBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace ambilab::ui {

class DeliveryFields;
class PathField;

/// Issues a session, or its next revision: the document and all results, from one computation, into one
/// folder.
class FinishPage : public DetailsPage {
    Q_OBJECT

public:
    explicit FinishPage(SessionAccess opened);
    /// Claims the session. Throws InputError.
    explicit FinishPage(const lab::Path& sessionFolder);

signals:
    void issued();

protected:
    void start() override;
    [[nodiscard]] lab::Session entered() const override;

private:
    void showVerdict();
    void showNextIssue();
    void showKindOfIssue();
    [[nodiscard]] lab::IssueRequest request() const;
    void compute();
    void seal(const std::shared_ptr<lab::IssueDraft>& draft, std::string pdf);
    void conclude(const lab::IssueDraft& draft);

    Banner* verdict;
    QLabel* standing;
    QFormLayout* form;
    QCheckBox* newNumber;
    QLineEdit* number;
    QLineEdit* replaces;
    QLineEdit* reason;
    PathField* folder;
    DeliveryFields* delivery;
    BackgroundTask judging;
};

} // namespace ambilab::ui
