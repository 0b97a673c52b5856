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

class Builder {
 public:
  explicit Builder(const MagnetPlan& plan) : plan_(plan), layout_(plan) {}

  CrossSection build() {
    const int count = static_cast<int>(plan_.pancakes.size());
    for (int p = 0; p < count; ++p) {
      add_winding(p);
      for (const QuadEdge bore : {inner, outer}) add_ring(p, bore);
      if (layout_.pancakes[p].last) continue;
      const QuadEdge bore = upper_ring(p);
      add_tube(bore, ring_of(p, bore), ring_of(p + 1, bore),
               steps(ring_of(p, bore), layout_.pancakes[p].top, layout_.pancakes[p + 1].bottom), Region::terminal);
    }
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

  void add_winding(int p) {
    const Layout::Pancake& place = layout_.pancakes[p];
    const std::vector<EffectiveTurn>& layers = plan_.pancakes[p].layers;
    const std::vector<double> z = heights(p);
    std::vector<double> r{place.inner.winding};
    for (std::size_t i = 1; i < layers.size(); ++i) r.push_back(r[0] + layers[i].first * place.pitch);
    r.push_back(place.outer.winding);

    for (std::size_t i = 0; i < layers.size(); ++i) {
      const EffectiveTurn& layer = layers[i];
      const auto contact_with = [&](std::size_t other) {
        if (other >= layers.size()) return SideKind::terminal_contact;
        if (!layer.resolved) return SideKind::plain;
        if (!layers[other].resolved) return SideKind::half_contact;
        return other < i ? SideKind::whole_contact : SideKind::plain;
      };
      for (std::size_t k = 0; k + 1 < z.size(); ++k) {
        CrossSection::Quad& quad =
            add_quad(r[i], r[i + 1], z[k], z[k + 1], {layer.resolved ? Region::resolved : Region::bundled, p + 1});
        quad.reach = std::min(plan_.pancakes[p].turns - layer.first, 1.0);
        if (layer.resolved)
          quad.joints = {i == 0 ? plan_.pancakes[p].joints[0] : 0,
                         i + 1 == layers.size() ? plan_.pancakes[p].joints[1] : 0};
        quad.sides[inner] = contact_with(i - 1);
        quad.sides[outer] = contact_with(i + 1);
        quad.sides[lower] = k == 0 ? SideKind::face : SideKind::plain;
        quad.sides[upper] = k + 2 == z.size() ? SideKind::face : SideKind::plain;
        for (int corner = 0; corner < 4; ++corner) {
          CrossSection::Node& at = section_.nodes[quad.nodes[corner]];
          at.line = layer.first + (corner == 1 || corner == 2 ? layer.turns : 0);
          at.swing = place.sense * place.pitch;
        }
      }
      if (!layer.resolved) continue;
      add_cap(r[i], r[i + 1], z.back(), p);
      add_cap(r[i + 1], r[i], z.front(), p);
    }
  }

  /// A low air triangle on a resolved turn. It barely twists in the seam, so it can be fanned into valid cells there.
  void add_cap(double from, double to, double z, int p) {
    const Layout::Pancake* const place = &layout_.pancakes[p];
    double height = place->pitch / 2;
    if (!place->first) height = std::min(height, (place->bottom - place[-1].top) / 6);
    if (!place->last) height = std::min(height, (place[1].bottom - place->top) / 6);
    // Irrational, so that its sides never point straight at a node across the gap, which would make a flat triangle.
    if (!place->first || !place->last) height /= std::sqrt(2.0);
    height = std::copysign(height, to - from);
    section_.triangles.push_back({{node(from, z), node(to, z), node((from + to) / 2, z + height)}, place->sense});
  }

  /// With the metal that fills the way from a shared tube to this pancake's winding.
  void add_ring(int p, QuadEdge bore) {
    const Layout::Ring& ring = ring_of(p, bore);
    const std::vector<double> z = heights(p);
    add_tube(bore, ring, ring, z, Region::terminal);
    double from = ring.tube_edge;
    for (const PlanePoint& to : layout_.divide({from, z[0]}, {ring.winding, z[0]})) {
      for (std::size_t k = 0; k + 1 < z.size(); ++k)
        add_quad(std::min(from, to[0]), std::max(from, to[0]), z[k], z[k + 1], {Region::terminal});
      from = to[0];
    }
  }

  /// From the ring `start` at the first height to the ring `end` at the last.
  void add_tube(QuadEdge bore, const Layout::Ring& start, const Layout::Ring& end, const std::vector<double>& z,
                Region region) {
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
            {corner(i, below), corner(i + 1, below), corner(i + 1, above), corner(i, above)}, {region}});
        if (is_thermal(region) && i == (bore == inner ? 0 : ring_cells - 1)) quad.sides[bore] = SideKind::bore;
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
    const auto add_part = [&](double from, double to, Region region, SideKind end_kind) {
      add_tube(bore, ring, ring, steps(ring, from, to), region);
      for (auto quad = section_.quads.end() - ring_cells; quad != section_.quads.end(); ++quad) {
        quad->sides[end] = end_kind;
        quad->stack = plan_.pancakes[p].stack;
      }
    };
    const double up = end == upper ? 1 : -1, from = end == upper ? layout_.pancakes[p].top : layout_.pancakes[p].bottom;
    const double cold = from + up * plan_.lead_length;
    add_part(from, cold, Region::terminal, SideKind::lead_end);
    add_part(cold, up * layout_.far_height, Region::lead, port);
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
  std::map<PlanePoint, int> nodes_;
  CrossSection section_;
};

}  // namespace

CrossSection mesh_cross_section(const MagnetPlan& plan) { return Builder(plan).build(); }

}  // namespace volute
