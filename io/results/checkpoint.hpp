#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace volute {

/// All that a run needs to go on, as named and typed arrays. docs/checkpoints.md lists them.
struct Checkpoint {
  using Values = std::variant<std::vector<double>, std::vector<int>, std::string>;
  using Dimensions = std::vector<std::pair<std::string, std::size_t>>;

  struct Variable {
    Values values;
    std::string units;
    Dimensions dimensions;  ///< None for one number
  };

  /// One without values is left out.
  void put(const std::string& name, Values values, std::string units = "", Dimensions dimensions = {});
  void put_text(const std::string& name, const std::string& text) {
    put(name, text, "", {{name + "_length", text.size()}});
  }

  /// Empty if there is none of that name and type.
  template <class Array>
  [[nodiscard]] const Array& get(const std::string& name) const {
    static const Array none;
    const auto found = variables.find(name);
    return found != variables.end() && std::holds_alternative<Array>(found->second.values)
               ? std::get<Array>(found->second.values)
               : none;
  }

  /// Of either type of number. Throws InputError if it is not there.
  [[nodiscard]] double number(const std::string& name, std::size_t index = 0) const;

  std::map<std::string, Variable> variables;
};

/// Fowler, Noll and Vo's FNV-1a, which goes on from `hash`.
std::uint64_t checksum(std::string_view bytes, std::uint64_t hash = 0xcbf29ce484222325);

/// As netCDF, in format 3. A failure throws std::runtime_error, which calls the file `name`.
void write_checkpoint(const std::filesystem::path& path, const Checkpoint& checkpoint, const std::string& name);

/// Of any format. Empty if the file is damaged. Throws InputError if a later Volute wrote it.
std::optional<Checkpoint> read_checkpoint(const std::filesystem::path& path);

/// Gives the numbers of a file of format 1 the names of today's. Its fields stay in the order of its own unknowns, as
/// "format_1_unknowns" and "format_1_rise", with their "format_1_numbering". Empty if the bytes are damaged.
std::optional<Checkpoint> migrate_format_1(std::string_view bytes);

}  // namespace volute
