#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <span>
#include <vector>

namespace ambilab::dsp {

// Ways to pass data between one writing and one reading thread, with no lock and no allocation by either
// call.

/// The reader always gets the newest value; older ones are dropped. Values are destroyed by the writer only.
template <class T>
class Latest {
public:
    explicit Latest(const T& first) : cells{first, first, first} {}

    void put(T value) {
        cells[writerCell] = std::move(value);
        writerCell = spare.exchange(writerCell | fresh) & ~fresh;
    }

    [[nodiscard]] bool hasNews() const { return (spare.load() & fresh) != 0; }
    /// From here on current() is the newest value, and the one before it must no longer be used.
    void update() {
        if (hasNews())
            readerCell = spare.exchange(readerCell) & ~fresh;
    }
    [[nodiscard]] const T& current() const { return cells[readerCell]; }

private:
    static constexpr unsigned fresh = 4;
    std::array<T, 3> cells;
    unsigned writerCell = 0;
    unsigned readerCell = 1;
    std::atomic<unsigned> spare{2};
};

/// A queue of fixed capacity.
template <class T>
class Ring {
public:
    explicit Ring(std::size_t capacity) : items(capacity) {}

    [[nodiscard]] std::size_t filled() const { return written.load() - taken.load(); }
    [[nodiscard]] std::size_t room() const { return items.size() - filled(); }

    /// All of them or, with too little room, none.
    bool push(std::span<const T> values) {
        if (values.size() > room())
            return false;
        const std::size_t start = written.load();
        for (std::size_t n = 0; n < values.size(); ++n)
            items[(start + n) % items.size()] = values[n];
        written.store(start + values.size());
        return true;
    }

    /// As many as there are and fit. Returns their number.
    std::size_t pop(std::span<T> values) {
        const std::size_t start = taken.load();
        const std::size_t count = std::min(values.size(), filled());
        for (std::size_t n = 0; n < count; ++n)
            values[n] = items[(start + n) % items.size()];
        taken.store(start + count);
        return count;
    }

    /// By the reader.
    void discard() { taken.store(written.load()); }

private:
    std::vector<T> items;
    std::atomic<std::size_t> written{0};
    std::atomic<std::size_t> taken{0};
};

} // namespace ambilab::dsp
