#include <fmt/core.h>

#include "io/analysis/formats.hpp"
#include "src/commands/analysis.hpp"
#include "src/together.hpp"

namespace volute {

ExitStatus compare_command(const std::filesystem::path& reference, const std::filesystem::path& run, bool json) {
  on_root([&] {
    const analysis::StoredRun stored_reference = analysis::read_run(reference);
    const analysis::Comparison comparison = analysis::compare(stored_reference, analysis::read_run(run));
    fmt::print("{}", json ? as_json(comparison) : as_text(comparison));
  });
  return success;
}

}  // namespace volute
