#include "ui/common/picture.hpp"

#include "measurement/core/output_guard.hpp"

#include <QColorSpace>
#include <QFile>
#include <QImageReader>

namespace ambilab::ui {
namespace {

/// Above the 200 million of the largest phone cameras. Such a PNG takes 1 GB while it is read.
constexpr double mostMegapixels = 250;
constexpr int mostMegabytesOfPicture = 2048;

} // namespace

QImage pixelsOf(QImage image) {
    if (image.isNull())
        return image;
    image.convertTo(image.hasAlphaChannel() ? QImage::Format_ARGB32 : QImage::Format_RGB32);
    if (image.colorSpace().isValid())
        image.convertToColorSpace(QColorSpace::SRgb);
    return QImage(image.constBits(), image.width(), image.height(), image.bytesPerLine(), image.format())
        .copy();
}

QImage readPicture(const lab::Path& file, const std::string& what, int longestSide) {
    lab::requireFile(file);
    QFile bytes(file);
    QImageReader::setAllocationLimit(mostMegabytesOfPicture);
    QImageReader reader(&bytes);
    reader.setDecideFormatFromContent(true);
    reader.setAutoTransform(true);
    const QSize size = reader.size();
    if (const double megapixels = 1e-6 * size.width() * size.height(); megapixels > mostMegapixels)
        throw InputError("{}: {} has {:.0f} megapixels, and {:g} are the limit. Scale it down.",
                         file.string(), what, megapixels, mostMegapixels);
    if (size.width() > longestSide || size.height() > longestSide)
        reader.setScaledSize(size.scaled(longestSide, longestSide, Qt::KeepAspectRatio).expandedTo({1, 1}));
    const QImage image = reader.read();
    if (image.isNull())
        throw InputError("{}: {} cannot be read as an image. Use PNG or JPEG.", file.string(), what);
    return pixelsOf(image);
}

} // namespace ambilab::ui
