#include <cmath>
#include <cstdint>
#include <system_error>

#include <fmt/core.h>

#include "io/exodus/exodus.hpp"
#include "io/exodus/writer.hpp"
#include "io/results/staged_file.hpp"

namespace volute {

FieldFile::FieldFile(const std::filesystem::path& path, const Mesh& mesh, const std::string& title,
                     const std::vector<std::string>& cell_variables)
    : variables_(cell_variables) {
  StagedFile staged(path);
  file_ = std::make_unique<ExodusWriter>(staged.path(), path, mesh, title, ExodusWriter::Variables{{}, cell_variables});
  file_->flush();
  staged.commit();
}

FieldFile::FieldFile(FieldFile&&) noexcept = default;
FieldFile& FieldFile::operator=(FieldFile&&) noexcept = default;
FieldFile::~FieldFile() = default;

void FieldFile::begin_step(double time) {
  if (!std::isfinite(time)) file_->fail(fmt::format("the time is {}", time));
  if (steps_ > 0 && time <= last_time_) file_->fail(fmt::format("time {} s does not follow {} s", time, last_time_));
  pending_.assign(variables_.size(), {});
  time_ = time;
  in_step_ = true;
}

// Values wait in memory because netCDF cannot take back a step once any part of it is written.
void FieldFile::write(int variable, const std::vector<double>& value_by_cell) {
  if (!in_step_) file_->fail("no step has begun");
  if (variable < 0 || variable >= static_cast<int>(variables_.size()))
    file_->fail(fmt::format("there is no variable {}", variable));
  file_->check_values(variables_[variable], value_by_cell, file_->cell_count());
  pending_[variable] = value_by_cell;
}

void FieldFile::end_step() {
  if (!in_step_) file_->fail("no step has begun");
  for (std::size_t variable = 0; variable < variables_.size(); ++variable)
    if (pending_[variable].empty()) file_->fail(fmt::format("the step has no values of {}", variables_[variable]));

  // For the same reason, a step that cannot fit is not started. Some file systems report no capacity at all.
  const std::uintmax_t bytes = sizeof(double) * (variables_.size() * file_->cell_count() + 1);
  std::error_code error;
  const std::filesystem::space_info disk = std::filesystem::space(file_->name(), error);
  if (!error && disk.capacity > 0 && disk.free < bytes)
    file_->fail(fmt::format("a step takes {} bytes, and the disk has {} left", bytes, disk.free));

  file_->put_time(steps_, time_);
  for (std::size_t variable = 0; variable < variables_.size(); ++variable)
    file_->put_cells(steps_, static_cast<int>(variable), pending_[variable]);
  file_->flush();
  pending_.clear();
  in_step_ = false;
  last_time_ = time_;
  ++steps_;
}

}  // namespace volute
