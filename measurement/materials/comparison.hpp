#pragma once

#include "measurement/materials/material.hpp"
#include "measurement/present/chart.hpp"
#include "measurement/present/table.hpp"

namespace ambilab::lab {

/// A material's curves of one kind, side by side.
struct MaterialComparison {
    Chart chart;
    Table table;
    std::size_t compared = 0;     ///< The bands that two or more of the curves have measured.
    std::vector<Hertz> differing; ///< Those in which two differ by more than their uncertainties allow.
    std::string conclusion;
};

/// In third octaves, or in octaves if one of the curves has only those.
MaterialComparison compareCurves(const Material& material, AlphaKind kind);

/// One row for each material: its methods, and the rating of its best curve of αs.
Table libraryTable(std::span<const Material> materials);

/// Adds a curve with its uncertainty. What is modelled is dashed.
void addCurve(Chart& chart, const MaterialCurve& curve, const std::string& name, Ink ink);

/// An empty chart for curves of this kind.
Chart materialChart(std::string title, AlphaKind kind);

} // namespace ambilab::lab
