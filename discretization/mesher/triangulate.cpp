#include "discretization/mesher/triangulate.hpp"

#include <string>
#include <unordered_map>

#include "discretization/mesh/roles.hpp"
#include "discretization/mesher/gmsh_session.hpp"

namespace volute {
namespace {

/// Point k becomes Gmsh's point k + 1.
int add_loop(const std::vector<PlanePoint>& points, const std::vector<int>& polygon) {
  namespace geo = gmsh::model::geo;
  for (const int p : polygon) geo::addPoint(points[p][0], points[p][1], 0, 0, p + 1);
  std::vector<int> lines;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    lines.push_back(geo::addLine(polygon[k] + 1, polygon[(k + 1) % polygon.size()] + 1));
    geo::mesh::setTransfiniteCurve(lines.back(), 2);
  }
  return geo::addCurveLoop(lines);
}

/// How often a polygon goes round a point anticlockwise.
int winding_number(const std::vector<PlanePoint>& points, const std::vector<int>& polygon, const PlanePoint& at) {
  int turns = 0;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const PlanePoint &a = points[polygon[k]], &b = points[polygon[(k + 1) % polygon.size()]];
    if ((a[1] > at[1]) != (b[1] > at[1]) && a[0] + (b[0] - a[0]) * (at[1] - a[1]) / (b[1] - a[1]) > at[0])
      turns += b[1] > a[1] ? 1 : -1;
  }
  return turns;
}

void add_surfaces(const std::vector<PlanePoint>& points, const std::vector<std::vector<int>>& polygons) {
  const auto is_hole = [&](const std::vector<int>& polygon) {
    double area = 0;
    for (std::size_t k = 0; k < polygon.size(); ++k) {
      const PlanePoint &a = points[polygon[k]], &b = points[polygon[(k + 1) % polygon.size()]];
      area += a[0] * b[1] - a[1] * b[0];
    }
    return area < 0;
  };
  for (const std::vector<int>& polygon : polygons) {
    if (is_hole(polygon)) continue;
    std::vector<int> loops{add_loop(points, polygon)};
    for (const std::vector<int>& other : polygons) {
      if (is_hole(other) && winding_number(points, polygon, points[other[0]]) != 0)
        loops.push_back(add_loop(points, other));
    }
    gmsh::model::geo::addPlaneSurface(loops);
  }
}

std::vector<std::array<int, 3>> collect(std::vector<PlanePoint>& points,
                                        const std::vector<std::vector<int>>& polygons) {
  std::unordered_map<std::size_t, int> point_of;
  std::vector<std::size_t> tags, corners;
  std::vector<double> coordinates, parameters;
  for (const std::vector<int>& polygon : polygons) {
    for (const int p : polygon) {
      gmsh::model::mesh::getNodes(tags, coordinates, parameters, 0, p + 1, false, false);
      point_of[tags.at(0)] = p;
    }
  }
  gmsh::model::mesh::getNodes(tags, coordinates, parameters, 2, -1, false, false);
  for (std::size_t k = 0; k < tags.size(); ++k) {
    point_of[tags[k]] = static_cast<int>(points.size());
    points.push_back({coordinates[3 * k], coordinates[3 * k + 1]});
  }
  tags.clear();
  gmsh::model::mesh::getElementsByType(gmsh_type::triangle, tags, corners);
  std::vector<std::array<int, 3>> triangles;
  for (std::size_t k = 0; k < corners.size(); k += 3) {
    std::array<int, 3> t{point_of.at(corners[k]), point_of.at(corners[k + 1]), point_of.at(corners[k + 2])};
    const PlanePoint &a = points[t[0]], &b = points[t[1]], &c = points[t[2]];
    if ((b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0])) std::swap(t[1], t[2]);
    triangles.push_back(t);
  }
  return triangles;
}

}  // namespace

std::vector<std::array<int, 3>> triangulate(std::vector<PlanePoint>& points,
                                            const std::vector<std::vector<int>>& polygons,
                                            const std::function<double(double, double)>& cell_size) {
  const GmshSession session;
  try {
    gmsh::option::setNumber("Mesh.Smoothing", 3);
    add_surfaces(points, polygons);
    gmsh::model::geo::synchronize();
    // Later versions of Gmsh pass more arguments.
    gmsh::model::mesh::setSizeCallback([&](int, int, double r, double z, auto...) { return cell_size(r, z); });
    gmsh::model::mesh::generate(2);
    return collect(points, polygons);
  } catch (...) {
    throw MeshError("Gmsh could not mesh the air: " + GmshSession::last_error());
  }
}

}  // namespace volute
