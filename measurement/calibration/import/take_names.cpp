#include "measurement/calibration/import/take_names.hpp"

#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <initializer_list>
#include <map>
#include <set>
#include <string_view>
#include <utility>

namespace ambilab::lab {
namespace {

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, word) > 0;
}

bool namesAzimuth(std::string_view word) {
    return isOneOf(word, {"a", "az", "azi", "azim", "azimuth", "phi"});
}

bool namesElevation(std::string_view word) {
    return isOneOf(word, {"e", "el", "ele", "elev", "elevation"});
}

/// A number in a file's name, and the word before it.
struct NumberInName {
    std::string word;
    double value = 0;
};

struct FileName {
    explicit FileName(const Path& file) {
        const std::string stem = lowerCase(file.stem().string());
        const auto isLetter = [&](std::size_t n) {
            return std::isalpha(static_cast<unsigned char>(stem[n])) != 0;
        };
        const auto isDigit = [&](std::size_t n) {
            return std::isdigit(static_cast<unsigned char>(stem[n])) != 0;
        };
        std::string word;
        for (std::size_t at = 0; at < stem.size();) {
            const std::size_t start = at++;
            if (isLetter(start)) {
                while (at < stem.size() && isLetter(at))
                    ++at;
                word = words.emplace_back(stem.substr(start, at - start));
            } else if (isDigit(start)) {
                while (at < stem.size() && (isDigit(at) || (stem[at] == '.' && isDigit(at + 1))))
                    ++at;
                // A hyphen after a word or a number only parts them, unless the word names an angle.
                const bool negative = start > 0 && stem[start - 1] == '-' &&
                                      (start == 1 || namesAzimuth(word) || namesElevation(word) ||
                                       !(isLetter(start - 2) || isDigit(start - 2)));
                if (const auto value = parseNumber(stem.substr(start, at - start)))
                    numbers.push_back({std::exchange(word, {}), negative ? -*value : *value});
            }
        }
    }

    [[nodiscard]] bool has(std::initializer_list<std::string_view> any) const {
        return std::ranges::any_of(words, [&](const std::string& word) { return isOneOf(word, any); });
    }

    [[nodiscard]] std::optional<double> numberAfter(bool (*names)(std::string_view)) const {
        const auto found = std::ranges::find_if(numbers, names, &NumberInName::word);
        return found == numbers.end() ? std::nullopt : std::optional(found->value);
    }

    std::vector<std::string> words;
    std::vector<NumberInName> numbers;
};

std::optional<std::size_t> capsuleNamed(const FileName& name, const dsp::Microphone& microphone) {
    for (std::size_t c = 0; c < microphone.size(); ++c)
        if (name.has({lowerCase(microphone.capsules[c].name)}))
            return c;
    const auto number = name.numberAfter([](std::string_view word) {
        return isOneOf(word, {"c", "cap", "capsule", "preamp", "gain", "input"});
    });
    for (std::size_t c = 0; c < microphone.size(); ++c)
        if (number == real(c + 1))
            return c;
    return std::nullopt;
}

std::optional<dsp::Direction> sideNamed(const FileName& name) {
    dsp::Vector sum;
    const auto add = [&](std::initializer_list<std::string_view> words, dsp::Direction side) {
        sum = sum + side.unitVector() * (name.has(words) ? 1 : 0);
    };
    add({"front"}, dsp::front);
    add({"back", "rear"}, dsp::back);
    add({"left"}, dsp::left);
    add({"right"}, dsp::right);
    add({"up", "above", "top"}, dsp::above);
    add({"down", "below", "bottom"}, dsp::below);
    if (sum.length() < 0.5)
        return std::nullopt;
    // Rounding clears what the sines and cosines leave.
    return dsp::directionOf({std::round(sum.x) + 0.0, std::round(sum.y) + 0.0, std::round(sum.z) + 0.0});
}

std::optional<dsp::Direction> directionAt(double azimuth, double elevation) {
    if (std::abs(azimuth) > 360 || std::abs(elevation) > 90)
        return std::nullopt;
    return dsp::Direction{Degrees{azimuth}, Degrees{elevation}};
}

/// From words, and from numbers that words explain.
bool readWords(const FileName& name, const dsp::Microphone& microphone, ListedTake& take) {
    const std::optional<double> azimuth = name.numberAfter(namesAzimuth);
    const std::optional<double> elevation = name.numberAfter(namesElevation);
    const std::optional<dsp::Direction> direction =
        azimuth || elevation ? directionAt(azimuth.value_or(0), elevation.value_or(0)) : sideNamed(name);
    if (const auto capsule = capsuleNamed(name, microphone); capsule && !azimuth) {
        take.kind = name.has({"preamp", "gain", "input"}) ? preampTake : capsuleTake;
        take.capsule = capsule;
        take.direction = microphone.capsules[*capsule].direction;
    } else if (direction) {
        take.direction = *direction;
    } else if (name.has({"ref", "reference"})) {
        take.kind = referenceTake;
    } else {
        return false;
    }
    return true;
}

/// Bare numbers are read by their place, counted from the end. A place whose numbers are all the same is part
/// of a name, unless it follows the azimuth; one whose numbers rise in steps of 1 counts the files.
void readBareNumbers(const std::vector<std::pair<FileName, GuessedTake*>>& rest) {
    std::size_t places = 2;
    for (const auto& [name, guessed] : rest)
        places = std::min(places, name.numbers.size());
    std::vector<std::size_t> angles;
    for (std::size_t place = places; place > 0; --place) {
        std::set<double> values;
        for (const auto& [name, guessed] : rest)
            values.insert(name.numbers[name.numbers.size() - place].value);
        const bool counts = values.size() > 1 && values.size() < 360 &&
                            *values.rbegin() - *values.begin() < real(values.size());
        if (!counts && (values.size() > 1 || !angles.empty()))
            angles.push_back(place);
    }
    for (const auto& [name, guessed] : rest) {
        const auto angle = [&angles, &numbers = name.numbers](std::size_t n) {
            return n < angles.size() ? numbers[numbers.size() - angles[n]].value : 0.0;
        };
        if (const auto direction = directionAt(angle(0), angle(1)); direction && !angles.empty()) {
            guessed->take.direction = *direction;
            guessed->understood = true;
        }
    }
}

std::set<Path> audioFilesIn(std::span<const Path> filesAndFolders) {
    std::set<Path> files;
    for (const Path& path : filesAndFolders) {
        std::error_code ignored;
        if (!std::filesystem::is_directory(path, ignored)) {
            files.insert(path);
            continue;
        }
        for (const auto& entry : std::filesystem::recursive_directory_iterator(
                 path, std::filesystem::directory_options::skip_permission_denied, ignored))
            if (isOneOf(lowerCase(entry.path().extension().string()),
                        {".wav", ".flac", ".aif", ".aiff", ".caf", ".w64"}))
                files.insert(entry.path());
    }
    return files;
}

} // namespace

GuessedTakes guessTakes(std::span<const Path> filesAndFolders, const dsp::Microphone& microphone) {
    std::map<Path, std::vector<Path>> byName;
    for (const Path& file : audioFilesIn(filesAndFolders))
        byName[file.filename()].push_back(file);

    GuessedTakes result;
    for (const auto& [filename, files] : byName) {
        GuessedTake guessed;
        guessed.take.files = files;
        for (const Path& file : files)
            guessed.take.name +=
                (guessed.take.name.empty() ? "" : "|") +
                (files.size() > 1 ? file.parent_path().filename() / filename : filename).generic_string();
        const FileName name(filename);
        guessed.understood = readWords(name, microphone, guessed.take);
        if (!guessed.understood && !result.sweep && name.has({"sweep", "stimulus"}) && name.numbers.empty())
            result.sweep = files.front();
        else
            result.takes.push_back(std::move(guessed));
    }

    std::vector<std::pair<FileName, GuessedTake*>> rest;
    for (GuessedTake& guessed : result.takes)
        if (FileName name(guessed.take.files.front()); !guessed.understood && !name.numbers.empty())
            rest.emplace_back(std::move(name), &guessed);
    if (!rest.empty())
        readBareNumbers(rest);
    return result;
}

} // namespace ambilab::lab
