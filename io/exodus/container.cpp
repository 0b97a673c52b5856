#include "io/exodus/container.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <system_error>
#include <vector>

#include <fmt/core.h>

namespace volute::exodus {
namespace {

/// Walks the header of a classic netCDF file (CDF-1, 2 or 5), from just after its signature. A header that ends early
/// or makes no sense leaves the stream failed.
class ClassicHeader {
 public:
  ClassicHeader(std::istream& file, int version, std::uint64_t file_size)
      : file_(file), count_bytes_(version == 5 ? 8 : 4), offset_bytes_(version == 1 ? 4 : 8), file_size_(file_size) {}

  /// Where the last value ends [bytes]. A double, so that a damaged header cannot overflow it.
  double data_end() {
    const auto records = static_cast<double>(number(count_bytes_));
    for (std::uint64_t left = list_length(); left > 0 && file_; --left) {
      skip_values(1);
      dimensions_.push_back(number(count_bytes_));
    }
    skip_attributes();

    double fixed_end = 0, first_record_end = 0, record_size = 0;
    for (std::uint64_t left = list_length(); left > 0 && file_; --left) {
      const Variable variable = next_variable();
      double& end = variable.in_records ? first_record_end : fixed_end;
      end = std::max(end, variable.begin + variable.size);
      if (variable.in_records) record_size += variable.size;
    }
    return records > 0 ? std::max(fixed_end, first_record_end + (records - 1) * record_size) : fixed_end;
  }

 private:
  struct Variable {
    double begin = 0, size = 1;  ///< Of one record, if it is in the records [bytes]
    bool in_records = false;
  };

  std::uint64_t number(int bytes) {
    std::uint64_t value = 0;
    for (int i = 0; i < bytes; ++i) value = value << 8U | static_cast<std::uint8_t>(file_.get());
    return value;
  }

  std::uint64_t number_below(int bytes, std::uint64_t limit) {
    const std::uint64_t value = number(bytes);
    if (value >= limit) file_.setstate(std::ios::failbit);
    return file_ ? value : 0;
  }

  std::uint64_t count() { return number_below(count_bytes_, file_size_); }

  std::uint64_t list_length() {
    file_.ignore(4);  // The list's tag
    return count();
  }

  int type_size() {
    constexpr std::array sizes{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    return sizes[number_below(4, sizes.size())];
  }

  /// A count, and that many values padded to four bytes. A name is one such list.
  void skip_values(int size) { file_.ignore(static_cast<std::streamsize>((count() * size + 3) / 4 * 4)); }

  void skip_attributes() {
    for (std::uint64_t left = list_length(); left > 0 && file_; --left) {
      skip_values(1);
      skip_values(type_size());
    }
  }

  Variable next_variable() {
    Variable variable;
    skip_values(1);
    for (std::uint64_t left = count(); left > 0; --left) {
      const std::uint64_t dimension = number_below(count_bytes_, dimensions_.size());
      if (!file_) break;
      if (dimensions_[dimension] == 0)
        variable.in_records = true;
      else
        variable.size *= static_cast<double>(dimensions_[dimension]);
    }
    skip_attributes();
    variable.size *= type_size();
    file_.ignore(count_bytes_);  // The stored size, which is not valid for large variables
    variable.begin = static_cast<double>(number(offset_bytes_));
    return variable;
  }

  std::istream& file_;
  int count_bytes_, offset_bytes_;
  std::uint64_t file_size_;
  std::vector<std::uint64_t> dimensions_;
};

}  // namespace

std::optional<std::string> container_fault(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) return "cannot be read: " + error.message();
  std::ifstream file(path, std::ios::binary);
  if (!file) return fmt::format("cannot be read: {}", std::strerror(errno));
  if (size == 0) return "is empty";

  std::string signature(4, '\0');
  file.read(signature.data(), 4);
  if (signature == "\x89HDF") return std::nullopt;  // netCDF-4, whose length HDF5 checks
  if (signature != "CDF\1" && signature != "CDF\2" && signature != "CDF\5")
    return "is not an Exodus file: it does not begin as a netCDF file does";

  const double end = ClassicHeader(file, signature[3], size).data_end();
  if (!file) return "is truncated or damaged: its header is incomplete";
  if (end > static_cast<double>(size)) return fmt::format("is truncated: it has {} of its {:.0f} bytes", size, end);
  return std::nullopt;
}

}  // namespace volute::exodus
