#include "physics/materials/solid_table.hpp"

#include <array>
#include <cstddef>

#include "discretization/core/views.hpp"

namespace volute {

SolidTable::SolidTable(const std::vector<Solid>& solids)
    : properties_("physics::solid_properties", solids.size(), temperature_cells + 1, field_cells + 1, num_properties),
      enthalpy_("physics::solid_enthalpy", solids.size(), enthalpy_cells) {
  sample_properties(solids);
  integrate_heat_capacities(solids);
}

double SolidTable::temperature_at(int node, int cells) {
  static_assert(min_temperature == 1, "the coordinate starts at log T = 0");
  return std::pow(max_temperature, static_cast<double>(node) / cells);
}

double SolidTable::field_at(int node) {
  const double coordinate = static_cast<double>(node) / field_cells;
  const double root = root_field_knee * coordinate / (1 + root_field_knee / root_max_field - coordinate);
  return root * root;
}

void SolidTable::sample_properties(const std::vector<Solid>& solids) {
  on_host(properties_, Access::write, [&](const auto& host) {
    for (std::size_t s = 0; s < solids.size(); ++s) {
      for (int i = 0; i <= temperature_cells; ++i) {
        const double T = temperature_at(i, temperature_cells);
        for (int j = 0; j <= field_cells; ++j) {
          const SolidProperties p = solids[s].properties(T, field_at(j));
          const std::array<double, num_properties> values = {p.rho_across, p.rho_along, p.k_across, p.k_along,
                                                             p.k_axial};
          for (int v = 0; v < num_properties; ++v) host(s, i, j, v) = values[v];
        }
      }
    }
  });
}

void SolidTable::integrate_heat_capacities(const std::vector<Solid>& solids) {
  on_host(enthalpy_, Access::write, [&](const auto& host) {
    for (std::size_t s = 0; s < solids.size(); ++s) {
      double value = 0;
      for (int i = 0; i < enthalpy_cells; ++i) {
        const double cold = temperature_at(i, enthalpy_cells);
        const double warm = temperature_at(i + 1, enthalpy_cells);
        const double cold_capacity = solids[s].heat_capacity(cold);
        const double warm_capacity = solids[s].heat_capacity(warm);
        host(s, i) = {cold, value, cold_capacity, (warm_capacity - cold_capacity) / (warm - cold)};
        value += 0.5 * (cold_capacity + warm_capacity) * (warm - cold);
      }
    }
  });
}

}  // namespace volute
