#include "io/exodus/writer.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <stdexcept>
#include <utility>

#include <exodusII.h>
#include <fmt/format.h>

#include "io/exodus/exodus.hpp"
#include "io/files/staged_file.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

/// One line of at most 80 bytes, which does not end inside a UTF-8 character.
std::string title_line(std::string title) {
  std::replace_if(
      title.begin(), title.end(), [](unsigned char byte) { return byte < ' '; }, ' ');
  std::size_t length = std::min<std::size_t>(title.size(), MAX_LINE_LENGTH);
  while (length > 0 && (static_cast<unsigned char>(title[length]) & 0xC0U) == 0x80U) --length;
  return title.substr(0, length);
}

/// The N of a name such as block_N, or 0. IOSS takes capitals for small letters, and spaces for underscores.
int number_in(const std::string& name, const std::vector<std::string>& stems) {
  std::string plain = text::lower(name);
  std::replace(plain.begin(), plain.end(), ' ', '_');
  for (const std::string& stem : stems) {
    if (plain.rfind(stem, 0) != 0) continue;
    const int number = text::number_in<int>(plain.substr(stem.size())).value_or(0);
    if (number > 0 && plain == stem + std::to_string(number)) return number;
  }
  return 0;
}

/// A name with a number keeps it as its id, and the others take the least that are free. IOSS, ParaView's reader,
/// renames block_7 to block_2 if its id is 2, and lets block_2 stand for whichever block has that id.
std::vector<int> ids_for(const std::vector<std::string>& names, const std::vector<std::string>& stems) {
  std::vector<int> ids;
  ids.reserve(names.size());
  std::set<int> taken{0};
  for (const std::string& name : names) {
    const int number = number_in(name, stems);
    ids.push_back(taken.insert(number).second ? number : 0);
  }
  int next = 1;
  for (int& id : ids) {
    for (; id == 0; ++next) id = taken.count(next) == 0 ? next : 0;
  }
  return ids;
}

}  // namespace

ExodusWriter::ExodusWriter(const std::filesystem::path& location, std::filesystem::path name, const Mesh& mesh,
                           const std::string& title, const Variables& variables)
    : name_(std::move(name)), cell_count_(mesh.cell_count()) {
  std::vector<const Block*> blocks;
  for (const Block& block : mesh.blocks)
    if (block.size() > 0) blocks.push_back(&block);
  if (blocks.empty()) fail("the mesh has no cells");

  ex_opts(0);
  check(file_.adopt(exodus::create_classic(location)));
  check(ex_set_max_name_length(file_.id(), exodus::max_name_length));
  check(ex_put_init(file_.id(), title_line(title).c_str(), 3, static_cast<std::int64_t>(mesh.points.size()),
                    cell_count_, static_cast<std::int64_t>(blocks.size()), 0,
                    static_cast<std::int64_t>(mesh.side_sets.size())));

  // Each definition moves all the data behind the header, so they are made in a few batches, and first.
  define_blocks(blocks);
  const std::vector<int> set_ids = define_side_sets(mesh);
  define_variables(variables);
  put_points(mesh.points);
  put_connectivity(blocks);
  put_side_sets(mesh, set_ids);
}

ExodusWriter::ExodusWriter(std::filesystem::path name, const Mesh& mesh)
    : name_(std::move(name)), cell_count_(mesh.cell_count()) {
  for (const Block& block : mesh.blocks)
    if (block.size() > 0) block_sizes_.push_back(block.size());
  check(file_.open(name_, EX_WRITE));
  block_ids_.resize(std::max<std::int64_t>(ex_inquire_int(file_.id(), EX_INQ_ELEM_BLK), 0));
  if (block_ids_.size() != block_sizes_.size() || ex_inquire_int(file_.id(), EX_INQ_ELEM) != cell_count_)
    fail("it holds another mesh. Delete it, and the run can go on");
  check(ex_get_ids(file_.id(), EX_ELEM_BLOCK, block_ids_.data()));
}

std::vector<double> ExodusWriter::times() const {
  std::vector<double> values(std::max<std::int64_t>(ex_inquire_int(file_.id(), EX_INQ_TIME), 0));
  if (!values.empty()) check(ex_get_all_times(file_.id(), values.data()));
  return values;
}

void ExodusWriter::fail(const std::string& cause) const {
  throw std::runtime_error(fmt::format("cannot write {}: {}", name_.string(), cause));
}

void ExodusWriter::check(int status) const {
  if (status < 0) fail(exodus::last_error());
}

void ExodusWriter::check_names(const std::vector<std::string>& names) const {
  for (const std::string& name : names)
    if (name.size() > exodus::max_name_length)
      fail(fmt::format("the name \"{}\" is longer than {} bytes", name, exodus::max_name_length));
}

void ExodusWriter::check_values(const std::string& variable, const std::vector<double>& values,
                                std::size_t size) const {
  if (values.size() != size) fail(fmt::format("{} has {} values instead of {}", variable, values.size(), size));
  for (std::size_t i = 0; i < size; ++i)
    if (!std::isfinite(values[i])) fail(fmt::format("value {} of {} is {}", i + 1, variable, values[i]));
}

void ExodusWriter::define_blocks(const std::vector<const Block*>& blocks) {
  std::vector<std::string> names, types;
  std::vector<int> widths;
  for (const Block* block : blocks) {
    names.push_back(block->name);
    for (const auto& [type, name] : exodus::cell_types)
      if (type == block->type) types.emplace_back(name);
    widths.push_back(node_count(block->type));
    block_sizes_.push_back(block->size());
  }
  check_names(names);
  block_ids_ = ids_for(names, {"block_"});
  std::vector<int> attributes(blocks.size(), 0);
  check(ex_put_concat_elem_block(file_.id(), block_ids_.data(), exodus::NameList(types).data(), block_sizes_.data(),
                                 widths.data(), attributes.data(), 0));
  check(ex_put_names(file_.id(), EX_ELEM_BLOCK, exodus::NameList(names).data()));
}

std::vector<int> ExodusWriter::define_side_sets(const Mesh& mesh) {
  if (mesh.side_sets.empty()) return {};
  std::vector<std::string> names;
  std::vector<int> sizes;
  for (const auto& [name, sides] : mesh.side_sets) {
    names.push_back(name);
    sizes.push_back(static_cast<int>(sides.size()));
  }
  check_names(names);
  std::vector<int> ids = ids_for(names, {"surface_", "sideset_", "set_"}), factors(names.size(), 0);
  ex_set_specs sets{};
  sets.sets_ids = ids.data();
  sets.num_entries_per_set = sizes.data();
  sets.num_dist_per_set = factors.data();
  check(ex_put_concat_sets(file_.id(), EX_SIDE_SET, &sets));
  check(ex_put_names(file_.id(), EX_SIDE_SET, exodus::NameList(names).data()));
  return ids;
}

void ExodusWriter::define_variables(const Variables& variables) {
  const auto define = [&](ex_entity_type type, const std::vector<std::string>& names) {
    if (names.empty()) return;
    check_names(names);
    check(ex_put_variable_param(file_.id(), type, static_cast<int>(names.size())));
    check(ex_put_variable_names(file_.id(), type, static_cast<int>(names.size()), exodus::NameList(names).data()));
  };
  define(EX_NODAL, variables.nodal);
  define(EX_ELEM_BLOCK, variables.cell);
  if (variables.cell.empty()) return;
  std::vector<int> on_every_block(block_sizes_.size() * variables.cell.size(), 1);
  check(ex_put_truth_table(file_.id(), EX_ELEM_BLOCK, static_cast<int>(block_sizes_.size()),
                           static_cast<int>(variables.cell.size()), on_every_block.data()));
}

void ExodusWriter::put_points(const std::vector<Point>& points) {
  const std::vector<std::string> axes{"x", "y", "z"};
  std::array<std::vector<double>, 3> coordinates;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    coordinates[axis].reserve(points.size());
    for (const Point& point : points) coordinates[axis].push_back(point[axis]);
    check_values(axes[axis], coordinates[axis], points.size());
  }
  check(ex_put_coord(file_.id(), coordinates[0].data(), coordinates[1].data(), coordinates[2].data()));
  check(ex_put_coord_names(file_.id(), exodus::NameList(axes).data()));
}

void ExodusWriter::put_connectivity(const std::vector<const Block*>& blocks) {
  auto id = block_ids_.begin();
  for (const Block* block : blocks) {
    std::vector<int> nodes = block->nodes;
    for (int& node : nodes) ++node;
    check(ex_put_conn(file_.id(), EX_ELEM_BLOCK, *id++, nodes.data(), nullptr, nullptr));
  }
}

void ExodusWriter::put_side_sets(const Mesh& mesh, const std::vector<int>& ids) {
  auto next = ids.begin();
  for (const auto& [name, set] : mesh.side_sets) {
    const int id = *next++;
    if (set.empty()) continue;
    std::vector<int> cells, sides;
    for (const Side& side : set) {
      cells.push_back(side.cell + 1);
      sides.push_back(side.side + 1);
    }
    check(ex_put_set(file_.id(), EX_SIDE_SET, id, cells.data(), sides.data()));
  }
}

void ExodusWriter::put_time(int step, double time) { check(ex_put_time(file_.id(), step + 1, &time)); }

void ExodusWriter::put_nodal(int step, int variable, const std::vector<double>& value_by_node) {
  check(ex_put_var(file_.id(), step + 1, EX_NODAL, variable + 1, 1, static_cast<std::int64_t>(value_by_node.size()),
                   value_by_node.data()));
}

void ExodusWriter::put_cells(int step, int variable, int first_cell, const std::vector<double>& values) {
  const int end_cell = first_cell + static_cast<int>(values.size());
  int block_start = 0;
  auto next = block_ids_.begin();
  for (const int size : block_sizes_) {
    const int from = std::max(first_cell, block_start), to = std::min(end_cell, block_start + size);
    const int id = *next++;
    if (from < to) {
      check(ex_put_partial_var(file_.id(), step + 1, EX_ELEM_BLOCK, variable + 1, id, from - block_start + 1, to - from,
                               &values[from - first_cell]));
    }
    block_start += size;
  }
}

void ExodusWriter::flush() { check(ex_update(file_.id())); }

void ExodusWriter::close() { check(file_.close()); }

void write_exodus(const std::filesystem::path& path, const Mesh& mesh, const std::string& title) {
  ExodusWriter::Variables variables;
  for (const auto& [name, values] : mesh.nodal_fields) variables.nodal.push_back(name);

  StagedFile staged(path);
  ExodusWriter file(staged.path(), path, mesh, title, variables);
  if (!variables.nodal.empty()) file.put_time(0, 0.0);
  int variable = 0;
  for (const auto& [name, values] : mesh.nodal_fields) {
    file.check_values(name, values, mesh.points.size());
    file.put_nodal(0, variable++, values);
  }
  file.close();
  staged.commit();
}

}  // namespace volute
