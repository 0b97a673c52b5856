#include "src/commands/report.hpp"

#include <fmt/core.h>

#include "discretization/parallel/world.hpp"
#include "io/input_error.hpp"
#include "io/report/report.hpp"
#include "src/together.hpp"

namespace volute {

ExitStatus report_command(const std::filesystem::path& folder) {
  on_root([&] {
    std::error_code unknown;
    const bool run = exists(folder / "summary.json", unknown), study = exists(folder / "study.json", unknown);
    if (!run && !study) {
      throw InputError(
          fmt::format("{}: {}. Give the result folder of a run or a study.", folder.string(),
                      is_directory(folder, unknown) ? "holds no summary.json" : "there is no such folder"));
    }
    if (run) {
      write_report(folder);
      fmt::print("The report is {}\n", (folder / "report.html").string());
    }
    if (study) fmt::print("The study's report is {}\n", write_study_report(folder).string());
  });
  return success;
}

void report_or_warn(const std::function<void()>& write) {
  if (!world::is_root()) return;
  try {
    write();
  } catch (const std::exception& error) {
    fmt::print(stderr, "warning: no report was written: {}\n", error.what());
  }
}

}  // namespace volute
