#pragma once

#include "dsp/absorption/ratings.hpp"
#include "measurement/materials/material.hpp"
#include "measurement/present/evaluation.hpp"

namespace ambilab::lab {

/// The single numbers of a curve of αs.
struct Rating {
    dsp::Ratings value;
    dsp::RatingRange range; ///< That the uncertainty allows.
    bool isTrusted = false; ///< All the bands that it rests on were measured, and are trusted.
};

/// None unless the curve has all bands from 200 Hz to 5 kHz.
std::optional<Rating> ratingOf(const MaterialCurve& curve);

/// "αw 0.60 (MH) [0.55 to 0.65], NRC 0.70, SAA 0.71 [0.69 to 0.73]"
std::string ratingsText(const Rating& rating);

/// "0.55 to 0.65"; empty if the uncertainty allows only one value.
std::string spanText(const Rating& rating, double dsp::Ratings::* number);

/// Every class that the uncertainty allows: "C", "C or D", "B to D", or "none".
std::string classText(const Rating& rating);

/// The likeliest of them; empty below class E.
std::string likeliestClass(const Rating& rating);

/// For `summary`. Without a rating they are withheld.
std::vector<Figure> ratingFigures(const std::optional<Rating>& rating);

} // namespace ambilab::lab
