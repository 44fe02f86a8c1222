#include "measurement/files/netcdf_file.hpp"

#include "measurement/files/audio_file.hpp"
#include "measurement/files/byte_file.hpp"

#include <fmt/format.h>
#include <netcdf.h>

namespace ambilab::lab {

namespace {

std::mutex& netcdfMutex() {
    static std::mutex mutex;
    return mutex;
}

void requireNetcdf(int status) {
    if (status != NC_NOERR)
        throw InputError("It cannot be used as a SOFA file: {}.", nc_strerror(status));
}

std::size_t valuesIn(const std::string& name, const std::vector<std::size_t>& shape) {
    double count = 1;
    for (const std::size_t size : shape)
        count *= real(size);
    requireRange(tr("The number of values in {}", name), count, 1, real(mostSamplesInMemory));
    return static_cast<std::size_t>(count);
}

void putAttributes(int file, int variable, const NetcdfFile::Attributes& attributes) {
    for (const auto& [name, text] : attributes)
        requireNetcdf(nc_put_att_text(file, variable, name.c_str(), text.size(), text.data()));
}

/// The library would take a name such as "http://..." for an address.
std::string localNameOf(const Path& file) {
    return std::filesystem::absolute(file).lexically_normal().string();
}

} // namespace

NetcdfFile::NetcdfFile(const Path& file) : alone(netcdfMutex()) {
    requireNetcdf(nc_open(localNameOf(file).c_str(), NC_NOWRITE, &id));
}

NetcdfFile::NetcdfFile(const Path& file, std::size_t values) : alone(netcdfMutex()) {
    // HDF5 crashes once it has met a full disk, and libmysofa refuses a file that netCDF has made in memory.
    // So the room for the file is proved first, with bytes that a file system cannot leave out as it does
    // zeros.
    constexpr std::size_t roomForLayout = 1 << 20;
    ByteFile trial(file, ByteFile::Mode::create);
    const std::string block(roomForLayout, '.');
    for (std::size_t bytes = 0; bytes < values * sizeof(double) + roomForLayout; bytes += block.size())
        trial.write(block);
    trial.close();
    requireNetcdf(nc_create(localNameOf(file).c_str(), NC_NETCDF4 | NC_CLOBBER, &id));
}

NetcdfFile::~NetcdfFile() {
    if (id >= 0)
        nc_close(id);
}

void NetcdfFile::close() {
    requireNetcdf(nc_close(std::exchange(id, -1)));
}

std::vector<std::size_t> NetcdfFile::shapeOf(const std::string& name) const {
    int variable = 0;
    int rank = 0;
    if (nc_inq_varid(id, name.c_str(), &variable) != NC_NOERR)
        return {};
    requireNetcdf(nc_inq_varndims(id, variable, &rank));
    std::vector<int> dimensions(static_cast<std::size_t>(rank));
    requireNetcdf(nc_inq_vardimid(id, variable, dimensions.data()));
    std::vector<std::size_t> shape;
    for (const int dimension : dimensions)
        requireNetcdf(nc_inq_dimlen(id, dimension, &shape.emplace_back()));
    return shape;
}

std::optional<NetcdfFile::Variable> NetcdfFile::read(const std::string& name) const {
    int variable = 0;
    if (nc_inq_varid(id, name.c_str(), &variable) != NC_NOERR)
        return std::nullopt;
    Variable result{shapeOf(name)};
    result.values.resize(valuesIn(name, result.shape));
    requireNetcdf(nc_get_var_double(id, variable, result.values.data()));
    return result;
}

std::vector<double> NetcdfFile::readRows(const std::string& name, std::span<const std::size_t> rows) const {
    int variable = 0;
    requireNetcdf(nc_inq_varid(id, name.c_str(), &variable));
    // A compressed chunk holds parts of many rows, and must not be unpacked anew for each.
    constexpr std::size_t cacheBytes = 400 << 20;
    nc_set_var_chunk_cache(id, variable, cacheBytes, 1009, 1);
    std::vector<std::size_t> count = shapeOf(name);
    count.at(0) = rows.size();
    std::vector<double> values(valuesIn(name, count));
    count[0] = 1;
    std::vector<std::size_t> start(count.size());
    for (std::size_t n = 0; n < rows.size(); ++n) {
        start[0] = rows[n];
        requireNetcdf(nc_get_vara_double(id, variable, start.data(), count.data(),
                                         &values[n * (values.size() / rows.size())]));
    }
    return values;
}

std::string NetcdfFile::attribute(const std::string& variable, const std::string& name) const {
    int owner = NC_GLOBAL;
    nc_type type = NC_NAT;
    std::size_t length = 0;
    if ((!variable.empty() && nc_inq_varid(id, variable.c_str(), &owner) != NC_NOERR) ||
        nc_inq_att(id, owner, name.c_str(), &type, &length) != NC_NOERR)
        return "";
    if (char* stored = nullptr;
        type == NC_STRING && length == 1 && nc_get_att_string(id, owner, name.c_str(), &stored) == NC_NOERR) {
        std::string text = stored != nullptr ? stored : "";
        nc_free_string(1, &stored);
        return text;
    }
    std::string text(type == NC_CHAR ? length : 0, '\0');
    if (!text.empty())
        requireNetcdf(nc_get_att_text(id, owner, name.c_str(), text.data()));
    return text.substr(0, text.find('\0'));
}

void NetcdfFile::addDimension(char name, std::size_t size) const {
    int dimension = 0;
    requireNetcdf(nc_def_dim(id, std::string(1, name).c_str(), size, &dimension));
}

void NetcdfFile::write(const std::string& name, std::string_view dimensions, std::span<const double> values,
                       const Attributes& attributes) const {
    std::vector<int> shape;
    for (const char letter : dimensions)
        requireNetcdf(nc_inq_dimid(id, std::string(1, letter).c_str(), &shape.emplace_back()));
    int variable = 0;
    requireNetcdf(
        nc_def_var(id, name.c_str(), NC_DOUBLE, static_cast<int>(shape.size()), shape.data(), &variable));
    putAttributes(id, variable, attributes);
    requireNetcdf(nc_put_var_double(id, variable, values.data()));
}

void NetcdfFile::setAttributes(const Attributes& attributes) const {
    putAttributes(id, NC_GLOBAL, attributes);
}

} // namespace ambilab::lab
