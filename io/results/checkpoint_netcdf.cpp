#include <algorithm>
#include <array>
#include <fstream>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>
#include <netcdf.h>

#include "io/exodus/container.hpp"
#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/results/checkpoint.hpp"

namespace volute {
namespace {

constexpr int format_version = 4, first_in_netcdf = 2;

/// In the order of Checkpoint::Values.
constexpr std::array<nc_type, 3> types{NC_DOUBLE, NC_INT, NC_CHAR};

struct NetcdfFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void check(int status) {
  if (status != NC_NOERR) throw NetcdfFault(nc_strerror(status));
}

struct OpenFile {
  OpenFile() = default;
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() {
    if (id >= 0) nc_close(id);
  }

  int id = -1;
};

std::string_view bytes_of(const Checkpoint::Values& values) {
  return std::visit(
      [](const auto& items) {
        return std::string_view(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0]));
      },
      values);
}

/// Of the names and values, and not of the file, so it survives a tool that rewrites that. Each format starts from
/// another hash.
std::string checksum_of(const Checkpoint& checkpoint, int version) {
  std::uint64_t hash = checksum(version == first_in_netcdf ? "" : std::to_string(version));
  for (const auto& [name, variable] : checkpoint.variables)
    hash = checksum(bytes_of(variable.values), checksum(name, hash));
  return fmt::format("{:016x}", hash);
}

void put_text(int file, int variable, const char* name, const std::string& text) {
  if (!text.empty()) check(nc_put_att_text(file, variable, name, text.size(), text.data()));
}

void define(int file, const std::string& name, const Checkpoint::Variable& variable) {
  std::vector<int> dimensions;
  for (const auto& [dimension, size] : variable.dimensions) {
    int& id = dimensions.emplace_back();
    if (nc_inq_dimid(file, dimension.c_str(), &id) != NC_NOERR) check(nc_def_dim(file, dimension.c_str(), size, &id));
  }
  int id = 0;
  check(nc_def_var(file, name.c_str(), types[variable.values.index()], static_cast<int>(dimensions.size()),
                   dimensions.data(), &id));
  put_text(file, id, "units", variable.units);
}

/// Empty if there is no such attribute.
std::string get_text(int file, int variable, const char* name) {
  std::size_t length = 0;
  if (nc_inq_attlen(file, variable, name, &length) != NC_NOERR) return "";
  std::string text(length, ' ');
  check(nc_get_att_text(file, variable, name, text.data()));
  return text;
}

void read_variable(int file, int id, Checkpoint& checkpoint) {
  std::array<char, NC_MAX_NAME + 1> name{};
  nc_type type = 0;
  int rank = 0;
  check(nc_inq_var(file, id, name.data(), &type, &rank, nullptr, nullptr));
  std::vector<int> dimensions(rank);
  check(nc_inq_vardimid(file, id, dimensions.data()));
  std::size_t count = 1;
  Checkpoint::Dimensions shape;
  for (const int dimension : dimensions) {
    std::array<char, NC_MAX_NAME + 1> dimension_name{};
    std::size_t size = 0;
    check(nc_inq_dim(file, dimension, dimension_name.data(), &size));
    shape.emplace_back(dimension_name.data(), size);
    count *= size;
  }
  if (std::find(types.begin(), types.end(), type) == types.end()) check(NC_EBADTYPE);
  Checkpoint::Values values;
  if (type == NC_INT) values = std::vector<int>();
  if (type == NC_CHAR) values = std::string();
  std::visit(
      [&](auto& items) {
        items.resize(count);
        check(nc_get_var(file, id, items.data()));
      },
      values);
  checkpoint.put(name.data(), std::move(values), get_text(file, id, "units"), std::move(shape));
}

/// Empty unless it is whole.
std::optional<Checkpoint> read_variables(int file, int version) try {
  Checkpoint checkpoint;
  int count = 0;
  check(nc_inq_nvars(file, &count));
  for (int id = 0; id < count; ++id) read_variable(file, id, checkpoint);
  if (get_text(file, NC_GLOBAL, "checksum") != checksum_of(checkpoint, version)) return std::nullopt;
  return checkpoint;
} catch (const NetcdfFault&) {
  return std::nullopt;
}

std::optional<Checkpoint> read_netcdf(const std::filesystem::path& path) {
  OpenFile file;
  check(nc_open(absolute(path).c_str(), NC_NOWRITE, &file.id));
  std::size_t length = 0;
  check(nc_inq_attlen(file.id, NC_GLOBAL, "format_version", &length));
  int version = 0;
  if (length == 1) check(nc_get_att_int(file.id, NC_GLOBAL, "format_version", &version));
  std::optional<Checkpoint> checkpoint = read_variables(file.id, std::min(version, format_version));
  // Each format has a checksum of its own. So with ours, any other number is damage.
  if (version > format_version && !checkpoint) {
    throw InputError(fmt::format("{}: its format is {}, and this Volute reads up to {}. Use a newer Volute.",
                                 path.string(), version, format_version));
  }
  if (version < first_in_netcdf || version > format_version) checkpoint.reset();
  return checkpoint;
}

}  // namespace

void write_checkpoint(const std::filesystem::path& path, const Checkpoint& checkpoint, const std::string& name) try {
  const auto& variables = checkpoint.variables;
  // More programs read the older kind of file, in which an array must be under 4 GiB.
  const bool large = std::any_of(variables.begin(), variables.end(), [](const auto& entry) {
    return bytes_of(entry.second.values).size() > 4'000'000'000;
  });
  OpenFile file;
  check(nc_create(absolute(path).c_str(), NC_CLOBBER | (large ? NC_64BIT_DATA : NC_64BIT_OFFSET), &file.id));
  check(nc_set_fill(file.id, NC_NOFILL, nullptr));
  put_text(file.id, NC_GLOBAL, "title", "Volute checkpoint");
  check(nc_put_att_int(file.id, NC_GLOBAL, "format_version", NC_INT, 1, &format_version));
  put_text(file.id, NC_GLOBAL, "checksum", checksum_of(checkpoint, format_version));
  for (const auto& [key, variable] : variables) define(file.id, key, variable);
  check(nc_enddef(file.id));
  int id = 0;
  for (const auto& entry : variables) check(nc_put_var(file.id, id++, bytes_of(entry.second.values).data()));
  check(nc_sync(file.id));
  check(nc_close(std::exchange(file.id, -1)));
} catch (const NetcdfFault& fault) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", name, fault.what()));
}

std::optional<Checkpoint> read_checkpoint(const std::filesystem::path& path) try {
  if (std::ifstream(path).peek() == 'V') return migrate_format_1(read_text(path));
  return exodus::container_fault(path) ? std::nullopt : read_netcdf(path);
} catch (const NetcdfFault&) {
  return std::nullopt;
}

}  // namespace volute
