#include "measurement/calibration/presentation/owners_page.hpp"

#include "measurement/core/text.hpp"

namespace ambilab::lab {

std::string ownersPage(const FilterSet& set, bool hasJsfx) {
    const bool isForRecording = set.settings.purpose == Purpose::recording;
    std::string page =
        tr("{}{}{}\n\nThe filters in this folder turn this microphone's capsules (A-format) into B-format.\n"
           "They fit this one microphone. certificate.pdf says how well.\n\n"
           "WIRING\nRecord each capsule on a track of its own, in this order:\n",
           set.origin.simulated ? tr("SIMULATED: ") : "", onOneLine(set.microphone.name),
           set.origin.serial.empty() ? "" : tr(", serial number {}", onOneLine(set.origin.serial)));
    for (std::size_t c = 0; c < set.microphone.size(); ++c) {
        const dsp::Capsule& capsule = set.microphone.capsules[c];
        page += tr("  Track {}: {} (azimuth {:.0f}°, elevation {:.0f}°)\n", c + 1, onOneLine(capsule.name),
                   capsule.direction.azimuth.value, capsule.direction.elevation.value);
    }
    page += tr("Azimuth counts to the left of the front mark, and elevation upwards.\n\nGAINS\n");
    page += set.settings.keepPreampGains
                ? tr("These filters include the correction for the gains of the lab's preamplifiers.\nRecord "
                     "through the same preamplifiers, with the same gain settings.\n")
                : tr("Link the recorder's gains, so that all tracks have the same. One decibel between "
                     "them\nmoves a sound by several degrees.\n");
    page += tr(
        "Switch off low-cut filters, limiters and the recorder's own conversion to B-format.\n\n"
        "ORIENTATION\nStand the microphone upright, with its front mark towards the scene. If you hang it\n"
        "upside down or point its tip forward, choose that mounting when you convert.\n\nHEAR IT IN FIVE "
        "MINUTES\n");
    if (hasJsfx)
        page += tr("In REAPER, follow the four steps in reaper/README.txt. No plug-in is needed.\n");
    return page + tr("In ambilab, open Listen, and choose your recording and filters.json in the "
                     "folder\n\"{0}\". Or convert the file:\n"
                     "  ambilab-cli convert RECORDING.wav --filters THIS-FOLDER -o B-FORMAT.wav\nThe result "
                     "is AmbiX: W, Y, Z, X.\n\n"
                     "THE FOLDERS\n{0}: for recording, 20 Hz to 20 kHz.\n{1}: for acoustic measurements, "
                     "short and without deep bass.\n"
                     "A number after the name is another sample rate. Use the one that you recorded at.\n",
                     isForRecording ? "filters" : "filters-recording",
                     isForRecording ? "filters-measurement" : "filters");
}

} // namespace ambilab::lab
