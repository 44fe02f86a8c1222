#include "dsp/filter/filter_matrix.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/audio_reader.hpp"
#include "measurement/files/audio_writer.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/number_table.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_stream.hpp"
#include "measurement/virtual_equipment/equipment.hpp"
#include "support/judge.hpp"
#include "support/parsers.hpp"
#include "support/places.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fmt/format.h>
#include <rapidcheck.h>
#include <string>
#include <vector>

namespace ambilab::test::properties_test {
namespace {

using namespace lab;

/// With a fixed seed, so that a failure comes again.
template <class Property>
void holds(int cases, Property property) {
    rc::detail::TestParams parameters;
    parameters.seed = 20260101;
    parameters.maxSuccess = cases;
    const rc::detail::TestResult result =
        rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

int between(int low, int high) {
    return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
}

std::string oneOf(std::vector<std::string> choices) {
    return choices[between(0, static_cast<int>(choices.size()) - 1)];
}

/// A number as it may be saved beside this separator.
std::string spelled(double value, const std::string& separator, bool decimalComma) {
    std::string text = fmt::format("{:.2f}", value);
    if (decimalComma && separator != ",")
        std::ranges::replace(text, '.', ',');
    return text;
}

std::string encoded(const std::string& text) {
    const std::string encoding = oneOf({"plain", "bom", "utf16"});
    if (encoding != "utf16")
        return (encoding == "bom" ? "\xEF\xBB\xBF" : "") + text;
    std::string wide = "\xFF\xFE";
    for (const char c : text)
        wide += {c, '\0'};
    return wide;
}

TEST(Properties, ACurveIsReadRightHoweverItIsSaved) {
    holds(400, [] {
        const std::string separator = oneOf({",", ";", "\t", " "});
        const std::string end = oneOf({"\n", "\r\n", "\r"});
        const bool comma = between(0, 1) == 1;
        std::string text = oneOf({"", "Serial 12" + end, "* comment" + end + end});
        std::vector<std::vector<double>> rows;
        for (int hundredths = between(100, 9000), left = between(2, 20); left > 0;
             hundredths += between(1, 90000), --left) {
            rows.push_back({hundredths / 100.0, between(-3000, 3000) / 100.0});
            text += spelled(rows.back()[0], separator, comma) + separator;
            text += spelled(rows.back()[1], separator, comma) + end;
            text += oneOf({"", "", end});
        }
        RC_ASSERT(
            std::ranges::equal(parseNumberTable(decodeText(encoded(text))), rows, {}, &NumberRow::values));
    });
}

TEST(Properties, ATakeListIsReadRightHoweverItIsSaved) {
    holds(400, [] {
        const std::string s = oneOf({",", ";", "\t"});
        const std::string end = oneOf({"\n", "\r\n", "\r"});
        const bool comma = between(0, 1) == 1;
        const std::string name = oneOf({"a.wav", "take 1; left, high.wav", "say \"x\".wav"});
        const double azimuth = between(-18000, 18000) / 100.0;
        const std::string text = oneOf({"", "Session 4" + end + end}) + oneOf({"file", "File", " FILE "}) +
                                 s + "step" + s + "Azimuth" + s + "elevation" + end + csvText(name) + s +
                                 oneOf({"direction", "Direction"}) + s + spelled(azimuth, s, comma) +
                                 oneOf({"", " deg"}) + s + "0" + oneOf({"", end, end + s + s + s + end});
        const std::vector<ListedTake> takes =
            parseTakeList(decodeText(encoded(text)), "", dsp::tetrahedron());
        RC_ASSERT(takes.size() == 1U && takes[0].name == name && takes[0].direction.azimuth.value == azimuth);
    });
}

TEST(Properties, DamagedInputIsReadOrRefused) {
    for (const Parser& parser : allParsers()) {
        SCOPED_TRACE(parser.name);
        EXPECT_NO_THROW(parser.parse(parser.sample));
        holds(200, [&] {
            std::string bytes = parser.sample;
            for (int edits = between(1, 4); edits > 0 && !bytes.empty(); --edits)
                bytes.replace(
                    between(0, static_cast<int>(bytes.size()) - 1), between(0, 6),
                    oneOf({"", "\"", "\n", ";", "-", "1e999", "99999999999", "nan", {'\0'}, "\xFF", "}"}));
            refusal([&] { parser.parse(bytes); });
        });
    }
}

TEST(Properties, StreamingEqualsDirectConvolution) {
    const Scratch scratch;
    holds(40, [&] {
        Dice dice(between(0, 1000));
        const std::size_t taps = between(0, 1) == 0 ? between(1, 20) : between(1, 1500);
        dsp::FilterMatrix matrix(Hertz{48000}, between(1, 5), between(1, 5), taps,
                                 between(0, static_cast<int>(taps) - 1));
        dsp::Signal input = dsp::silence(matrix.rate(), matrix.inputs(), between(1, 60000));
        for (std::size_t i = 0; i < matrix.inputs(); ++i) {
            std::ranges::generate(input.channels[i], [&] { return dice.plusOrMinus(1); });
            for (std::size_t o = 0; o < matrix.outputs(); ++o)
                std::ranges::generate(matrix.filter(o, i),
                                      [&] { return dice.plusOrMinus(1 / std::sqrt(real(taps))); });
        }
        const std::array<Path, 1> files{scratch / "in.wav"};
        writeAudio(files[0], input);
        AudioReader reader(files);
        const Tail tail = between(0, 1) == 0 ? Tail::cut : Tail::kept;
        filterIntoFile(reader, matrix, tail, scratch / "out.wav", SampleFormat::float32, {}, [](double) {});
        const dsp::Signal output = readAudio(scratch / "out.wav");
        RC_ASSERT(output.frames() == input.frames() + (tail == Tail::kept ? taps - 1 - matrix.delay() : 0));
        for (std::size_t back = 0; back < output.frames(); back += 97) {
            const std::size_t n = output.frames() - 1 - back;
            const std::size_t o = back % matrix.outputs();
            RC_ASSERT(std::abs(output.channels[o][n] -
                               directConvolution(input, matrix, o, n + matrix.delay())) < 5e-6);
        }
    });
}

} // namespace
} // namespace ambilab::test::properties_test
