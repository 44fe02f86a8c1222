#pragma once

#include "dsp/core/progress.hpp"
#include "dsp/core/units.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/present/verdict.hpp"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

struct CapsuleRecord {
    std::string name;
    std::optional<Decibels> againstMean;
    std::optional<double> sensitivity; ///< In mV/Pa.
    std::vector<double> response;      ///< In dB against 1 kHz, at the entry's `frequencies`.
};

/// What the register knows of one session. All of it can be worked out anew from the session's folder.
struct RegisterEntry {
    std::string folder; ///< Relative to the lab's.
    std::string stamp;  ///< Changes whenever one of the session's files does.

    std::string job; ///< Its spelling.
    std::string serial;
    std::string time; ///< Of the last take, in ISO 8601. It may be a date alone.
    std::string customer;
    std::string site;
    std::string jobNumber;
    std::string item;
    std::string operatorName;
    std::string microphone;
    bool simulated = false;
    std::string nextStep; ///< The title of the first take that is missing, if any is.

    std::string issue; ///< The number of its valid document; empty if it has never been issued.
    std::size_t revision = 0;
    std::optional<Verdict> issuedVerdict;
    std::string issuedSerial;
    std::string issuedOn;
    std::string issuedChecksum;
    std::string changedSinceIssue; ///< In a few words for each change.
    std::string replaces;          ///< The document of another session that its number's first issue names.
    // These two follow from the other entries, and are in no index.
    std::string replacedBy;
    std::string duplicates; ///< The other folders whose documents have its number.

    /// As `summary` gives it now. None until the session has been judged, and for one with a fault.
    std::optional<Verdict> verdict;
    std::string wording; ///< The verdict as its document has it: a test report may say VALID.
    std::string fault;   ///< Why it cannot be read, or gives no summary.
    std::string failed;  ///< The criteria that it does not meet, and its open errors.
    std::string recipe;
    std::string batch;
    std::string gainCheck;
    std::optional<Degrees> directionError;
    std::optional<double> sensitivity; ///< Of the mean capsule, in mV/Pa.
    std::optional<Decibels> selfNoise; ///< Of W, A-weighted.
    std::vector<double> frequencies;   ///< In hertz.
    std::vector<CapsuleRecord> capsules;

    [[nodiscard]] bool awaitsVerdict() const { return !verdict && fault.empty(); }
    /// As it was where the session was measured.
    [[nodiscard]] std::string date() const { return time.substr(0, 10); }
    [[nodiscard]] bool isCalibration() const;
    /// Its figures, and so its verdict, may be the rig's fault.
    [[nodiscard]] bool hasMovedGain() const;
    [[nodiscard]] bool awaitsGainCheck() const;
    /// For people; empty without a verdict.
    [[nodiscard]] std::string verdictText() const;
    /// Sentences on why its document may no longer be the one to go by.
    [[nodiscard]] std::vector<std::string> remarksOnIssue() const;
};

/// Copies are cheap, and can go to other threads.
using RegisterEntries = std::vector<std::shared_ptr<const RegisterEntry>>;

/// The entries with what they say of each other's documents.
RegisterEntries withDocumentsCompared(RegisterEntries entries);

/// What session.json and the issued folders' own records tell. Of a damaged or newer one: the fault, and
/// whatever can still be read.
RegisterEntry describeEntry(const Path& labFolder, const std::string& folder);

/// With the verdict and the figures, or with the fault that prevents them. They are recomputed from the
/// takes, unless the session is unchanged since it was issued.
RegisterEntry judgeEntry(const Path& labFolder, RegisterEntry entry, Progress& progress);

} // namespace ambilab::lab
