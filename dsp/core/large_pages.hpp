#pragma once

#include <cstddef>
#include <vector>

namespace ambilab::dsp {

/// Asks the system to back this memory with pages of 2 MB, where it can. Small pages cost more time to hand
/// out than it takes to transform what they hold.
void adviseLargePages(void* memory, std::size_t bytes);

/// As resize, for a vector that may be many megabytes long.
template <class T>
void resizeLarge(std::vector<T>& values, std::size_t size) {
    if (size > values.capacity() && values.empty()) {
        values.reserve(size);
        adviseLargePages(values.data(), size * sizeof(T));
    }
    values.resize(size);
}

} // namespace ambilab::dsp
