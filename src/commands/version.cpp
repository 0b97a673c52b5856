#include <cstring>

#include <fmt/format.h>

#include "commit.hpp"
#include "discretization/core/views.hpp"
#include "features.hpp"
#include "src/commands/commands.hpp"
#include "src/model/solver_choice.hpp"

namespace volute {

std::string version_text() {
  std::string solvers = "fourier";
  for (const DirectLibrary library : built_libraries()) {
    solvers += ", " + name_of({false, library});
    if (library == DirectLibrary::superlu_dist && features::superlu_dist_offload) solvers += " (with GPU offload)";
  }
  std::string text = fmt::format("volute {}", features::version);
  const auto add = [&](const std::string& name, const std::string& value) {
    text += fmt::format("\n  {:<16}{}", name, value);
  };
  add("commit", commit);
  add("back end", Space::name());
  add("solvers", solvers);
  char mpi[MPI_MAX_LIBRARY_VERSION_STRING]{};
  int length = 0;
  MPI_Get_library_version(mpi, &length);
  add("MPI", {mpi, std::strcspn(mpi, ",\n")});
  for (const auto& [name, version] : features::libraries) add(name, version);
  return text;
}

}  // namespace volute
