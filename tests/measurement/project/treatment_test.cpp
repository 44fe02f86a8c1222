#include "measurement/materials/data_sheet.hpp"
#include "measurement/project/codes.hpp"
#include "measurement/project/proposal.hpp"
#include "measurement/room/evaluate.hpp"
#include "support/judge.hpp"
#include "support/mirror_room.hpp"
#include "support/room_responses.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <random>

namespace ambilab::test::treatment_test {
namespace {

using Six = dsp::PerOctave<double>;

lab::Material absorber(std::string name, const Six& alphas, std::optional<double> price = {}) {
    lab::Material material{.name = std::move(name), .price = price, .curves = {{.inOctaves = true}}};
    for (std::size_t k = 0; k < alphas.size(); ++k)
        material.curves.front().bands.push_back({dsp::buildingOctaves[k], alphas[k], 0.1});
    return material;
}

lab::Material flatAbsorber(double alpha) {
    return absorber("Flat", {alpha, alpha, alpha, alpha, alpha, alpha});
}

lab::RoomToTreat roomOf(double volume, const Six& times, lab::TargetCurve curve = lab::TargetCurve::none) {
    lab::RoomToTreat room{.volume = CubicMetres{volume},
                          .speed = MetresPerSecond{343.2},
                          .limits = lab::timeLimitsOf({curve}, volume)};
    std::ranges::transform(times, room.measured.begin(), [](double time) { return Seconds{time}; });
    return room;
}

lab::RoomShape boxShape(dsp::Vector size) {
    return lab::shapeOf({.surfaces = lab::surfacesOfBox(size)}, {}, MetresPerSecond{343.2});
}

lab::Survey surveyOf(const std::vector<dsp::Signal>& responses, const lab::RoomSettings& settings) {
    lab::SurveyInputs inputs{.settings = settings};
    for (const dsp::Signal& response : responses)
        inputs.positions.push_back({{0, inputs.positions.size()}, "R", [response] {
                                        return lab::RoomResponse{.sound = response,
                                                                 .covered = {Hertz{80}, response.rate / 2}};
                                    }});
    Progress progress;
    return lab::evaluateSurvey(inputs, progress);
}

bool hasCode(const lab::Findings& findings, lab::Code code) {
    return std::ranges::count(findings, code, &lab::Finding::code) > 0;
}

TEST(Targets, TheLimitsAreThePublishedOnes) {
    using enum lab::TargetCurve;
    for (const auto& [curve, time] :
         {std::pair{dinA1, 1.42}, {dinA2, 0.97}, {dinA3, 0.79}, {dinA4, 0.64}, {dinA5, 1.25}}) {
        const std::vector<lab::TimeLimit> limits = lab::timeLimitsOf({curve}, 1000);
        EXPECT_NEAR(lab::limitAt(limits, 3).shortest.value().value, 0.8 * time, 1e-9);
        EXPECT_NEAR(lab::limitAt(limits, 1).longest.value().value, 1.2 * time, 1e-9);
        EXPECT_NEAR(lab::limitAt(limits, 0).longest.value_or(Seconds{}).value,
                    curve == dinA5 ? 0 : 1.45 * time, 1e-9);
        EXPECT_NEAR(lab::limitAt(limits, 5).shortest.value_or(Seconds{}).value,
                    curve == dinA5 ? 0 : 0.65 * time, 1e-9);
    }
    EXPECT_EQ(lab::timeLimitsOf({dinA5}, 30000).front().text(), "1.6 to 2.4 s");
    EXPECT_EQ(lab::timeLimitsOf({ansi}, 280).back().text(), "at most 0.6 s");
    EXPECT_EQ(lab::timeLimitsOf({ansi}, 290).back().text(), "at most 0.7 s");
    EXPECT_THAT(refusal([] { lab::validate({ansi}, 600); }), HasSubstr("566"));
    EXPECT_THAT(refusal([] { lab::validate({dinA3}, std::nullopt); }), HasSubstr("needs the room's volume"));
    EXPECT_THAT(
        refusal([] { lab::validate({.curve = typed, .longestCurve = {Seconds{1}, Seconds{1}}}, 100); }),
        HasSubstr("six"));
    const lab::TimeLimit tmf =
        lab::timeLimitsOf({.curve = bb93, .longest = Seconds{0.8}}, std::nullopt).front();
    EXPECT_NEAR(tmf.judge(roomOf(100, {4, 4, 0.9, 0.8, 0.4, 4}).measured).value, 0.7, 1e-9);
    EXPECT_EQ(tmf.judge(roomOf(100, {1, 1, NAN, 0.5, 0.5, 1}).measured).state, lab::CriterionState::open);
}

TEST(Targets, EveryOctaveIsJudgedAndPeopleAreAdded) {
    const dsp::Signal response = DiffuseDecay{.time = Seconds{1}, .rate = Hertz{24000}}.response();
    lab::Survey survey =
        surveyOf({response}, {.volume = 200,
                              .target = {.curve = lab::TargetCurve::typed, .longestCurve = {Seconds{1.5}}}});
    const auto failing = [&] {
        return std::ranges::count(lab::targetCriteria(survey), lab::CriterionState::fail,
                                  &lab::Criterion::state);
    };
    EXPECT_EQ(failing(), 0);
    std::ranges::find_if(survey.means, [](const lab::MeanBand& band) { return band.centre > Hertz{100}; })
        ->values[lab::parameters::time.key]
        .mean = 4;
    EXPECT_EQ(failing(), 1);
    survey.settings.target.occupants = 20;
    survey.settings.target.furniture = {SquareMetres{5}};
    EXPECT_NEAR(survey.timesInUse()[0].value, 0.161 * 200 / (0.161 * 200 / 4 + 20 * 0.15 + 5), 1e-3);
}

TEST(Treatment, APredictionIsSabinesFormula) {
    const Six times{2.4, 2.1, 1.8, 1.6, 1.4, 1.1};
    const Six wool{0.2, 0.6, 0.9, 1, 0.95, 0.9};
    lab::RoomToTreat room = roomOf(300, times);
    room.inUse = lab::absorptionInUse({.occupants = 10});
    const lab::Prediction prediction = lab::predict(
        room, {{absorber("Wool", wool), SquareMetres{40}}, {flatAbsorber(0.5), SquareMetres{8}}});
    for (std::size_t k = 0; k < times.size(); ++k) {
        EXPECT_NEAR(prediction.times[k].value,
                    0.161 * 300 / (0.161 * 300 / times[k] + 40 * wool[k] + 4 + room.inUse[k].value), 1e-3);
        EXPECT_GT(prediction.uncertainty[k] / prediction.times[k], 0.05);
    }
    EXPECT_NEAR(lab::predict(roomOf(300, {1, 1, 1, 1, 1, 1}), {}).sti, stiOfDecay(Seconds{1}), 1e-3);

    room = roomOf(300, times);
    room.shape = boxShape({10, 10, 3});
    room.shape.surfaces.front().surface.alpha = 0.15;
    EXPECT_NEAR(lab::predict(room, {{flatAbsorber(0.9), SquareMetres{100}, "Ceiling"}}).added[2].value, 75,
                1e-9);
}

TEST(Treatment, WhatCannotBePlannedIsRefusedWithItsCause) {
    lab::RoomToTreat room = roomOf(300, {2, 2, 2, 2, 2, 2});
    const auto refused = [&](double area, const char* surface) {
        return refusal([&] {
            std::ignore = lab::predict(room, {{flatAbsorber(0.9), SquareMetres{area}, surface},
                                              {flatAbsorber(0.9), SquareMetres{area}, surface}});
        });
    };
    EXPECT_THAT(refused(300, ""), HasSubstr("600.0 m² do not fit into this room"));
    EXPECT_THAT(refused(-1, ""), HasSubstr("The area of \"Flat\""));
    room.shape = boxShape({10, 10, 3});
    EXPECT_THAT(refused(16, "West wall"),
                HasSubstr("32.0 m² do not fit on \"West wall\", which has 30.0 m²"));
    EXPECT_THAT(refused(1, "Roof"), HasSubstr("no surface \"Roof\""));
    const std::vector<lab::Material> table = lab::parseMaterialTable(
        "Material;125 Hz;250 Hz;500 Hz;1 kHz;2k;alpha_4000\nFelt;;0,2;0,4;0,6;;0,9\n");
    EXPECT_THAT(refusal([&] { lab::forTreatment(table.front()); }),
                HasSubstr("\"Felt\" has no αs at 125 Hz and 2000 Hz"));
    EXPECT_THAT(refusal([] { lab::parseMaterialTable("material,125\nFelt,35\n"); }), HasSubstr("per cent"));
}

/// Of all whole square metres of three materials that meet the target.
double leastCostByTrial(const lab::RoomToTreat& room, const std::vector<lab::Material>& materials) {
    const double constant = room.areaFor(Seconds{1}).value;
    std::vector<Six> alphas(materials.size());
    Six present{};
    for (std::size_t k = 0; k < present.size(); ++k) {
        present[k] = constant / room.measured[k].value;
        for (std::size_t m = 0; m < materials.size(); ++m)
            alphas[m][k] = lab::bandOf(materials[m], k).alpha;
    }
    double least = INFINITY;
    constexpr int most = 60;
    for (int n = 0; n < most * most * most; ++n) {
        const std::array areas{n % most, n / most % most, n / most / most};
        double cost = 0;
        for (std::size_t m = 0; m < areas.size(); ++m)
            cost += areas[m] * materials[m].price.value_or(1);
        const auto fits = [&](const lab::TimeLimit& limit) {
            const std::size_t k = limit.first;
            const Seconds time{constant / (present[k] + areas[0] * alphas[0][k] + areas[1] * alphas[1][k] +
                                           areas[2] * alphas[2][k])};
            return time >= limit.shortest && time <= limit.longest;
        };
        if (cost < least && std::ranges::all_of(room.limits, fits))
            least = cost;
    }
    return least;
}

TEST(Proposals, NoSearchByBruteForceFindsABetterOne) {
    int feasible = 0;
    for (unsigned seed = 1; seed <= 24; ++seed) {
        std::mt19937 dice(seed);
        const auto around = [&](Six values) {
            for (double& value : values)
                value *= std::uniform_real_distribution(0.75, 1.15)(dice);
            return values;
        };
        const auto price = [&] {
            return seed % 2 == 0 ? std::optional(std::uniform_real_distribution(20.0, 90.0)(dice))
                                 : std::nullopt;
        };
        const lab::RoomToTreat room =
            roomOf(180, around({1.7, 1.5, 1.4, 1.3, 1.2, 1}), lab::TargetCurve::dinA3);
        const std::vector materials{absorber("Porous", around({0.15, 0.5, 0.9, 1, 1, 1}), price()),
                                    absorber("Membrane", around({0.8, 0.6, 0.3, 0.1, 0.1, 0.1}), price()),
                                    absorber("Perforate", around({0.3, 0.7, 0.8, 0.6, 0.4, 0.3}), price())};
        const lab::Proposal proposal = lab::propose(room, materials, 0);
        const double least = leastCostByTrial(room, materials);
        if (std::isinf(least))
            continue;
        ++feasible;
        double cost = 0;
        for (const lab::Covering& each : proposal.plan)
            cost += each.area.value * each.material.price.value_or(1);
        EXPECT_TRUE(lab::predict(room, proposal.plan).meetsTarget()) << seed;
        EXPECT_EQ(proposal.isByCost, seed % 2 == 0);
        // It is rounded up to 0.1 m², and the search goes in steps of 1 m².
        EXPECT_LE(cost, least * 1.007) << seed;
        EXPECT_GT(cost, least * 0.93) << seed;
    }
    EXPECT_GE(feasible, 20);
}

TEST(Proposals, ALimitOnAMeanIsNotHeldAgainstEachOctave) {
    lab::RoomToTreat room = roomOf(180, {1.7, 1.7, 1.9, 1.4, 1, 1});
    room.limits = lab::timeLimitsOf({.curve = lab::TargetCurve::bb93, .longest = Seconds{0.7}}, std::nullopt);
    const std::vector materials{absorber("Thin", {0, 0.1, 0.2, 0.8, 1, 1}),
                                absorber("Perforate", {0.3, 0.7, 0.8, 0.4, 0.15, 0.1})};
    double least = INFINITY;
    for (int thin = 0; thin < 200; ++thin)
        for (int perforate = 0; perforate < 200; ++perforate) {
            double mean = 0;
            for (std::size_t k = 2; k <= 4; ++k)
                mean +=
                    1 / (3 / room.measured[k].value + 3 *
                                                          (thin * lab::bandOf(materials[0], k).alpha +
                                                           perforate * lab::bandOf(materials[1], k).alpha) /
                                                          4 / room.areaFor(Seconds{1}).value);
            if (mean <= 0.7)
                least = std::min(least, (thin + perforate) / 4.0);
        }
    const lab::Proposal proposal = lab::propose(room, materials, 0);
    EXPECT_THAT(proposal.findings, IsEmpty());
    EXPECT_TRUE(lab::predict(room, proposal.plan).meetsTarget());
    double area = 0;
    for (const lab::Covering& each : proposal.plan)
        area += each.area.value;
    EXPECT_NEAR(area, least, 0.25);
}

TEST(Treatment, ATargetsStiAndEchoesAreJudgedToo) {
    dsp::Signal response = DiffuseDecay{.time = Seconds{1}, .rate = Hertz{24000}}.response();
    const auto meets = [&](const lab::RoomTarget& target, double area) {
        return lab::predict(lab::roomToTreat(surveyOf({response}, {.volume = 200, .target = target})),
                            {{flatAbsorber(1), SquareMetres{area}}})
            .meetsTarget();
    };
    // A diffuse field has an STI of 0.7 at a reverberation time of 0.6 s.
    EXPECT_FALSE(meets({.longest = Seconds{0.9}, .leastSti = 0.7}, 10));
    EXPECT_TRUE(meets({.longest = Seconds{0.9}, .leastSti = 0.7}, 35));
    EXPECT_TRUE(meets({.longest = Seconds{0.9}, .noEcho = true}, 35));
    addPulse(response, milliseconds(150), 1);
    EXPECT_FALSE(meets({.longest = Seconds{0.9}, .noEcho = true}, 35));
}

TEST(Proposals, TheBandThatResistsIsNamedWithTheAbsorberThatItNeeds) {
    const std::vector carpet{absorber("Carpet", {0.02, 0.5, 0.6, 0.6, 0.6, 0.7})};
    lab::RoomToTreat room = roomOf(200, {4, 1.5, 1.5, 1.5, 1.5, 1.5}, lab::TargetCurve::dinA3);
    const lab::Proposal proposal = lab::propose(room, carpet, 0.05);
    EXPECT_FALSE(lab::predict(room, proposal.plan).meetsTarget());
    ASSERT_EQ(proposal.findings.size(), 1U);
    EXPECT_THAT(proposal.findings.front().message,
                AllOf(HasSubstr("cannot be reached at 125 Hz"), HasSubstr("membrane")));

    room = roomOf(200, {0.6, 0.6, 0.6, 0.6, 0.6, 0.2}, lab::TargetCurve::dinA3);
    EXPECT_THAT(lab::propose(room, carpet, 0).findings.at(0).message,
                AllOf(HasSubstr("cannot be reached at 4000 Hz"), HasSubstr("too dry")));
    room.measured.back() = Seconds{0.6};
    EXPECT_THAT(lab::propose(room, carpet, 0).plan, IsEmpty());
}

TEST(Proposals, TheEchosPatchComesFirstAndTheRestLeavesTheFieldDiffuse) {
    lab::RoomToTreat room = roomOf(600, {2, 2, 2, 2, 2, 2}, lab::TargetCurve::dinA2);
    room.shape = boxShape({15, 10, 4});
    lab::ShapedSurface& wall = room.shape.surfaces.at(4);
    wall.echoPatch = dsp::rectangleAround(wall.surface.plane, std::array{wall.face.centre()}, Metres{1.5});
    const lab::Proposal proposal =
        lab::propose(room,
                     std::vector{absorber("Cheap", {0.6, 0.6, 0.6, 0.6, 0.6, 0.6}, 10),
                                 absorber("Dear", {0.5, 0.9, 0.9, 0.9, 0.9, 0.9}, 90)},
                     0);
    EXPECT_EQ(proposal.plan.front().surface, "West wall");
    SquareMetres dear;
    for (const lab::Covering& each : proposal.plan)
        if (each.material.name == "Dear") {
            EXPECT_EQ(each.surface, "West wall");
            dear = dear + each.area;
        }
    EXPECT_NEAR(dear.value, 9, 0.11);
    EXPECT_TRUE(lab::predict(room, proposal.plan).meetsTarget());
    EXPECT_THAT(lab::predict(room, proposal.plan).findings, IsEmpty());
    EXPECT_TRUE(hasCode(lab::predict(room, {}).findings, lab::codes::untreatedEcho));
}

TEST(Treatment, AMirrorRoomIsPredictedOrThePlanSaysThatItIsUneven) {
    const MirrorRoom bare{{9, 7, 4}, {0.1, 0.1, 0.1, 0.1, 0.1, 0.1}, Seconds{1.8}, Hertz{16000}};
    const auto measure = [](const MirrorRoom& room) {
        std::vector<dsp::Signal> responses;
        for (const dsp::Vector seat : {dsp::Vector{6, 2, 1.2}, {7.3, 4.9, 1.4}, {4.4, 5.6, 1.1}})
            responses.push_back({room.rate, {room.response({2, 3.1, 1.6}, seat).channels.front()}});
        return surveyOf(responses, {.volume = 252, .surfaces = lab::surfacesOfBox(room.size)});
    };
    const lab::RoomToTreat room = lab::roomToTreat(measure(bare));
    const std::array names{"West wall", "East wall", "South wall", "North wall", "Floor", "Ceiling"};
    // Each is the share of each surface that is covered with a material of 0.9.
    for (const auto& [shares, isEven] : {std::pair{Six{0.1, 0.1, 0.1, 0.1, 0.1, 0.1}, true},
                                         {{0.25, 0.25, 0.25, 0.25, 0.25, 0.25}, true},
                                         {{0.4, 0, 0.4, 0, 0, 0.4}, true},
                                         {{0, 0, 0, 0, 0, 0.9}, false},
                                         {{0.8, 0, 0, 0, 0, 0.8}, false}}) {
        MirrorRoom treated = bare;
        lab::TreatmentPlan plan;
        for (std::size_t n = 0; n < names.size(); ++n) {
            treated.alphas[n] += shares[n] * (0.9 - bare.alphas[n]);
            plan.push_back(
                {flatAbsorber(0.9), room.shape.named(names[n])->area.value() * shares[n], names[n]});
        }
        const lab::Prediction prediction = lab::predict(room, plan);
        const dsp::PerOctave<Seconds> truth = measure(treated).inOctaves();
        double worst = 0;
        for (std::size_t k = 2; k < truth.size(); ++k)
            worst = worseOf(worst, std::abs(prediction.times[k] / truth[k] - 1));
        EXPECT_EQ(reported(isEven ? "even treatment, worst error" : "uneven treatment, worst error", worst) <
                      0.15,
                  isEven);
        EXPECT_EQ(hasCode(prediction.findings, lab::codes::unevenTreatment), !isEven);
    }
}

TEST(Treatment, ThePredictedResponseDecaysAsPredictedInEachOctave) {
    dsp::Signal response = DiffuseDecay{.time = Seconds{1.5}, .rate = Hertz{24000}}.response();
    addPulse(response, {}, 0.5);
    const lab::Survey survey = surveyOf({response}, {.volume = 300});
    const lab::Prediction prediction = lab::predict(
        lab::roomToTreat(survey), {{absorber("Wool", {0.1, 0.3, 0.5, 0.7, 0.9, 1}), SquareMetres{40}}});
    const lab::RoomResult heard = lab::predictedAt(survey, 0, prediction);
    EXPECT_TRUE(heard.response.simulated);
    const dsp::PerOctave<Seconds> times = surveyOf({heard.response.sound}, {}).inOctaves();
    for (std::size_t k = 0; k < times.size(); ++k)
        EXPECT_NEAR(times[k] / prediction.times[k], 1, 0.1) << k;
}

} // namespace
} // namespace ambilab::test::treatment_test
