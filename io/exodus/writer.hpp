#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "discretization/mesh/mesh.hpp"
#include "io/exodus/library.hpp"

namespace volute {

/// An Exodus file being written: a mesh, then its variables step by step. Failures throw std::runtime_error.
class ExodusWriter {
 public:
  struct Variables {
    std::vector<std::string> nodal, cell;
  };

  /// Writes the mesh to `location`. Messages call the file `name`, which differs while it is staged.
  ExodusWriter(const std::filesystem::path& location, std::filesystem::path name, const Mesh& mesh,
               const std::string& title, const Variables& variables);

  /// Goes on with a file that was written from this mesh.
  ExodusWriter(std::filesystem::path name, const Mesh& mesh);

  /// Of the steps in the file.
  [[nodiscard]] std::vector<double> times() const;

  /// Steps and variables count from 0.
  void put_time(int step, double time);
  void put_nodal(int step, int variable, const std::vector<double>& value_by_node);
  /// Of consecutive cells.
  void put_cells(int step, int variable, int first_cell, const std::vector<double>& values);
  void flush();
  void close();

  [[nodiscard]] int cell_count() const { return cell_count_; }
  [[nodiscard]] const std::filesystem::path& name() const { return name_; }

  /// Throws unless there are `size` values, all finite.
  void check_values(const std::string& variable, const std::vector<double>& values, std::size_t size) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void check(int status) const;
  void check_names(const std::vector<std::string>& names) const;
  void define_blocks(const std::vector<const Block*>& blocks);
  /// Returns their ids.
  std::vector<int> define_side_sets(const Mesh& mesh);
  void define_variables(const Variables& variables);
  void put_points(const std::vector<Point>& points);
  void put_connectivity(const std::vector<const Block*>& blocks);
  void put_side_sets(const Mesh& mesh, const std::vector<int>& ids);

  std::filesystem::path name_;
  exodus::Handle file_;
  int cell_count_;
  std::vector<int> block_sizes_, block_ids_;  ///< Of the blocks that have cells
};

}  // namespace volute
