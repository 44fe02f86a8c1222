#include "measurement/reverberation_room/decay_sources.hpp"
#include "support/testing.hpp"

namespace ambilab::test::decay_table_test {
namespace {

TEST(DecayTable, CountsOnlyItsColumnsOfTimesAsDecays) {
    for (const char* text :
         {"frequency_hz,t1,t2\n800,4.5,4.6\n1000,4.2,4.3\n",
          "No.;Frequency;T1;T2;Mean;Remarks\n;Hz;s;s;s\n1;800;4,5;4,6;4,55;checked\n2;1.000;4,2;4,3;4,25\n",
          "f (Hz)\tA\tB\n800 Hz\t4.5 s\t4.6 s\n1 kHz\t4.2 s\t4.3 s\n"}) {
        const std::vector<lab::DecaysInBand> bands = lab::parseDecayTable(text);
        ASSERT_EQ(bands.size(), 2U) << text;
        EXPECT_EQ(bands[1].frequency, Hertz{1000}) << text;
        EXPECT_THAT(bands[1].times, ElementsAre(Seconds{4.2}, Seconds{4.3})) << text;
    }
    for (const auto& [text, cause] : {std::pair{"frequency_hz,t\n800,n/a\n1000,4.2", "Line 2"},
                                      {"frequency_hz,t\n800,4.5\nTotal,4.5", "\"Total\" is not a frequency"},
                                      {"frequency_hz,a,b,c\n500,2.1,20.8,2.05", "20.8 s and 2.1 s cannot be"},
                                      {"frequency_hz,t\n", "no reverberation time"}})
        EXPECT_THAT(refusal([table = text] { lab::parseDecayTable(table); }), HasSubstr(cause));
}

} // namespace
} // namespace ambilab::test::decay_table_test
