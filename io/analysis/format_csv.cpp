#include <fmt/format.h>

#include "io/analysis/formats.hpp"
#include "io/results/csv_file.hpp"

namespace volute::analysis {
namespace {

template <class T>
std::string number_cell(const std::optional<T>& value) {
  return value ? fmt::format("{}", *value) : "";
}

}  // namespace

std::string as_csv(const Study& study) {
  std::string csv = "value,status,unknowns,wall_s,energy_J,peak_rise_K,energy_error";
  for (const ComparedCurve& curve : compared_curves) csv += fmt::format(",{}_epsilon", curve.key);
  csv += ",folder,reason\n";
  for (const StudyRow& row : study.rows) {
    csv += fmt::format("{},{},{},{},{},{},{}", text_cell(row.attempt.value), text_cell(row.attempt.status),
                       number_cell(row.unknowns), number_cell(row.wall), number_cell(row.energy),
                       number_cell(row.peak_rise), number_cell(row.comparison.energy_error));
    for (const ComparedCurve& curve : compared_curves) csv += "," + number_cell((row.comparison.*curve.member).epsilon);
    csv += fmt::format(",{},{}\n", text_cell(row.attempt.folder.filename().string()), text_cell(row.attempt.reason));
  }
  return csv;
}

}  // namespace volute::analysis
