#include "ui/common/manual_view.hpp"

#include "ui/common/controls.hpp"
#include "ui/common/theme.hpp"

#include <QDialog>
#include <QImage>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextBlockFormat>
#include <QTextBrowser>
#include <QTextCursor>
#include <QTextDocument>
#include <QTextFrame>
#include <QTextFrameFormat>
#include <QTextTable>
#include <QTextTableFormat>
#include <QUrl>
#include <QVBoxLayout>

namespace ambilab::ui {

namespace {
constexpr int manualWidth = 860;

/// Qt's Markdown has no room in its tables, nor above its headings.
void loosen(QTextDocument& document) {
    document.setDocumentMargin(18);
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next())
        if (QTextBlockFormat format = block.blockFormat(); format.headingLevel() > 1) {
            format.setTopMargin(18);
            QTextCursor(block).setBlockFormat(format);
        }
    for (QTextFrame* frame : document.rootFrame()->childFrames())
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setCellPadding(5);
            format.setCellSpacing(0);
            format.setBorderCollapse(true);
            format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
            format.setBorderBrush(surfaceOf().line);
            table->setFormat(format);
        }
}

/// The name by which a link refers to a heading: "Other people's filters" is "other-peoples-filters".
QString anchorOf(const QString& heading) {
    return heading.toLower().replace(' ', '-').remove(
        QRegularExpression("[^\\w-]", QRegularExpression::UseUnicodePropertiesOption));
}

/// Qt's Markdown gives headings no anchors. A finding's code names the first row that it leads.
void scrollToHeading(QTextBrowser& browser, const QString& anchor) {
    QTextDocument& document = *browser.document();
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next())
        if (!anchor.isEmpty() &&
            (block.blockFormat().headingLevel() > 0 ? anchorOf(block.text()) : block.text()) == anchor) {
            // From the end, the view moves up just far enough, which leaves the heading at its top.
            browser.moveCursor(QTextCursor::End);
            browser.setTextCursor(QTextCursor(block));
            return;
        }
}

class ManualBrowser final : public QTextBrowser {
public:
    QVariant loadResource(int type, const QUrl& name) override {
        QVariant resource = QTextBrowser::loadResource(type, name);
        if (type != QTextDocument::ImageResource || resource.isNull())
            return resource;
        return QImage::fromData(resource.toByteArray())
            .scaledToWidth(manualWidth - 90, Qt::SmoothTransformation);
    }

protected:
    void doSetSource(const QUrl& name, QTextDocument::ResourceType type) override {
        QTextBrowser::doSetSource(name, type);
        scrollToHeading(*this, name.fragment());
    }
};
} // namespace

void showManual(const QString& page, QWidget* parent) {
    auto* browser = parent->findChild<QTextBrowser*>("manual");
    const auto addressOf = [](const QString& name) {
        QUrl address("qrc:/docs/" + name.section('#', 0, 0) + ".md");
        address.setFragment(name.section('#', 1));
        return address;
    };
    if (browser == nullptr) {
        auto* dialog = new QDialog(parent);
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->setWindowTitle(QObject::tr("ambilab manual"));
        dialog->resize(manualWidth, 640);
        browser = new ManualBrowser;
        browser->setObjectName("manual");
        browser->setAccessibleName(QObject::tr("Manual"));
        browser->setOpenExternalLinks(true);
        QObject::connect(browser, &QTextBrowser::sourceChanged, browser,
                         [browser] { loosen(*browser->document()); });

        auto* column = new QVBoxLayout(dialog);
        column->addWidget(browser);
        column->addLayout(
            row({button(QObject::tr("Back"), browser, [browser] { browser->backward(); }),
                 button(QObject::tr("Contents"), browser, [=] { browser->setSource(addressOf("index")); }),
                 nullptr, button(QObject::tr("Close"), dialog, [dialog] { dialog->close(); })}));
    }
    browser->window()->show();
    browser->setSource(addressOf(page));
    browser->window()->raise();
}

} // namespace ambilab::ui
