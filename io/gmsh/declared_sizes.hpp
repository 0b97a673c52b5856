#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace volute {

/// Throws InputError, starting with `name`, if a .msh file declares more nodes or elements than the limit, or than it
/// could hold. Gmsh would take the memory for them before it found out. Other damage is left to Gmsh.
void check_declared_sizes(std::string_view file, bool binary, const std::string& name);

/// What a .msh file says of itself, and Gmsh does not pass on.
struct MshOutline {
  bool is_format_2{};
  bool names_volumes{};        ///< It has a name for a physical volume
  std::uint64_t partitions{};  ///< Of the whole mesh. Only format 4 gives it
};

MshOutline outline_of(std::string_view file, bool binary);

}  // namespace volute
