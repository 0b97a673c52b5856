#pragma once

#include <string>
#include <string_view>

namespace volute {

/// Throws InputError, starting with `name`, if a .msh file declares more nodes or elements than the limit, or than it
/// could hold. Gmsh would take the memory for them before it found out. Other damage is left to Gmsh.
void check_declared_sizes(std::string_view file, bool binary, const std::string& name);

}  // namespace volute
