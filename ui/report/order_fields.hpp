#pragma once

#include "measurement/session/session.hpp"
#include "ui/report/photo_list.hpp"

#include <QWidget>

class QLineEdit;
class QPlainTextEdit;

namespace ambilab::ui {

/// For whom, where and when a session was measured, with its notes and photos.
class OrderFields : public QWidget {
    Q_OBJECT

public:
    explicit OrderFields(bool imported);

    void showSession(const lab::Session& session, const lab::Path& folder);
    /// All but the photos and the name. Throws InputError.
    void applyTo(lab::Session& session) const;
    [[nodiscard]] std::vector<PhotoList::Entry> photos() const { return photoList->entered(); }
    [[nodiscard]] std::string sessionName() const;

private:
    QPlainTextEdit* customer;
    QLineEdit* site;
    QLineEdit* jobNumber;
    QLineEdit* item;
    QLineEdit* serial;
    QLineEdit* name;
    QLineEdit* operatorName;
    QLineEdit* received;
    QLineEdit* measured;
    QLineEdit* humidity;
    QLineEdit* pressure;
    QPlainTextEdit* notes;
    PhotoList* photoList;
};

} // namespace ambilab::ui
