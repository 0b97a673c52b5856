#include <algorithm>
#include <numeric>
#include <string>
#include <tuple>
#include <vector>

#include <gtest/gtest.h>

#include "physics/magnetic/h_phi_form.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/jacobian.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"

namespace volute::test {
namespace {

constexpr double rho_across = 2e-13, rho_along = 1e-9, rho_terminal = 5e-13;
constexpr double jc = 100 / (slab::width * slab::thickness);

/// All but the tape's normal metal resist about as much as the superconductor does near Jc, so that none hides another.
MagnetLaws balanced_laws() {
  MagnetLaws laws = laws_with(constant_solid({rho_across, rho_along, 1, 1, 1}, 1), constant_solid(rho_terminal, 1, 1));
  laws.parts[1].turn_contact.resistance = 1e-16;
  laws.terminal_contact.resistance = 3e-16;
  return laws;
}

/// The resistive terms, with the material frozen at the given state.
struct Resistive {
  Resistive(const Subdomain& subdomain, const MagnetLaws& laws, const std::vector<Defect>& defects, const Values& x,
            double current, double rise = 0, double background = 0)
      : form(subdomain, Conductors(subdomain, Cells(subdomain), laws, defects), false),
        source(current),
        ports(subdomain.ports) {
    conductors.update_material(field(x, source), to_device("rise", Values(subdomain.thermal.indices.size(), rise)),
                               background);
  }

  [[nodiscard]] MagneticField field(const Values& x, double current) const {
    return {to_device("x", x), Values(ports, current)};
  }

  Values residual_on_tangents(const Values& x) {
    const Vector result("residual", x.size());
    const Values reactions = form.residual(field(x, source), {field(Values(x.size()), 0)}, result);
    port_voltage = std::accumulate(reactions.begin(), reactions.end(), 0.0);
    return to_host(result);
  }

  Values residual(const Values& x) {
    losses = conductors.project_loads(field(x, source), 0).losses;
    return residual_on_tangents(x);
  }

  Losses losses_at(const Values& x) {
    residual(x);
    return losses;
  }

  void expect_jacobian_at(const Values& x, Random& random) {
    residual(x);
    const Vector values("values", form.graph.pattern.entries());
    form.jacobian(0, false, values);
    Jacobian jacobian(form.graph.pattern, values);
    Values step = x;
    for (double& value : step) value *= random.uniform(-1e-6, 1e-6);
    EXPECT_LT(jacobian.difference_error([&](const Values& at) { return residual(at); }, x, step), 1e-6);
    EXPECT_LT(jacobian.asymmetry(), 1e-13);
  }

  /// The work beyond the tangents is what the residual along a direction gains when the tangents are renewed.
  void expect_work_beyond_tangents_at(const Values& x, Random& random) {
    constexpr double length = 0.5;
    Values direction = x, moved = x;
    for (std::size_t k = 0; k < x.size(); ++k) {
      direction[k] *= random.uniform(-0.05, 0.05);
      moved[k] += length * direction[k];
    }
    residual(x);
    const double work = conductors.work_beyond_tangents(field(x, source), field(direction, 0), length);
    const Values on_tangents = residual_on_tangents(moved), on_law = residual(moved);
    double gain = 0;
    for (std::size_t k = 0; k < x.size(); ++k) gain += direction[k] * (on_law[k] - on_tangents[k]);
    EXPECT_NEAR(work / gain, 1, 1e-6);
  }

  /// The losses, the heat at the nodes and the work done on the currents are one and the same.
  void expect_power_balance_at(const Values& x) {
    const Values r = residual(x);
    const double loss = losses.winding + losses.contact + losses.terminal;
    EXPECT_GT(losses.winding, 0);
    EXPECT_GT(losses.contact, 0);
    EXPECT_GT(losses.terminal, 0);
    double heat = 0, least = 0;
    for (const AtNodes& cell : to_host(conductors.joule_heat)) {
      heat = std::accumulate(cell.at, cell.at + max_nodes, heat);
      least = std::min(least, *std::min_element(cell.at, cell.at + max_nodes));
    }
    EXPECT_GE(least, 0);
    EXPECT_NEAR(heat / loss, 1, 1e-12);
    EXPECT_NEAR(std::inner_product(x.begin(), x.end(), r.begin(), source * port_voltage) / loss, 1, 1e-10);
  }

  HPhiForm form;
  Conductors conductors = form.conductors;
  double source;
  int ports;
  Losses losses;
  double port_voltage{};
};

/// A density that is uniform in the seven turns of a slab, and zero in its terminals. It lies in the tape's plane.
Values transport(const Box& box, double along, double axial) {
  return box.interpolate([&](const Vec3& r) {
    const double depth = std::clamp(r.x, 0.0, 7 * slab::thickness);
    return Vec3{0, axial * depth, -along * depth};
  });
}

const std::vector<int> all_resolved(7, 0), mixed{0, 0, 4, 0};

TEST(Conductors, CurrentAcrossASlabMeetsLayersAndContactsInSeries) {
  const MagnetLaws laws = balanced_laws();
  constexpr double j = 1e6, scale = j * j * slab::area;
  for (const CellType type : cell_types) {
    for (const std::vector<int>& sizes : {all_resolved, mixed, {0, 2, 3, 0}, {0, 1, 0, 3, 0}}) {
      SCOPED_TRACE(testing::Message() << type_name(type) << ", " << sizes.size() << " layers");
      const Box box(slab::mesh(type, layers_of(sizes)));
      const Values x = box.interpolate([](const Vec3& r) { return Vec3{0, 0, j * r.y}; });
      const Losses losses = Resistive(box.subdomain, laws, {}, x, 0).losses_at(x);
      EXPECT_NEAR(losses.winding / (scale * 7 * slab::thickness * rho_across), 1, 1e-12);
      EXPECT_NEAR(losses.contact / (scale * 6 * laws.parts[1].turn_contact.resistance), 1, 1e-12);
      EXPECT_NEAR(losses.terminal / (scale * 2 * (laws.terminal_contact.resistance + slab::terminal * rho_terminal)), 1,
                  1e-12);
    }
  }
}

TEST(Conductors, CurrentAlongASlabLosesWhatItsTapeAndShortDefectsDo) {
  const MagnetLaws laws = balanced_laws();
  const std::vector<Defect> defects{{1, 1.05, 1.0501, 0, -1}, {1, 1.12, 1.14, 0.6, 3}};
  for (const std::vector<int>& sizes : {all_resolved, mixed}) {
    const Box box(slab::mesh(CellType::hexahedron, layers_of(sizes)));
    for (const double load : {0.5, 1.0, 3.0}) {
      const auto per_turn = [&](double factor) {
        const double e =
            shared_field(load * jc, factor * jc, 1 / rho_along, laws.parts[1].criterion, laws.parts[1].exponent);
        return e * load * jc * slab::thickness * slab::width * slab::turn_length;
      };
      const Values x = transport(box, load * jc, 0);
      Resistive terms(box.subdomain, laws, defects, x, 0);
      const double early = (7 * 0.25 - 1e-4) * per_turn(1) + 1e-4 * per_turn(0);
      EXPECT_NEAR(terms.losses_at(x).winding / early, 1, 1e-10) << "load " << load;
      EXPECT_LT(terms.losses.contact, 1e-20 * early);
      terms.conductors.start_defects(defects, 4, 4);
      EXPECT_NEAR(terms.losses_at(x).winding / (early + 0.02 * (per_turn(0.6) - per_turn(1))), 1, 1e-10)
          << "load " << load;
    }
  }
}

TEST(Conductors, CriticalCurrentFollowsTheTemperatureAndTheWholeField) {
  MagnetLaws laws = balanced_laws();
  laws.shapes[0] = CriticalCurrent{CriticalCurrent::Law::succi}.scaled(100, 77, 0);
  for (const CellType type : cell_types) {
    const Box box(slab::mesh(type, layers_of(mixed)));
    const Values x = box.interpolate([](const Vec3&) { return (1 / mu0) * Vec3{1, 2, -3}; });
    const auto material = to_host(Resistive(box.subdomain, laws, {}, x, 0, -20, 5).conductors.material);
    double worst = 0;
    for (std::size_t c = 0; c < material.size(); ++c) {
      for (int q = 0; is_winding(box.subdomain.cells[c].region) && q < reference_cell(type).points; ++q) {
        keep_worst(worst, material[c].jc[q] * slab::width * slab::thickness / laws.shapes[0](57, 3) - 1);
      }
    }
    EXPECT_LT(worst, 1e-12) << type_name(type);
  }
}

/// A law of Jc, its exponent, and J / Jc.
class Loaded : public testing::TestWithParam<std::tuple<CriticalCurrent::Law, double, double>> {
 protected:
  Loaded() {
    laws.shapes[0] = CriticalCurrent{std::get<0>(GetParam())}.scaled(100, 77, 1);
    laws.parts[1].exponent = std::get<1>(GetParam());
  }

  MagnetLaws laws = balanced_laws();
  const double load = std::get<2>(GetParam());
  Random random{1};
};

TEST_P(Loaded, SlabHasTheJacobianOfItsResidual) {
  const std::vector<Defect> defects{{1, 1.05, 1.06, 0, -1}, {1, 0.2, 1.15, 0.7, -1}};
  for (const CellType type : cell_types) {
    for (const std::vector<int>& sizes : {all_resolved, mixed}) {
      SCOPED_TRACE(testing::Message() << type_name(type) << ", " << sizes.size() << " layers");
      const Box box(slab::mesh(type, layers_of(sizes)));
      Values x = transport(box, 0.8 * load * jc, 0.6 * load * jc);
      for (double& value : x) value += load * random.uniform(-1, 1);
      Resistive terms(box.subdomain, laws, defects, x, 0, 0.1, 1);
      terms.expect_jacobian_at(x, random);
      terms.expect_work_beyond_tangents_at(x, random);
      terms.expect_power_balance_at(x);
    }
  }
}

TEST_P(Loaded, BulkHasTheJacobianOfItsResidual) {
  laws.parts[1].critical /= slab::thickness;
  for (const CellType type : cell_types) {
    SCOPED_TRACE(type_name(type));
    Subdomain bulk = Box(slab::mesh(type, layers_of(mixed))).subdomain;
    for (CellRecord& cell : bulk.cells) cell.region = is_winding(cell.region) ? Region::bulk : cell.region;
    const Values x = random.values(bulk.magnetic.indices.size(), -30 * load, 30 * load);
    Resistive terms(bulk, laws, {}, x, 0, 0.1, 1);
    terms.expect_jacobian_at(x, random);
    terms.expect_work_beyond_tangents_at(x, random);
    terms.expect_power_balance_at(x);
  }
}

// Random unknowns spread J widely. They are of the size that makes `load` typical of a resolved turn.
TEST_P(Loaded, MagnetHasTheJacobianOfItsResidual) {
  const std::vector<Defect> defects{{1, 1.3, 1.32, 0, -1}, {1, 0.8, 1.9, 0.7, -1}, {2, 3.9, 4.1, 0, -1}};
  static const Magnet magnet(tiny_stack({mixed, {3, 1, 1, 0, 0}}, 6), defects);
  const Values x = random.values(magnet.subdomain.magnetic.indices.size(), -40 * load, 40 * load);
  Resistive terms(magnet.subdomain, laws, defects, x, 20 * load, 0.1, 1);
  terms.expect_jacobian_at(x, random);
  terms.expect_power_balance_at(x);
}

INSTANTIATE_TEST_SUITE_P(Each, Loaded,
                         testing::Combine(testing::Values(CriticalCurrent::Law::constant, CriticalCurrent::Law::succi),
                                          testing::Values(30.0, 8.5), testing::Values(0.85, 4.0)),
                         [](const auto& test) {
                           return std::string(std::get<0>(test.param) == CriticalCurrent::Law::succi ? "succi"
                                                                                                     : "constant") +
                                  (std::get<1>(test.param) == 30 ? "_whole_n" : "_fractional_n") +
                                  (std::get<2>(test.param) < 1 ? "_below_jc" : "_above_jc");
                         });

}  // namespace
}  // namespace volute::test
