#pragma once

#include "measurement/core/paths.hpp"

#include <QImage>

namespace ambilab::ui {

/// In pixels: about 300 to the inch across half a page.
inline constexpr int largestPictureInDocument = 1100;

/// A picture's pixels, upright, and no longer on either side than `longestSide`. Any thread may call it.
/// Throws InputError, naming the file as `what`.
QImage readPicture(const lab::Path& file, const std::string& what, int longestSide);

/// In sRGB, and without the texts and the colour profile that Qt would write into a document with it: they
/// may hold a place, a camera and a name.
QImage pixelsOf(QImage image);

} // namespace ambilab::ui
