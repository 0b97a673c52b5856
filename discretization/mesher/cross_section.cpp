#include "discretization/mesher/cross_section.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "discretization/mesher/layout.hpp"
#include "discretization/mesher/triangulate.hpp"

namespace volute {
namespace {

using QuadEdge = CrossSection::Edge;
constexpr QuadEdge lower = QuadEdge::lower, outer = QuadEdge::outer, upper = QuadEdge::upper, inner = QuadEdge::inner;
constexpr int ring_cells = Layout::ring_cells;
constexpr CrossSection::Mark insulation{Surface::insulation}, aperture{Surface::insulation, 0, true};
using End = CrossSection::End;

/// What a piece of a ring, a tube or a lead is made of.
struct Metal {
  BlockRole role;
  CrossSection::Slit slit;
};

/// One radial layer of a winding's cells: a bundle, or a strand of a resolved turn.
struct Column {
  double first{}, last{};  ///< In turns
  bool resolved{};
};

std::vector<Column> columns_of(const PancakePlan& pancake, int strands) {
  std::vector<Column> columns;
  for (const EffectiveTurn& layer : pancake.layers) {
    const int count = layer.resolved ? strands : 1;
    const auto line = [&](int k) { return layer.first + 1.0 * layer.turns * k / count; };
    for (int k = 0; k < count; ++k) columns.push_back({line(k), line(k + 1), layer.resolved});
  }
  return columns;
}

class Builder {
 public:
  explicit Builder(const MagnetPlan& plan) : plan_(plan), layout_(plan) {}

  CrossSection build() {
    const int count = static_cast<int>(plan_.pancakes.size());
    for (int p = 0; p < count; ++p) {
      add_winding(p);
      for (const QuadEdge bore : {inner, outer}) add_ring(p, bore);
      if (plan_.pancakes[p].overband > 0) add_overband(p);
      if (!layout_.pancakes[p].last) join_to_next(p);
    }
    for (int plate = 0; plate < static_cast<int>(plan_.plates.size()); ++plate) add_plate(plate);
    for (int p = 0; p < count; ++p) {
      if (layout_.pancakes[p].first) add_lead(p, outer, lower, SideKind::outlet);
      if (layout_.pancakes[p].last) add_lead(p, upper_ring(p), upper, SideKind::inlet);
    }
    add_air();
    return std::move(section_);
  }

 private:
  /// The ring through which a pancake's current comes from above.
  [[nodiscard]] QuadEdge upper_ring(int p) const { return layout_.pancakes[p].sense > 0 ? inner : outer; }

  [[nodiscard]] const Layout::Ring& ring_of(int p, QuadEdge bore) const {
    return bore == inner ? layout_.pancakes[p].inner : layout_.pancakes[p].outer;
  }

  /// Parts that meet compute the same coordinates, to the last bit, and so share their nodes.
  int node(double r, double z) {
    const auto [place, added] = nodes_.try_emplace({r, z}, static_cast<int>(section_.nodes.size()));
    if (added) section_.nodes.push_back({r, z, layout_.swing(r, z)});
    return place->second;
  }

  CrossSection::Quad& add_quad(double r0, double r1, double z0, double z1, BlockRole role) {
    return section_.quads.emplace_back(
        CrossSection::Quad{{node(r0, z0), node(r1, z0), node(r1, z1), node(r0, z1)}, role});
  }

  [[nodiscard]] std::vector<double> heights(int p) const {
    std::vector<double> z = plan_.pancakes[p].levels;
    for (double& level : z) level = plan_.pancakes[p].bottom + level * plan_.pancakes[p].width;
    z.back() = layout_.pancakes[p].top;
    return z;
  }

  [[nodiscard]] Ends ends_of(int p) const { return plan_.pancakes[p].ends; }

  // A slit anywhere but at the tape's end would leave the ring to close the turn that lies on it.
  [[nodiscard]] Metal metal_of(int p, QuadEdge bore) const {
    Metal metal{{Region::terminal}};
    if (ends_of(p) == Ends::crossovers) metal.role.region = Region::lead, metal.role.fitting = Fitting::crossover;
    if (ends_of(p) != Ends::slit_rings) return metal;
    const double turns = plan_.pancakes[p].turns;
    const int sense = layout_.pancakes[p].sense;
    metal.slit = bore == outer ? CrossSection::Slit{sense, turns + 1 - std::ceil(turns)} : CrossSection::Slit{-sense};
    return metal;
  }

  /// A flat face of the winding is cooled, unless a plate covers it.
  void mark_face(int p, QuadEdge face, CrossSection::Quad& quad) const {
    for (int k = 0; k < static_cast<int>(plan_.plates.size()); ++k) {
      if ((face == upper ? plan_.plates[k].lower : plan_.plates[k].upper) == p + 1)
        quad.marks[face] = {Surface::bond, MagnetPlan::bond_of_plate(k) + (face == upper ? 0 : 1)};
    }
    if (quad.marks[face].surface == Surface::none) quad.sides[face] = SideKind::face;
  }

  /// The same for its inner or outer face, if it has no rings.
  void mark_bare_end(int p, QuadEdge bore, CrossSection::Quad& quad) const {
    const Layout::Pancake& place = layout_.pancakes[p];
    quad.ends[bore == outer ? 1 : 0] =
        (bore == upper_ring(p) ? place.last : place.first) ? End::on_lead : End::on_crossover;
    const bool is_covered = bore == outer && plan_.pancakes[p].overband > 0;
    quad.sides[bore] = is_covered ? SideKind::plain : SideKind::bore;
    if (is_covered) quad.marks[bore] = {Surface::bond, plan_.bond_of_overband(p)};
  }

  void add_winding(int p) {
    const Layout::Pancake& place = layout_.pancakes[p];
    const PancakePlan& given = plan_.pancakes[p];
    const std::vector<Column> columns = columns_of(given, plan_.strands);
    const std::vector<double> z = heights(p);
    std::vector<double> r{place.inner.winding};
    for (std::size_t i = 1; i < columns.size(); ++i) r.push_back(r[0] + columns[i].first * place.pitch);
    r.push_back(place.outer.winding);

    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Column& column = columns[i];
      const bool is_first = i == 0, is_last = i + 1 == columns.size();
      const auto contact_with = [&](std::size_t other) {
        if (other >= columns.size()) return SideKind::terminal_contact;
        if (!column.resolved) return SideKind::plain;
        if (!columns[other].resolved) return SideKind::half_contact;
        return other < i ? SideKind::whole_contact : SideKind::plain;
      };
      for (std::size_t k = 0; k + 1 < z.size(); ++k) {
        CrossSection::Quad& quad =
            add_quad(r[i], r[i + 1], z[k], z[k + 1], {column.resolved ? Region::resolved : Region::bundled, p + 1});
        quad.reach = std::min(given.turns - std::floor(column.first), 1.0);
        if (quad.reach < 1) quad.slit = metal_of(p, outer).slit;
        if (column.resolved) quad.joints = {is_first ? given.joints[0] : 0, is_last ? given.joints[1] : 0};
        quad.sides[inner] = contact_with(i - 1);
        quad.sides[outer] = contact_with(i + 1);
        if (k == 0) mark_face(p, lower, quad);
        if (k + 2 == z.size()) mark_face(p, upper, quad);
        if (is_first && ends_of(p) == Ends::crossovers) mark_bare_end(p, inner, quad);
        if (is_last && ends_of(p) == Ends::crossovers) mark_bare_end(p, outer, quad);
        for (int corner = 0; corner < 4; ++corner) {
          CrossSection::Node& at = section_.nodes[quad.nodes[corner]];
          at.line = corner == 1 || corner == 2 ? column.last : column.first;
          at.swing = place.sense * place.pitch;
        }
      }
      if (!column.resolved) continue;
      add_cap(r[i], r[i + 1], z.back(), p);
      add_cap(r[i + 1], r[i], z.front(), p);
    }
  }

  /// A low air triangle on a resolved turn. It barely twists in the seam, so it can be fanned into valid cells there.
  void add_cap(double from, double to, double z, int p) {
    const Layout::Pancake* const place = &layout_.pancakes[p];
    const double room = std::min(place->clearances[0], place->clearances[1]);
    double height = std::min(place->pitch / plan_.strands / 2, room / 6);
    // Irrational, so that its sides never point straight at a node across the gap, which would make a flat triangle.
    if (std::isfinite(room)) height /= std::sqrt(2.0);
    height = std::copysign(height, to - from);
    section_.triangles.push_back({{node(from, z), node(to, z), node((from + to) / 2, z + height)}, place->sense});
  }

  /// With the metal that fills the way from a shared tube to this pancake's winding.
  void add_ring(int p, QuadEdge bore) {
    const Layout::Ring& ring = ring_of(p, bore);
    const std::vector<double> z = heights(p);
    const Metal metal = metal_of(p, bore);
    const std::size_t first = section_.quads.size();
    add_tube(bore, ring, ring, z, metal);
    double from = ring.tube_edge;
    for (const PlanePoint& to : layout_.divide({from, z[0]}, {ring.winding, z[0]})) {
      for (std::size_t k = 0; k + 1 < z.size(); ++k)
        add_quad(std::min(from, to[0]), std::max(from, to[0]), z[k], z[k + 1], metal.role).slit = metal.slit;
      from = to[0];
    }
    for (std::size_t k = first; k < section_.quads.size(); ++k) {
      CrossSection::Quad& quad = section_.quads[k];
      if (bore == outer && plan_.pancakes[p].overband > 0) quad.sides[outer] = SideKind::plain;
      if (ends_of(p) == Ends::crossovers && section_.nodes[quad.nodes[bore == inner ? 1 : 0]].line >= 0)
        quad.marks[bore == inner ? outer : inner] = aperture;
    }
  }

  void add_overband(int p) {
    const Layout::Pancake& place = layout_.pancakes[p];
    const std::size_t first = section_.quads.size();
    Metal metal{{Region::terminal}};
    metal.role.fitting = Fitting::overband;
    metal.role.number = p + 1;
    const Layout::Ring band{place.rim, place.outer.bore};
    add_tube(outer, band, band, heights(p), metal);
    const bool is_bare = ends_of(p) == Ends::crossovers;
    for (std::size_t k = first; k < section_.quads.size(); k += ring_cells) {
      section_.quads[k].marks[inner] = {is_bare ? Surface::bond : Surface::band_contact, plan_.bond_of_overband(p)};
      if (!is_bare) continue;
      for (std::size_t ring = 0; ring < first; ++ring) {
        if (section_.quads[ring].nodes[1] == section_.quads[k].nodes[0] &&
            section_.quads[ring].nodes[2] == section_.quads[k].nodes[3])
          section_.quads[ring].marks[outer] = insulation;
      }
    }
  }

  void add_plate(int k) {
    const PlatePlan& given = plan_.plates[k];
    const Layout::Plate& plate = layout_.plates[k];
    BlockRole role{Region::terminal};
    role.fitting = Fitting::plate;
    role.number = k + 1;
    const auto height = [&](int level) { return plate.bottom + (plate.top - plate.bottom) * level / ring_cells; };
    for (std::size_t i = 1; i < plate.radii.size(); ++i) {
      for (int level = 0; level < ring_cells; ++level) {
        CrossSection::Quad& quad = add_quad(plate.radii[i - 1], plate.radii[i], height(level), height(level + 1), role);
        quad.slit.sense = given.is_slit ? 1 : 0;
        if (i + 1 == plate.radii.size()) quad.marks[outer] = {Surface::rim, k};
        const auto mark = [&](QuadEdge face, int pancake, int bond) {
          if (pancake > 0) quad.marks[face] = {Surface::bond, bond};
          if (pancake == 0) quad.sides[face] = SideKind::face;
        };
        if (level == 0) mark(lower, given.lower, MagnetPlan::bond_of_plate(k));
        if (level + 1 == ring_cells) mark(upper, given.upper, MagnetPlan::bond_of_plate(k) + 1);
      }
    }
  }

  // Slit rings meet only in the seam: each would bridge the other's slit.
  void join_to_next(int p) {
    const QuadEdge bore = upper_ring(p);
    const auto either_has = [&](Ends ends) { return ends_of(p) == ends || ends_of(p + 1) == ends; };
    const std::size_t first = section_.quads.size();
    add_tube(bore, ring_of(p, bore), ring_of(p + 1, bore),
             steps(ring_of(p, bore), layout_.pancakes[p].top, layout_.pancakes[p + 1].bottom),
             metal_of(ends_of(p) == Ends::crossovers ? p : p + 1, bore));
    for (int i = 0; i < ring_cells && either_has(Ends::slit_rings); ++i)
      section_.quads[first + i].marks[lower] = aperture;
    if (plan_.pancakes[p].is_tapped)
      section_.quads[first + (bore == inner ? 0 : ring_cells - 1)].marks[bore] = {Surface::tap, ++last_port_};
  }

  /// From the ring `start` at the first height to the ring `end` at the last.
  void add_tube(QuadEdge bore, const Layout::Ring& start, const Layout::Ring& end, const std::vector<double>& z,
                const Metal& metal) {
    const auto corner = [&](int i, std::size_t k) {
      const double slant = (end.tube_edge - start.tube_edge) * (z[k] - z.front()) / (z.back() - z.front());
      const double edge = k + 1 == z.size() ? end.tube_edge : start.tube_edge + slant;
      const double low = std::min(start.bore, edge), high = std::max(start.bore, edge);
      return node(i == ring_cells ? high : low + (high - low) * i / ring_cells, z[k]);
    };
    for (std::size_t k = 0; k + 1 < z.size(); ++k) {
      const std::size_t below = z[k] < z[k + 1] ? k : k + 1, above = 2 * k + 1 - below;
      for (int i = 0; i < ring_cells; ++i) {
        CrossSection::Quad& quad = section_.quads.emplace_back(CrossSection::Quad{
            {corner(i, below), corner(i + 1, below), corner(i + 1, above), corner(i, above)}, metal.role});
        quad.slit = metal.slit;
        if (is_thermal(metal.role.region) && i == (bore == inner ? 0 : ring_cells - 1))
          quad.sides[bore] = SideKind::bore;
      }
    }
  }

  /// Heights for a tube.
  [[nodiscard]] std::vector<double> steps(const Layout::Ring& ring, double from, double to) const {
    std::vector<double> z{from};
    for (const PlanePoint& point : layout_.divide({ring.tube_edge, from}, {ring.tube_edge, to})) z.push_back(point[1]);
    return z;
  }

  void add_lead(int p, QuadEdge bore, QuadEdge end, SideKind port) {
    const Layout::Ring& ring = ring_of(p, bore);
    const auto add_part = [&](double from, double to, const Metal& metal, SideKind end_kind) {
      add_tube(bore, ring, ring, steps(ring, from, to), metal);
      for (auto quad = section_.quads.end() - ring_cells; quad != section_.quads.end(); ++quad) {
        quad->sides[end] = end_kind;
        quad->stack = plan_.pancakes[p].stack;
      }
    };
    const double up = end == upper ? 1 : -1, from = end == upper ? layout_.pancakes[p].top : layout_.pancakes[p].bottom;
    const double cold = from + up * plan_.lead_length;
    const Metal ideal{{Region::lead}};
    if (ends_of(p) == Ends::crossovers) return add_part(from, up * layout_.far_height, ideal, port);
    add_part(from, cold, metal_of(p, bore), SideKind::lead_end);
    // The ideal lead would bridge a slit.
    for (int i = 1; i <= ring_cells && ends_of(p) == Ends::slit_rings; ++i)
      section_.quads.end()[-i].marks[end] = aperture;
    add_part(cold, up * layout_.far_height, ideal, port);
  }

  /// Each node's successor on the edge of the air, which lies to the left.
  std::map<int, int> air_outline() {
    std::set<std::array<int, 2>> edges;
    const auto add = [&](int from, int to) {
      if (edges.erase({to, from}) == 0) edges.insert({from, to});
    };
    const auto cut_out = [&](const auto& nodes) {
      for (std::size_t k = 0; k < nodes.size(); ++k) add(nodes[(k + 1) % nodes.size()], nodes[k]);
    };
    for (const CrossSection::Quad& quad : section_.quads) cut_out(quad.nodes);
    for (const CrossSection::Triangle& cap : section_.triangles) cut_out(cap.nodes);

    // The outer boundary passes through the leads' end nodes.
    const double radius = layout_.far_radius, height = layout_.far_height;
    std::vector<PlanePoint> low{{0, -height}}, high{{0, height}};
    for (const auto& entry : nodes_) {
      if (std::abs(entry.first[1]) == height) (entry.first[1] < 0 ? low : high).push_back(entry.first);
    }
    low.insert(low.end(), {{radius, -height}, {radius, height}});
    low.insert(low.end(), high.rbegin(), high.rend());
    for (std::size_t k = 0; k < low.size(); ++k) {
      const PlanePoint from = low[k], to = low[(k + 1) % low.size()];
      int previous = node(from[0], from[1]);
      const bool lead_end = edges.count({node(to[0], to[1]), previous}) > 0;
      for (const PlanePoint& point : lead_end ? std::vector{to} : layout_.divide(from, to)) {
        const int next = node(point[0], point[1]);
        add(previous, next);
        previous = next;
      }
    }
    std::map<int, int> successor;
    for (const auto& [from, to] : edges) successor[from] = to;
    return successor;
  }

  void add_air() {
    std::map<int, int> successor = air_outline();
    std::vector<std::vector<int>> polygons;
    while (!successor.empty()) {
      std::vector<int>& polygon = polygons.emplace_back();
      for (auto link = successor.extract(successor.begin()); link; link = successor.extract(link.mapped())) {
        polygon.push_back(link.key());
      }
    }
    std::vector<PlanePoint> points;
    points.reserve(section_.nodes.size());
    for (const CrossSection::Node& at : section_.nodes) points.push_back({at.r, at.z});
    for (const auto& nodes :
         triangulate(points, polygons, [&](double r, double z) { return layout_.cell_size(r, z); })) {
      section_.triangles.push_back({nodes});
    }
    for (std::size_t k = section_.nodes.size(); k < points.size(); ++k) node(points[k][0], points[k][1]);
  }

  const MagnetPlan& plan_;
  Layout layout_;
  int last_port_ = plan_.pancakes.back().stack;  ///< The taps come after the stacks
  std::map<PlanePoint, int> nodes_;
  CrossSection section_;
};

}  // namespace

CrossSection mesh_cross_section(const MagnetPlan& plan) { return Builder(plan).build(); }

}  // namespace volute
