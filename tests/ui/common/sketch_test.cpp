#include "ui/common/sketch.hpp"

#include <QImage>
#include <QPainter>
#include <gtest/gtest.h>

namespace ambilab::test::sketch_test {
namespace {

TEST(Sketch, ALongCaptionStaysWithinTheSheet) {
    const QRect sheet({100, 0}, ui::sketch::sheet.toSize());
    QImage picture(sheet.size() + QSize(200, 0), QImage::Format_ARGB32);
    picture.fill(Qt::transparent);
    {
        QPainter painter(&picture);
        ui::sketch::text(painter, sheet.center(), QString("Turn the microphone. ").repeated(12));
    }
    QRect inked;
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); ++x)
            if (qAlpha(picture.pixel(x, y)) > 0)
                inked |= QRect(x, y, 1, 1);
    EXPECT_GT(inked.width(), sheet.width() / 2);
    EXPECT_TRUE(sheet.contains(inked));
}

} // namespace
} // namespace ambilab::test::sketch_test
