#pragma once

#include "dsp/signal/frequency_grid.hpp"

#include <optional>
#include <string>

namespace ambilab::lab {

// A chart is the data of a plot. The window draws it, and exports write it.

/// Which colour a curve has. A channel keeps its colour in every chart.
struct Ink {
    enum class Family { capsule, harmonic, plain, neutral, faint };
    Family family = Family::plain;
    std::size_t index = 0;

    static Ink capsule(std::size_t n) { return {Family::capsule, n}; }
    static Ink harmonic(std::size_t acn) { return {Family::harmonic, acn}; }
    static Ink plain(std::size_t n) { return {Family::plain, n}; }
    static Ink neutral() { return {Family::neutral, 0}; }
    static Ink faint() { return {Family::faint, 0}; }
};

enum class Stroke { solid, dashed, dotted, points, hollowPoints };

struct Series {
    std::string name;
    Ink ink;
    Stroke stroke = Stroke::solid;
    std::vector<double> x;
    std::vector<double> y;      ///< NaN leaves a gap.
    std::vector<double> spread; ///< If not empty, a band of ± this much is drawn around y.
    bool inLegend = true;
};

struct Axis {
    std::string quantity;
    std::string unit;
    double low = 0;
    double high = 1;
    bool logarithmic = false;

    /// "Level (dB)"
    [[nodiscard]] std::string label() const { return unit.empty() ? quantity : quantity + " (" + unit + ")"; }
};

struct Interval {
    double low;
    double high;
};

struct Chart {
    std::string title;
    Axis x; ///< In a polar chart the angle in degrees, counter-clockwise from the top.
    Axis y;
    std::vector<Series> series;
    std::vector<Interval> untrusted; ///< Along x; these are shaded.
    /// In a polar chart, what lies at the top, left, bottom and right. Empty for any other chart.
    std::vector<std::string> compass;
    std::optional<double> handle; ///< A line on x that the user may drag.
    bool simulated = false;

    [[nodiscard]] bool isPolar() const { return !compass.empty(); }
};

inline constexpr Band plottedBand{Hertz{50}, Hertz{20000}};

/// An empty chart over frequency, shaded outside `trusted`.
Chart frequencyChart(std::string title, Axis y, Band trusted, Band shown = plottedBand);

/// A curve of per-bin values, thinned out where bins are denser than a plot can show.
Series perBinSeries(std::string name, Ink ink, Stroke stroke, std::span<const double> perBin,
                    const dsp::FrequencyGrid& grid);

/// The same for powers, in decibels.
Series levelSeries(std::string name, Ink ink, Stroke stroke, std::span<const double> power,
                   const dsp::FrequencyGrid& grid);

/// A curve over time in milliseconds, with zero at sample `origin`.
Series timeSeries(std::string name, Ink ink, Stroke stroke, std::span<const double> samples, Hertz rate,
                  std::size_t origin);

/// The lowest and highest value that the curves have within `along`.
Interval valueRange(const Chart& chart, Interval along);

/// Sets a level axis to `span` decibels that end just above the highest value in view.
void fitLevelAxis(Chart& chart, double span);

/// One header row. Curves on the same x share a row; others follow below with their own.
std::string chartAsCsv(const Chart& chart);

} // namespace ambilab::lab
