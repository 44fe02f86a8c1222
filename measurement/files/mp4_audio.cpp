#include "measurement/files/mp4_audio.hpp"

#include "dsp/core/error.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/byte_file.hpp"

#include <QProcess>
#include <QStandardPaths>
#include <QString>
#include <array>
#include <string_view>

namespace ambilab::lab {

bool isMp4(const Path& file) {
    std::array<char, 8> start{};
    return ByteFile(file, ByteFile::Mode::read).read(start) == start.size() &&
           std::string_view(start.data(), start.size()).ends_with("ftyp");
}

void decodeMp4(const Path& file, const Path& wav) {
    const QString ffmpeg = QStandardPaths::findExecutable("ffmpeg");
    if (ffmpeg.isEmpty())
        throw InputError(
            "This is an MPEG-4 file, which ambilab reads through FFmpeg. Install FFmpeg (ffmpeg.org, or the "
            "package ffmpeg) so that it is on the PATH, or export the recording as WAV.");
    // The prefix keeps FFmpeg from taking a name for an option or an address.
    const auto named = [](const Path& path) { return "file:" + QString::fromStdString(path.string()); };
    QProcess process;
    process.start(ffmpeg, {"-nostdin",  "-v",   "error", "-xerror",       "-f", "mov",     "-i",
                           named(file), "-map", "0:a:0", "-map_metadata", "-1", "-c:a",    "pcm_f32le",
                           "-f",        "wav",  "-rf64", "auto",          "-y", named(wav)});
    if (!process.waitForFinished(-1) || process.exitStatus() != QProcess::NormalExit ||
        process.exitCode() != 0)
        throw InputError("Cannot be read as audio. FFmpeg says: {}",
                         onOneLine(process.readAllStandardError().trimmed().toStdString()));
}

} // namespace ambilab::lab
