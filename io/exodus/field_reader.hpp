#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "discretization/mesh/mesh.hpp"
#include "io/exodus/library.hpp"

namespace volute {

/// Reads what a FieldFile wrote, or is still writing, a slice of cells at a time. Faults are InputErrors.
class FieldReader {
 public:
  struct BlockInfo {
    std::int64_t id{};
    std::string name;
    CellType type{};
    int size{};
  };

  /// Consecutive cells of one block. All count from 0.
  struct Slice {
    int block{}, first{}, count{};
  };

  explicit FieldReader(std::filesystem::path path);

  [[nodiscard]] const std::vector<double>& times() const { return times_; }
  [[nodiscard]] const std::vector<BlockInfo>& blocks() const { return blocks_; }
  [[nodiscard]] const std::vector<std::string>& variables() const { return variables_; }
  [[nodiscard]] Point point(int node) const { return {x_[node], y_[node], z_[node]}; }

  /// Its points and blocks.
  [[nodiscard]] Mesh mesh() const;

  /// They cover the block.
  [[nodiscard]] std::vector<Slice> slices(int block) const;
  /// node_count(type) for each cell.
  [[nodiscard]] std::vector<int> nodes(const Slice& slice) const;
  [[nodiscard]] std::vector<double> values(int step, const std::string& variable, const Slice& slice) const;

 private:
  [[noreturn]] void fail(const std::string& cause) const;
  void check(int status) const;
  [[nodiscard]] int count(int inquiry) const;
  void read_blocks();

  std::filesystem::path path_;
  exodus::Handle file_;
  std::vector<double> times_, x_, y_, z_;
  std::vector<BlockInfo> blocks_;
  std::vector<std::string> variables_;
};

}  // namespace volute
