#include "ui/common/desktop.hpp"

#include "dsp/core/error.hpp"
#include "ui/common/text.hpp"

#include <QDesktopServices>
#include <QUrl>

namespace ambilab::ui {

void showOnDesktop(const std::filesystem::path& path) {
    if (!exists(path))
        throw InputError("{}: it is no longer there.", path.string());
    if (!QDesktopServices::openUrl(QUrl::fromLocalFile(qtPath(path))))
        throw InputError("{}: No program is set up to open it.", path.string());
}

} // namespace ambilab::ui
