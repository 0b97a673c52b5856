#include <fmt/format.h>

#include "io/analysis/formats.hpp"
#include "io/files/errors.hpp"
#include "io/report/report.hpp"
#include "io/results/folder.hpp"
#include "io/text/printable.hpp"
#include "src/commands/analysis.hpp"
#include "src/commands/report.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {

namespace fs = std::filesystem;

ExitStatus compare_command(const Communicator& ranks, const fs::path& reference, const fs::path& run, bool json,
                           const std::optional<fs::path>& page) {
  on_root(ranks, [&] {
    const analysis::StoredRun stored_reference = analysis::read_run(reference);
    const analysis::Comparison comparison = analysis::compare(stored_reference, analysis::read_run(run));
    const fs::path file = page.value_or(run / "compare.html");
    if (page && (is_result_file(file, reference) || is_result_file(file, run)))
      throw InputError(fmt::format("{}: belongs to one of the runs. Choose another file with -o.", file.string()));
    fmt::print("{}", text::printable_lines(json ? as_json(comparison) : as_text(comparison)));
    const auto write = [&] {
      write_comparison_report(comparison, file);
      text::print_line(stderr, "The runs are overlaid in " + file.string());
    };
    // Only a page that was asked for must be written: the folders may be someone else's.
    page ? write() : report_or_warn(write);
  });
  return success;
}

}  // namespace volute
