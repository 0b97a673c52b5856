#include "src/commands/report.hpp"

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/report/report.hpp"
#include "io/text/printable.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {

ExitStatus report_command(const Communicator& ranks, const std::filesystem::path& folder) {
  on_root(ranks, [&] {
    std::error_code unknown;
    const bool run = exists(folder / "summary.json", unknown), study = exists(folder / "study.json", unknown);
    if (!run && !study) {
      throw InputError(
          fmt::format("{}: {}. Give the result folder of a run or a study.", folder.string(),
                      is_directory(folder, unknown) ? "holds no summary.json" : "there is no such folder"));
    }
    if (run) {
      write_report(folder);
      text::print_line(stdout, "The report is " + (folder / "report.html").string());
    }
    if (study) text::print_line(stdout, "The study's report is " + write_study_report(folder).string());
  });
  return success;
}

void report_or_warn(const std::function<void()>& write) {
  try {
    write();
  } catch (const std::exception& error) {
    fmt::print(stderr, "warning: no report was written: {}\n", text::printable(error.what()));
  }
}

}  // namespace volute
