// What a bundle's coarse cells must get right: the peak temperature inside them, and the radial current in the seam.
#include <functional>
#include <vector>

#include <gtest/gtest.h>

#include "physics/magnetic/currents.hpp"
#include "physics/thermal/peak_recovery.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/magnets.hpp"

namespace volute::test {
namespace {

/// Its lines lie at 0, 1, 4, 9, 17, 23 and 24 turns.
const Subdomain& coil() {
  static const Magnet magnet(tiny_stack({{0, 3, 5, 8, 6, 0}}));
  return magnet.subdomain;
}

/// Of a rise that depends on the line alone, and is zero outside the bundles.
double recovered_peak(const std::function<double(double)>& profile) {
  std::vector<double> rise(coil().thermal.indices.size());
  for (std::size_t c = 0; c < coil().conductors.size(); ++c) {
    if (coil().cells[c].region != Region::bundled) continue;
    const ConductorRecord& cell = coil().conductors[c];
    for (int a = 0; a < max_nodes; ++a) rise[cell.temperature[a]] = profile(cell.layer[a] + std::floor(cell.angle[a]));
  }
  const PeakRecovery recovery(coil(), [](const Vector&) {});
  const Vector values = to_device("rise", rise);
  return recovery.peak_rise(values, recovery.curvature(values));
}

TEST(PeakRecovery, FindsTheTopOfAParabolaBetweenNodes) {
  for (const double top : {5.0, 6.5, 9.0, 12.3, 16.0}) {
    EXPECT_NEAR(recovered_peak([&](double s) { return 500 - (s - top) * (s - top); }), 500, 1e-10) << top;
  }
}

TEST(PeakRecovery, AddsNothingToARampOrAFront) {
  EXPECT_NEAR(recovered_peak([](double s) { return s; }), 23, 1e-12);
  EXPECT_NEAR(recovered_peak([](double s) { return s < 5 ? 0 : 7; }), 7, 1e-12);
  EXPECT_NEAR(recovered_peak([](double s) { return s < 10 ? 7 : 0; }), 7, 1e-12);
}

// Each turn of a bundle hands its current to the next across the seam. Where that differs between the bundle's two
// faces, as it does whenever the radial current varies, none of it passes through a contact.
TEST(Seam, UnevenTransportCurrentCrossesNoContact) {
  const Cells cells(coil());
  const std::vector<SeamMean> means = to_host(Currents(coil(), cells).seam_means);
  const std::vector<Mat3Of<AtPoints>> jacobians = to_host(cells.jacobians);
  const ReferenceCell& reference = reference_cell(CellType::hexahedron);
  int checked = 0;
  for (std::size_t c = 0; c < means.size(); ++c) {
    if (!means[c].used) continue;
    const double turns = coil().conductors[c].layer[1] - coil().conductors[c].layer[0];
    // Out through the sides: behind, outer, ahead, inner. A turn carries 1 A on average.
    const Modes currents{{-turns, 1.2, turns, -0.8, 0}};
    for (int q = 0; q < reference.points; ++q) {
      const Vec3 pointwise = current_density(reference, q, at<double>(jacobians[c], q), currents);
      EXPECT_LT(std::abs(means[c].seen(pointwise, currents).x), 0.1 * std::abs(pointwise.x));
    }
    ++checked;
  }
  EXPECT_EQ(checked, 4 * 2);
}

}  // namespace
}  // namespace volute::test
