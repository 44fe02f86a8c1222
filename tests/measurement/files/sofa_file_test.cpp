#include "dsp/core/statistics.hpp"
#include "measurement/files/netcdf_file.hpp"
#include "measurement/files/sofa_file.hpp"
#include "support/notices.hpp"
#include "support/testing.hpp"

#include <map>

namespace ambilab::test::sofa_file_test {

namespace {

/// A head whose nearer ear is the louder, and whose first tap tells its source's distance.
struct HeadFile {
    std::vector<dsp::Direction> directions = dsp::spiralDirections(60);
    std::vector<double> distances{1.5};
    std::size_t taps = 8;
    bool leftFirst = true;
    double firstEarY = 0.09;
    dsp::Vector listener;
    /// The listener looks along y, and lies on the right side, so that the top of the head points along x.
    bool lying = false;

    [[nodiscard]] dsp::Head read() const {
        const Scratch scratch;
        dsp::Samples places;
        dsp::Samples responses;
        for (const double distance : distances)
            for (const dsp::Vector& seen : dsp::unitVectors(directions)) {
                const dsp::Vector place =
                    listener + (lying ? dsp::Vector{seen.z, seen.x, seen.y} : seen) * distance;
                places.insert(places.end(), {place.x, place.y, place.z});
                for (const double side : {1.0, -1.0}) {
                    responses.push_back(distance * (1 + 0.5 * seen.y * (leftFirst ? side : -side)));
                    responses.resize(responses.size() + taps - 1);
                }
            }
        {
            lab::NetcdfFile sofa(scratch / "head.sofa", 0);
            sofa.setAttributes({{"SOFAConventions", "SimpleFreeFieldHRIR"}});
            for (const auto& [name, size] : std::map<char, std::size_t>{
                     {'I', 1}, {'C', 3}, {'R', 2}, {'N', taps}, {'M', places.size() / 3}})
                sofa.addDimension(name, size);
            const lab::NetcdfFile::Attributes cartesian{{"Type", "cartesian"}};
            sofa.write("SourcePosition", "MC", places, cartesian);
            sofa.write("ListenerPosition", "IC", dsp::Samples{listener.x, listener.y, listener.z}, cartesian);
            sofa.write("ListenerView", "IC", dsp::Samples{lying ? 90.0 : 0, 0, 1}, {{"Type", "spherical"}});
            sofa.write("ListenerUp", "IC", dsp::Samples{0, lying ? 0 : 90.0, 1});
            sofa.write("ReceiverPosition", "RCI", dsp::Samples{0, firstEarY, 0, 0, -firstEarY, 0}, cartesian);
            sofa.write("Data.IR", "MRN", responses);
            sofa.write("Data.SamplingRate", "I", dsp::Samples{48000});
            sofa.close();
        }
        return lab::readHead(scratch / "head.sofa");
    }
};

void expectTheHeadAt(double distance, const dsp::Head& head) {
    ASSERT_GE(head.directions.size(), 60U);
    for (std::size_t n = 0; n < head.directions.size(); ++n) {
        const double left = head.directions[n].unitVector().y;
        ASSERT_NEAR(head.ears[0].channels[n][0], distance * (1 + 0.5 * left), 1e-9);
        ASSERT_NEAR(head.ears[1].channels[n][0], distance * (1 - 0.5 * left), 1e-9);
    }
}

TEST(Heads, TheSoundTellsWhichEarIsWhichAndADisagreementIsSaid) {
    for (const bool leftFirst : {true, false})
        for (const double y : {0.09, -0.09}) {
            const Notices notices;
            expectTheHeadAt(1.5, HeadFile{.leftFirst = leftFirst, .firstEarY = y}.read());
            if (leftFirst == (y > 0))
                EXPECT_THAT(notices.lines, IsEmpty());
            else
                EXPECT_THAT(notices.lines,
                            ElementsAre(AllOf(HasSubstr("head.sofa"), HasSubstr("[head-geometry]"))));
        }
}

TEST(Heads, TheListenersPlaceViewAndTiltAreHonoured) {
    const Notices notices;
    const HeadFile file{.listener = {1.2, -3, 1.7}, .lying = true};
    const dsp::Head head = file.read();
    expectTheHeadAt(1.5, head);
    for (std::size_t n = 0; n < file.directions.size(); ++n)
        EXPECT_LT(angleBetween(head.directions[n], file.directions[n]).value, 1e-4);
    EXPECT_THAT(notices.lines, IsEmpty());
}

TEST(Heads, OfSeveralDistancesTheFarthestIsUsed) {
    const Notices notices;
    expectTheHeadAt(1.3, HeadFile{.distances = {0.2, 1.3, 1}}.read());
    EXPECT_THAT(notices.lines, ElementsAre(HasSubstr("3 distances. That at 1.30 m")));
}

TEST(Heads, ADenseHeadWithLongResponsesLoads) {
    const Notices notices;
    const dsp::Head head = HeadFile{.directions = dsp::spiralDirections(1400), .taps = 8192}.read();
    expectTheHeadAt(1.5, head);
    EXPECT_GT(head.directions.size(), 900U);
    EXPECT_THAT(notices.lines, ElementsAre(HasSubstr("Of its 1400 directions")));
}

TEST(Heads, TheDefaultOneLoadsWithoutAWord) {
    const Notices notices;
    EXPECT_EQ(lab::readHead(lab::defaultHeadFile()).directions.size(), 710U);
    EXPECT_THAT(notices.lines, IsEmpty());
}

} // namespace

} // namespace ambilab::test::sofa_file_test
