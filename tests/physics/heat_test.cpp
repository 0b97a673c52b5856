#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include "physics/thermal/heat_form.hpp"
#include "tests/support/jacobian.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/magnets.hpp"
#include "tests/support/random.hpp"

namespace volute::test {
namespace {

// The Jacobian leaves out the fall of a boiling curve, which is put back here.
TEST(Heat, JacobianIsThatOfTheResidualUnderEachCoolingLaw) {
  using Kind = CoolingLaw::Kind;
  struct Case {
    CoolingLaw bores, faces;
    double temperature, most_rise;
    bool boils;
  };
  const Magnet magnet(tiny_stack({{0, 0, 4, 0}, {3, 2, 0, 0}}, 6));
  MagnetLaws laws = cold_laws();
  Random random(1);
  const std::size_t cells = magnet.subdomain.conductors.size();
  const Array<AtNodes> source = to_device("source", std::vector(cells, AtNodes{{1e-4, 2e-4, 3e-4}}));
  for (const Case& given :
       {Case{{}, {}, 4, 50, false}, Case{{Kind::constant, 900}, {Kind::constant, 200}, 20, 10, false},
        Case{{Kind::helium}, {}, 4.2, 2, true}, Case{{}, {Kind::helium}, 4.2, 0.4, false},
        Case{{Kind::nitrogen}, {}, 77, 15, false}, Case{{}, {Kind::nitrogen}, 77, 80, true}}) {
    SCOPED_TRACE(testing::Message() << "up to " << given.most_rise << " K above " << given.temperature << " K");
    laws.bores = given.bores;
    laws.faces = given.faces;
    laws.initial_temperature = given.temperature;
    const HeatForm heat(magnet.subdomain, Cells(magnet.subdomain), laws);
    const int size = heat.graph.pattern.rows();
    const Values rise = random.values(size, -0.1, given.most_rise);
    constexpr double rate = 30;
    const Vector values("values", heat.graph.pattern.entries());
    heat.update_conductivity(to_device("rise", rise), Array<AtPoints>("field", cells));
    heat.jacobian(to_device("rise", rise), rate, false, values);
    Jacobian jacobian(heat.graph.pattern, values);
    EXPECT_LT(jacobian.asymmetry(), 1e-13);

    const std::vector<Lump> lumps = to_host(heat.lumps);
    bool boils = false;
    for (int row = 0; row < size; ++row) {
      const double fall = lumps[row].bore_area * std::min(laws.bores.flux(rise[row]).slope, 0.0) +
                          lumps[row].face_area * std::min(laws.faces.flux(rise[row]).slope, 0.0);
      jacobian.at(row, row) += fall;
      boils = boils || fall < 0;
    }
    EXPECT_EQ(boils, given.boils);
    const auto residual = [&](const Values& at) {
      const Vector result("residual", size);
      heat.residual(to_device("rise", at), rate, Vector("history", size), source, result);
      return to_host(result);
    };
    const double step = 1e-6 * given.most_rise;
    EXPECT_LT(jacobian.difference_error(residual, rise, random.values(size, -step, step)), 1e-6);
  }
}

// With no positive entry off the diagonal, a step makes no node colder than the coldest was.
TEST(Heat, TwoPointConductionHasNoNegativeConductance) {
  const Magnet magnet(tiny_stack({{0, 0, 4, 0}, {3, 2, 0, 0}}, 6));
  const Solid tape = constant_solid({1, 1, 0.5, 900, 300}, 1);
  MagnetLaws laws = laws_with(tape, constant_solid(1, 2000, 1));
  Subdomain subdomain = magnet.subdomain;
  subdomain.sectors.clear();  // As with tetrahedral air
  const auto most_negative_conductance = [&] {
    const HeatForm heat(subdomain, Cells(magnet.subdomain), laws);
    const int size = heat.graph.pattern.rows();
    const Vector values("values", heat.graph.pattern.entries()), rise("rise", size);
    heat.update_conductivity(rise, Array<AtPoints>("field", magnet.subdomain.conductors.size()));
    heat.jacobian(rise, 0, false, values);
    const auto starts = host_mirror(heat.graph.pattern.row_start);
    const auto columns = host_mirror(heat.graph.pattern.columns);
    const auto entries = host_mirror(values);
    double worst = 0;
    for (int row = 0; row < size; ++row) {
      for (auto k = starts(row); k < starts(row + 1); ++k) worst = std::max(worst, columns(k) == row ? 0 : entries(k));
    }
    return worst;
  };
  EXPECT_GT(most_negative_conductance(), 1);
  laws.two_point_conduction = true;
  EXPECT_EQ(most_negative_conductance(), 0);
}

}  // namespace
}  // namespace volute::test
