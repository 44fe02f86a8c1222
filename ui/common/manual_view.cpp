#include "ui/common/manual_view.hpp"

#include "ui/common/controls.hpp"

#include <QDialog>
#include <QImage>
#include <QTextBrowser>
#include <QTextDocument>
#include <QUrl>
#include <QVBoxLayout>

namespace ambilab::ui {

namespace {
constexpr int manualWidth = 860;

class ManualBrowser final : public QTextBrowser {
public:
    QVariant loadResource(int type, const QUrl& name) override {
        QVariant resource = QTextBrowser::loadResource(type, name);
        if (type != QTextDocument::ImageResource)
            return resource;
        return QImage::fromData(resource.toByteArray())
            .scaledToWidth(manualWidth - 90, Qt::SmoothTransformation);
    }
};
} // namespace

void showManual(const QString& page, QWidget* parent) {
    auto* browser = parent->findChild<QTextBrowser*>("manual");
    const auto addressOf = [](const QString& name) { return QUrl("qrc:/docs/" + name + ".md"); };
    if (browser == nullptr) {
        auto* dialog = new QDialog(parent);
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->setWindowTitle(QObject::tr("ambilab manual"));
        dialog->resize(manualWidth, 640);
        browser = new ManualBrowser;
        browser->setObjectName("manual");
        browser->setAccessibleName(QObject::tr("Manual"));
        browser->setOpenExternalLinks(true);
        auto* column = new QVBoxLayout(dialog);
        column->addWidget(browser);
        column->addLayout(
            row({button(QObject::tr("Back"), browser, [browser] { browser->backward(); }),
                 button(QObject::tr("Contents"), browser, [=] { browser->setSource(addressOf("index")); }),
                 nullptr, button(QObject::tr("Close"), dialog, [dialog] { dialog->close(); })}));
    }
    browser->setSource(addressOf(page));
    browser->window()->show();
    browser->window()->raise();
}

} // namespace ambilab::ui
