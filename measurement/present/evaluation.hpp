#pragma once

#include "measurement/core/finding.hpp"
#include "measurement/present/verdict.hpp"

#include <cmath>
#include <variant>

namespace ambilab::lab {

/// A headline figure. Its key ends in its unit, and never changes.
struct Figure {
    std::string key;
    std::variant<double, bool, std::string, std::vector<double>, std::vector<std::vector<Figure>>>
        value;               ///< The last is a list of objects.
    std::string whyWithheld; ///< If the value is NaN. Left empty, it was not measured.

    [[nodiscard]] bool isWithheld() const;
};

enum class CriterionState { pass, fail, open };

constexpr auto namesOf(CriterionState) {
    using enum CriterionState;
    return std::to_array<Name<CriterionState>>({{pass, "pass", translatable("pass")},
                                                {fail, "fail", translatable("FAIL")},
                                                {open, "open", translatable("not judged")}});
}

/// One thing that the verdict depends on.
struct Criterion {
    std::string key; ///< For scripts. It never changes, and several samples may share it.
    std::string title;
    double value = NAN; ///< NaN if there is none.
    double limit = NAN; ///< Of a range, the end that is nearer to the value.
    CriterionState state = CriterionState::open;
    std::string measured; ///< The value in words.
    std::string required; ///< The limit in words.
    std::string cause;    ///< Why it is not met, if no finding says so.
    /// In a test report: the user requires it of the item. All others check the measurement.
    bool isRequirement = false;
};

/// How a criterion's numbers are written.
struct Notation {
    int decimals = 1;
    std::string unit;   ///< With its blank, if it has one.
    std::string remark; ///< After the value.
    std::string prefix;
};

/// At least `decimals`, and more if the rounded value would lie on the limit's other side, or hide an excess.
int decimalsAgainst(double value, double limit, int decimals);

// NaN fails these.
Criterion atMost(std::string key, std::string title, double value, double limit, const Notation& notation);
Criterion atLeast(std::string key, std::string title, double value, double limit, const Notation& notation);

/// A certificate passes or fails its item. A test report says whether the measurement is valid, and judges
/// the item only against a requirement that the user has set.
enum class Document { certificate, testReport };

/// What a session's takes come to. The window, the documents, `summary` and the register all read this.
struct Evaluation {
    Document kind = Document::testReport;
    bool simulated = false;
    std::string item; ///< What was measured.
    std::vector<Figure> figures;
    std::vector<Criterion> criteria;
    Findings findings; ///< Of the takes and of the result.

    /// It passes if all criteria do. What has failed stays failed, whatever is still to be measured.
    [[nodiscard]] Verdict verdict() const;
    /// The same without the requirements.
    [[nodiscard]] Verdict validity() const;
    [[nodiscard]] bool hasRequirements() const;
};

} // namespace ambilab::lab
