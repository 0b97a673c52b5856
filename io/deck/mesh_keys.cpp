// The keys under `mesh`.

#include "io/deck/declare.hpp"

namespace volute::deck {
namespace {

/// A unit's name, or any length.
Choice unit_choice(double& metres) {
  static const std::vector<double> sizes{1, 1e-2, 1e-3, 1e-6, 0.0254};
  return {{"m", "cm", "mm", "um", "in"},
          [&metres] { return static_cast<std::size_t>(std::find(sizes.begin(), sizes.end(), metres) - sizes.begin()); },
          [&metres](std::size_t i) { metres = i < sizes.size() ? sizes[i] : metres; },
          &metres};
}

// clang-format off
Keys air_keys(Air& a) {
  return {
      Key("cells", choice(a.cells, {"swept", "tetrahedral"}), "`tetrahedral` joins Gmsh's tetrahedra to the conductors "
          "by pyramids, and is far slower").as_shorthand().by_default("swept"),
      Key("size", &a.size, "Distance to the outer boundary, in half-diagonals of the magnet")
          .within(2, 100).by_default("8"),
      Key("growth", &a.growth, "Ratio of neighbouring cells' sizes").within(1.05, 3).by_default("1.3")};
}

Keys spiral_keys(Spiral& s) {
  return {
      Key("inner_radius", &s.inner_radius, "Where it starts; each turn adds the tape's thickness")
          .of(length()).positive().usually(1e-3, 3),
      Key("x", &s.x, "Of its axis, which runs along z").of(length()).by_default("0"),
      Key("y", &s.y, "Of its axis").of(length()).by_default("0"),
      Key("start", &s.start, "Where it starts, anticlockwise from +x").of(angle())
          .usually(-7, 7).by_default("0"),
      Key("sense", choice(s.clockwise, {"anticlockwise", "clockwise"}), "In which it runs outward, seen from above")
          .by_default("anticlockwise")};
}

Keys bulk_keys(Superconductor& s) {
  return superconductor_keys(s, Key("critical_current_density", &s.critical_current, "Jc, to which the law is scaled")
                                    .of({"current density", "A/m2", "300 A/mm2"}).positive().usually(1e5, 1e13), nullptr);
}

Keys block_keys(BlockUse& b) {
  const auto is = [&b](BlockKind kind) { return [&b, kind] { return b.kind == kind; }; };
  const auto has_material = [&b] { return b.kind != BlockKind::air && b.kind != BlockKind::winding; };
  const auto has_fields = [&b] { return b.kind == BlockKind::winding && !b.spiral; };
  const std::string of_material = "in a conductor, superconductor or solid", wound = "in a winding";
  return {
      Key("role", choice(b.kind, {"air", "conductor", "superconductor", "solid", "winding"}),
          "A `superconductor` is an isotropic bulk, and a `solid` carries only heat").as_shorthand(),
      material_key(b.material).only(of_material, has_material),
      rrr_key(b.material).only(of_material, has_material),
      Key("superconductor", section(b.superconductor, bulk_keys), "Its E-J law, beside the material's normal conduction")
          .only("in a superconductor", is(BlockKind::superconductor)),
      Key("pancake", &b.pancake, "Its number in defects and results, which several blocks may share")
          .within(1, 10000).by_default("1").only(wound, is(BlockKind::winding)),
      tape_name_key(b.tape, "`tape`").only(wound, is(BlockKind::winding)),
      Key("resolved", &b.resolved, "Whether its cells are single turns, with any contacts on side sets")
          .by_default("false").only(wound, is(BlockKind::winding)),
      Key("contact", section(b.contact, contact_keys), "Between the turns inside its cells")
          .only("in a winding that is not resolved", [&b] { return b.kind == BlockKind::winding && !b.resolved; }),
      Key("spiral", section(b.spiral, spiral_keys), "The path of its tape")
          .or_else("none").only(wound, is(BlockKind::winding)),
      Key("layer", &b.layer, "The nodal field that holds its layer coordinate, in turns")
          .by_default("layer").only("in a winding without a spiral", has_fields),
      Key("angle", &b.angle, "The nodal field that holds the angle along each turn, from 0 to 1")
          .or_else("none").only("in a winding without a spiral", has_fields)};
}

Keys side_keys(SideUse& s) {
  Keys keys = contact_keys(s.contact);
  for (Key& key : keys) key.only("in a contact", [&s] { return s.kind == SideKind::contact; });
  keys.insert(keys.begin(), Key("role", choice(s.kind, {"inlet", "outlet", "contact", "bores", "faces", "lead_ends"}),
                                "The last three are cooled as `cooling` says").as_shorthand());
  return keys;
}

}  // namespace

Keys mesh_keys(MeshOptions& m) {
  const auto has_roles = [&m] { return m.has_roles; };
  return {
      Key("azimuthal", Count{&m.azimuthal, true}, "Equal sectors around a turn, or around a racetrack's two bends; or the "
          "planes between sectors, anticlockwise from +x").within(3, 10000).by_default("auto"),
      Key("axial", Count{&m.axial}, "Cells across the tape's width").within(1, 1000).by_default("auto"),
      Key("axial_grading", &m.axial_grading, "The middle cell's height over the edge cell's. Unless it is 1, `axial: auto` means 5 cells")
          .within(0.01, 1000).by_default("1"),
      Key("tolerance", &m.tolerance, "The relative error that the `auto` directions may leave in the peak temperature "
          "rise and in the heat. A run warns of more").within(1e-3, 1).by_default("0.05"),
      Key("max_unknowns", &m.max_unknowns, "Where refinement stops, with a warning").at_least(1).or_else("what fits in memory"),
      Key("curved", &m.curved, "Whether sectors are exactly round; `false` gives flat cells").by_default("true"),
      Key("air", section(m.air, air_keys), "The air around the magnet"),
      Key("file", &m.file, "A mesh to use in place of one made by the keys above: Exodus, or Gmsh's `.msh`").or_else("none"),
      Key("unit", unit_choice(m.unit), "Of the lengths in `mesh.file`, and in what `volute mesh` writes")
          .of(length()).positive().by_default("m"),
      Key("merge_within", &m.merge_within, "Joins nodes of the file that lie this close, as where blocks were not merged")
          .of(length()).positive().or_else("none"),
      Key("blocks", named(m.blocks, block_keys), "The role of each block or physical volume of the file")
          .or_else("by their names, as `volute mesh` writes them").only("with mesh.file", has_roles),
      Key("side_sets", named(m.side_sets, side_keys), "The roles of those side sets or physical surfaces that have one")
          .or_else("none").only("with mesh.blocks", has_roles)};
}
// clang-format on

}  // namespace volute::deck
