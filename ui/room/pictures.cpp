#include "ui/room/pictures.hpp"

#include "measurement/files/text_file.hpp"
#include "ui/common/picture.hpp"
#include "ui/common/text.hpp"

#include <QBuffer>
#include <QImage>
#include <QImageReader>
#include <QObject>

namespace ambilab::ui {

namespace {
/// More than a screen or a page shows of it.
constexpr int longestPictureSide = 2048;
} // namespace

QString roomPictureFilter() {
    return QObject::tr("Picture (*.png *.jpg *.jpeg)");
}

RoomPicture readRoomPicture(const lab::Path& file) {
    const QImage image = readPicture(file, tr("The picture"), longestPictureSide);
    const bool isPhoto = QImageReader::imageFormat(qtPath(file)) == "jpeg";
    QBuffer bytes;
    image.save(&bytes, isPhoto ? "JPEG" : "PNG", isPhoto ? 90 : -1);
    return {file.stem().string() + (isPhoto ? ".jpg" : ".png"), bytes.data().toStdString(),
            static_cast<double>(image.height()) / image.width()};
}

std::string storeRoomPicture(const lab::SessionFolder& folder, const RoomPicture& picture) {
    return folder.store("pictures", picture.name,
                        [&](const lab::Path& place) { lab::writeText(place, picture.bytes); });
}

} // namespace ambilab::ui
