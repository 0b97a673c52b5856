#include "io/results/checkpoint.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <string_view>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "io/exodus/container.hpp"
#include "io/exodus/field_reader.hpp"
#include "io/files/errors.hpp"
#include "io/files/staged_file.hpp"
#include "io/results/folder.hpp"
#include "io/results/summary.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "checkpoints hold numbers with the lowest byte first");

constexpr std::string_view signature = "VOLUTECP";
constexpr std::uint64_t format_version = 1;
constexpr std::size_t word = sizeof(std::uint64_t);

/// Fowler, Noll and Vo's FNV-1a.
std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

void put_word(std::string& bytes, std::uint64_t value) { bytes.append(reinterpret_cast<const char*>(&value), word); }

void put_block(std::string& bytes, std::string_view block) {
  put_word(bytes, block.size());
  bytes += block;
}

/// These two take from the front of `rest`, and give nothing if that is too short.
std::optional<std::uint64_t> take_word(std::string_view& rest) {
  if (rest.size() < word) return std::nullopt;
  std::uint64_t value = 0;
  std::memcpy(&value, rest.data(), word);
  rest.remove_prefix(word);
  return value;
}

std::optional<std::string_view> take_block(std::string_view& rest) {
  const auto size = take_word(rest);
  if (!size || *size > rest.size()) return std::nullopt;
  const std::string_view block = rest.substr(0, *size);
  rest.remove_prefix(*size);
  return block;
}

/// Some file systems cannot do this, which is no failure.
void put_on_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY);
  const int fault = descriptor >= 0 && fsync(descriptor) == 0 ? 0 : errno;
  if (descriptor >= 0) close(descriptor);
  if (fault != 0 && fault != EINVAL && fault != ENOTSUP)
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), std::strerror(fault)));
}

std::string size_key(const char* file) { return fmt::format("bytes.{}", file); }

/// 0 if the run did not write it.
std::uintmax_t size_then(const Checkpoint& checkpoint, const char* file) {
  const auto size = checkpoint.arrays.find(size_key(file));
  return size == checkpoint.arrays.end() || size->second.empty()
             ? 0
             : static_cast<std::uintmax_t>(std::clamp(size->second[0], 0.0, 1e18));
}

bool is_gone(const fs::path& file) {
  std::error_code absent;
  return fs::file_size(file, absent) == 0 || absent;
}

/// A file that is whole may be shorter than it was: it was deleted, and begun anew by a run that saved nothing.
bool has_lost_fields(const fs::path& file, std::uintmax_t size_before) {
  if (is_gone(file)) return false;
  if (!exodus::is_netcdf4(file)) return fs::file_size(file) < size_before && exodus::container_fault(file);
  try {
    const FieldReader reader(file);
    return false;
  } catch (const InputError&) {
    return true;
  }
}

/// Why a checkpoint cannot be used, or nothing.
std::string fault_of(const std::optional<Checkpoint>& checkpoint, const fs::path& folder) {
  if (!checkpoint) return "is damaged";
  for (const char* file : growing_files) {
    std::error_code absent;
    const std::uintmax_t then = size_then(*checkpoint, file), now = fs::file_size(folder / file, absent);
    const bool fields = std::string_view(file) == fields_file;
    if (then > 0 && (fields ? has_lost_fields(folder / file, then) : absent || now < then))
      return fmt::format("needs more of {} than is there{}", file, fields ? " (delete it to go on without)" : "");
  }
  return {};
}

bool holds_a_step(const fs::path& folder) {
  if (fs::exists(folder / "summary.json") && read_summary(folder / "summary.json").steps > 0) return true;
  std::ifstream file(folder / "series.csv");
  int lines = 0;
  for (std::string line; lines < 3 && std::getline(file, line);) ++lines;
  return lines == 3;
}

}  // namespace

std::string encode(const Checkpoint& checkpoint) {
  std::string bytes(signature);
  put_word(bytes, format_version);
  for (const auto& [name, text] : checkpoint.texts) {
    put_block(bytes, "t" + name);
    put_block(bytes, text);
  }
  for (const auto& [name, values] : checkpoint.arrays) {
    put_block(bytes, "a" + name);
    put_block(bytes, {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)});
  }
  put_word(bytes, checksum(bytes));
  return bytes;
}

std::optional<Checkpoint> decode_checkpoint(const std::string& bytes, const std::string& name) {
  if (bytes.size() < 3 * word || bytes.compare(0, word, signature) != 0) return std::nullopt;
  std::string_view rest(bytes.data(), bytes.size() - word), end = std::string_view(bytes).substr(rest.size());
  if (take_word(end) != checksum(rest)) return std::nullopt;
  rest.remove_prefix(word);
  if (const std::uint64_t version = take_word(rest).value_or(0); version > format_version)
    throw InputError(fmt::format("{}: its format is {}, and this Volute reads up to {}. Use a newer Volute.", name,
                                 version, format_version));
  Checkpoint checkpoint;
  while (!rest.empty()) {
    const auto key = take_block(rest), block = take_block(rest);
    if (!key || !block || key->empty()) return std::nullopt;
    if (key->front() == 't') {
      checkpoint.texts[std::string(key->substr(1))] = *block;
      continue;
    }
    std::vector<double>& values = checkpoint.arrays[std::string(key->substr(1))];
    values.resize(block->size() / sizeof(double));
    std::copy_n(block->data(), values.size() * sizeof(double), reinterpret_cast<char*>(values.data()));
  }
  return checkpoint;
}

void save_checkpoint(const fs::path& folder, Checkpoint checkpoint) {
  for (const char* file : growing_files) {
    if (!fs::exists(folder / file)) continue;
    put_on_disk(folder / file);
    checkpoint.arrays[size_key(file)] = {static_cast<double>(fs::file_size(folder / file))};
  }
  const fs::path latest = folder / checkpoint_files[0];
  StagedFile staged(latest);
  staged.write(encode(checkpoint));
  put_on_disk(staged.path());
  if (fs::exists(latest)) fs::rename(latest, folder / checkpoint_files[1]);
  staged.commit();
  put_on_disk(folder);
}

std::optional<FoundCheckpoint> find_checkpoint(const fs::path& folder) {
  std::vector<std::string> faults;
  for (const char* file : checkpoint_files) {
    const fs::path path = folder / file;
    if (!fs::exists(path)) continue;
    std::optional<Checkpoint> checkpoint = decode_checkpoint(read_text(path), path.string());
    const std::string fault = fault_of(checkpoint, folder);
    if (fault.empty()) {
      for (std::string& each : faults) each += ", so the run goes on from the one before";
      FoundCheckpoint found{std::move(*checkpoint), faults.empty(), faults};
      if (size_then(found.checkpoint, fields_file) > 0 && is_gone(folder / fields_file)) {
        found.warnings.push_back(fmt::format(
            "{} is missing, so the new one and the report's cross-sections have only the output times still to come",
            fields_file));
      }
      return found;
    }
    faults.push_back(fmt::format("{} {}", file, fault));
  }
  if (faults.empty() && !holds_a_step(folder)) return std::nullopt;
  throw InputError(fmt::format(
      "{}: this run cannot be resumed: {}. Its results are untouched; --force in place of --resume replaces them.",
      folder.string(), faults.empty() ? "it has no checkpoint" : text::join(faults, "and")));
}

void restore_results(const FoundCheckpoint& found, const fs::path& from, const fs::path& to) {
  const bool in_place = fs::equivalent(from, to);
  if (in_place && !found.is_latest) fs::remove(to / checkpoint_files[0]);  // Or it would take the good one's place
  for (const char* file : growing_files) {
    const std::uintmax_t size = size_then(found.checkpoint, file);
    if (size == 0 || is_gone(from / file)) continue;
    if (!in_place) {
      fs::copy_file(from / file, to / file);
      fs::permissions(to / file, fs::perms::owner_write, fs::perm_options::add);
    }
    if (std::string_view(file) != fields_file) fs::resize_file(to / file, size);
  }
}

}  // namespace volute
