#include "dsp/core/parallel.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/session/session_lock.hpp"
#include "support/judge.hpp"
#include "support/linux_only.hpp"
#include "support/mishaps.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <atomic>
#include <regex>
#include <thread>

namespace ambilab::test::outputs_test {

namespace {

using testing::Not;

class Outputs : public testing::Test {
protected:
    Outputs() {
        succeed({"design", "-o", scratch / "theory"});
        lab::writeAudio(scratch / "a.wav", whiteNoise(4, 4800, 1));
    }

    [[nodiscard]] Outcome here(const std::string& line) const { return shell(scratch / "", line); }

    Scratch scratch;
};

TEST_F(Outputs, NoCommandOverwritesWhatItReads) {
    std::filesystem::copy(fixture("session-1"), scratch / "s", std::filesystem::copy_options::recursive);
    std::filesystem::copy(projectFile("resources/microphones/ambeo.json"), scratch / "mic.json");
    lab::writeText(scratch / "tracks.csv", "file,channel,azimuth,elevation\na.wav,1,0,0\n");
    ASSERT_EQ(here("ln -s a.wav link.wav; ambilab-cli synthesise --seconds 0.3 -o hall.wav").status, 0);
    lab::writeAudio(scratch / "capsules.wav", lab::readAudio(scratch / "hall.wav"));
    for (const auto& [line, input] :
         {std::pair{"room capsules.wav --filters theory -o theory/filters.wav", "theory/filters.wav"},
          {"room capsules.wav --filters theory --csv theory/./filters.json", "theory/filters.json"},
          {"compare s --filters theory --csv theory/filters.json", "theory/filters.json"},
          {"simulate-absorption --mic mic.json --csv mic.json", "mic.json"},
          {"encode tracks.csv -o tracks.csv", "tracks.csv"},
          {"decode link.wav --layout square -o a.wav", "a.wav"},
          {"decoder --layout square -o s/session.json", "s/session.json"},
          {"sweep -o s/takes/001-front.wav", "s/takes/001-front.wav"}}) {
        const std::string before = lab::sha256Of(scratch / input);
        const Outcome outcome = here(std::string("ambilab-cli ") + line);
        EXPECT_EQ(outcome.status, 1) << line;
        EXPECT_THAT(outcome.err, HasSubstr("Choose another")) << line;
        EXPECT_EQ(lab::sha256Of(scratch / input), before) << line;
    }
}

struct OutputOption {
    std::string command;
    std::string arguments; ///< Without the option.
    std::string option;
    std::string file;  ///< What it writes, if the option names a folder.
    std::string input; ///< One that the command reads, if any.
    std::string ending = ".csv";
};

std::vector<OutputOption> outputOptions() {
    const std::string absorption =
        "--sweep sweep.wav --free-field ab/takes/001* --turned ab/takes/002* --sample wool.wav "
        "--source-height 1 --mic-height 0.03 --window-ms 8";
    const std::string tube = "--sample h12.csv --diameter-mm 60 --spacing-mm 45 --distance-mm 60";
    const std::string times =
        "--empty long.csv --with-sample short.csv --volume 200 --area 10 --temperature 20 --humidity 50";
    const std::string noInput;
    return {{"sweep", "--seconds 0.2", "-o", "", noInput, ".wav"},
            {"deconvolve", "wool.wav --sweep sweep.wav", "-o", "", "sweep.wav", ".wav"},
            {"convert", "a.wav --filters theory", "-o", "", "theory/filters.wav", ".wav"},
            {"binaural", "a.wav --method stereo", "-o", "", "a.wav", ".wav"},
            {"decode", "a.wav --layout square", "-o", "", "a.wav", ".wav"},
            {"decoder", "--layout layout.csv", "-o", "", "layout.csv"},
            {"encode", "tracks.csv", "-o", "", "a.wav", ".wav"},
            {"synthesise", "--arrivals arrivals.csv", "-o", "", "arrivals.csv", ".wav"},
            {"simulate", "--directions layout.csv", "-o", "", "layout.csv", ".wav"},
            {"simulate-absorption", "--mic mic.json", "--csv", "", "mic.json"},
            {"absorption", absorption, "--csv", "", "wool.wav"},
            {"absorption", absorption + " --csv alpha.csv", "--materials", "", "sweep.wav"},
            {"absorption", absorption + " --csv alpha.csv", "-o", "session.json", "wool.wav"},
            {"tube", tube, "--csv", "", "h12.csv"},
            {"tube", tube + " --csv alpha.csv", "-o", "session.json", "h12.csv"},
            {"reverberation-room", times, "--csv", "", "long.csv"},
            {"reverberation-room", times + " --csv alpha.csv", "-o", "session.json", "long.csv"},
            {"materials", "Wool --lab library --sheet sheet.txt --for catt", "-o", "", "sheet.txt", ".geo"},
            {"room", "hall.wav", "--csv", "", "hall.wav"},
            {"room", "hall.wav", "--mean-csv", "", "hall.wav"},
            {"room", "hall.wav", "-o", "", "hall.wav", ".wav"},
            {"room", "hall.wav", "--session", "session.json", "hall.wav"},
            {"treat", "hall.wav --volume 220 --materials wool.csv", "--response", "", "hall.wav", ".wav"},
            {"treat", "hall.wav --volume 220 --materials wool.csv", "--project", "session.json", "wool.csv"},
            {"measure", "--job room --unattended", "-o", "session.json", noInput},
            {"import", "takes.csv", "-o", "session.json", "takes.csv"},
            {"calibrate", "s", "-o", "filters.wav", noInput},
            {"design", "--mic mic.json", "-o", "filters.json", "mic.json"},
            {"export", "theory --for sparta", "-o", "matrix.wav", "theory/filters.wav"},
            {"adjust", "ls", "-o", "matrix.wav", noInput},
            {"compare", "s --filters theory12", "--csv", "", "theory12/filters.json"},
            {"history", "s s", "--csv", "", noInput},
            {"responses", "s", "-o", "", noInput, ".sofa"},
            {"make-recipe", "unit --name T", "-o", "", noInput, ".json"},
            {"register", "theory", "--csv", "", noInput},
            {"report", "ls", "-o", "", noInput, ".html"},
            {"issue", "ls", "-o", "issue.json", noInput},
            {"support", "", "-o", "", noInput, ".txt"},
            {"record", "--system none --device none --input-channels 1 --sweep sweep.wav", "-o", "",
             "sweep.wav", ".wav"}};
}

TEST_F(Outputs, EveryOptionThatNamesAnOutputIsInTheList) {
    const std::vector<OutputOption> all = outputOptions();
    const std::string commands = succeed({"--help"}).out;
    const std::regex command(R"(\n  ([a-z][a-z-]+) )");
    const std::regex option(R"(\n +(-o|--[a-z-]+)[^ ]* PATH([^\n]*(\n {10,}[^-\n][^\n]*)?))");
    std::size_t found = 0;
    for (std::sregex_iterator c(commands.begin(), commands.end(), command), end; c != end; ++c) {
        const std::string help = succeed({c->str(1), "--help"}).out;
        for (std::sregex_iterator o(help.begin(), help.end(), option); o != end; ++o)
            if (o->str(1) == "-o" || std::regex_search(o->str(2), std::regex("[Ww]rite|make a"))) {
                ++found;
                EXPECT_TRUE(std::ranges::any_of(all,
                                                [&](const OutputOption& each) {
                                                    return each.command == c->str(1) &&
                                                           each.option == o->str(1);
                                                }))
                    << c->str(1) << " " << o->str(1);
            }
    }
    EXPECT_EQ(found, all.size());
}

TEST_F(Outputs, NoOptionDestroysAUsersFileAnInputOrASessionsFile) {
    for (const auto& [from, to] : {std::pair{"imported", "s"}, {"absorption", "ab"}, {"loudspeakers", "ls"}})
        std::filesystem::copy(fixture("release-0.1") / from, scratch / to,
                              std::filesystem::copy_options::recursive);
    std::filesystem::copy(fixture("release-14c1b2b/lab/unit-2"), scratch / "unit",
                          std::filesystem::copy_options::recursive);
    std::filesystem::copy(projectFile("resources/microphones/ambeo.json"), scratch / "mic.json");
    overwrite(scratch / "h12.csv", "frequency_hz,h12_re,h12_im\n100,0.9,-0.1\n4000,0.2,-0.9\n");
    overwrite(scratch / "long.csv", "frequency_hz,t\n1000,5\n");
    overwrite(scratch / "short.csv", "frequency_hz,t\n1000,2\n");
    overwrite(scratch / "sheet.txt", "0.2 0.6 0.9 1 1 1");
    overwrite(scratch / "tracks.csv", "file,channel,azimuth,elevation\na.wav,1,0,0\n");
    overwrite(scratch / "layout.csv", "azimuth,elevation\n45,0\n135,0\n-135,0\n-45,0\n");
    overwrite(scratch / "wool.csv", "material,125\nWool,0.2\n");
    overwrite(scratch / "arrivals.csv", "time_ms,azimuth,elevation,energy\n1,0,0,1\n");
    overwrite(scratch / "takes.csv", "file,step,azimuth,elevation\ns/takes/001-front.wav,direction,0,0\n");
    ASSERT_EQ(here("cp ab/stimuli/*.wav sweep.wav && cp ab/takes/004* wool.wav && ambilab-cli design --rate "
                   "12000 -o theory12 && "
                   "ambilab-cli synthesise --rate 12000 --seconds 0.6 -o hall.wav")
                  .status,
              0);
    int count = 0;
    for (const OutputOption& each : outputOptions()) {
        SCOPED_TRACE(each.command + " " + each.option);
        const auto attempt = [&](const std::string& output) {
            return here(
                fmt::format("ambilab-cli {} {} {} {}", each.command, each.arguments, each.option, output));
        };
        const std::string name = fmt::format("user-{}{}", ++count, each.file.empty() ? each.ending : "");
        const Path precious = each.file.empty() ? Path(scratch / name) : Path(scratch / name / each.file);
        std::filesystem::create_directories(precious.parent_path());
        overwrite(precious, "precious");
        const Outcome outcome = attempt(name);
        EXPECT_THAT(outcome.err, HasSubstr(outcome.status == 0 ? "[replaced-file]" : "exists already"));
        EXPECT_EQ(lab::readBytes(precious.string() + (outcome.status == 0 ? ".bak" : "")), "precious");

        const auto before = bytesBelow(scratch / "");
        const std::string ofSession = each.file.empty() ? "ab/takes/new" + each.ending : "ab/takes/new";
        for (const std::string& target :
             {each.input, ofSession, std::string(each.ending == ".csv" ? "ab/session.json" : "")})
            if (!target.empty()) {
                const Outcome refused = attempt(target);
                EXPECT_EQ(refused.status, 1) << target;
                EXPECT_TRUE(bytesBelow(scratch / "") == before) << target << ": " << refused.err;
            }
    }
}

TEST_F(Outputs, AFilterSetIsReplacedWholeOrNotAtAll) {
    const lab::FilterSet other = lab::readFilterSet(fixture("filter-set-1"));
    for (const char* blocked : {"filters.json", "filters.wav"}) {
        const Path set = scratch / blocked;
        std::filesystem::copy(scratch / "theory", set);
        std::filesystem::remove(set / blocked);
        std::filesystem::create_directories(set / blocked / "in the way");
        const auto before = bytesBelow(set);
        EXPECT_THAT(refusal([&] { lab::writeFilterSet(set, other); }), HasSubstr("Cannot be written"));
        EXPECT_TRUE(bytesBelow(set) == before);
    }
}

TEST_F(Outputs, ADiskThatFailsToStoreIsAnErrorAndReplacesNothing) {
    const auto before = bytesBelow(scratch / "");
    const FailingFlush failing;
    EXPECT_THAT(refusal([&] { lab::writeText(scratch / "a.wav", "new"); }), HasSubstr("Input/output error"));
    EXPECT_TRUE(bytesBelow(scratch / "") == before);
}

TEST_F(Outputs, ARecordingKeepsAllThatReachedAFullDisk) {
    const dsp::Signal noise = whiteNoise(2, 1000, 3);
    std::size_t secured = 0;
    {
        const FullDisk disk(100'000);
        lab::AudioWriter writer(scratch / "live.wav", noise.rate, 2, std::nullopt, lab::SampleFormat::usual);
        EXPECT_THAT(refusal([&] {
                        for (;; secured += noise.frames()) {
                            writer.write(dsp::interleaved(noise));
                            writer.secure();
                        }
                    }),
                    HasSubstr("File too large"));
    }
    const dsp::Signal kept = lab::readAudio(scratch / "live.wav");
    ASSERT_EQ(secured, 12000U);
    ASSERT_GE(kept.frames(), secured);
    EXPECT_NEAR(kept.channels[1][secured - 1], noise.channels[1].back(), 1e-6);
}

TEST_F(Outputs, ACommandReplacesItsOwnOutputAndKeepsAnyOther) {
    const std::string recording = lab::sha256Of(scratch / "a.wav");
    EXPECT_THAT(here("ambilab-cli sweep --seconds 0.2 -o a.wav").err,
                AllOf(HasSubstr("a.wav.bak"), HasSubstr("[replaced-file]")));
    EXPECT_EQ(here("ambilab-cli sweep --seconds 0.3 -o a.wav").err, "");
    EXPECT_EQ(here("ambilab-cli design --taps 4096 -o theory").err, "");
    EXPECT_THAT(scratch.contents(), ElementsAre("a.wav", "a.wav.bak", "theory"));
    EXPECT_EQ(lab::sha256Of(scratch / "a.wav.bak"), recording);
    EXPECT_THAT(here("echo edited >> a.wav; ambilab-cli sweep --seconds 0.3 -o a.wav").err,
                HasSubstr("a.wav.bak2"));
}

TEST_F(Outputs, AnotherCardsRecordingOfTheSameNameIsKept) {
    ASSERT_EQ(
        here("mkdir one two; cp a.wav one/Z1.WAV; ambilab-cli convert one/Z1.WAV --filters theory -o out/")
            .status,
        0);
    EXPECT_EQ(here("ambilab-cli convert one/Z1.WAV --filters theory --bits 24 -o out/").err, "");
    const std::string first = lab::sha256Of(scratch / "out/Z1.wav");
    lab::writeAudio(scratch / "two/Z1.WAV", whiteNoise(4, 4800, 2));
    EXPECT_THAT(here("ambilab-cli convert two/Z1.WAV --filters theory -o out/").err, HasSubstr("Z1.wav.bak"));
    EXPECT_EQ(lab::sha256Of(scratch / "out/Z1.wav.bak"), first);
}

TEST_F(Outputs, AUsersReadmeAndAMeasuredFilterSetStay) {
    ASSERT_EQ(here("mkdir p; echo mine > p/README.txt; ambilab-cli export theory --for csv -o p").status, 0);
    EXPECT_EQ(lab::readText(scratch / "p/README.txt"), "mine\n");
    EXPECT_THAT(lab::readText(scratch / "p/README-ambilab.txt"), HasSubstr("Inputs: FLU"));
    ASSERT_EQ(
        here("ambilab-cli export theory --for csv -o q && ambilab-cli export theory --for csv -o q").status,
        0);
    EXPECT_FALSE(exists(scratch / "q/README-ambilab.txt"));

    std::filesystem::copy(fixture("release-0.1/filter-set"), scratch / "measured");
    EXPECT_THAT(here("ambilab-cli design -o measured").err, HasSubstr("holds a measured filter set"));
    EXPECT_EQ(lab::sha256Of(scratch / "measured/filters.wav"),
              lab::sha256Of(fixture("release-0.1/filter-set/filters.wav")));
}

TEST_F(Outputs, RoomWritesBothItsOutputsOrNeither) {
    succeed({"synthesise", "--seconds", "0.3", "-o", scratch / "hall.wav"});
    EXPECT_EQ(here("ambilab-cli room hall.wav --csv room.csv -o nowhere/room.wav").status, 1);
    EXPECT_FALSE(exists(scratch / "room.csv"));
}

TEST_F(Outputs, OnAFullDiskTheUsersPathAndTheCauseAreNamedAndNothingIsLeft) {
    needsLinux("limit on the size of a file");
    std::filesystem::copy(fixture("session-1"), scratch / "s", std::filesystem::copy_options::recursive);
    for (const auto& [line, output] :
         {std::pair{"responses s -o", "r.sofa"}, {"design -o", "set"}, {"sweep -o", "sweep.wav"}}) {
        const Outcome outcome = here(fmt::format("ulimit -f 20; ambilab-cli {} {}", line, output));
        EXPECT_EQ(outcome.status, 1) << line;
        EXPECT_THAT(outcome.err, AllOf(HasSubstr(std::string("ambilab-cli: ") + output),
                                       HasSubstr("File too large"), Not(HasSubstr(".part"))));
    }
    EXPECT_THAT(scratch.contents(), ElementsAre("a.wav", "s", "theory"));
    EXPECT_THAT(here("ambilab-cli check s --json > /dev/full; echo $?").out, "1\n");
}

TEST_F(Outputs, AnInterruptLeavesNoHiddenFile) {
    needsLinux("signals");
    // The conversion waits for the rest of its input until it is told to end.
    const Outcome outcome =
        here("mkdir out; mkfifo in; ambilab-cli convert - --from ambix -o out/o.wav < in & exec 3> in; "
             "head -c 50000 a.wav >&3; while [ -z \"$(ls -A out)\" ]; do sleep 0.01; done; "
             "kill $!; wait $!; echo $?; ls -A out");
    EXPECT_EQ(outcome.out, "143\n");
}

TEST_F(Outputs, SilenceOverflowClippingAndAnOverlongSweepAreNeverWrittenWithoutAWord) {
    EXPECT_THAT(here("ambilab-cli synthesise --size 90,70,35 --seconds 0.05 -o s.wav").err,
                AllOf(HasSubstr("s.wav: All"), HasSubstr("[silent]")));
    lab::writeAudio(scratch / "faint.wav", {Hertz{48000}, std::vector(4, dsp::Samples(99, 1e-6))});
    EXPECT_THAT(here("ambilab-cli convert faint.wav --from ambix --bits 16 -o f.wav").err,
                HasSubstr("[silent]"));
    EXPECT_THAT(here("ambilab-cli convert a.wav --from ambix --gains=-20,0,0,0 --bits 16 -o c.wav").err,
                HasSubstr("would be clipped"));
    EXPECT_FALSE(exists(scratch / "c.wav"));
    lab::writeAudio(scratch / "huge.wav", {Hertz{48000}, std::vector(4, dsp::Samples(99, 3e38))});
    EXPECT_THAT(here("ambilab-cli convert huge.wav --filters theory -o n.wav").err,
                HasSubstr("n.wav: The result is NaN"));
    EXPECT_FALSE(exists(scratch / "n.wav"));
    EXPECT_THAT(here("ambilab-cli sweep --rate 96000 --seconds 84 --bits 16 -o long.wav").err,
                HasSubstr("[too-long]"));
}

TEST_F(Outputs, FlacGets24BitsInEveryCommand) {
    for (const std::string line : {"sweep --seconds 0.2", "synthesise --seconds 0.1",
                                   "decode a.wav --layout square", "binaural a.wav --method stereo"})
        EXPECT_EQ(
            here("rm -f o.flac; ambilab-cli " + line +
                 " -o o.flac && ffprobe -v error -show_entries stream=bits_per_raw_sample -of csv=p=0 o.flac")
                .out,
            "24\n")
            << line;
}

TEST_F(Outputs, ContradictoryOptionsAreWrongUsageAndLimitsArePrintedInFull) {
    for (const std::string line :
         {"decode a.wav --layout square --filters theory --from fuma -o o.wav",
          "room a.wav --channel 1 --filters theory", "convert a.wav --from ambix --container flac -o o.wav"})
        EXPECT_EQ(here("ambilab-cli " + line).status, 2) << line;
    EXPECT_THAT(refusal([] { requireRange("The length", 1048577, 1, 1048576); }),
                HasSubstr("1048577; it must lie between 1 and 1048576."));
}

TEST(SessionLock, IsNeverHeldTwiceAtOnce) {
    const Scratch scratch;
    std::atomic<int> holders = 0;
    std::atomic<int> most = 0;
    dsp::parallelFor(4000, [&](std::size_t) {
        try {
            const lab::SessionLock lock(scratch / "");
            most = std::max(most.load(), ++holders);
            std::this_thread::yield();
            --holders;
        } catch (const InputError& error) {
            EXPECT_THAT(error.what(), HasSubstr("open in another program"));
        }
    });
    EXPECT_EQ(most, 1);
    EXPECT_THAT(scratch.contents(), IsEmpty());
}

} // namespace
} // namespace ambilab::test::outputs_test
