#pragma once

#include "dsp/core/large_pages.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/signal.hpp"

namespace ambilab::dsp {

/// One complex matrix per frequency bin: capsules × takes for responses, outputs × capsules for an encoder.
class SpectrumMatrix {
public:
    SpectrumMatrix() = default;
    SpectrumMatrix(const FrequencyGrid& grid, std::size_t rows, std::size_t columns)
        : frequencies(grid), rowCount(rows), columnCount(columns) {
        resizeLarge(entries, grid.bins() * rows * columns);
    }

    [[nodiscard]] const FrequencyGrid& grid() const { return frequencies; }
    [[nodiscard]] std::size_t bins() const { return frequencies.bins(); }
    [[nodiscard]] std::size_t rows() const { return rowCount; }
    [[nodiscard]] std::size_t columns() const { return columnCount; }

    Complex& operator()(std::size_t bin, std::size_t row, std::size_t column) {
        return entries[(bin * columnCount + column) * rowCount + row];
    }
    Complex operator()(std::size_t bin, std::size_t row, std::size_t column) const {
        return entries[(bin * columnCount + column) * rowCount + row];
    }

    /// One bin's matrix, column after column.
    std::span<Complex> at(std::size_t bin) { return {entries.data() + bin * area(), area()}; }
    [[nodiscard]] std::span<const Complex> at(std::size_t bin) const {
        return {entries.data() + bin * area(), area()};
    }
    [[nodiscard]] std::span<const Complex> column(std::size_t bin, std::size_t index) const {
        return at(bin).subspan(index * rowCount, rowCount);
    }

    /// One output at one bin, for these inputs.
    [[nodiscard]] Complex rowTimes(std::size_t bin, std::size_t row, std::span<const Complex> inputs) const {
        Complex sum;
        for (std::size_t c = 0; c < columnCount; ++c)
            sum += (*this)(bin, row, c) * inputs[c];
        return sum;
    }

    [[nodiscard]] Spectrum spectrum(std::size_t row, std::size_t column) const;
    void setSpectrum(std::size_t row, std::size_t column, std::span<const Complex> spectrum);
    [[nodiscard]] SpectrumMatrix selectColumns(std::span<const std::size_t> selected) const;

    /// Multiplies every entry by factor(bin, row, column).
    template <class Factor>
    void scale(Factor factor) {
        for (std::size_t bin = 0; bin < bins(); ++bin)
            for (std::size_t c = 0; c < columnCount; ++c)
                for (std::size_t r = 0; r < rowCount; ++r)
                    (*this)(bin, r, c) *= factor(bin, r, c);
    }

private:
    [[nodiscard]] std::size_t area() const { return rowCount * columnCount; }

    FrequencyGrid frequencies;
    std::size_t rowCount = 0;
    std::size_t columnCount = 0;
    std::vector<Complex> entries;
};

/// aᴴb.
Complex innerProduct(std::span<const Complex> a, std::span<const Complex> b);
/// aᴴa.
double energy(std::span<const Complex> a);

SpectrumMatrix operator*(const SpectrumMatrix& a, const SpectrumMatrix& b);
SpectrumMatrix operator-(SpectrumMatrix a, const SpectrumMatrix& b);
SpectrumMatrix operator+(SpectrumMatrix a, const SpectrumMatrix& b);

SpectrumMatrix transposed(const SpectrumMatrix& matrix);

/// Per bin, a·bᴴ.
SpectrumMatrix timesAdjoint(const SpectrumMatrix& a, const SpectrumMatrix& b);

/// Per bin, cross·(gram + λ)⁻¹. Every λ must be positive.
SpectrumMatrix solveNormalEquations(const SpectrumMatrix& gram, const SpectrumMatrix& cross,
                                    std::span<const double> lambda);

/// Per bin, the X that minimises ‖X·data - target‖² + λ‖X‖².
SpectrumMatrix solveRidge(const SpectrumMatrix& data, const SpectrumMatrix& target, double lambda);

/// The same real matrix, given row after row, at every bin.
SpectrumMatrix constantMatrix(const FrequencyGrid& grid, std::size_t rows, std::span<const double> entries);

/// A smooth response on another grid, by linear interpolation. Above its own range the last bin holds.
SpectrumMatrix regridded(const SpectrumMatrix& matrix, const FrequencyGrid& grid);

} // namespace ambilab::dsp
