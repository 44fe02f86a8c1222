#include "support/parsers.hpp"

#include "measurement/absorption/procedure.hpp"
#include "measurement/files/audio_tags.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/osc.hpp"
#include "measurement/files/take_list.hpp"
#include "measurement/files/text_file.hpp"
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
             marksBFormat(withTracks(tags, {"W", "X"}, "FuMa"));
         }},
        {"info-list", inputsAsInfoList(4), inputsInInfoList},
        {"osc", "#bundle\0\0\0\0\0\0\0\0\1\0\0\0\x10/yaw\0\0\0\0,f\0\0\x42\0\0\0"s, parseOsc},
    };
    return parsers;
}

} // namespace ambilab::test
