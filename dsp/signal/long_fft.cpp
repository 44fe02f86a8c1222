#include "dsp/signal/long_fft.hpp"

#include "dsp/core/cancellation.hpp"
#include "dsp/core/large_pages.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/core/vectorised.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <fftw3.h>
#include <map>
#include <stdexcept>
#include <tuple>

namespace ambilab::dsp {

namespace {

/// Two rows of up to twice this many bins fit a core's own cache.
constexpr std::size_t shortestRow = 8192;
/// With fewer rows, the whole transform fits it.
constexpr std::size_t fewestRows = 8;
/// Columns are transformed side by side, so that whole lines of the cache are read.
constexpr std::size_t columnsAtOnce = 16;

bool hasOnlySmallFactors(std::size_t number) {
    for (const std::size_t factor : {2U, 3U, 5U, 7U})
        while (number % factor == 0)
            number /= factor;
    return number == 1;
}

/// Transforms `count` interleaved sequences in place. Plans live as long as the program.
void transformInterleaved(Complex* values, std::size_t length, std::size_t count, int sign) {
    static auto& plans = *new std::map<std::tuple<std::size_t, std::size_t, int>, fftw_plan>;
    auto* data = reinterpret_cast<fftw_complex*>(values);
    std::unique_lock lock(fftPlannerMutex());
    fftw_plan& plan = plans[{length, count, sign}];
    if (const int n = static_cast<int>(length), stride = static_cast<int>(count); plan == nullptr)
        plan = fftw_plan_many_dft(1, &n, stride, data, nullptr, stride, 1, data, nullptr, stride, 1, sign,
                                  FFTW_ESTIMATE);
    lock.unlock();
    fftw_execute_dft(plan, data, data);
}

/// Multiplies the nth value by exp(i n angle).
void twiddleLoop(std::span<Complex> values, double angle) {
    std::array<Complex, 64> fine;
    for (std::size_t n = 0; n < fine.size(); ++n)
        fine[n] = std::polar(1.0, angle * real(n));
    for (std::size_t first = 0; first < values.size(); first += fine.size()) {
        const Complex coarse = std::polar(1.0, angle * real(first));
        for (std::size_t n = 0; n < std::min(fine.size(), values.size() - first); ++n)
            values[first + n] *= coarse * fine[n];
    }
}

/// Between the transform of pairs of samples and that of the samples, for the bins that count up from `low`
/// and their mirror images that count down from `high`.
void untangleLoop(Complex* low, Complex* high, std::span<const Complex> turns, Complex offset, bool forward) {
    const double scale = forward ? 0.5 : 1;
    for (const Complex step : turns) {
        const Complex turn = forward ? step * offset : std::conj(step * offset);
        const Complex even = *low + std::conj(*high);
        const Complex odd = (*low - std::conj(*high)) * turn;
        *low++ = scale * (even + odd);
        *high-- = scale * std::conj(even - odd);
    }
}

} // namespace

LongFft::LongFft(std::size_t minimum) {
    const std::size_t pairs = std::max<std::size_t>((minimum + 1) / 2, 1);
    if (pairs >= fewestRows * shortestRow)
        rows = std::bit_floor(pairs / shortestRow);
    columns = (pairs + rows - 1) / rows;
    while (!hasOnlySmallFactors(columns) || (rows > 1 && columns % columnsAtOnce != 0))
        ++columns;
    halfTurn.assign(rows > 1 ? columns : columns / 2 + 1, 1.0);
    vectorised<twiddleLoop>(std::span(halfTurn), -pi / real(columns));
}

std::span<Complex> LongFft::forward(std::span<const double> signal, Samples& room, std::size_t delay) const {
    CancellationScope::check();
    if (delay + signal.size() > size())
        throw std::logic_error("LongFft: the size must hold all samples");
    room.clear();
    resizeLarge(room, size() + 2);
    std::ranges::copy(signal, room.begin() + static_cast<std::ptrdiff_t>(delay));
    auto* matrix = reinterpret_cast<Complex*>(room.data());
    transformColumns(matrix, Way::forward);
    transformRows(matrix, Way::forward);
    return {matrix, bins()};
}

void LongFft::backward(Samples& room) const {
    CancellationScope::check();
    auto* matrix = reinterpret_cast<Complex*>(room.data());
    transformRows(matrix, Way::backward);
    transformColumns(matrix, Way::backward);
    room.resize(size());
}

void LongFft::transformColumns(Complex* matrix, Way way) const {
    parallelIfMany(bins(), rows > 1 ? columns / columnsAtOnce : 0, [&](std::size_t strip) {
        Spectrum gathered;
        gathered.reserve(rows * columnsAtOnce);
        Complex* const first = matrix + strip * columnsAtOnce;
        for (std::size_t row = 0; row < rows; ++row)
            gathered.insert(gathered.end(), first + row * columns, first + row * columns + columnsAtOnce);
        transformInterleaved(gathered.data(), rows, columnsAtOnce,
                             way == Way::forward ? FFTW_FORWARD : FFTW_BACKWARD);
        for (std::size_t row = 0; row < rows; ++row)
            std::copy_n(&gathered[row * columnsAtOnce], columnsAtOnce, first + row * columns);
    });
}

void LongFft::transformRows(Complex* matrix, Way way) const {
    const auto transform = [&](std::size_t row) {
        const std::span values(matrix + row * columns, columns);
        const double angle = 2 * pi * real(row) / real(rows * columns);
        if (way == Way::forward && row > 0)
            vectorised<twiddleLoop>(values, -angle);
        transformInterleaved(values.data(), columns, 1, way == Way::forward ? FFTW_FORWARD : FFTW_BACKWARD);
        if (way == Way::backward && row > 0)
            vectorised<twiddleLoop>(values, angle);
    };
    // The mirror images of a row's bins lie in one other row, or in its own.
    parallelIfMany(bins(), rows / 2 + 1, [&](std::size_t row) {
        if (way == Way::backward)
            untangleRows(matrix, row, way);
        transform(row);
        if (const std::size_t mirror = (rows - row) % rows; mirror != row)
            transform(mirror);
        if (way == Way::forward)
            untangleRows(matrix, row, way);
    });
}

void LongFft::untangleRows(Complex* matrix, std::size_t row, Way way) const {
    const Complex offset = std::polar(1.0, -pi * (real(row) / real(rows * columns) + 0.5));
    const auto untangle = [&](Complex* low, Complex* high, std::size_t firstColumn, std::size_t count) {
        vectorised<untangleLoop>(low, high, std::span<const Complex>(halfTurn).subspan(firstColumn, count),
                                 offset, way == Way::forward);
    };
    if (row > 0)
        return untangle(matrix + row * columns, matrix + (rows - row + 1) * columns - 1, 0,
                        2 * row == rows ? columns / 2 : columns);
    Complex& nyquist = matrix[rows * columns];
    if (way == Way::forward)
        nyquist = matrix[0];
    untangle(matrix, &nyquist, 0, 1);
    untangle(matrix + 1, matrix + columns - 1, 1, columns / 2);
}

} // namespace ambilab::dsp
