#include "support/parsers.hpp"

#include "measurement/absorption/job.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_tags.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/osc.hpp"
#include "measurement/files/reference_calibration.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/listening/tracker_protocols.hpp"
#include "measurement/loudspeakers/ambdec_file.hpp"
#include "measurement/loudspeakers/decode.hpp"
#include "measurement/loudspeakers/iem_file.hpp"
#include "measurement/loudspeakers/layout_file.hpp"
#include "measurement/materials/data_sheet.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/room/encode.hpp"
#include "measurement/room/synthesise.hpp"
#include "measurement/session/session_json.hpp"

namespace ambilab::test {

const std::vector<Parser>& allParsers() {
    using namespace lab;
    using namespace std::string_literals;
    const auto text = [](auto parse) {
        return [parse](std::string_view bytes) { parse(decodeText(bytes)); };
    };
    static const std::vector<Parser> parsers{
        {"take-list",
         "file;step;capsule;azimuth;elevation\na.wav;direction;;45,5;0\n\"b|c.wav\";preamp;FLU;;\n",
         text([](std::string_view t) { parseTakeList(t, "", dsp::tetrahedron()); })},
        {"reference", "*1000Hz\t-41.0\n20\t-1.5\n1000 0 3\n20000\t2.5\n", text(parseReferenceCalibration)},
        {"tube", "f;alpha\n100;0,1\n200;0,25\n", text(parseTubeCurve)},
        {"microphone", R"({"capsules":[{"azimuth":0,"elevation":0,"radius_mm":10,"omni_share":0.5}]})",
         text(parseMicrophone)},
        {"session", printSession(newAbsorption()),
         text([](std::string_view t) { stepsOf(parseSession(t)); })},
        {"tags", "zTRK1=W\r\nRec Mode=AmbiX<BWFXML><TRACK_LIST></TRACK_LIST></BWFXML>",
         [](std::string_view bytes) {
             const AudioTags tags{BroadcastInfo{.description = std::string(bytes)}, std::string(bytes)};
             withTracks(tags, {"W", "X"}, "FuMa");
         }},
        {"adaptor", adaptorAsChunk({4, 2, {1, 0, 0, 1, 0, 0, 0, 0}}), adaptorInChunk},
        {"info-list", inputsAsInfoList(4), inputsInInfoList},
        {"osc", "#bundle\0\0\0\0\0\0\0\0\1\0\0\0\x10/yaw\0\0\0\0,f\0\0\x42\0\0\0"s, parseOsc},
        {"osc-pose", "/ypr\0\0\0\0,fff\0\0\0\0\x42\0\0\0\x41\0\0\0\0\0\0\0"s,
         [](std::string_view bytes) { OscPoseReader().feed(bytes); }},
        {"razor", "#YPR=1.5,-3,0\r\n#SYNCH00\r\n\0\0\0\x42\0\0\0\x41\0\0\0\0"s,
         [](std::string_view bytes) {
             for (const bool binary : {false, true})
                 RazorReader(binary).feed(bytes);
         }},
        {"materials", "material,125,250,1 kHz,price\nWool,0.2,0.6,1,40\nFelt,,0.1,0.4,\n",
         text(parseMaterialTable)},
        {"opentrack", std::string(48, '\0'), parseOpentrack},
        {"layout", layoutAsCsv(*findLayoutPreset("5.0")), text(parseLayout)},
        {"shelf", shelfAsText(dsp::Shelf(), *findLayoutPreset("square")),
         text([](std::string_view t) { parseShelf(t, *findLayoutPreset("square")); })},
        {"ambdec", decoderAsAmbdec(findDecoder("square"), dsp::Shelf()), text(parseAmbdec)},
        {"iem", decoderAsIem(findDecoder("square"), dsp::Shelf()), text(parseIem)},
        {"arrivals", "time_ms,azimuth,elevation,125,1k\n10,30,0,1,0.5\n", text(parseArrivals)},
        {"tracks", "file,response,azimuth,elevation\na.wav,r.wav,,\nb.wav,,30,0\n",
         text([](std::string_view t) { parseTrackList(t, ""); })},
    };
    return parsers;
}

} // namespace ambilab::test
