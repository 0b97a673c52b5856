#include <algorithm>

#include <fmt/format.h>

#include "discretization/mesh/roles.hpp"
#include "io/gmsh/groups.hpp"
#include "io/text/strings.hpp"

namespace volute::msh {
namespace {

struct Membership {
  /// Sorted, since format 2 lists a cell anew for each of its groups, and may turn it round.
  std::array<std::size_t, 8> corners;
  const std::string *group, *role;
  Element* cell;
};

using Memberships = std::vector<Membership>::const_iterator;

/// Of those of one cell.
Memberships choose(Memberships first, Memberships end) {
  const auto has_role = [](const Membership& each) { return !each.role->empty(); };
  const auto chosen = std::find_if(first, end, has_role);
  const auto fail = [&](const auto& is_listed, const char* remedy) {
    std::vector<std::string> names;
    for (auto each = first; each != end; ++each) {
      if (is_listed(*each)) names.push_back(text::in_quotes(*each->group));
    }
    throw MeshError(fmt::format("volume {} is in the physical groups {}, {}", first->cell->entity,
                                text::join(names, "and"), remedy));
  };
  if (chosen == end) {
    if (first->group == (end - 1)->group) return first;
    fail([](const Membership&) { return true; }, "and none has a role. Give one of them a role under mesh.blocks");
  }
  if (std::any_of(chosen, end, [&](const Membership& each) { return has_role(each) && *each.role != *chosen->role; }))
    fail(has_role, "whose roles differ. Keep only one of them under mesh.blocks");
  return chosen;
}

void name_ungrouped_cells(Groups& volumes, const GroupRole& role_of) {
  const auto ungrouped = volumes.extract("");
  if (!ungrouped) return;
  std::map<int, std::string> names;
  for (const Element& cell : ungrouped.mapped()) {
    std::string& name = names[cell.piece];
    if (name.empty()) {
      name = fmt::format("volume_{}", cell.piece);
      if (role_of(name).empty()) name = fmt::format("volume_{}", cell.entity);
    }
    volumes[name].push_back(cell);
  }
}

}  // namespace

Groups one_group_each(Groups volumes, const GroupRole& role_of) {
  name_ungrouped_cells(volumes, role_of);
  std::map<std::string, std::string> roles;
  std::vector<Membership> all;
  for (auto& [name, cells] : volumes) {
    const std::string& role = roles[name] = role_of(name);
    for (Element& cell : cells) {
      auto& corners = all.emplace_back(Membership{cell.corners, &name, &role, &cell}).corners;
      std::sort(corners.begin(), corners.end());
    }
  }
  std::stable_sort(all.begin(), all.end(),
                   [](const Membership& a, const Membership& b) { return a.corners < b.corners; });
  for (auto first = all.cbegin(); first != all.cend();) {
    const auto end = std::find_if(first, all.cend(), [&](const Membership& m) { return m.corners != first->corners; });
    for (const auto chosen = choose(first, end); first != end; ++first) {
      if (first != chosen) first->cell->corner_count = 0;
    }
  }
  for (auto group = volumes.begin(); group != volumes.end();) {
    std::vector<Element>& cells = group->second;
    cells.erase(std::remove_if(cells.begin(), cells.end(), [](const Element& cell) { return cell.corner_count == 0; }),
                cells.end());
    group = cells.empty() && roles[group->first].empty() ? volumes.erase(group) : std::next(group);
  }
  return volumes;
}

}  // namespace volute::msh
