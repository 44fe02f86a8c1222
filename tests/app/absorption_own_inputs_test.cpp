#include "dsp/signal/fft.hpp"
#include "dsp/signal/sweep.hpp"
#include "dsp/spatial/geometry.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <functional>
#include <random>

namespace ambilab::test::absorption_own_inputs_test {
namespace {

/// Makes its own recordings from closed forms that share nothing with the product: a point source, and its
/// mirror image with the plane-wave reflection factor. At 12 m that is within 0.01 of the exact field from
/// 250 Hz up.
class AbsorptionOfOwnInputs : public testing::Test {
protected:
    static constexpr Hertz rate{48000};
    static constexpr double source = 12;
    using Reflection = std::function<Complex(double)>;
    struct Sensor {
        dsp::Vector position;
        double patternCoefficient;
        double gain;
    };

    /// Miki's layer on a wall.
    static Reflection layerOf(double resistivity, double thickness) {
        return [=](double hertz) {
            const double x = hertz / resistivity;
            const Complex wave =
                2 * pi * hertz / 343.2 * (1.0 + Complex(0.109, -0.160) * std::pow(x, -0.618));
            const Complex z = Complex(0, -1) * (1.0 + Complex(0.070, -0.107) * std::pow(x, -0.632)) /
                              std::tan(wave * thickness);
            return (z - 1.0) / (z + 1.0);
        };
    }

    AbsorptionOfOwnInputs() {
        lab::writeAudio(scratch / "sweep.wav", sweep);
        const double a = 0.0147 / std::sqrt(3.0);
        sensors = {{{a, a, a}, 0.5, 1.15},
                   {{a, -a, -a}, 0.5, 0.88},
                   {{-a, a, -a}, 0.5, 0.9},
                   {{-a, -a, a}, 0.5, 1.12}};
    }

    /// The surface lies towards +x, `height` away.
    std::string record(const std::string& name, const Reflection& reflection = {}, double side = 1) {
        constexpr std::size_t size = 65536;
        const dsp::Spectrum played = dsp::fft(sweep.channels.front(), size);
        dsp::Signal recording{rate, {}};
        for (const Sensor& sensor : sensors) {
            dsp::Spectrum spectrum(played.size());
            for (std::size_t bin = 1; bin < played.size(); ++bin) {
                const double hertz = real(bin) * rate.value / size;
                const double k = 2 * pi * hertz / 343.2;
                const auto from = [&](double x) {
                    const dsp::Vector to = dsp::Vector{x, 0, 0} - sensor.position;
                    const double r = to.length();
                    const double cosine = to.dot(sensor.position.normalised()) / r;
                    return std::polar(1 / r, -k * r) *
                           (sensor.patternCoefficient +
                            (1 - sensor.patternCoefficient) * cosine * Complex(1, -1 / (k * r)));
                };
                const Complex lowCut = std::pow(Complex(0, hertz) / Complex(45, hertz), 2);
                spectrum[bin] = played[bin] * lowCut * sensor.gain * std::polar(4.0, -k * 5) *
                                (from(side * (height - source)) +
                                 (reflection ? reflection(hertz) * from(source + height) : 0.0));
            }
            dsp::Samples& channel = recording.channels.emplace_back(dsp::inverseFft(spectrum));
            channel.resize(44000);
            for (double& sample : channel)
                sample += 2e-5 * std::normal_distribution<>()(random);
        }
        lab::writeAudio(scratch / name, recording);
        return scratch / name;
    }

    Outcome absorption(std::vector<std::string> more) {
        more.insert(more.begin(),
                    {"absorption", "--sweep", scratch / "sweep.wav", "--source-height", "12", "--mic-height",
                     fmt::format("{}", height), "--csv", scratch / "alpha.csv"});
        return cli(more);
    }
    Outcome withArray(std::vector<std::string> more) {
        more.insert(more.begin(),
                    {"--free-field", record("free.wav"), "--turned", record("turned.wav", {}, -1)});
        return absorption(more);
    }

    /// From 400 Hz to 8 kHz, every band is trusted and right.
    void expectAlpha(const std::string& sample, const Reflection& truth) {
        std::vector<lab::CsvRow> rows = lab::parseCsv(lab::readText(scratch / "alpha.csv"), {"alpha"});
        std::erase_if(rows, [&](const lab::CsvRow& row) { return row.text("sample") != sample; });
        ASSERT_EQ(rows.size(), 21U) << sample;
        for (const lab::CsvRow& row : std::span(rows).subspan(6, 14)) {
            double alpha = 0;
            for (int n = 0; n < 20; ++n)
                alpha +=
                    (1 - std::norm(truth(row.number("frequency_hz") * (0.891 + 0.231 * (n + 0.5) / 20)))) /
                    20;
            EXPECT_NEAR(row.number("alpha"), alpha, 0.02) << sample << ", " << row.text("frequency_hz");
            EXPECT_EQ(row.text("trusted"), "1") << row.text("frequency_hz") << ": " << row.text("flags");
            EXPECT_EQ(row.text("incidence"), "normal");
        }
    }

    Scratch scratch;
    dsp::Signal sweep = dsp::makeSweep(
        {.band = {Hertz{50}, Hertz{21000}}, .duration = Seconds{0.5}, .amplitude = 0.5, .tail = Seconds{0.1}},
        rate);
    std::vector<Sensor> sensors;
    double height = 0.03;
    std::mt19937 random{1};
    Reflection wool = layerOf(20e3, 0.05);
    Reflection felt = layerOf(60e3, 0.012);
    Reflection hard = [](double) { return 1.0; };
};

TEST_F(AbsorptionOfOwnInputs, AnArrayGivesItsTableItsSessionAndItsSummary) {
    const Outcome outcome =
        withArray({"--sample", record("wool.wav", wool), "--plate", record("plate.wav", hard),
                   "--free-field-again", record("again.wav"), "--name", "=wool", "--materials",
                   scratch / "materials.csv", "-o", scratch / "session"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.err, "");
    expectAlpha("'=wool", wool);
    EXPECT_THAT(outcome.out, AllOf(HasSubstr(", 50 mm"), HasSubstr("at normal incidence"),
                                   HasSubstr("Estimated class: ")));
    EXPECT_THAT(lab::readText(scratch / "materials.csv"),
                AllOf(HasSubstr("\n'=wool,0.0"), HasSubstr(",random,63")));

    const QJsonObject summary =
        QJsonDocument::fromJson(QByteArray::fromStdString(succeed({"summary", scratch / "session"}).out))
            .object();
    EXPECT_EQ(summary["verdict"], "pass");
    EXPECT_EQ(summary["plate_passes"], true);
    EXPECT_EQ(summary["samples"][0]["name"], "=wool");
    EXPECT_EQ(summary["samples"][0]["trusted_ranges"][0]["to_hz"], 10000);
    EXPECT_NEAR(summary["samples"][0]["octaves"][3]["alpha"].toDouble(), 0.93, 0.02);
}

TEST_F(AbsorptionOfOwnInputs, AListNamesAndDescribesAnyNumberOfSamples) {
    record("a.wav", wool);
    record("b.wav", felt);
    record("c.wav", wool);
    lab::writeText(scratch / "list.csv",
                   "name,file,reaction,thickness_mm\nWool,a.wav,local,50\nFelt,b.wav,,\nWool,c.wav,,\n");
    const Outcome outcome = withArray({"--samples", scratch / "list.csv"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    expectAlpha("Wool", wool);
    expectAlpha("Felt", felt);
    EXPECT_THAT(
        lab::readText(scratch / "alpha.csv"),
        AllOf(HasSubstr("Wool,0,normal,0,local"),
              testing::AnyOf(HasSubstr("Felt,0,normal,0,local"), HasSubstr("Felt,0,normal,0,extended"))));

    lab::writeText(scratch / "list.csv", "name,file,mounting\nWool,a.wav,hung\n");
    EXPECT_THAT(withArray({"--samples", scratch / "list.csv"}).err,
                HasSubstr("list.csv: Line 2: \"hung\" is not known"));
}

TEST_F(AbsorptionOfOwnInputs, OneMicrophoneToleratesAnotherGain) {
    height = 0.25;
    sensors = {{{1e-6, 0, 0}, 1, 1}};
    const std::string free = record("free.wav");
    sensors.front().gain = 1.2;
    const Outcome outcome =
        absorption({"--probe", "p", "--free-field", free, "--sample", record("felt.wav", felt)});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    expectAlpha("felt", felt);
}

TEST_F(AbsorptionOfOwnInputs, APressureVelocityProbeAndItsChannelsSwapped) {
    sensors = {{{1e-6, 0, 0}, 1, 1}, {{-1e-6, 0, 0}, 0, 0.4}};
    const auto measure = [&] {
        return absorption(
            {"--probe", "pu", "--free-field", record("free.wav"), "--sample", record("wool.wav", wool)});
    };
    ASSERT_EQ(measure().status, 0);
    expectAlpha("wool", wool);
    std::swap(sensors[0], sensors[1]);
    EXPECT_THAT(measure().err, HasSubstr("[probe-swapped]"));
}

TEST_F(AbsorptionOfOwnInputs, AFailedPlateFailsTheSummary) {
    const Outcome outcome =
        withArray({"--sample", record("wool.wav", wool), "--plate",
                   record("plate.wav", [](double) { return 0.8; }), "-o", scratch / "session"});
    EXPECT_THAT(outcome.err, HasSubstr("α = 0.36"));
    EXPECT_THAT(cli({"summary", scratch / "session"}).out, testing::ContainsRegex("\"verdict\": *\"fail\""));
}

TEST_F(AbsorptionOfOwnInputs, WhatCannotBeIsRefusedAndNothingIsWritten) {
    const std::string sample = record("wool.wav", wool);
    const std::string free = record("free.wav");
    const std::string turned = record("turned.wav", {}, -1);
    const auto refused = [&](std::vector<std::string> more, int status = 1) {
        more.insert(more.end(), {"--free-field", free, "--turned", turned, "--sample", sample});
        const Outcome outcome = absorption(more);
        EXPECT_EQ(outcome.status, status);
        return outcome.err;
    };
    EXPECT_THAT(refused({"--sample-mounting", "flush"}), HasSubstr("without the sample's size"));
    EXPECT_THAT(refused({"--sample-size", "0.6", "--sample-mounting", "raised"}),
                HasSubstr("needs its thickness"));
    EXPECT_THAT(refused({"--sample-length", "0.6"}), HasSubstr("has no size"));
    EXPECT_THAT(refused({"--second-source-height", "1"}, 2), HasSubstr("go together"));
    EXPECT_THAT(refused({"--impulse-responses"}, 2), HasSubstr("exclude each other"));
    EXPECT_THAT(refused({"--plate", free}), HasSubstr("[same-take]"));
    EXPECT_THAT(absorption({"--free-field", sample, "--turned", turned, "--sample", free}).err,
                HasSubstr("[takes-exchanged]"));
    EXPECT_THAT(absorption({"--free-field", free, "--sample", sample, "--probe", "pu"}).err,
                HasSubstr("free.wav: It has 4 channels"));
    EXPECT_EQ(absorption({"--free-field", free}).status, 2);
    EXPECT_THAT(scratch.contents(), ElementsAre("free.wav", "sweep.wav", "turned.wav", "wool.wav"));
}

} // namespace
} // namespace ambilab::test::absorption_own_inputs_test
