#include "measurement/core/output_guard.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/core/system.hpp"
#include "measurement/files/byte_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <fstream>

namespace ambilab::test::portability_test {
namespace {

TEST(Portability, NamesFromTextAreAllowedOnWindows) {
    EXPECT_EQ(lab::safeFileName("a:b?"), "a_b_");
    EXPECT_EQ(lab::safeFileName("Acme Inc."), "Acme Inc_");
    EXPECT_EQ(lab::safeFileName("aux"), "_aux");
    EXPECT_EQ(lab::safeFileName("COM1.wav"), "_COM1.wav");
    for (const char* allowed : {"auxiliary", "com10", "con brio.wav", "Prüfung Ω"})
        EXPECT_EQ(lab::safeFileName(allowed), allowed);
}

TEST(Portability, ArgumentsNamesAndMessagesAreUnicode) {
    const Scratch scratch;
    succeed({"sweep", "--seconds", "0.2", "-o", scratch / "é Ω 音.wav"});
    EXPECT_TRUE(exists(scratch / u"é Ω 音.wav"));
    EXPECT_THAT(cli({"check", scratch / "Ω 音"}).err,
                AllOf(HasSubstr("Ω 音"), testing::Not(HasSubstr("\r"))));
}

TEST(Portability, AFileCanBeReadAfterItsRemoval) {
    const Scratch scratch;
    lab::writeText(scratch / "a", "one\r\ntwo\x1A\n");
    lab::ByteFile open(scratch / "a", lab::ByteFile::Mode::read);
    lab::removeWhole(scratch / "a");
    EXPECT_EQ(open.read(100), "one\r\ntwo\x1A\n");
}

TEST(Portability, AnOpenFileIsReplacedOrElseKeptWithAReason) {
    const Scratch scratch;
    lab::writeText(scratch / "a", "old");
    const std::ifstream inAnotherProgram(Path{scratch / "a"});
    EXPECT_THAT(refusal([&] { lab::writeText(scratch / "a", "new"); }),
                HasSubstr(lab::onWindows ? "while it is open" : "nothing thrown"));
    EXPECT_EQ(lab::readText(scratch / "a"), lab::onWindows ? "old" : "new");
    EXPECT_THAT(scratch.contents(), ElementsAre("a"));
}

TEST(Portability, AnAbandonedOutputGoesEvenIfItIsWriteProtected) {
    const Scratch scratch;
    {
        const lab::PendingOutput output(scratch / "issue");
        lab::makeFolder(output.temporary());
        lab::writeText(output.temporary() / "a", "text");
        permissions(output.temporary() / "a", std::filesystem::perms::owner_read);
    }
    EXPECT_THAT(scratch.contents(), IsEmpty());
}

#ifdef _WIN32
TEST(Portability, WindowsRefusesItsForbiddenNamesWithAReason) {
    const Scratch scratch;
    for (const char* name : {"what?.txt", "take:1.txt", "nul.txt", "end."})
        EXPECT_THAT(refusal([&] { lab::writeText(scratch / name, "text"); }),
                    HasSubstr("does not allow the name"));
    EXPECT_THAT(refusal([] { lab::requireUsableName(R"(\\server\share\a)"); }), HasSubstr("drive letter"));
    EXPECT_THAT(scratch.contents(), IsEmpty());
}
#endif

} // namespace
} // namespace ambilab::test::portability_test
