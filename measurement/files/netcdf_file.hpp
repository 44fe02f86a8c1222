#pragma once

#include "measurement/core/paths.hpp"

#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ambilab::lab {

/// A netCDF-4 file, which is what a SOFA file is. Every failure is an InputError with the library's reason.
class NetcdfFile {
public:
    /// Opens a file for reading.
    explicit NetcdfFile(const Path& file);
    /// Creates a file that will hold about this many values.
    NetcdfFile(const Path& file, std::size_t values);
    ~NetcdfFile();
    NetcdfFile(const NetcdfFile&) = delete;
    NetcdfFile& operator=(const NetcdfFile&) = delete;

    struct Variable {
        std::vector<std::size_t> shape;
        std::vector<double> values;
    };
    /// None if there is no such variable.
    [[nodiscard]] std::optional<Variable> read(const std::string& name) const;
    /// Empty if there is no such variable.
    [[nodiscard]] std::vector<std::size_t> shapeOf(const std::string& name) const;
    /// Only these entries of its first dimension, which must rise. The rest never enters the memory.
    [[nodiscard]] std::vector<double> readRows(const std::string& name,
                                               std::span<const std::size_t> rows) const;
    /// Of a variable or, with an empty name, of the file. Empty if it is absent.
    [[nodiscard]] std::string attribute(const std::string& variable, const std::string& name) const;

    using Attributes = std::vector<std::pair<std::string, std::string>>;
    void addDimension(char name, std::size_t size) const;
    /// `dimensions` has a letter for each.
    void write(const std::string& name, std::string_view dimensions, std::span<const double> values,
               const Attributes& attributes = {}) const;
    void setAttributes(const Attributes& attributes) const;
    /// A file that is being written is whole only after this.
    void close();

private:
    std::unique_lock<std::mutex> alone; ///< The library is not thread-safe.
    int id = -1;
};

} // namespace ambilab::lab
