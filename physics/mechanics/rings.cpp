#include "physics/mechanics/rings.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "physics/materials/curves.hpp"

namespace volute {
namespace {

std::vector<Ring> unstressed_rings(const ElasticPancake& pancake, const std::vector<int>& lines) {
  std::vector<Ring> rings;
  double face = pancake.inner_radius - pancake.thickness(Body::inner_ring), compliance_inside = 0;
  const auto add = [&](Body body, double thickness) {
    const Laminate& material = pancake.material(body);
    Ring ring{body, face + thickness / 2, thickness};
    ring.hoop_stiffness = material.hoop_modulus * thickness / ring.radius;
    ring.own = 1 + material.poisson * thickness / (2 * ring.radius);
    const double compliance = thickness / (2 * material.radial_modulus);
    if (!rings.empty()) {
      const Ring& inside = rings.back();
      ring.other = 1 - pancake.material(inside.body).poisson * inside.thickness / (2 * inside.radius);
      ring.link_stiffness = face / (compliance + compliance_inside);
      ring.is_bonded = pancake.bonded || (body == inside.body && body != Body::winding);
    }
    rings.push_back(ring);
    face += thickness;
    compliance_inside = compliance;
  };
  for (const Body body : {Body::inner_ring, Body::winding, Body::outer_ring, Body::overband}) {
    const double whole = pancake.thickness(body);
    for (std::size_t k = 1; body == Body::winding && k < lines.size(); ++k)
      add(body, pancake.pitch * (std::min<double>(lines[k], pancake.turns) - lines[k - 1]));
    if (body == Body::winding || whole == 0) continue;
    const int pieces = static_cast<int>(std::min(std::ceil(whole / (0.01 * std::max(face, whole))), 16.0));
    for (int k = 0; k < pieces; ++k) add(body, whole / pieces);
  }
  return rings;
}

// Each ring is laid with its tension, and then gives way under those that follow, together with all inside it. Without
// an inner ring, the first lies on a rigid former. Its link keeps that force, which is lost when the former is taken
// out.
void wind(const ElasticPancake& pancake, std::vector<Ring>& rings) {
  const std::size_t count = rings.size();
  std::vector<double> inside(count), stiffness(count);  // Of all inside a ring, through its link; and with the ring
  inside[0] = rings[0].body == Body::winding ? 1e9 * rings[0].hoop_stiffness : 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Ring& ring = rings[i];
    if (i > 0) inside[i] = 1 / (1 / ring.link_stiffness + ring.other * ring.other / stiffness[i - 1]);
    stiffness[i] = ring.hoop_stiffness + ring.own * ring.own * inside[i];
  }
  const curves::Curve tension = curves::linear(pancake.tension);
  for (std::size_t i = count; i-- > 0;) {
    Ring& ring = rings[i];
    double pull = ring.body == Body::overband ? pancake.overband_tension : 0;
    if (ring.body == Body::winding) pull = tension((ring.radius - pancake.inner_radius) / pancake.pitch);
    pull *= ring.thickness / (pancake.pitch * pancake.width);
    const double shift = i + 1 < count ? rings[i + 1].other * rings[i + 1].wound_link / stiffness[i] : 0;
    ring.wound_link = inside[i] * ring.own * shift - pull;
    ring.wound_strain = (pull / ring.hoop_stiffness + shift) / ring.radius;
  }
}

}  // namespace

// Turns are laid one by one, however many a ring holds.
std::vector<Ring> rings_of(const ElasticPancake& pancake, const std::vector<int>& lines) {
  std::vector<int> every_turn(lines.back() + 1);
  std::iota(every_turn.begin(), every_turn.end(), 0);
  std::vector<Ring> single = unstressed_rings(pancake, every_turn), rings = unstressed_rings(pancake, lines);
  wind(pancake, single);
  auto part = single.begin();
  auto line = lines.begin();
  for (Ring& ring : rings) {
    int parts = 1;
    if (ring.body == Body::winding) parts = line[1] - line[0], ++line;
    ring.wound_link = part->wound_link;
    for (; parts-- > 0; ++part) ring.wound_strain += part->wound_strain * part->thickness / ring.thickness;
  }
  return rings;
}

// The end turns are rings of their own, since the peaks are often there.
std::vector<int> ring_lines(double turns, const std::vector<int>& needed) {
  constexpr int least_rings = 40;
  const int count = static_cast<int>(std::ceil(turns));
  std::vector<int> lines{0};
  for (int at = 0; at < count; lines.push_back(at)) {
    const auto next = std::upper_bound(needed.begin(), needed.end(), at);
    const int left = (next == needed.end() ? count : std::min(*next, count)) - at;
    const int most = std::max(1, std::min({count / least_rings, 1 + at / 2, (count - at + 1) / 3}));
    const int pieces = (left + most - 1) / most;
    at += (left + pieces - 1) / pieces;
  }
  return lines;
}

}  // namespace volute
