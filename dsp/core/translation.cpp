#include "dsp/core/translation.hpp"

#include <fmt/format.h>

namespace ambilab {
namespace {

Translator& currentTranslator() {
    static Translator translator;
    return translator;
}

} // namespace

void setTranslator(Translator translator) {
    currentTranslator() = std::move(translator);
}

std::string translated(std::string_view english) {
    const std::string source(english);
    const std::string text = currentTranslator() ? currentTranslator()(source) : "";
    return text.empty() ? source : text;
}

std::string formatTranslated(fmt::string_view english, fmt::format_args arguments) {
    try {
        return fmt::vformat(translated({english.data(), english.size()}), arguments);
    } catch (const fmt::format_error&) {
        return fmt::vformat(english, arguments);
    }
}

} // namespace ambilab
