#pragma once

#include "dsp/signal/signal.hpp"

#include <span>

namespace ambilab::dsp {

/// The transform of real samples in place, for signals too long for the cache.
///
/// It is the four-step FFT (Bailey 1990) of the samples taken in pairs: short transforms down the columns of
/// a matrix, then along its rows. The final transposition is left out, since products of spectra do not need
/// it, so the bins lie in an order of their own.
class LongFft {
public:
    /// Its size is the next that transforms quickly. One from fastFftSize() is kept.
    explicit LongFft(std::size_t minimum);

    [[nodiscard]] std::size_t size() const { return 2 * rows * columns; }
    [[nodiscard]] std::size_t bins() const { return rows * columns + 1; }

    /// Puts `signal` into `room`, after `delay` zeros and with zeros after it, and turns that into its
    /// unscaled bins.
    std::span<Complex> forward(std::span<const double> signal, Samples& room, std::size_t delay = 0) const;
    /// Turns the bins in `room` into size() samples. It undoes forward(), but for the factor size().
    void backward(Samples& room) const;

    /// Calls `visit(place, bin)` for each bin, in the order of their places.
    template <class Visit>
    void forEachBin(Visit visit) const {
        for (std::size_t row = 0; row < rows; ++row)
            for (std::size_t column = 0; column < columns; ++column)
                visit(row * columns + column, row + rows * column);
        visit(rows * columns, rows * columns);
    }

private:
    enum class Way { forward, backward };

    void transformColumns(Complex* matrix, Way way) const;
    void transformRows(Complex* matrix, Way way) const;
    void untangleRows(Complex* matrix, std::size_t row, Way way) const;

    std::size_t rows = 1;
    std::size_t columns = 0;
    Spectrum halfTurn; ///< exp(-iπ c / columns)
};

} // namespace ambilab::dsp
