#include "physics/magnetic/coil_fields.hpp"

#include "discretization/core/host_threads.hpp"

namespace volute {
namespace {

/// The unit vector from the axis, or zero on it.
Vec3 away_from_axis(const Vec3& at) {
  const double radius = std::hypot(at.x, at.y);
  return radius > 0 ? Vec3{at.x / radius, at.y / radius, 0} : Vec3{};
}

AxialField field_at(const PancakeShape& coil, const Vec3& at) { return field_at(coil, std::hypot(at.x, at.y), at.z); }

Vec3 vector_of(const AxialField& field, const Vec3& at) {
  return field.radial * away_from_axis(at) + Vec3{0, 0, field.axial};
}

// Only pictures use the field outside the solids, so one value serves there. An ideal lead links no flux.
void sample_coil(const PancakeShape& coil, const CellRecord& cell, Vec3Of<AtPoints>& field, Modes& linkage) {
  const ReferenceCell& reference = reference_cell(cell.type);
  const bool is_solid = is_thermal(cell.region);
  AxialField local;
  if (!is_solid) {
    Vec3 middle;
    for (int q = 0; q < reference.points; ++q) {
      const Vec3 at = reference.position(q, cell);
      middle += (1.0 / reference.points) * Vec3{std::hypot(at.x, at.y), 0, at.z};
    }
    local = field_at(coil, middle);
  }
  for (int point = 0; point < max_points; ++point) {
    const int q = point < reference.points ? point : 0;
    const MappedPoint mapped = reference.map(q, cell);
    if (is_solid) local = field_at(coil, mapped.position);
    store(field, point, (1 / mu0) * transposed_times(mapped.jacobian, vector_of(local, mapped.position)));
    const Vec3 around = transposed_times(mapped.jacobian, cross(Vec3{0, 0, 1}, away_from_axis(mapped.position)));
    for (int m = 0; is_solid && m < max_modes; ++m)
      linkage[m] += reference.weight[point] * local.potential * dot(around, reference.current_mode[q][m]);
  }
}

}  // namespace

Vec3 coil_field(const PancakeShape& coil, const Vec3& at) { return vector_of(field_at(coil, at), at); }

CoilFields::CoilFields(const Subdomain& subdomain, const MagnetLaws& laws)
    : count(static_cast<int>(laws.coils.size())), first_port(subdomain.ports) {
  if (count == 0) return;
  std::vector<Vec3Of<AtPoints>> sampled(count * subdomain.cells.size());
  std::vector<Modes> linked(sampled.size());
  for_indices_on_host(static_cast<int>(sampled.size()), [&](int k) {
    sample_coil(laws.coils[k % count], subdomain.cells[k / count], sampled[k], linked[k]);
  });
  linked.resize(count * subdomain.conductors.size());
  fields = to_device("coils::fields", sampled);
  linkages = to_device("coils::linkages", linked);

  const LocalIndices& unknowns = subdomain.magnetic.indices;
  const double share = unknowns.owned > 0 && unknowns.global[0] == 0 ? 1 : 0;
  std::vector<double> between = laws.coil_inductances, areas;
  for (double& value : between) value *= share;
  for (const PancakeShape& coil : laws.coils) {
    const double inner = coil.inner_radius, outer = inner + coil.build();
    areas.push_back(share * coil.turns * pi * (inner * inner + inner * outer + outer * outer) / 3);
  }
  inductances = to_device("coils::inductances", between);
  moments = to_device("coils::moments", areas);
}

}  // namespace volute
