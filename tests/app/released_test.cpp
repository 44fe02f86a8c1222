// What ambilab 0.1 stored, and the results that it gave for it. See tests/fixtures/README.md.

#include "dsp/core/statistics.hpp"
#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/session/session_json.hpp"
#include "support/documents.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <regex>
#include <sstream>

namespace ambilab::test::released_test {
namespace {

Path released(const Path& name) {
    return fixture("release-0.1") / name;
}

Path copyOfReleased(const Scratch& scratch, const Path& name) {
    std::filesystem::copy(released(name), scratch / name, std::filesystem::copy_options::recursive);
    return scratch / name;
}

/// The files hold 32-bit floats, and compilers round differently.
void expectSameAudio(const Path& file, const Path& recorded) {
    const dsp::Signal got = lab::readAudio(file);
    const dsp::Signal wanted = lab::readAudio(recorded);
    ASSERT_EQ(got.rate, wanted.rate);
    ASSERT_EQ(got.channels.size(), wanted.channels.size());
    for (std::size_t c = 0; c < wanted.channels.size(); ++c) {
        const double peak = dsp::peakOf(wanted.channels[c]);
        ASSERT_GT(peak, 0);
        EXPECT_THAT(got.channels[c], testing::Pointwise(testing::DoubleNear(1e-4 * peak), wanted.channels[c]))
            << file << ", channel " << c;
    }
}

/// Every recorded column must be there still. Numbers may differ in their last digit.
void expectSameTable(const std::string& csv, const Path& recorded, const std::string& firstColumn) {
    const std::vector<lab::CsvRow> got = lab::parseCsv(csv, {firstColumn});
    const std::vector<lab::CsvRow> wanted = lab::parseCsv(lab::readText(recorded), {firstColumn});
    ASSERT_EQ(got.size(), wanted.size());
    for (std::size_t row = 0; row < wanted.size(); ++row)
        for (const auto& [column, cell] : wanted[row].cells) {
            SCOPED_TRACE(fmt::format("{}, line {}, {}", recorded.string(), wanted[row].line, column));
            if (const auto number = lab::parseNumber(cell))
                EXPECT_NEAR(got[row].number(column), *number, 1e-3 * std::max(1.0, std::abs(*number)));
            else
                EXPECT_EQ(got[row].text(column), cell);
        }
}

std::vector<std::string> linesOf(const std::string& text) {
    std::vector<std::string> lines = lab::split(text, "\n");
    std::erase(lines, "");
    return lines;
}

QJsonObject parsed(const std::string& text) {
    return QJsonDocument::fromJson(QByteArray::fromStdString(text)).object();
}

void expectAllKept(const QJsonValue& now, const QJsonValue& before, const QString& where) {
    if (before.isObject()) {
        // Format 2 has these only where they mean something, and the results show that they are migrated.
        const QStringList migrated{"version", "sample_size_m", "reaction", "air_gap_m", "samples_described"};
        const QStringList ofCalibration{"reference_calibration", "wiring", "closing_gain_check"};
        // A room's positions get names, its stimulus a key, and its steps the form that 0.1 lacked.
        const QStringList ofRoom =
            where.endsWith("room") ? QStringList{"positions", "use_mls", "confirmed_steps"} : QStringList{};
        // A take keeps only its own job's keys.
        const auto isOfOtherJob = [&](const QString& key) {
            return where.contains("/takes/") && ((key == "sample" && !where.startsWith("absorption")) ||
                                                 (key == "place" && !where.startsWith("room")));
        };
        for (const QString& key : before.toObject().keys())
            if (!migrated.contains(key) && !ofRoom.contains(key) && !isOfOtherJob(key) &&
                (before["job"] == "calibration" || !ofCalibration.contains(key)))
                expectAllKept(now[key], before[key], where + "/" + key);
    } else if (before.isArray()) {
        ASSERT_EQ(now.toArray().size(), before.toArray().size()) << where.toStdString();
        for (qsizetype n = 0; n < before.toArray().size(); ++n)
            expectAllKept(now[n], before[n], where + "/" + QString::number(n));
    } else {
        EXPECT_TRUE(now == before) << where.toStdString();
    }
}

TEST(Released, EverySessionOpensWithoutFindingsAndIsWrittenBackWithAllItsKeys) {
    for (const char* name : {"calibration", "imported", "absorption", "room", "loudspeakers"}) {
        const QJsonObject stored = parsed(lab::readText(released(name) / "session.json"));
        ASSERT_FALSE(stored["takes"].toArray().isEmpty());
        expectAllKept(parsed(lab::printSession(lab::readSession(released(name)))), stored, name);
        EXPECT_EQ(succeed({"check", released(name)}).out, "No findings.\n") << name;
    }
}

TEST(Released, ACalibrationGivesItsFilters) {
    const Scratch scratch;
    succeed({"calibrate", copyOfReleased(scratch, "calibration"), "-o", scratch / "set"});
    expectSameAudio(scratch / "set/filters.wav", released("filter-set/filters.wav"));
}

TEST(Released, AnImportedSessionGivesItsFilters) {
    const Scratch scratch;
    succeed({"calibrate", copyOfReleased(scratch, "imported"), "-o", scratch / "set"});
    expectSameAudio(scratch / "set/filters.wav", released("results/imported-filters.wav"));
}

TEST(Released, AFilterSetConvertsAsItDid) {
    const Scratch scratch;
    succeed({"convert", released("results/capsules.wav"), "--filters", released("filter-set"), "-o",
             scratch / "ambix.wav"});
    expectSameAudio(scratch / "ambix.wav", released("results/converted.wav"));
}

TEST(Released, AnAbsorptionSessionGivesItsTable) {
    Progress progress;
    const lab::CheckedSession checked = lab::loadAndCheck(released("absorption"), progress);
    const lab::AbsorptionResult result =
        lab::evaluateAbsorption(checked.session, checked.analyses, checked.findings, {}, progress);
    // α stays, but for the array's response to near fields and for the plate's height, which is now fitted
    // with a gain. The interval has grown on purpose: it covers both reactions, and what the plate shows.
    const auto rows = [](const std::string& csv) { return lab::parseCsv(csv, {"frequency_hz"}); };
    const auto got = rows(lab::absorptionAsCsv(result, lab::Resolution::third, true));
    const auto wanted = rows(lab::readText(released("results/absorption.csv")));
    ASSERT_EQ(got.size(), wanted.size());
    for (std::size_t row = 0; row < wanted.size(); ++row) {
        for (const char* column : {"frequency_hz", "alpha", "reflection_re", "reflection_im", "alpha_normal",
                                   "alpha_random_estimate"})
            EXPECT_NEAR(got[row].number(column), wanted[row].number(column), 2e-3)
                << column << ", row " << row;
        EXPECT_GT(got[row].number("uncertainty"), wanted[row].number("uncertainty") - 1e-3);
        for (const char* column : {"trusted", "flags", "sample", "simulated"})
            EXPECT_EQ(got[row].text(column), wanted[row].text(column));
        for (const auto& cell : wanted[row].cells)
            EXPECT_TRUE(got[row].cells.contains(cell.first));
    }
}

TEST(Released, ARoomGivesTheTableOfEachPosition) {
    const Scratch scratch;
    for (const std::string position : {"1", "2"}) {
        succeed({"room", released("room"), "--position", position, "--csv", scratch / "room.csv"});
        expectSameTable(lab::readText(scratch / "room.csv"), released("results/room-" + position + ".csv"),
                        "frequency_hz");
    }
}

TEST(Released, LoudspeakersGiveTheirDecoder) {
    const Scratch scratch;
    succeed({"adjust", released("loudspeakers"), "-o", scratch / "decoder"});
    expectSameTable(lab::readText(scratch / "decoder/adjusted-layout.csv"),
                    released("adjusted-decoder/adjusted-layout.csv"), "name");
    for (const char* file : {"inverse-filters.wav", "matrix.wav"})
        expectSameAudio(scratch / "decoder" / file, released("adjusted-decoder") / file);
}

TEST(Released, AnAdjustedDecoderDecodesAsItDid) {
    const Scratch scratch;
    succeed({"decode", released("results/converted.wav"), "--layout", released("adjusted-decoder"), "-o",
             scratch / "feeds.wav"});
    expectSameAudio(scratch / "feeds.wav", released("results/decoded.wav"));
}

/// Each line of options.txt holds a command, the names of one of its options, and what that takes.
TEST(Released, EveryCommandKeepsItsOptionsAndTheirChoices) {
    std::map<std::string, std::string> helps;
    std::vector<std::string> lines = linesOf(lab::readText(released("results/options.txt")) +
                                             lab::readText(fixture("release-14c1b2b/results/options.txt")));
    // The changelog has the upgrade step for each of these.
    for (const char* gone : {"calibrate --stored-settings", "room --all"})
        std::erase_if(lines, [&](const std::string& line) {
            return (line + " ").starts_with(std::string(gone) + " ");
        });
    ASSERT_GT(lines.size(), 500U);
    for (const std::string& line : lines) {
        std::string command;
        std::string names;
        std::string kind;
        std::istringstream(line) >> command >> names >> kind;
        if (!helps.contains(command))
            helps[command] = succeed({command, "--help"}).out;
        // Only an option's name is ever typed, and not that of a positional argument.
        if (!names.starts_with('-'))
            continue;
        std::smatch found;
        ASSERT_TRUE(std::regex_search(
            helps[command], found,
            std::regex("\n +" + std::regex_replace(names, std::regex(","), ", *") + "(\\s[^\n]*)")))
            << line;
        if (!line.ends_with(" required")) {
            EXPECT_THAT(found.str(1), testing::Not(HasSubstr("REQUIRED"))) << line;
        }
        if (kind.find('|') == std::string::npos)
            continue;
        for (const std::string& choice : lab::split(kind, "|"))
            EXPECT_THAT(helps[command], HasSubstr(choice)) << line;
    }
}

using ReleasedLab = ReleasedSessions;

TEST_F(ReleasedLab, EverySessionOpensWholeWithItsVerdict) {
    const Path folder = copyOfLab();
    for (const char* name : {"unit-1", "unit-2", "absorption", "room", "imported-room", "loudspeakers"}) {
        SCOPED_TRACE(name);
        expectAllKept(parsed(lab::printSession(lab::readSession(folder / name))),
                      parsed(lab::readText(folder / name / "session.json")), name);
        const QJsonObject then =
            parsed(lab::readText(fixture("release-14c1b2b/results") / (std::string(name) + ".json")));
        const QJsonObject now = parsed(succeed({"summary", folder / name}).out);
        for (const QString& key : then.keys())
            if (then[key].isDouble())
                EXPECT_NEAR(now[key].toDouble(NAN), then[key].toDouble(),
                            1e-3 * std::max(1.0, std::abs(then[key].toDouble())))
                    << key.toStdString();
            else
                EXPECT_TRUE(now.contains(key) &&
                            (!then[key].isString() || key == "basis" || now[key] == then[key]))
                    << key.toStdString();
    }
}

TEST_F(ReleasedLab, ItsSettingsRecipeBatchAndNumbersGoOn) {
    const Path folder = copyOfLab();
    succeed({"verify", folder / "unit-1"});
    EXPECT_THAT(succeed({"lab"}).out,
                AllOf(HasSubstr("Example lab"), HasSubstr("R-7"), HasSubstr("Fixture")));
    succeed({"use-recipe", folder / "recipes/T1.json", folder / "unit-2"});
    EXPECT_THAT(succeed({"issue", folder / "unit-1", "--reason", "Again", "-o", scratch / "third"}).out,
                HasSubstr("SIM-EL-2026-0001, revision 3"));
    EXPECT_THAT(textOf(pagesOf(scratch / "third/certificate.pdf")),
                AllOf(HasSubstr("Example studio, Lane 2"), HasSubstr("21.5 °C"),
                      HasSubstr("Photo 1. The rig"), HasSubstr("rechecked, unchanged")));
    EXPECT_THAT(cli({"issue", folder / "unit-2", "--number", "SIM-EL-2026-0001"}).err,
                HasSubstr("issued before"));
    EXPECT_THAT(lab::readText(folder / "lab-details.json"), HasSubstr("Example lab"));
}

} // namespace
} // namespace ambilab::test::released_test
