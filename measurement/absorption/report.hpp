#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

inline constexpr Limit judgedFromLimit{"rated_band.from_hz",
                                       "--judge-from",
                                       "A sample is judged from this third octave, in Hz",
                                       translatable("Lowest frequency judged"),
                                       "Hz",
                                       500,
                                       {100, 10000},
                                       100,
                                       0};
inline constexpr Limit judgedToLimit{"rated_band.to_hz",
                                     "--judge-to",
                                     "... up to this one",
                                     translatable("Highest frequency judged"),
                                     "Hz",
                                     4000,
                                     {100, 10000},
                                     500,
                                     0};
inline constexpr Limit uncertaintyLimit{"uncertainty",
                                        "--max-uncertainty",
                                        "... where the uncertainty of α may be this",
                                        translatable("Largest uncertainty"),
                                        "",
                                        0.1,
                                        {0, 1},
                                        0.01,
                                        2};
inline constexpr Limit meanAlphaLimit{"least_mean_alpha",
                                      "--min-alpha",
                                      "... and the mean α must reach this",
                                      translatable("Lowest mean α"),
                                      "",
                                      std::nullopt,
                                      {0, 1},
                                      0.05,
                                      2};

struct AbsorptionResult;

/// "Wool", or with more than fit a page's foot, their number.
std::string samplesText(const std::vector<std::string>& names);

/// With the criteria of a valid measurement, and what the user requires. Throws InputError.
Evaluation evaluationOf(const Session& session, const AbsorptionResult& result, const ReportSettings& limits);

void reportAbsorption(const CheckedSession& checked, Report& report, Progress& progress);

} // namespace ambilab::lab
