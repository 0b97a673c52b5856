#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "discretization/mesh/mesh.hpp"

namespace volute {

class ExodusWriter;
class FieldReader;

/// Reads the volume blocks, the side sets, and the nodal fields of the first time step. Second-order cells give their
/// corners and other blocks are skipped, each with a line in `notes`; the nodes that this frees are dropped.
/// Unnamed blocks and sets are called block_<id> and set_<id>. Any fault is an InputError naming the file.
Mesh read_exodus(const std::filesystem::path& path, std::vector<std::string>& notes);

/// Writes a mesh that read_exodus gives back exactly, but for blocks without cells, which are left out.
/// Names may have up to 255 bytes. A failure throws std::runtime_error and leaves `path` as it was.
void write_exodus(const std::filesystem::path& path, const Mesh& mesh, const std::string& title);

/// How many of a file's steps lead up to `last_time`. Times that stop rising were never written.
int steps_until(const std::vector<double>& times, double last_time);

/// Cell values over time, for ParaView, which joins NAME_x, NAME_y and NAME_z into a vector. The file is whole after
/// the constructor and after every step. The mesh's nodal fields are not written. Failures throw std::runtime_error.
class FieldFile {
 public:
  /// How many cells' values it holds in memory at once.
  static constexpr int slice_cells = 1 << 15;

  /// Gives a new file its first steps, before it takes the place of an old one.
  using Fill = std::function<void(FieldFile&)>;

  FieldFile(const std::filesystem::path& path, const Mesh& mesh, const std::string& title,
            const std::vector<std::string>& cell_variables, const Fill& fill = {});
  /// Goes on with the file of an earlier run, and drops its steps from after `last_time` [s]. A file that is missing or
  /// empty is begun anew, and one in netCDF-4 is written again as classic netCDF.
  FieldFile(const std::filesystem::path& path, const Mesh& mesh, const std::string& title,
            const std::vector<std::string>& cell_variables, double last_time);
  FieldFile(FieldFile&&) noexcept;
  FieldFile& operator=(FieldFile&&) noexcept;
  ~FieldFile();

  /// Times [s] must increase. Each variable is to be written before end_step; an unfinished step leaves no trace.
  void begin_step(double time);
  /// Adds a variable's next cells, so that no caller need hold them all. `variable` is a position in
  /// `cell_variables`. Values that are not finite are refused.
  void write(int variable, const std::vector<double>& values);
  void end_step();

 private:
  void create(const std::filesystem::path& path, const Mesh& mesh, const std::string& title, const Fill& fill);
  void copy_steps(const FieldReader& earlier, double last_time);
  void reopen(const std::filesystem::path& path, const Mesh& mesh, double last_time);

  std::unique_ptr<ExodusWriter> file_;
  std::vector<std::string> variables_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> pending_;  ///< The open step's values, by variable
  std::vector<std::size_t> written_;                         ///< Cells, by variable
  int steps_ = 0;
  double time_ = 0, last_time_ = 0;
  bool in_step_ = false;
};

}  // namespace volute
