#include "dsp/filter/spectrum_matrix.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/filter/complex_product.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <stdexcept>

namespace ambilab::dsp {
namespace {

Eigen::Map<const Eigen::MatrixXcd> view(const SpectrumMatrix& matrix, std::size_t bin) {
    return {matrix.at(bin).data(), static_cast<Eigen::Index>(matrix.rows()),
            static_cast<Eigen::Index>(matrix.columns())};
}

Eigen::Map<Eigen::MatrixXcd> view(SpectrumMatrix& matrix, std::size_t bin) {
    return {matrix.at(bin).data(), static_cast<Eigen::Index>(matrix.rows()),
            static_cast<Eigen::Index>(matrix.columns())};
}

void requireFit(bool shapesFit, const SpectrumMatrix& a, const SpectrumMatrix& b) {
    if (!shapesFit || a.bins() != b.bins())
        throw std::logic_error("SpectrumMatrix: the shapes do not fit");
}

SpectrumMatrix addScaled(SpectrumMatrix a, const SpectrumMatrix& b, double factor) {
    requireFit(a.rows() == b.rows() && a.columns() == b.columns(), a, b);
    for (std::size_t bin = 0; bin < a.bins(); ++bin)
        view(a, bin) += factor * view(b, bin);
    return a;
}

/// The bins of large arrays are shared among the cores; for small ones, threads cost more than they save.
void forEachBin(const SpectrumMatrix& matrix, const std::function<void(std::size_t)>& work) {
    constexpr std::size_t batch = 32;
    const std::size_t size = matrix.rows() * matrix.columns() < 200 ? std::max(matrix.bins(), batch) : batch;
    parallelFor((matrix.bins() + size - 1) / size, [&](std::size_t n) {
        for (std::size_t bin = n * size; bin < std::min((n + 1) * size, matrix.bins()); ++bin)
            work(bin);
    });
}

} // namespace

Spectrum SpectrumMatrix::spectrum(std::size_t row, std::size_t column) const {
    Spectrum result(bins());
    for (std::size_t bin = 0; bin < result.size(); ++bin)
        result[bin] = (*this)(bin, row, column);
    return result;
}

void SpectrumMatrix::setSpectrum(std::size_t row, std::size_t column, std::span<const Complex> spectrum) {
    for (std::size_t bin = 0; bin < bins(); ++bin)
        (*this)(bin, row, column) = spectrum[bin];
}

SpectrumMatrix SpectrumMatrix::selectColumns(std::span<const std::size_t> selected) const {
    SpectrumMatrix result(frequencies, rowCount, selected.size());
    forEachBin(result, [&](std::size_t bin) {
        for (std::size_t c = 0; c < selected.size(); ++c)
            std::ranges::copy(column(bin, selected[c]), &result(bin, 0, c));
    });
    return result;
}

Complex innerProduct(std::span<const Complex> a, std::span<const Complex> b) {
    Complex sum;
    for (std::size_t n = 0; n < a.size(); ++n)
        sum += std::conj(a[n]) * b[n];
    return sum;
}

double energy(std::span<const Complex> a) {
    double sum = 0;
    for (const Complex value : a)
        sum += value.real() * value.real() + value.imag() * value.imag();
    return sum;
}

SpectrumMatrix operator*(const SpectrumMatrix& a, const SpectrumMatrix& b) {
    requireFit(a.columns() == b.rows(), a, b);
    SpectrumMatrix product(a.grid(), a.rows(), b.columns());
    forEachBin(a, [&](std::size_t bin) {
        multiplyMatrices(a.at(bin), a.rows(), b.at(bin), RightFactor::asItIs, product.at(bin));
    });
    return product;
}

SpectrumMatrix operator-(SpectrumMatrix a, const SpectrumMatrix& b) {
    return addScaled(std::move(a), b, -1);
}

SpectrumMatrix operator+(SpectrumMatrix a, const SpectrumMatrix& b) {
    return addScaled(std::move(a), b, 1);
}

SpectrumMatrix timesAdjoint(const SpectrumMatrix& a, const SpectrumMatrix& b) {
    requireFit(a.columns() == b.columns(), a, b);
    SpectrumMatrix product(a.grid(), a.rows(), b.rows());
    forEachBin(a, [&](std::size_t bin) {
        multiplyMatrices(a.at(bin), a.rows(), b.at(bin), RightFactor::adjoint, product.at(bin));
    });
    return product;
}

SpectrumMatrix solveNormalEquations(const SpectrumMatrix& gram, const SpectrumMatrix& cross,
                                    std::span<const double> lambda) {
    requireFit(gram.rows() == cross.columns() && lambda.size() == gram.bins(), gram, cross);
    SpectrumMatrix solution(gram.grid(), cross.rows(), cross.columns());
    forEachBin(gram, [&](std::size_t bin) {
        Eigen::MatrixXcd loaded = view(gram, bin);
        loaded.diagonal().array() += lambda[bin];
        Eigen::MatrixXcd adjoint = view(cross, bin).adjoint();
        Eigen::LLT<Eigen::Ref<Eigen::MatrixXcd>>(loaded).solveInPlace(adjoint);
        view(solution, bin) = adjoint.adjoint();
    });
    return solution;
}

SpectrumMatrix solveRidge(const SpectrumMatrix& data, const SpectrumMatrix& target, double lambda) {
    return solveNormalEquations(timesAdjoint(data, data), timesAdjoint(target, data),
                                std::vector(data.bins(), lambda));
}

SpectrumMatrix constantMatrix(const FrequencyGrid& grid, std::size_t rows, std::span<const double> entries) {
    SpectrumMatrix matrix(grid, rows, entries.size() / rows);
    for (std::size_t n = 0; n < entries.size(); ++n)
        matrix.setSpectrum(n / matrix.columns(), n % matrix.columns(), Spectrum(grid.bins(), entries[n]));
    return matrix;
}

SpectrumMatrix regridded(const SpectrumMatrix& matrix, const FrequencyGrid& grid) {
    SpectrumMatrix result(grid, matrix.rows(), matrix.columns());
    for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
        const double position =
            std::min(grid.frequency(bin) / matrix.grid().frequency(1), real(matrix.bins() - 1));
        const std::size_t lower = std::min(static_cast<std::size_t>(position), matrix.bins() - 2);
        const double share = position - real(lower);
        view(result, bin) = (1 - share) * view(matrix, lower) + share * view(matrix, lower + 1);
    }
    return result;
}

SpectrumMatrix transposed(const SpectrumMatrix& matrix) {
    SpectrumMatrix result(matrix.grid(), matrix.columns(), matrix.rows());
    for (std::size_t bin = 0; bin < matrix.bins(); ++bin)
        view(result, bin) = view(matrix, bin).transpose();
    return result;
}

} // namespace ambilab::dsp
