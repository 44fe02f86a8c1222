#include "dsp/core/error.hpp"
#include "support/parsers.hpp"

#include <cstdint>
#include <cstdlib>
#include <fmt/format.h>
#include <fstream>

namespace {

const ambilab::test::Parser* chosen = nullptr;

} // namespace

/// AMBILAB_PARSER names the parser, whose sample is written to the file AMBILAB_SEED. With no name, all are
/// listed.
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
    const char* name = std::getenv("AMBILAB_PARSER");
    for (const ambilab::test::Parser& parser : ambilab::test::allParsers()) {
        if (name == nullptr)
            fmt::print("{}\n", parser.name);
        else if (parser.name == name)
            chosen = &parser;
    }
    if (chosen == nullptr)
        std::exit(0);
    if (const char* seed = std::getenv("AMBILAB_SEED"))
        std::ofstream(seed, std::ios::binary) << chosen->sample;
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        chosen->parse({reinterpret_cast<const char*>(data), size});
    } catch (const ambilab::InputError&) {
        // A refusal is a right answer.
    }
    return 0;
}
