// Gmsh fills each part of the air inside a surface of triangles, which low pyramids make of the quadrilaterals.
#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "discretization/core/vec3.hpp"
#include "discretization/mesh/topology.hpp"
#include "discretization/mesher/gmsh_session.hpp"
#include "discretization/mesher/layout.hpp"

namespace volute {
namespace {

class AirFiller {
 public:
  AirFiller(const Mesh& swept, const MagnetPlan& plan)
      : swept_(swept), plan_(plan), layout_(plan), kept_(swept.points.size(), -1) {
    for (std::size_t p = 0; p < layout_.pancakes.size(); ++p) {
      for (const Layout::Pancake& other : layout_.pancakes) {
        if (other.inner.bore > layout_.pancakes[p].outer.bore)
          gap_ = std::min(gap_, other.inner.bore - layout_.pancakes[p].outer.bore);
      }
      if (!layout_.pancakes[p].first) gap_ = std::min(gap_, layout_.pancakes[p].bottom - layout_.pancakes[p - 1].top);
    }
  }

  Mesh fill() {
    const Topology topology(swept_);
    // The air's blocks come last, so the other cells keep their numbers.
    mesh_.side_sets = swept_.side_sets;
    for (std::size_t b = 0; topology.roles.blocks[b].region != Region::air; ++b) {
      for (int& node : mesh_.blocks.emplace_back(swept_.blocks[b]).nodes) node = copy_node(node);
    }
    for (const auto& part : surfaces(topology)) fill_inside(part.second);
    mesh_.blocks.push_back(std::move(pyramids_));
    mesh_.blocks.push_back(std::move(tetrahedra_));
    for (const char* name : {nodal_field::layer, nodal_field::angle}) {
      std::vector<double>& values = mesh_.nodal_fields[name] = std::vector<double>(mesh_.points.size());
      for (std::size_t node = 0; node < kept_.size(); ++node) {
        if (kept_[node] >= 0) values[kept_[node]] = swept_.nodal_fields.at(name)[node];
      }
    }
    return std::move(mesh_);
  }

 private:
  int add_point(const Point& point) {
    mesh_.points.push_back(point);
    return static_cast<int>(mesh_.points.size()) - 1;
  }

  int copy_node(int node) { return kept_[node] >= 0 ? kept_[node] : kept_[node] = add_point(swept_.points[node]); }

  /// The corners of the triangles around each connected part of the air.
  std::map<int, std::vector<int>> surfaces(const Topology& topology) {
    const auto is_air = [&](int cell) { return cell >= 0 && topology.cells[cell].region == Region::air; };
    DisjointSets parts(static_cast<int>(topology.cells.size()));
    for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
      if (is_air(c) && is_air(cell.neighbours[side])) parts.join(c, cell.neighbours[side]);
    });
    std::map<int, std::vector<int>> triangles;
    for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
      if (!is_air(c) || is_air(cell.neighbours[side])) return;
      std::vector<int> face, &into = triangles[parts.find(c)];
      for (const int a : cell_shape(cell.type).sides[side]) face.insert(face.begin(), copy_node(cell.nodes[a]));
      if (face.size() == 3) {
        into.insert(into.end(), face.begin(), face.end());
        return;
      }
      const int apex = add_pyramid(face);
      for (int k = 0; k < 4; ++k) into.insert(into.end(), {face[k], face[(k + 1) % 4], apex});
    });
    return triangles;
  }

  /// Low enough to clear its neighbours in a corner, and those across a gap. Gives its apex.
  int add_pyramid(const std::vector<int>& base) {
    const auto corner = [&](int k) { return vec3_of(mesh_.points[base[k % 4]]); };
    const Vec3 centre = 0.25 * (corner(0) + corner(1) + corner(2) + corner(3));
    double room = gap_ / 2;
    for (int k = 0; k < 4; ++k) {
      const Vec3 edge = corner(k + 1) - corner(k);
      room = std::min(room, norm(cross(edge, centre - corner(k))) / norm(edge));
    }
    const Vec3 normal = cross(corner(2) - corner(0), corner(3) - corner(1));
    // Uneven heights, since four apexes in one plane would let Gmsh make a flat tetrahedron.
    const double slope = 0.5 + 0.15 * std::fmod(pyramids_.size() * std::sqrt(2.0), 1.0);
    const Vec3 top = centre + (slope * room / norm(normal)) * normal;
    pyramids_.nodes.insert(pyramids_.nodes.end(), base.begin(), base.end());
    return pyramids_.nodes.emplace_back(add_point({top.x, top.y, top.z}));
  }

  [[nodiscard]] double cell_size(double x, double y, double z) const {
    return layout_.tetrahedron_size(std::hypot(std::max(std::abs(x) - plan_.straight_length / 2, 0.0), y), z);
  }

  /// Node k is Gmsh's node k + 1.
  void describe_surface(const std::vector<int>& triangles) const {
    std::vector<std::size_t> corners(triangles.begin(), triangles.end());
    for (std::size_t& tag : corners) ++tag;
    std::vector<std::size_t> tags = corners;
    std::sort(tags.begin(), tags.end());
    tags.erase(std::unique(tags.begin(), tags.end()), tags.end());
    std::vector<double> coordinates;
    for (const std::size_t tag : tags)
      coordinates.insert(coordinates.end(), mesh_.points[tag - 1].begin(), mesh_.points[tag - 1].end());
    const int surface = gmsh::model::addDiscreteEntity(2);
    gmsh::model::mesh::addNodes(2, surface, tags, coordinates);
    gmsh::model::mesh::addElementsByType(surface, gmsh_type::triangle, {}, corners);
    gmsh::model::geo::addVolume({gmsh::model::geo::addSurfaceLoop({surface})});
    gmsh::model::geo::synchronize();
  }

  void fill_inside(const std::vector<int>& triangles) {
    const GmshSession session;
    std::vector<std::size_t> tags, elements, corners;
    std::vector<double> coordinates, parameters;
    try {
      describe_surface(triangles);
      // Later versions of Gmsh pass more arguments.
      gmsh::model::mesh::setSizeCallback(
          [&](int, int, double x, double y, double z, auto...) { return cell_size(x, y, z); });
      gmsh::model::mesh::generate(3);
      gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
      gmsh::model::mesh::getElementsByType(gmsh_type::tetrahedron, elements, corners);
    } catch (...) {
      throw MeshError("Gmsh could not fill the air with tetrahedra: " + GmshSession::last_error());
    }
    // Gmsh numbers the nodes anew, and leaves those of the surface where they are.
    std::map<Point, int> on_surface;
    for (const int node : triangles) on_surface[mesh_.points[node]] = node;
    std::unordered_map<std::size_t, int> node_of;
    for (std::size_t k = 0; k < tags.size(); ++k) {
      const Point point{coordinates[3 * k], coordinates[3 * k + 1], coordinates[3 * k + 2]};
      const auto known = on_surface.find(point);
      node_of[tags[k]] = known != on_surface.end() ? known->second : add_point(point);
    }
    for (const std::size_t tag : corners) tetrahedra_.nodes.push_back(node_of.at(tag));
  }

  const Mesh& swept_;
  const MagnetPlan& plan_;
  Layout layout_;
  double gap_ = HUGE_VAL;  ///< The narrowest
  std::vector<int> kept_;  ///< The new number of each node of the swept mesh, or -1
  Mesh mesh_;
  Block pyramids_{block_name({}, CellType::pyramid), CellType::pyramid, {}};
  Block tetrahedra_{block_name({}, CellType::tetrahedron), CellType::tetrahedron, {}};
};

}  // namespace

Mesh with_tetrahedral_air(const Mesh& swept, const MagnetPlan& plan) { return AirFiller(swept, plan).fill(); }

}  // namespace volute
