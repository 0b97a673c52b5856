#include "discretization/mesher/cross_section.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "discretization/mesher/stack_layout.hpp"
#include "discretization/mesher/triangulate.hpp"

namespace volute {
namespace {

enum QuadEdge { lower, outer, upper, inner };
constexpr int ring_cells = 2;  // Across a terminal

/// Heights across a tape, from 0 to 1, growing geometrically from each edge to the middle.
std::vector<double> axial_levels(int cells, double grading) {
  const int middle = (cells - 1) / 2;
  std::vector<double> levels{0};
  for (int k = 0; k < cells; ++k) {
    const double from_edge = std::min(k, cells - 1 - k);
    levels.push_back(levels.back() + (middle > 0 ? std::pow(grading, from_edge / middle) : 1));
  }
  const double total = levels.back();
  for (double& level : levels) level /= total;
  return levels;
}

class Builder {
 public:
  explicit Builder(const Stack& stack)
      : stack_(stack), layout_(stack), levels_(axial_levels(stack.axial_cells, stack.axial_grading)) {}

  CrossSection build() {
    const int pancakes = static_cast<int>(stack_.pancakes.size());
    for (int p = 1; p <= pancakes; ++p) {
      add_winding(p);
      for (const QuadEdge bore : {inner, outer}) add_tube(bore, heights(p), Region::terminal);
      if (p < pancakes) add_tube_between(upper_ring(p), heights(p).back(), heights(p + 1).front(), Region::terminal);
    }
    add_lead(outer, heights(1).front(), side_tag::outlet);
    add_lead(upper_ring(pancakes), heights(pancakes).back(), side_tag::inlet);
    add_air();
    return std::move(section_);
  }

 private:
  /// The ring through which a pancake's current comes from above.
  static QuadEdge upper_ring(int pancake) { return pancake % 2 == 1 ? inner : outer; }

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

  [[nodiscard]] std::vector<double> heights(int pancake) const {
    std::vector<double> z = levels_;
    for (double& level : z) level = layout_.bottom_of(pancake) + level * stack_.tape_width;
    return z;
  }

  void add_winding(int pancake) {
    const std::vector<EffectiveTurn>& layers = stack_.pancakes[pancake - 1];
    const std::vector<double> z = heights(pancake);
    std::vector<double> r{layout_.winding_inner};
    for (std::size_t i = 1; i < layers.size(); ++i) r.push_back(r[0] + layers[i].first * stack_.tape_thickness);
    r.push_back(layout_.winding_outer);

    for (std::size_t i = 0; i < layers.size(); ++i) {
      const EffectiveTurn& layer = layers[i];
      const auto contact_with = [&](std::size_t other) -> std::uint8_t {
        if (other >= layers.size()) return side_tag::terminal_contact;
        if (!layer.resolved) return 0;
        if (!layers[other].resolved) return side_tag::half_contact;
        return other < i ? side_tag::whole_contact : 0;
      };
      for (std::size_t k = 0; k + 1 < z.size(); ++k) {
        CrossSection::Quad& quad =
            add_quad(r[i], r[i + 1], z[k], z[k + 1], {layer.resolved ? Region::resolved : Region::bundled, pancake});
        quad.tags[inner] = contact_with(i - 1);
        quad.tags[outer] = contact_with(i + 1);
        quad.tags[lower] = k == 0 ? side_tag::face : 0;
        quad.tags[upper] = k + 2 == z.size() ? side_tag::face : 0;
        for (int corner = 0; corner < 4; ++corner) {
          CrossSection::Node& at = section_.nodes[quad.nodes[corner]];
          at.line = layer.first + (corner == 1 || corner == 2 ? layer.turns : 0);
          at.swing = winding_sense(pancake);
        }
      }
      if (!layer.resolved) continue;
      add_cap(r[i], r[i + 1], z.back(), pancake);
      add_cap(r[i + 1], r[i], z.front(), pancake);
    }
  }

  /// A low air triangle on a resolved turn. It barely twists in the seam, so it can be fanned into valid cells there.
  void add_cap(double from, double to, double z, int pancake) {
    double height = stack_.tape_thickness / 2;
    // Irrational, so that its sides never point straight at a node across the gap, which would make a flat triangle.
    if (stack_.pancakes.size() > 1) height = std::min(height, stack_.gap / 6) / std::sqrt(2.0);
    height = std::copysign(height, to - from);
    section_.triangles.push_back(
        {{node(from, z), node(to, z), node((from + to) / 2, z + height)}, winding_sense(pancake)});
  }

  void add_tube(QuadEdge bore, const std::vector<double>& z, Region region) {
    std::array<double, ring_cells + 1> r{};
    r.front() = bore == inner ? layout_.inner_bore : layout_.winding_outer;
    r.back() = bore == inner ? layout_.winding_inner : layout_.outer_bore;
    for (int i = 1; i < ring_cells; ++i) r[i] = r.front() + (r.back() - r.front()) * i / ring_cells;
    for (std::size_t k = 0; k + 1 < z.size(); ++k) {
      for (int i = 0; i < ring_cells; ++i) {
        CrossSection::Quad& quad =
            add_quad(r[i], r[i + 1], std::min(z[k], z[k + 1]), std::max(z[k], z[k + 1]), {region});
        if (is_thermal(region) && i == (bore == inner ? 0 : ring_cells - 1)) quad.tags[bore] = side_tag::bore;
      }
    }
  }

  void add_tube_between(QuadEdge bore, double from, double to, Region region) {
    const double r = bore == inner ? layout_.winding_inner : layout_.winding_outer;
    std::vector<double> z{from};
    for (const PlanePoint& point : layout_.divide({r, from}, {r, to})) z.push_back(point[1]);
    add_tube(bore, z, region);
  }

  void add_lead(QuadEdge bore, double from, std::uint8_t port) {
    const QuadEdge end = from > 0 ? upper : lower;
    const auto tag_end = [&](double z, std::uint8_t tag) {
      for (CrossSection::Quad& quad : section_.quads) {
        const CrossSection::Node& corner = section_.nodes[quad.nodes[end]];
        const bool in_tube = !is_winding(quad.role.region) && (corner.r <= layout_.winding_inner) == (bore == inner);
        if (in_tube && corner.z == z) quad.tags[end] |= tag;
      }
    };
    const double cold = from + std::copysign(stack_.lead_length, from), far = std::copysign(layout_.far_height, from);
    add_tube_between(bore, from, cold, Region::terminal);
    tag_end(cold, side_tag::lead_end);
    add_tube_between(bore, cold, far, Region::lead);
    tag_end(far, port);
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

  const Stack& stack_;
  StackLayout layout_;
  std::vector<double> levels_;
  std::map<PlanePoint, int> nodes_;
  CrossSection section_;
};

}  // namespace

CrossSection mesh_cross_section(const Stack& stack) { return Builder(stack).build(); }

}  // namespace volute
