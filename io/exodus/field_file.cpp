#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <system_error>

#include <fmt/format.h>
#include <unistd.h>

#include "io/exodus/container.hpp"
#include "io/exodus/exodus.hpp"
#include "io/exodus/field_reader.hpp"
#include "io/exodus/writer.hpp"
#include "io/files/staged_file.hpp"

namespace volute {
namespace {

/// A step's values wait in it, because netCDF cannot take back a step once any part of it is written. Null on failure.
std::FILE* nameless_file_beside(const std::filesystem::path& path) {
  std::string name = path.string() + ".XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) return nullptr;
  unlink(name.c_str());
  return fdopen(descriptor, "w+b");
}

}  // namespace

int steps_until(const std::vector<double>& times, double last_time) {
  std::size_t count = 0;
  while (count < times.size() && times[count] <= last_time && (count == 0 || times[count] > times[count - 1])) ++count;
  return static_cast<int>(count);
}

FieldFile::FieldFile(const std::filesystem::path& path, const Mesh& mesh, const std::string& title,
                     const std::vector<std::string>& cell_variables, const Fill& fill)
    : variables_(cell_variables), pending_(nameless_file_beside(path), std::fclose) {
  create(path, mesh, title, fill);
}

FieldFile::FieldFile(const std::filesystem::path& path, const Mesh& mesh, const std::string& title,
                     const std::vector<std::string>& cell_variables, double last_time)
    : variables_(cell_variables), pending_(nameless_file_beside(path), std::fclose) {
  if (!std::filesystem::exists(path) || std::filesystem::is_empty(path)) {
    create(path, mesh, title, {});
  } else if (exodus::is_netcdf4(path)) {
    const FieldReader earlier(path);
    create(path, mesh, title, [&](FieldFile&) { copy_steps(earlier, last_time); });
  } else {
    reopen(path, mesh, last_time);
  }
}

void FieldFile::create(const std::filesystem::path& path, const Mesh& mesh, const std::string& title,
                       const Fill& fill) {
  StagedFile staged(path);
  file_ = std::make_unique<ExodusWriter>(staged.path(), path, mesh, title, ExodusWriter::Variables{{}, variables_});
  if (!pending_) file_->fail("no scratch file can be made beside it");
  if (fill) fill(*this);
  file_->flush();
  staged.commit();
}

void FieldFile::copy_steps(const FieldReader& earlier, double last_time) {
  for (int step = 0; step < steps_until(earlier.times(), last_time); ++step) {
    begin_step(earlier.times()[step]);
    for (int block = 0; block < static_cast<int>(earlier.blocks().size()); ++block) {
      for (const FieldReader::Slice& slice : earlier.slices(block)) {
        for (int variable = 0; variable < static_cast<int>(variables_.size()); ++variable)
          write(variable, earlier.values(step, variables_[variable], slice));
      }
    }
    end_step();
  }
}

void FieldFile::reopen(const std::filesystem::path& path, const Mesh& mesh, double last_time) {
  const std::int64_t whole = exodus::whole_records(path);  // First, since netCDF pads a short file as it closes it
  std::vector<double> times = ExodusWriter(path, mesh).times();
  times.resize(std::min<std::size_t>(times.size(), whole));
  steps_ = steps_until(times, last_time);
  if (steps_ > 0) last_time_ = times[steps_ - 1];
  if (!exodus::keep_records(path, steps_))
    throw std::runtime_error(fmt::format("cannot go on with {}: it is not as the run left it", path.string()));
  file_ = std::make_unique<ExodusWriter>(path, mesh);
  if (!pending_) file_->fail("no scratch file can be made beside it");
}

FieldFile::FieldFile(FieldFile&&) noexcept = default;
FieldFile& FieldFile::operator=(FieldFile&&) noexcept = default;
FieldFile::~FieldFile() = default;

void FieldFile::begin_step(double time) {
  if (!std::isfinite(time)) file_->fail(fmt::format("the time is {}", time));
  if (steps_ > 0 && time <= last_time_) file_->fail(fmt::format("time {} s does not follow {} s", time, last_time_));
  written_.assign(variables_.size(), 0);
  time_ = time;
  in_step_ = true;
}

void FieldFile::write(int variable, const std::vector<double>& values) {
  if (!in_step_) file_->fail("no step has begun");
  if (variable < 0 || variable >= static_cast<int>(variables_.size()))
    file_->fail(fmt::format("there is no variable {}", variable));
  const std::size_t cells = file_->cell_count(), first = written_[variable];
  if (first + values.size() > cells)
    file_->fail(fmt::format("{} has {} values instead of {}", variables_[variable], first + values.size(), cells));
  file_->check_values(variables_[variable], values, values.size());
  if (std::fseek(pending_.get(), static_cast<long>(sizeof(double) * (variable * cells + first)), SEEK_SET) != 0 ||
      std::fwrite(values.data(), sizeof(double), values.size(), pending_.get()) != values.size() ||
      std::fflush(pending_.get()) != 0)
    file_->fail(std::strerror(errno));
  written_[variable] += values.size();
}

void FieldFile::end_step() {
  if (!in_step_) file_->fail("no step has begun");
  const int cells = file_->cell_count();
  for (std::size_t variable = 0; variable < variables_.size(); ++variable) {
    if (static_cast<int>(written_[variable]) != cells)
      file_->fail(fmt::format("{} has {} values instead of {}", variables_[variable], written_[variable], cells));
  }

  // A step that cannot fit is not started. Some file systems report no capacity at all.
  const std::uintmax_t bytes = sizeof(double) * (variables_.size() * file_->cell_count() + 1);
  std::error_code error;
  const std::filesystem::space_info disk = std::filesystem::space(file_->name(), error);
  if (!error && disk.capacity > 0 && disk.free < bytes)
    file_->fail(fmt::format("a step takes {} bytes, and the disk has {} left", bytes, disk.free));

  file_->put_time(steps_, time_);
  if (std::fseek(pending_.get(), 0, SEEK_SET) != 0) file_->fail(std::strerror(errno));
  std::vector<double> slice;
  for (int variable = 0; variable < static_cast<int>(variables_.size()); ++variable) {
    for (int first = 0; first < cells; first += slice_cells) {
      slice.resize(std::min(slice_cells, cells - first));
      if (std::fread(slice.data(), sizeof(double), slice.size(), pending_.get()) != slice.size())
        file_->fail("its scratch file cannot be read");
      file_->put_cells(steps_, variable, first, slice);
    }
  }
  file_->flush();
  in_step_ = false;
  last_time_ = time_;
  ++steps_;
}

}  // namespace volute
