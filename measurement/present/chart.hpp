#pragma once

#include "dsp/signal/frequency_grid.hpp"
#include "dsp/spatial/geometry.hpp"

#include <array>
#include <memory>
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
    std::vector<double> phase; ///< In degrees, for exports; may be empty.
    bool isPath = false;       ///< Its points are joined in their order, whatever their x.
    // Each of these is empty, or has an entry for every point.
    std::vector<double> sizes; ///< In pixels.
    std::vector<std::string> labels;
    std::vector<std::size_t> ids; ///< Of what a click on the point selects.
};

struct Axis {
    std::string quantity;
    std::string unit;
    double low = 0;
    double high = 1;
    bool logarithmic = false;
    bool reversed = false;  ///< It grows to the left, as an azimuth does.
    double tickStep = 0;    ///< 0 for whatever fits.
    bool inOctaves = false; ///< Its ticks are at 125, 250, 500 and so on.

    /// "Level (dB)"
    [[nodiscard]] std::string label() const { return unit.empty() ? quantity : quantity + " (" + unit + ")"; }
};

struct Interval {
    double low;
    double high;
};

/// Values as colours. Its columns and rows span the chart's axes in equal steps, end to end.
struct ColourMap {
    Axis value;
    std::vector<std::vector<double>> columns;
};

/// A patch of a surface that is seen in perspective. Its corners are in the coordinates of a polar chart.
struct Facet {
    std::array<double, 4> x;
    std::array<double, 4> y;
    Ink ink;
    double light = 1; ///< From 0 to 1.
    dsp::Direction direction;
    Decibels level;
};

/// A plan or a photo that lies under the curves.
struct Backdrop {
    std::shared_ptr<const std::string> file; ///< The bytes of a PNG or JPEG file.
    Interval x;                              ///< At its left edge, then at its right.
    Interval y;                              ///< At its bottom, then at its top.
    double opacity = 1;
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
    std::optional<ColourMap> map;
    std::vector<Facet> facets; ///< The farthest first.
    std::vector<Backdrop> backdrops;
    bool toScale = false; ///< A unit is as long on both axes. One of them is widened to that end.
    std::string advice;   ///< Shown below it in the window.

    [[nodiscard]] bool isPolar() const { return !compass.empty(); }
};

inline constexpr Band plottedBand{Hertz{50}, Hertz{20000}};

/// An empty chart over frequency, shaded outside `trusted`.
Chart frequencyChart(std::string title, Axis y, Band trusted, Band shown = plottedBand);

/// The same for values in bands, with nothing shaded.
Chart bandChart(std::string title, Axis y, Band shown);

/// A curve of per-bin values, thinned out where bins are denser than a plot can show.
Series perBinSeries(std::string name, Ink ink, Stroke stroke, std::span<const double> perBin,
                    const dsp::FrequencyGrid& grid);

/// The same for powers, in decibels.
Series levelSeries(std::string name, Ink ink, Stroke stroke, std::span<const double> power,
                   const dsp::FrequencyGrid& grid);

/// The same for a spectrum, whose phase is kept for exports.
Series responseSeries(std::string name, Ink ink, Stroke stroke, std::span<const Complex> spectrum,
                      const dsp::FrequencyGrid& grid);

/// The mean of per-bin values in each third octave of a range.
Series thirdOctaveSeries(std::string name, Ink ink, Stroke stroke, const std::vector<double>& perBin,
                         const dsp::FrequencyGrid& grid, Band range);

/// Turns a curve of powers into one of levels.
void toDecibels(Series& series);

/// A curve over time in milliseconds, with zero at sample `origin`.
Series timeSeries(std::string name, Ink ink, Stroke stroke, std::span<const double> samples, Hertz rate,
                  std::size_t origin);

/// The lowest and highest value that the curves have within `along`.
Interval valueRange(const Chart& chart, Interval along);

/// Sets a level axis to `span` decibels that end just above the highest value in view.
void fitLevelAxis(Chart& chart, double span);

/// The value of the chart's map nearest to a point, if it has one there.
std::optional<double> mapValueAt(const Chart& chart, double x, double y);

} // namespace ambilab::lab
