// What can be said of the roles of a mesh's blocks and side sets without reading it.

#include <set>

#include "io/deck/checker.hpp"

namespace volute::deck {
namespace {

void check_block(Checker& c, BlockUse& block, const std::string& key) {
  if (block.kind == BlockKind::conductor) c.check_normal_conductor(block.material, key + "material");
  if (block.kind == BlockKind::solid) c.find_material(block.material, key + "material");
  if (block.kind == BlockKind::superconductor && c.find_material(block.material, key + "material") &&
      is_insulator(block.material))
    c.refuse(key + "material", "an insulator", "one that conducts in its normal state, such as rebco");
  if (block.kind == BlockKind::superconductor)
    check_superconductor(c, block.superconductor, key + "superconductor", "critical_current_density");
  if (block.kind != BlockKind::winding) return;
  if (c.find_tape(block.tape, key + "tape") && block.tape.empty() && !c.findings.given("tape") && c.valid({"tape"}))
    c.findings.missing("tape", "is missing, and a winding in mesh.blocks needs it.");
  if (!block.resolved && !block.contact.conducting && c.valid({key + "contact", key + "resolved"})) {
    c.refuse(key + "contact.resistance", "insulated",
             "a number, since insulation needs faces between the turns: mesh them, and give those a side set");
  }
}

void check_windings(Checker& c) {
  std::set<int> pancakes;
  for (const auto& [name, block] : c.deck.mesh.blocks) {
    if (block.kind == BlockKind::winding) pancakes.insert(block.pancake);
  }
  if (!pancakes.empty() && *pancakes.rbegin() != static_cast<int>(pancakes.size())) {
    c.refuse("mesh.blocks", fmt::format("{} pancakes, numbered up to {}", pancakes.size(), *pancakes.rbegin()),
             "numbers from 1 with none left out");
  }
}

void check_side_sets(Checker& c) {
  std::set<SideKind> kinds;
  for (const auto& entry : c.deck.mesh.side_sets) kinds.insert(entry.second.kind);
  const std::size_t ports = kinds.count(SideKind::inlet) + kinds.count(SideKind::outlet);
  if (ports == 1) c.refuse("mesh.side_sets", "one port", "both an inlet and an outlet, or neither");
  if (ports == 0 && c.valid({"source"}) && c.deck.source.drives_current())
    c.refuse("mesh.side_sets", "no ports", "an inlet and an outlet, for the source's current");
  const auto warn_unused = [&](const SurfaceCooling& cooling, SideKind kind, const std::string& role) {
    if (cooling.coolant != Coolant::adiabatic && kinds.count(kind) == 0)
      c.findings.warn("cooling." + role, "this cools nothing, since no side set has the role " + role + ".");
  };
  warn_unused(c.deck.cooling.bores, SideKind::bores, "bores");
  warn_unused(c.deck.cooling.faces, SideKind::faces, "faces");
}

}  // namespace

void check_roles(Checker& checker) {
  MeshOptions& mesh = checker.deck.mesh;
  if (!checker.findings.given("mesh.file"))
    checker.findings.missing("mesh.file", "is missing, and mesh.blocks needs it.");
  for (auto& [name, block] : mesh.blocks) check_block(checker, block, "mesh.blocks." + name + ".");
  if (checker.valid({"mesh.blocks"})) check_windings(checker);
  if (checker.valid({"mesh.side_sets"})) check_side_sets(checker);
}

}  // namespace volute::deck
