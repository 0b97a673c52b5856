#include "io/exodus/slices.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <exodusII.h>

#include "discretization/mesh/roles.hpp"
#include "io/exodus/container.hpp"
#include "io/exodus/library.hpp"
#include "io/files/mesh_limits.hpp"

namespace volute {
namespace {

constexpr int slice_size = 1 << 14;

struct Mismatch : std::exception {};

void expect(bool holds) {
  if (!holds) throw Mismatch();
}

/// Calls visit(first, count, from, to) for slices of the file that cover the rising ids from `begin` to before `end`.
template <class Visit>
void for_slices(const std::vector<int>& ids, int begin, int end, const Visit& visit) {
  for (int from = begin, to = begin; from < end; from = to) {
    while (to < end && ids[to] < ids[from] + slice_size) ++to;
    visit(ids[from], ids[to - 1] + 1 - ids[from], from, to);
  }
}

/// Sums of these are exact, and so do not depend on which rank has which side.
double fingerprint(const std::string& set, int cell, int side) {
  std::uint64_t bits = (std::hash<std::string>()(set) + std::uint64_t{8} * cell + side) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 32U)) * 0x9E3779B97F4A7C15U;
  return static_cast<double>((bits >> 40U) + 1);
}

class SlicedFile {
 public:
  explicit SlicedFile(const std::filesystem::path& path) {
    expect(!exodus::container_fault(path) && file_.open(path, EX_READ) >= 0);
    expect(ex_set_max_name_length(file_.id(), exodus::max_name_length) >= 0 && count(EX_INQ_DIM) == 3);
    int size = 0;
    expect(ex_get_variable_param(file_.id(), EX_NODAL, &size) >= 0 && size > 0 && size <= max_names);
    exodus::NameList names(size);
    expect(ex_get_variable_names(file_.id(), EX_NODAL, size, names.data()) >= 0);
    for (int k = 0; k < size; ++k) expect(fields_.emplace(names[k], k + 1).second);
  }

  [[nodiscard]] int count(ex_inquiry what) const {
    const std::int64_t value = ex_inquire_int(file_.id(), what);
    expect(value >= 0 && value <= static_cast<std::int64_t>(max_mesh_items));
    return static_cast<int>(value);
  }

  [[nodiscard]] std::vector<double> field(const std::string& name, int first, int size) const {
    std::vector<double> values(size);
    expect(fields_.count(name) > 0 && size > 0);
    expect(ex_get_partial_var(file_.id(), 1, EX_NODAL, fields_.at(name), 1, first + 1, size, values.data()) >= 0);
    return values;
  }

  void match_nodes(const Mesh& part, const std::vector<int>& ids, double unit) const {
    constexpr double rounding = 1e-12;
    for_slices(ids, 0, static_cast<int>(ids.size()), [&](int first, int size, int from, int to) {
      std::vector<double> x(size), y(size), z(size);
      expect(first + size <= count(EX_INQ_NODES));
      expect(ex_get_partial_coord(file_.id(), first + 1, size, x.data(), y.data(), z.data()) >= 0);
      for (int k = from; k < to; ++k) {
        const Point& at = part.points[k];
        const int n = ids[k] - first;
        expect(std::hypot(unit * x[n] - at[0], unit * y[n] - at[1], unit * z[n] - at[2]) < rounding);
      }
      for (const auto& [name, ours] : part.nodal_fields) {
        const std::vector<double> values = field(name, first, size);
        const double scale = nodal_field::is_centre(name) ? unit : 1;
        for (int k = from; k < to; ++k) expect(std::abs(scale * values[ids[k] - first] - ours[k]) < rounding);
      }
    });
  }

  void match_cells(const Mesh& part, const PartIds& ids) const {
    int in_file = 0, in_part = 0;  // Cells of the blocks so far
    auto block = part.blocks.begin();
    for (const auto& entity : entities(EX_ELEM_BLOCK, EX_INQ_ELEM_BLK)) {
      while (block != part.blocks.end() && block->name != entity.second && block->size() == 0) ++block;
      expect(block != part.blocks.end() && block->name == entity.second);
      ex_block shape{entity.first, EX_ELEM_BLOCK};
      const int width = node_count(block->type);
      expect(ex_get_block_param(file_.id(), &shape) >= 0 && shape.num_nodes_per_entry == width);
      for_slices(ids.cells, in_part, in_part + block->size(), [&](int first, int size, int from, int to) {
        std::vector<int> nodes(std::size_t{1} * size * width);
        expect(first >= in_file && first + size <= in_file + shape.num_entry);
        expect(ex_get_partial_conn(file_.id(), EX_ELEM_BLOCK, shape.id, first - in_file + 1, size, nodes.data(),
                                   nullptr, nullptr) >= 0);
        for (int k = from * width; k < to * width; ++k)
          expect(nodes[(ids.cells[k / width] - first) * width + k % width] ==
                 ids.nodes[block->nodes[k - in_part * width]] + 1);
      });
      in_file += static_cast<int>(shape.num_entry);
      in_part += block++->size();
    }
    expect(in_part == part.cell_count());
  }

  /// Summed over this rank's share of the side sets.
  [[nodiscard]] double side_fingerprints(const Collectives& ranks) const {
    double sum = 0;
    for (const auto& [id, name] : entities(EX_SIDE_SET, EX_INQ_SIDE_SETS)) {
      int total = 0, factors = 0;
      expect(ex_get_set_param(file_.id(), EX_SIDE_SET, id, &total, &factors) >= 0);
      for (long first = long{slice_size} * ranks.rank(); first < total; first += long{slice_size} * ranks.size()) {
        const long size = std::min<long>(slice_size, total - first);
        std::vector<int> cells(size), sides(size);
#if EX_API_VERS_NODOT >= 800
        expect(ex_get_partial_set(file_.id(), EX_SIDE_SET, id, first + 1, size, cells.data(), sides.data()) >= 0);
#else
        expect(ex_get_partial_side_set(file_.id(), id, first + 1, size, cells.data(), sides.data()) >= 0);
#endif
        for (long k = 0; k < size; ++k) {
          expect(cells[k] > 0 && sides[k] > 0 && sides[k] <= max_sides);
          sum += fingerprint(name, cells[k] - 1, sides[k] - 1);
        }
      }
    }
    return sum;
  }

 private:
  static constexpr int max_names = static_cast<int>(max_mesh_names);

  [[nodiscard]] std::vector<std::pair<int, std::string>> entities(ex_entity_type type, ex_inquiry inquiry) const {
    const int size = count(inquiry);
    expect(size > 0 && size <= max_names);
    std::vector<int> ids(size);
    exodus::NameList names(size);
    expect(ex_get_ids(file_.id(), type, ids.data()) >= 0 && ex_get_names(file_.id(), type, names.data()) >= 0);
    std::vector<std::pair<int, std::string>> result;
    result.reserve(size);
    for (int k = 0; k < size; ++k) result.emplace_back(ids[k], names[k]);
    return result;
  }

  exodus::MutedStderr muted_;
  exodus::Handle file_;
  std::map<std::string, int> fields_;  ///< Their numbers
};

}  // namespace

int planes_in_file(const std::filesystem::path& path) try {
  const SlicedFile file(path);
  const int size = std::min(slice_size, file.count(EX_INQ_NODES));
  expect(!file.field(nodal_field::centre, 0, size).empty());
  const std::vector<double> planes = file.field(nodal_field::plane, 0, size);
  const double last = *std::max_element(planes.begin(), planes.end());
  return last >= 0 && last < size ? static_cast<int>(last) + 1 : 0;
} catch (const Mismatch&) {
  return 0;
}

bool file_has_parts(const std::filesystem::path& path, double unit, const Mesh& part, const PartIds& ids,
                    const Collectives& ranks) {
  const double nodes = ranks.max(ids.nodes.empty() ? 0 : ids.nodes.back() + 1);
  const double cells = ranks.max(ids.cells.empty() ? 0 : ids.cells.back() + 1);
  double difference = 0;
  try {
    const SlicedFile file(path);
    expect(file.count(EX_INQ_NODES) == nodes && file.count(EX_INQ_ELEM) == cells);
    file.match_nodes(part, ids.nodes, unit);
    file.match_cells(part, ids);
    difference = file.side_fingerprints(ranks);
  } catch (const Mismatch&) {
    difference = HUGE_VAL;
  }
  for (const auto& [name, sides] : part.side_sets) {
    for (const Side at : sides)
      difference -= ids.ranks[at.cell] == ranks.rank() ? fingerprint(name, ids.cells[at.cell], at.side) : 0;
  }
  return ranks.sum(difference) == 0;
}

}  // namespace volute
