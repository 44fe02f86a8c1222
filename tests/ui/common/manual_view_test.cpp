#include "ui/common/manual_view.hpp"

#include <QDirIterator>
#include <QImage>
#include <QTextBlock>
#include <QTextBrowser>
#include <gtest/gtest.h>

namespace ambilab::test::manual_view_test {
namespace {

TEST(ManualView, ShowsEveryPictureOfEveryPage) {
    QWidget window;
    int pictures = 0;
    for (QDirIterator page(":/docs", {"*.md"}, QDir::Files, QDirIterator::Subdirectories); page.hasNext();) {
        ui::showManual(page.next().section('/', 2).chopped(3), &window);
        auto* browser = window.findChild<QTextBrowser*>("manual");
        const QTextDocument& document = *browser->document();
        for (const QTextFormat& format : document.allFormats())
            if (format.isImageFormat()) {
                const QUrl name(format.toImageFormat().name());
                const int width =
                    document.resource(QTextDocument::ImageResource, name).value<QImage>().width();
                EXPECT_GT(width, 500) << name.toString().toStdString();
                EXPECT_LT(width, browser->viewport()->width());
                ++pictures;
            }
    }
    EXPECT_GT(pictures, 20);
}

} // namespace
} // namespace ambilab::test::manual_view_test
