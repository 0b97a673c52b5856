#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "discretization/mesh/mesh.hpp"

/// What the reader and the writer both need in order to talk to the Exodus C library.
namespace volute::exodus {

/// The longest name [bytes] that every version of the library can hold.
constexpr int max_name_length = 255;

/// As they are written. Exodus and IOSS take these with or without the number of nodes, and meshio knows only the brick
/// with it.
constexpr std::array<std::pair<CellType, const char*>, 4> cell_types{{{CellType::hexahedron, "HEX8"},
                                                                      {CellType::wedge, "WEDGE"},
                                                                      {CellType::pyramid, "PYRAMID"},
                                                                      {CellType::tetrahedron, "TETRA"}}};

/// Discards standard error while it lives: the library prints some complaints whatever ex_opts says.
class MutedStderr {
 public:
  MutedStderr();
  MutedStderr(const MutedStderr&) = delete;
  MutedStderr& operator=(const MutedStderr&) = delete;
  ~MutedStderr();

 private:
  int saved_;
};

/// Owns an open file.
class Handle {
 public:
  Handle() = default;
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { close(); }

  /// Takes what ex_open or ex_create returned, and passes it on for checking.
  int adopt(int id) { return id_ = id; }
  /// Opens a file of doubles in a mode of ex_open, and returns what that does.
  int open(const std::filesystem::path& path, int mode);
  [[nodiscard]] int id() const { return id_; }
  /// Returns the library's status.
  int close();

 private:
  int id_ = -1;
};

/// The library's `char**`: room for names to be read into, or names to be written.
class NameList {
 public:
  explicit NameList(std::size_t count);
  /// No name may be longer than max_name_length.
  explicit NameList(const std::vector<std::string>& names);
  NameList(const NameList&) = delete;
  NameList& operator=(const NameList&) = delete;

  [[nodiscard]] char** data() { return names_.data(); }
  [[nodiscard]] std::string operator[](std::size_t i) const { return names_[i]; }

 private:
  std::vector<char> text_;
  std::vector<char*> names_;
};

/// Creates a file of doubles, and returns what ex_create does. It is classic netCDF with 64-bit offsets whatever the
/// environment says: unlike HDF5, that can be read while it is open, or after its writer has died.
int create_classic(const std::filesystem::path& path);

/// Why the last call failed.
std::string last_error();

}  // namespace volute::exodus
