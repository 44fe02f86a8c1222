#include "measurement/files/audio_file.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/room_responses.hpp"
#include "support/testing.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace ambilab::test::treat_command_test {
namespace {

class TreatCommand : public testing::Test {
protected:
    TreatCommand() {
        lab::writeAudio(scratch / "hall.wav",
                        DiffuseDecay{.time = Seconds{1.4}, .rate = Hertz{24000}}.response());
        overwrite(scratch / "materials.csv",
                  "material,125,250,500,1000,2000,4000\n"
                  "Wool,0.2,0.6,0.9,1,1,1\nMembrane,0.8,0.5,0.2,0.1,0.1,0.1\nFelt,,0.1,0.2,0.4,0.6,0.7\n");
        succeed({"room", scratch / "hall.wav", "--volume", "250", "--session", scratch / "hall"});
    }

    Outcome command(const std::string& line) { return shell(scratch / "", "ambilab-cli " + line); }

    QJsonObject printed(const std::string& line) {
        const Outcome outcome = command(line);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        return QJsonDocument::fromJson(QByteArray::fromStdString(outcome.out)).object();
    }

    Scratch scratch;
};

TEST_F(TreatCommand, ItPredictsAndProposes) {
    const QJsonObject used = printed(
        "treat hall --materials materials.csv --use Wool=30 --occupants 20 --target din18041-a3 --json");
    const QJsonValue band = used["bands"][3];
    EXPECT_EQ(band["frequency_hz"].toDouble(), 1000);
    EXPECT_NEAR(band["t_before_s"].toDouble(), 1.4, 0.07);
    EXPECT_NEAR(band["t_after_s"].toDouble(),
                0.161 * 250 / (0.161 * 250 / band["t_before_s"].toDouble() + 30 + 9), 1e-3);
    EXPECT_NEAR(band["target_max_s"].toDouble(), 1.2 * (0.32 * std::log10(250) - 0.17), 1e-6);
    EXPECT_EQ(used["meets_target"], false);
    EXPECT_EQ(used["use"][0]["area_m2"].toDouble(), 30);

    const QJsonObject proposed = printed("treat hall --materials materials.csv --target din18041-a3 --json");
    EXPECT_EQ(proposed["meets_target"], true);
    EXPECT_EQ(proposed["use"].toArray().size(), 2);
    EXPECT_THAT(proposed["findings"][0]["message"].toString().toStdString(),
                HasSubstr("\"Felt\" has no αs at 125 Hz"));
}

TEST_F(TreatCommand, WhatIsMissingIsNamed) {
    for (const auto& [line, words] :
         {std::pair{"hall.wav --use Wool=3", "needs the room's volume"},
          {"hall --use Felt=3", "no αs at 125 Hz"},
          {"hall --use Cork=3", "no material called \"Cork\""},
          {"hall --use Wool", "NAME=M2"},
          {"hall --use Wool=3000", "do not fit into this room"},
          {"hall --box 10,8,3 --use Wool=90@ceiling", "do not fit on \"Ceiling\", which has 80.0 m²"}}) {
        const Outcome outcome = command(std::string("treat --materials materials.csv ") + line);
        EXPECT_GT(outcome.status, 0) << line;
        EXPECT_THAT(outcome.err, HasSubstr(words));
    }
}

TEST_F(TreatCommand, AProjectPassesOnlyOnceTheRoomIsMeasuredAsCured) {
    const std::string treat = "treat hall --materials materials.csv --box 10,8,3.1 --max-curve 0.8 --json ";
    EXPECT_EQ(printed(treat + "--project planned")["meets_target"], true);
    EXPECT_THAT(command("summary planned").out, HasSubstr("\"verdict\": \"fail\""));

    lab::writeAudio(scratch / "cured.wav",
                    DiffuseDecay{.time = Seconds{0.6}, .rate = Hertz{24000}}.response());
    EXPECT_NEAR(printed(treat + "--after cured.wav --project done")["bands"][4]["really_added_m2"].toDouble(),
                0.161 * 250 * (1 / 0.6 - 1 / 1.4), 3);
    EXPECT_THAT(command("summary done").out, HasSubstr("\"verdict\": \"pass\""));
    EXPECT_EQ(command("report done -o done.html").status, 0);
    std::filesystem::rename(scratch / "done/After", scratch / "done/Later");
    EXPECT_THAT(command("summary done").out,
                AllOf(HasSubstr("\"verdict\": \"incomplete\""), HasSubstr("no longer holds")));
}

} // namespace
} // namespace ambilab::test::treat_command_test
