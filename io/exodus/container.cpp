#include "io/exodus/container.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <system_error>
#include <vector>

#include <fmt/format.h>

namespace volute::exodus {
namespace {

/// Where a classic file's values lie [bytes]. Doubles, so that a damaged header cannot overflow them.
struct Extent {
  double records = 0, fixed_end = 0, first_record_end = 0, record_size = 0;

  [[nodiscard]] double end_after(double count) const {
    return count > 0 ? std::max(fixed_end, first_record_end + (count - 1) * record_size) : fixed_end;
  }
};

/// Walks the header of a classic netCDF file (CDF-1, 2 or 5), from just after its signature. A header that ends early
/// or makes no sense leaves the stream failed.
class ClassicHeader {
 public:
  ClassicHeader(std::istream& file, int version, std::uint64_t file_size)
      : file_(file), count_bytes_(version == 5 ? 8 : 4), offset_bytes_(version == 1 ? 4 : 8), file_size_(file_size) {}

  Extent extent() {
    Extent extent{static_cast<double>(number(count_bytes_))};
    for (std::uint64_t left = list_length(); left > 0 && file_; --left) {
      skip_values(1);
      dimensions_.push_back(number(count_bytes_));
    }
    skip_attributes();

    for (std::uint64_t left = list_length(); left > 0 && file_; --left) {
      const Variable variable = next_variable();
      double& end = variable.in_records ? extent.first_record_end : extent.fixed_end;
      end = std::max(end, variable.begin + variable.size);
      if (variable.in_records) extent.record_size += variable.size;
    }
    return extent;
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

constexpr const char* hdf5_signature = "\x89HDF";

std::string signature_of(std::istream& file) {
  std::string signature(4, '\0');
  file.read(signature.data(), 4);
  return signature;
}

bool is_classic(const std::string& signature) {
  return signature == "CDF\1" || signature == "CDF\2" || signature == "CDF\5";
}

}  // namespace

std::optional<std::string> container_fault(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) return "cannot be read: " + error.message();
  std::ifstream file(path, std::ios::binary);
  if (!file) return fmt::format("cannot be read: {}", std::strerror(errno));
  if (size == 0) return "is empty";

  const std::string signature = signature_of(file);
  if (signature == hdf5_signature) return std::nullopt;  // HDF5 checks the length itself
  if (!is_classic(signature)) return "is not an Exodus file: it does not begin as a netCDF file does";

  const Extent extent = ClassicHeader(file, signature[3], size).extent();
  const double end = extent.end_after(extent.records);
  if (!file) return "is truncated or damaged: its header is incomplete";
  if (end > static_cast<double>(size)) return fmt::format("is truncated: it has {} of its {:.0f} bytes", size, end);
  return std::nullopt;
}

bool is_netcdf4(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return signature_of(file) == hdf5_signature;
}

std::int64_t whole_records(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  const std::string signature = signature_of(file);
  if (!is_classic(signature)) return 0;
  const std::uintmax_t size = std::filesystem::file_size(path);
  const Extent extent = ClassicHeader(file, signature[3], size).extent();
  if (!file || extent.record_size == 0) return 0;
  const double room = std::floor((static_cast<double>(size) - extent.first_record_end) / extent.record_size) + 1;
  return static_cast<std::int64_t>(std::clamp(room, 0.0, extent.records));
}

bool keep_records(const std::filesystem::path& path, std::int64_t count) {
  std::fstream file(path, std::ios::binary | std::ios::in | std::ios::out);
  const std::string signature = signature_of(file);
  if (!is_classic(signature)) return false;
  const Extent extent = ClassicHeader(file, signature[3], std::filesystem::file_size(path)).extent();
  // The count follows the signature, with its highest byte first.
  file.seekp(4);
  for (int shift = signature[3] == 5 ? 56 : 24; shift >= 0; shift -= 8) file.put(static_cast<char>(count >> shift));
  if (!file.flush()) return false;
  std::error_code error;
  std::filesystem::resize_file(path, static_cast<std::uintmax_t>(extent.end_after(static_cast<double>(count))), error);
  return !error;
}

}  // namespace volute::exodus
