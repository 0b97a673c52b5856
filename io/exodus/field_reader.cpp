#include "io/exodus/field_reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <exodusII.h>
#include <fmt/format.h>

#include "io/exodus/container.hpp"
#include "io/exodus/exodus.hpp"
#include "io/files/errors.hpp"

namespace volute {

FieldReader::FieldReader(std::filesystem::path path) : path_(std::move(path)) {
  if (const auto fault = exodus::container_fault(path_)) fail(*fault);
  check(file_.open(path_, EX_READ | EX_IDS_INT64_API));
  check(ex_set_max_name_length(file_.id(), exodus::max_name_length));

  times_.resize(count(EX_INQ_TIME));
  if (!times_.empty()) check(ex_get_all_times(file_.id(), times_.data()));
  for (std::vector<double>* axis : {&x_, &y_, &z_}) axis->resize(count(EX_INQ_NODES));
  check(ex_get_coord(file_.id(), x_.data(), y_.data(), z_.data()));
  read_blocks();

  int variables = 0;
  check(ex_get_variable_param(file_.id(), EX_ELEM_BLOCK, &variables));
  if (variables <= 0) fail("holds no cell values");
  exodus::NameList names(variables);
  check(ex_get_variable_names(file_.id(), EX_ELEM_BLOCK, variables, names.data()));
  for (int variable = 0; variable < variables; ++variable) variables_.push_back(names[variable]);
}

void FieldReader::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}.", path_.string(), cause));
}

void FieldReader::check(int status) const {
  if (status < 0) fail(fmt::format("is damaged ({})", exodus::last_error()));
}

int FieldReader::count(int inquiry) const {
  const auto value = static_cast<int>(ex_inquire_int(file_.id(), static_cast<ex_inquiry>(inquiry)));
  check(value);
  return value;
}

void FieldReader::read_blocks() {
  std::vector<std::int64_t> ids(count(EX_INQ_ELEM_BLK));
  exodus::NameList names(ids.size());
  check(ex_get_ids(file_.id(), EX_ELEM_BLOCK, ids.data()));
  check(ex_get_names(file_.id(), EX_ELEM_BLOCK, names.data()));
  const auto& types = exodus::cell_types;
  for (std::size_t block = 0; block < ids.size(); ++block) {
    std::array<char, exodus::max_name_length + 1> type_name{};
    int size = 0, width = 0, edges = 0, faces = 0, attributes = 0;
    check(ex_get_block(file_.id(), EX_ELEM_BLOCK, ids[block], type_name.data(), &size, &width, &edges, &faces,
                       &attributes));
    const auto* type = std::find_if(types.begin(), types.end(), [&](auto t) { return node_count(t.first) == width; });
    if (type == types.end()) fail(fmt::format("has cells of {} nodes, which no run writes", width));
    blocks_.push_back({ids[block], names[block], type->first, size});
  }
}

std::vector<FieldReader::Slice> FieldReader::slices(int block) const {
  std::vector<Slice> result;
  for (int first = 0; first < blocks_[block].size; first += FieldFile::slice_cells)
    result.push_back({block, first, std::min(FieldFile::slice_cells, blocks_[block].size - first)});
  return result;
}

std::vector<int> FieldReader::nodes(const Slice& slice) const {
  const BlockInfo& block = blocks_[slice.block];
  std::vector<int> result(static_cast<std::size_t>(slice.count) * node_count(block.type));
  check(ex_get_partial_conn(file_.id(), EX_ELEM_BLOCK, block.id, slice.first + 1, slice.count, result.data(), nullptr,
                            nullptr));
  for (int& node : result) {
    if (node < 1 || node > static_cast<int>(x_.size())) fail(fmt::format("is damaged: there is no node {}", node));
    --node;
  }
  return result;
}

std::vector<double> FieldReader::values(int step, const std::string& variable, const Slice& slice) const {
  const auto found = std::find(variables_.begin(), variables_.end(), variable);
  if (found == variables_.end()) fail(fmt::format("has no variable {}", variable));
  std::vector<double> result(slice.count);
  check(ex_get_partial_var(file_.id(), step + 1, EX_ELEM_BLOCK, static_cast<int>(found - variables_.begin()) + 1,
                           blocks_[slice.block].id, slice.first + 1, slice.count, result.data()));
  return result;
}

Mesh FieldReader::mesh() const {
  Mesh result;
  for (int node = 0; node < static_cast<int>(x_.size()); ++node) result.points.push_back(point(node));
  for (int b = 0; b < static_cast<int>(blocks_.size()); ++b) {
    Block& block = result.blocks.emplace_back(Block{blocks_[b].name, blocks_[b].type});
    for (const Slice& slice : slices(b)) {
      const std::vector<int> more = nodes(slice);
      block.nodes.insert(block.nodes.end(), more.begin(), more.end());
    }
  }
  return result;
}

}  // namespace volute
