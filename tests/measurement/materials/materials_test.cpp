#include "measurement/files/csv.hpp"
#include "measurement/materials/comparison.hpp"
#include "measurement/materials/data_sheet.hpp"
#include "measurement/materials/exports.hpp"
#include "measurement/materials/library.hpp"
#include "measurement/materials/requirement.hpp"
#include "support/places.hpp"
#include "support/testing.hpp"

namespace ambilab::test::materials_test {
namespace {

using namespace lab;

constexpr auto woolSheet = "0.2 0.65 0.9 1.0 1.05 0.95";

TEST(MaterialSheets, AreReadAsPeoplePasteThem) {
    for (const char* text :
         {woolSheet, "0,2\t0,65\t0,9\t1,0\t1,05\t0,95", "0.2,0.65,0.9,1.0,1.05,0.95",
          "Frequency (Hz)\t125\t250\t500\t1k\t2k\t4k\nαs\t0.20\t0.65\t0.90\t1.00\t1.05\t0.95",
          "f;αp\n125 Hz;0,2\n250 Hz;0,65\n500 Hz;0,9\n1 kHz;1,0\n2 kHz;1,05\n4 kHz;0,95\n",
          "# 2021-05-11\n125,2E-01\n250,6.5E-01\n500,9E-01\n1\u00a0000,1E+00\n2000,1.05\n4000,0.95",
          "4000,.95\n2000,1.05\n1000,1.0\n500,.9\n250,.65\n125,.2"}) {
        const MaterialCurve curve = parseDataSheet(text);
        ASSERT_EQ(curve.bands.size(), 6U) << text;
        EXPECT_TRUE(curve.inOctaves);
        EXPECT_EQ(curve.at(Hertz{250})->alpha, 0.65) << text;
        EXPECT_EQ(curve.at(Hertz{2000})->alpha, 1.05) << text;
    }
    EXPECT_FALSE(parseDataSheet("100 125 160\n0.1 0.2 0.3").inOctaves);
    for (const auto& [text, cause] : {std::pair{"125 250 500\n0.2 0.6", "3 frequencies and 2 values"},
                                      {"125 250\n15 60", "not in per cent"},
                                      {"125 125\n0.1 0.2", "twice"},
                                      {"125 180\n0.1 0.2", "180 Hz is not the centre"},
                                      {"125 250\n-0.1 0.2", "-0.1 is neither"},
                                      {"125,#DIV/0!\n250,0.6\n500,0.9", "3 frequencies and 2 values"},
                                      {"", "0 frequencies"}})
        EXPECT_THAT(refusal([sheet = text] { parseDataSheet(sheet); }), HasSubstr(cause));
}

TEST(MaterialTables, NameTheirBandsAsSpreadsheetsWriteThem) {
    for (const char* band :
         {"1250", "1,250", "1.250", "1 250", "1\u00a0250", "1.25k", "1,25 kHz", "1.25E+03", "αs 1250 Hz"}) {
        const std::vector<Material> read =
            parseMaterialTable(fmt::format("material;500;{}\nWool;0,5;0,75\n", band));
        ASSERT_EQ(read.at(0).curves.at(0).bands.size(), 2U) << band;
        EXPECT_EQ(read[0].curves[0].at(Hertz{1250})->alpha, 0.75) << band;
    }
}

TEST(MaterialRequirements, JudgeAClassARatingOrACurve) {
    const auto statesOf = [](const std::string& requirement) {
        std::string states;
        for (const Criterion& criterion : requirementCriteria("Wool", requirement, parseDataSheet(woolSheet)))
            states += spellingOf(criterion.state) + " ";
        return states;
    };
    // αp is 0.65, 0.9, 1, 1 and 0.95, which gives αw 0.90; NRC is 0.90.
    EXPECT_EQ(statesOf("Class A; b; αw 0,9; aw >= 0.95"), "pass pass pass fail ");
    EXPECT_EQ(statesOf("NRC 0.9;nrc 0.95"), "pass fail ");
    EXPECT_EQ(statesOf("250: 0.65; 1k: 1.1; 8000 Hz = 0.1"), "pass fail open ");
    EXPECT_EQ(statesOf(" "), "");
    for (const char* wrong : {"class F", "good", "0.8", "NRC 80", "333: 0.5"})
        EXPECT_NE(refusal([&] { validateRequirement(wrong); }), "nothing thrown") << wrong;
}

MaterialCurve flatThirds(MaterialSource source, AlphaKind kind, double alpha, double uncertainty) {
    MaterialCurve curve{source, kind};
    for (const dsp::OctaveBand& third : dsp::octaveBands({Hertz{100}, Hertz{5000}}, 3))
        curve.bands.push_back({dsp::nominal(third.centre), alpha, uncertainty, false, Complex(2, -1)});
    return curve;
}

TEST(MaterialComparisons, AreOfLikeWithLike) {
    Material material{.name = "Wool",
                      .curves = {flatThirds(MaterialSource::tube, AlphaKind::normal, 0.8, 0.003),
                                 flatThirds(MaterialSource::inSitu, AlphaKind::normal, 0.81, 0.02),
                                 flatThirds(MaterialSource::tube, AlphaKind::sabine, 0.95, 0.02),
                                 parseDataSheet(woolSheet)}};
    material.curves[1].bands[0].alpha = 0.83;
    material.curves[1].bands[1] = {Hertz{125}, 0.5, 0.1, true};
    const MaterialComparison normal = compareCurves(material, AlphaKind::normal);
    EXPECT_EQ(normal.compared, 17U);
    EXPECT_THAT(normal.differing, ElementsAre(Hertz{100}));
    const MaterialComparison sabine = compareCurves(material, AlphaKind::sabine);
    EXPECT_EQ(sabine.compared, 6U);
    EXPECT_THAT(sabine.differing, ElementsAre(Hertz{125}, Hertz{250}));
    EXPECT_THAT(compareCurves(material, AlphaKind::random).conclusion, HasSubstr("no result"));
}

TEST(MaterialLibrary, JoinsResultsByNameAndSurvivesADamagedFile) {
    const Scratch scratch;
    const Path lab = scratch / "lab";
    addToLibrary(lab, {.name = "../Wool", .curves = {parseDataSheet(woolSheet)}});
    addToLibrary(lab, {.name = "../wool ",
                       .price = 12,
                       .curves = {flatThirds(MaterialSource::tube, AlphaKind::normal, 0.8, 0.01)}});
    addToLibrary(
        lab, {.name = "../WOOL", .curves = {flatThirds(MaterialSource::tube, AlphaKind::normal, 0.7, 0.01)}});
    addToLibrary(lab, {.name = "..:Wool", .curves = {parseDataSheet(woolSheet)}});
    overwrite(lab / "materials/half.json", "{");
    const std::vector<Material> library = readLibrary(lab);
    ASSERT_EQ(library.size(), 2U);
    const std::string name = "../wool";
    const Material& wool = materialNamed(library, name);
    ASSERT_EQ(wool.curves.size(), 2U);
    EXPECT_EQ(wool.curves[1].bands[0].alpha, 0.7);
    EXPECT_EQ(wool.curves[1].bands[0].impedance, Complex(2, -1));
    EXPECT_EQ(wool.price, 12);
    EXPECT_THAT(scratch.contents(), ElementsAre("lab"));
    removeFromLibrary(lab, "..:Wool", "Data sheet");
    EXPECT_EQ(readLibrary(lab).size(), 1U);
}

TEST(MaterialExports, AreCompleteAndHoldTheKindThatEachFormatWants) {
    const std::vector<Material> materials{
        {.name = "Glaswolle für\nDecken", .curves = {parseDataSheet(woolSheet)}},
        {.name = "=Glaswolle für Wände",
         .curves = {flatThirds(MaterialSource::tube, AlphaKind::normal, 0.8, 0.01),
                    flatThirds(MaterialSource::tube, AlphaKind::random, 0.75, 0.01),
                    flatThirds(MaterialSource::tube, AlphaKind::sabine, 0.9, 0.01)}},
        {.name = "Holes", .curves = {parseDataSheet("500 1000\n0.5 0.6")}}};
    EXPECT_EQ(exportMaterials(materials, MaterialFormat::odeon),
              "20001\tGlaswolle f\xfcr "
              "Decken\r\n0.20000\t0.20000\t0.65000\t0.90000\t1.00000\t1.00000\t0.95000\t0.95000\r\n"
              "20002\t=Glaswolle f\xfcr "
              "W\xe4nde\r\n0.75000\t0.75000\t0.75000\t0.75000\t0.75000\t0.75000\t0.75000\t0.75000\r\n");
    EXPECT_THAT(exportMaterials(materials, MaterialFormat::catt),
                AllOf(HasSubstr("\nABS Glaswolle_fur_D = <20.0 65.0 90.0 99.9 99.9 95.0>\r\n"),
                      HasSubstr("\nABS m_Glaswolle_fur = <75.0 ")));
    const auto octaves =
        parseCsv(exportMaterials(materials, MaterialFormat::octaves), {"material", "500"}, {anyColumn});
    EXPECT_EQ(octaves.at(1).number("500"), 0.9);
    EXPECT_FALSE(octaves.at(1).text("material").starts_with("="));
    const auto impedances =
        parseCsv(exportMaterials(materials, MaterialFormat::impedance), {"frequency_hz"}, {anyColumn});
    EXPECT_EQ(impedances.at(0).number("reflection_re"), 0.4);
    EXPECT_EQ(impedances.at(0).number("reflection_im"), -0.2);
    EXPECT_THAT(refusal([&] { exportMaterials(std::span(materials).last(1), MaterialFormat::catt); }),
                HasSubstr("125 Hz to 4 kHz"));
}

} // namespace
} // namespace ambilab::test::materials_test
