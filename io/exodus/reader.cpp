#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <new>
#include <optional>
#include <set>
#include <utility>

#include <exodusII.h>
#include <fmt/format.h>

#include "io/exodus/container.hpp"
#include "io/exodus/exodus.hpp"
#include "io/exodus/library.hpp"
#include "io/files/errors.hpp"
#include "io/files/mesh_limits.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

/// Exodus tells types apart by their first three letters, in either case: HEX, hex8 and HEXAHEDRON are one.
std::optional<CellType> volume_type(std::string_view given) {
  for (const auto& [type, name] : exodus::cell_types)
    if (text::lower(given.substr(0, 3)) == text::lower({name, 3})) return type;
  return std::nullopt;
}

class Reader {
 public:
  Reader(std::filesystem::path path, std::vector<std::string>& notes) : path_(std::move(path)), notes_(notes) {}

  Mesh read() {
    open_file();
    read_points();
    for (const Entity& block : entities(EX_ELEM_BLOCK, EX_INQ_ELEM_BLK, "block")) read_block(block);
    if (mesh_.blocks.empty()) fail("has no volume cells. Hexahedra, wedges, pyramids and tetrahedra would work");
    for (const Entity& set : entities(EX_SIDE_SET, EX_INQ_SIDE_SETS, "set")) read_side_set(set);
    read_nodal_fields();
    drop_spare_nodes();
    return std::move(mesh_);
  }

 private:
  struct Entity {
    std::int64_t id;
    std::string name;
  };

  /// A cell of the file: its number in the mesh, or -1 if it was skipped.
  struct Cell {
    int number;
    CellType type;
  };

  /// In rising order of precedence. A spare node belongs only to parts of the file that are left out.
  enum class Use : std::uint8_t { none, spare, corner };

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: {}.", path_.string(), cause));
  }

  void note(const std::string& text) { notes_.push_back(fmt::format("{}: {}.", path_.string(), text)); }

  void check(int status, const std::string& what) const {
    if (status < 0) fail(fmt::format("is damaged: {} cannot be read ({})", what, exodus::last_error()));
  }

  [[nodiscard]] int count(ex_inquiry what) const {
    const std::int64_t value = ex_inquire_int(file_.id(), what);
    if (value < 0) fail("is damaged, or is a netCDF file but not an Exodus mesh");
    if (value > std::numeric_limits<int>::max()) fail("is too large: its counts do not fit in 32 bits");
    return static_cast<int>(value);
  }

  /// Before any memory is taken for them: a small netCDF-4 file can declare any size, and hold no data.
  void check_size(std::int64_t size, std::size_t limit, const std::string& what, std::int64_t width = 1) const {
    if (size > static_cast<std::int64_t>(limit))
      fail(fmt::format("declares {} {}; the limit is {}", size, what, limit));
    constexpr double most_per_byte = 260;  // Deflate packs 4-byte numbers no tighter
    const std::uintmax_t bytes = std::filesystem::file_size(path_);
    if (static_cast<double>(size) * static_cast<double>(width) > most_per_byte * static_cast<double>(bytes))
      fail(fmt::format("is damaged: it declares {} {}, which its {} bytes cannot hold", size, what, bytes));
  }

  void open_file() {
    if (const auto fault = exodus::container_fault(path_)) fail(*fault);
    if (file_.open(path_, EX_READ | EX_IDS_INT64_API) < 0)
      fail(fmt::format("is truncated, damaged or not an Exodus file ({})", exodus::last_error()));
    check(ex_set_max_name_length(file_.id(), exodus::max_name_length), "its names");
    if (const int dimension = count(EX_INQ_DIM); dimension != 3)
      fail(fmt::format("is a {}-dimensional mesh, and a three-dimensional one is needed",
                       dimension == 2 ? "two" : std::to_string(dimension)));
    check_size(count(EX_INQ_NODES), max_mesh_items, "nodes", 3);
    check_size(count(EX_INQ_ELEM), max_mesh_items, "cells");
  }

  [[nodiscard]] std::vector<Entity> entities(ex_entity_type type, ex_inquiry inquiry, const char* kind) const {
    check_size(count(inquiry), max_mesh_names, fmt::format("{}s", kind));
    std::vector<std::int64_t> ids(count(inquiry));
    if (ids.empty()) return {};
    exodus::NameList names(ids.size());
    check(ex_get_ids(file_.id(), type, ids.data()), fmt::format("its {} numbers", kind));
    check(ex_get_names(file_.id(), type, names.data()), fmt::format("its {} names", kind));
    std::vector<Entity> result;
    std::set<std::int64_t> seen;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (!seen.insert(ids[i]).second) fail(fmt::format("two {}s have the id {}", kind, ids[i]));
      result.push_back({ids[i], names[i].empty() ? fmt::format("{}_{}", kind, ids[i]) : names[i]});
    }
    return result;
  }

  void read_points() {
    const int size = count(EX_INQ_NODES);
    if (size == 0) return;
    std::vector<double> x(size), y(size), z(size);
    check(ex_get_coord(file_.id(), x.data(), y.data(), z.data()), "its coordinates");
    mesh_.points.reserve(size);
    for (int node = 0; node < size; ++node) {
      if (!std::isfinite(x[node]) || !std::isfinite(y[node]) || !std::isfinite(z[node]))
        fail(fmt::format("node {} is at ({}, {}, {}), which is not finite", node + 1, x[node], y[node], z[node]));
      mesh_.points.push_back({x[node], y[node], z[node]});
    }
    use_.assign(size, Use::none);
  }

  void read_block(const Entity& entity) {
    const std::string label = fmt::format("block \"{}\"", entity.name);
    std::array<char, exodus::max_name_length + 1> type_name{};
    int size = 0, width = 0, edges = 0, faces = 0, attributes = 0;
    check(ex_get_block(file_.id(), EX_ELEM_BLOCK, entity.id, type_name.data(), &size, &width, &edges, &faces,
                       &attributes),
          label);
    if (size <= 0) return note(label + " is empty, and is skipped");
    const std::optional<CellType> type = volume_type(type_name.data());
    if (width < (type ? node_count(*type) : 1))
      fail(fmt::format("{} has {} cells of {} nodes. Hexahedra, wedges, pyramids and tetrahedra would work", label,
                       type_name.data(), width));
    const int corners = type ? node_count(*type) : 0;

    // Polygons give the length of the whole list in place of a width.
    const bool polygons = type_name[0] == 'N' || type_name[0] == 'n';
    check_size(size, max_mesh_items, "cells in " + label, polygons ? width / size + 1 : width);
    std::vector<int> nodes(static_cast<std::size_t>(polygons ? 1 : size) * width);
    check(ex_get_conn(file_.id(), EX_ELEM_BLOCK, entity.id, nodes.data(), nullptr, nullptr), label);
    Block block{entity.name, type.value_or(CellType{}), {}};
    block.nodes.reserve(static_cast<std::size_t>(size) * corners);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (nodes[i] < 1 || nodes[i] > static_cast<int>(use_.size()))
        fail(fmt::format("{} uses node {}, but the nodes run from 1 to {}", label, nodes[i], use_.size()));
      const int node = nodes[i] - 1;
      const bool is_corner = static_cast<int>(i % width) < corners;  // Corners come first at every order
      use_[node] = std::max(use_[node], is_corner ? Use::corner : Use::spare);
      if (is_corner) block.nodes.push_back(node);
    }

    const int first = mesh_.cell_count();
    for (int cell = 0; cell < size; ++cell) cells_.push_back({type ? first + cell : -1, block.type});
    if (!type) return note(fmt::format("{} is skipped, as {} is not a volume cell", label, type_name.data()));
    if (width > corners)
      note(fmt::format("{} has second-order cells; only {} corners of their {} nodes are used", label, corners, width));
    mesh_.blocks.push_back(std::move(block));
  }

  void read_side_set(const Entity& entity) {
    const std::string label = fmt::format("side set \"{}\"", entity.name);
    int size = 0, factors = 0;
    check(ex_get_set_param(file_.id(), EX_SIDE_SET, entity.id, &size, &factors), label);
    if (mesh_.side_sets.count(entity.name) > 0) note(label + " occurs more than once; the sets are joined");
    std::vector<Side>& set = mesh_.side_sets[entity.name];
    if (size <= 0) return;

    check_size(size, max_mesh_items, "sides in " + label, 2);
    std::vector<int> cells(size), sides(size);
    check(ex_get_set(file_.id(), EX_SIDE_SET, entity.id, cells.data(), sides.data()), label);
    int skipped = 0;
    for (int i = 0; i < size; ++i) {
      if (cells[i] < 1 || cells[i] > static_cast<int>(cells_.size()))
        fail(fmt::format("{} uses cell {}, but the cells run from 1 to {}", label, cells[i], cells_.size()));
      const Cell cell = cells_[cells[i] - 1];
      if (cell.number < 0)
        ++skipped;
      else if (sides[i] >= 1 && sides[i] <= side_count(cell.type))
        set.push_back({cell.number, sides[i] - 1});
      else
        fail(fmt::format("{} uses side {} of cell {}, whose sides run from 1 to {}", label, sides[i], cells[i],
                         side_count(cell.type)));
    }
    if (skipped > 0) note(fmt::format("{} loses the {} sides that it has on skipped cells", label, skipped));
  }

  void read_nodal_fields() {
    int size = 0;
    check(ex_get_variable_param(file_.id(), EX_NODAL, &size), "its nodal fields");
    if (size <= 0 || count(EX_INQ_TIME) == 0) return;
    check_size(size, max_mesh_names, "nodal fields");
    exodus::NameList names(size);
    check(ex_get_variable_names(file_.id(), EX_NODAL, size, names.data()), "its nodal fields");
    for (int field = 0; field < size; ++field) {
      const std::string label = fmt::format("nodal field \"{}\"", names[field]);
      std::vector<double>& values = mesh_.nodal_fields[names[field]];
      if (!values.empty()) fail(label + " occurs twice");
      values.resize(mesh_.points.size());
      check(ex_get_var(file_.id(), 1, EX_NODAL, field + 1, 1, count(EX_INQ_NODES), values.data()), label);
      for (std::size_t node = 0; node < values.size(); ++node)
        if (!std::isfinite(values[node]))
          fail(fmt::format("{} is {} at node {}, which is not finite", label, values[node], node + 1));
    }
  }

  void drop_spare_nodes() {
    std::vector<int> renumbered(use_.size(), -1);
    int kept = 0;
    for (std::size_t node = 0; node < use_.size(); ++node) {
      if (use_[node] == Use::spare) continue;
      mesh_.points[kept] = mesh_.points[node];
      for (auto& [name, values] : mesh_.nodal_fields) values[kept] = values[node];
      renumbered[node] = kept++;
    }
    mesh_.points.resize(kept);
    for (auto& [name, values] : mesh_.nodal_fields) values.resize(kept);
    for (Block& block : mesh_.blocks)
      for (int& node : block.nodes) node = renumbered[node];
  }

  std::filesystem::path path_;
  std::vector<std::string>& notes_;
  exodus::Handle file_;
  Mesh mesh_;
  std::vector<Cell> cells_;
  std::vector<Use> use_;  ///< By node
};

}  // namespace

Mesh read_exodus(const std::filesystem::path& path, std::vector<std::string>& notes) {
  const exodus::MutedStderr muted;
  try {
    return Reader(path, notes).read();
  } catch (const std::bad_alloc&) {
    throw InputError(fmt::format("{}: is damaged, or too large for this machine's memory.", path.string()));
  }
}

}  // namespace volute
