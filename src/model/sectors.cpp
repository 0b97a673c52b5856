#include "src/model/sectors.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "discretization/mesher/subdivision.hpp"
#include "discretization/mesher/sweep_path.hpp"
#include "io/files/errors.hpp"
#include "src/model/geometry.hpp"
#include "src/model/laws.hpp"

namespace volute {
namespace {

// All in turns.
constexpr double usual_joint = 1.0 / 40, longest_joint = 0.34, longest_sector = 0.45;

bool has_own_joints(const deck::Deck& deck) {
  return sector_count(deck) == 0 || deck.magnet.terminals.joint_length || deck.magnet.terminals.joint_turns;
}

/// A stack's odd pancakes spiral outward anticlockwise.
bool is_forward(const MagnetPlan& plan, int pancake) {
  int below = 0;
  for (int p = pancake - 2; p >= 0 && plan.pancakes[p].stack == plan.pancakes[pancake - 1].stack; --p) ++below;
  return below % 2 == 0;
}

void measure_joints(const deck::Deck& deck, const SweepPath& path, MagnetPlan& plan) {
  const deck::Terminals& given = deck.magnet.terminals;
  for (PancakePlan& pancake : plan.pancakes) {
    pancake.joints.fill(given.joint_turns.value_or(usual_joint));
    if (given.joint_turns || !given.joint_length) continue;
    pancake.joints = {path.turn_after(*given.joint_length, pancake.inner_radius),
                      path.turn_after(*given.joint_length, pancake.inner_radius + pancake.turns * pancake.pitch)};
    if (pancake.joints[0] <= longest_joint && pancake.joints[1] >= 1e-4) continue;
    throw InputError(fmt::format(
        "{}found {:g} m; expected from a ten-thousandth to a third of a turn, which is {:.4g} m long.",
        deck.locate("magnet.terminals.joint_length"), *given.joint_length, path.length_to(1, pancake.inner_radius)));
  }
}

/// The heaters, defects and dips that are not the same all the way round.
std::vector<Defect> disturbances_of(const deck::Deck& deck) {
  std::vector<Defect> found = defects_of(deck);
  for (const deck::Heater& heater : deck.heaters) found.push_back({heater.pancake, heater.from, heater.to});
  const auto is_round = [](const Defect& each) { return each.to - each.from >= 2; };
  found.erase(std::remove_if(found.begin(), found.end(), is_round), found.end());
  return found;
}

/// Whether a heater or a late defect will light a normal zone at one angle, from where it travels round.
bool is_lit_locally(const deck::Deck& deck) {
  return std::any_of(deck.heaters.begin(), deck.heaters.end(),
                     [](const deck::Heater& each) { return each.to - each.from < 2; }) ||
         std::any_of(deck.magnet.defects.begin(), deck.magnet.defects.end(),
                     [](const deck::Defect& each) { return each.start > 0; });
}

// The seam cannot be divided. It is the shortest joint, unless a hot spot or a listed plane would then lie in it.
double seam_of(const deck::Deck& deck, const SweepPath& path, const MagnetPlan& plan) {
  double seam = deck.magnet.terminals.joint_turns ? longest_joint : usual_joint;
  bool can_solder = plan.strands == 1;
  for (const PancakePlan& pancake : plan.pancakes) {
    seam = std::min({seam, pancake.joints[0], pancake.joints[1]});
    can_solder = can_solder && pancake.layers.front().resolved && pancake.layers.back().resolved;
  }
  if (!can_solder) seam = plan.pancakes.front().joints[0];
  if (!path.is_round()) seam = std::min(seam, path.last_piece());
  for (const double place : deck.mesh.azimuthal.places) {
    if (place < 1 - SweepPath::resolution) seam = std::min(seam, 1 - place);
  }
  // The current goes round a long defect at its ends, so the seam may lie in it, unless a normal zone will start there.
  const double longest = is_lit_locally(deck) ? 1 : 4 * seam;
  const std::vector<Defect> disturbances = disturbances_of(deck);
  const bool is_disturbed = std::any_of(disturbances.begin(), disturbances.end(), [&](const Defect& each) {
    return each.to - each.from < longest &&
           std::abs(std::remainder((each.from + each.to + seam) / 2, 1.0)) < 1.5 * seam;
  });
  if (!is_disturbed || !can_solder || !deck.mesh.azimuthal.places.empty()) return seam;
  return std::min(seam, sector_count(deck) > 0 ? 1 - path.equal_planes(sector_count(deck)).back()
                                               : 4e-3 * std::sqrt(deck.mesh.tolerance));
}

/// The seam's, and those at the ends of joints and of parts of turns.
std::vector<double> planes_of_joints(const MagnetPlan& plan, double seam) {
  std::vector<double> planes{1 - seam};
  int number = 0;
  for (const PancakePlan& pancake : plan.pancakes) {
    ++number;
    const auto add = [&](double angle) {
      if (angle > 0) planes.push_back(place_on_path(plan, seam, number, angle));
    };
    const double part = pancake.turns - std::floor(pancake.turns);
    if (pancake.layers.front().resolved) add(pancake.joints[0] - seam);
    if (pancake.layers.back().resolved && pancake.joints[1] > 0)
      add((part > 0 ? std::min(part, 1 - seam) : 1) - pancake.joints[1]);
    add(part);
  }
  return planes;
}

// Many disturbances are left to the error estimate, which refines only those that matter.
std::vector<double> coarsest_planes(const deck::Deck& deck, const SweepPath& path, const MagnetPlan& plan,
                                    double seam) {
  constexpr std::size_t most_disturbances = 8;
  std::vector<double> planes = planes_of_joints(plan, seam);
  if (const std::vector<Defect> found = disturbances_of(deck); found.size() <= most_disturbances) {
    for (const Defect& each : found) {
      for (const double turn : {each.from, (each.from + each.to) / 2, each.to}) {
        const double place = place_on_path(plan, seam, each.pancake, turn);
        const auto is_near = [&](double other) { return std::abs(place - other) < 1e-4; };
        if (!is_near(0) && std::none_of(planes.begin(), planes.end(), is_near)) planes.push_back(place);
      }
    }
  }
  // The current spreads from each joint into its ring.
  for (const double plane : {3 * usual_joint, 1 - 4 * usual_joint}) {
    const auto is_near = [&](double other) { return std::abs(plane - other) < 1.5 * usual_joint; };
    if (plane < 1 - seam && std::none_of(planes.begin(), planes.end(), is_near)) planes.push_back(plane);
  }
  const double longest = is_lit_locally(deck) || !path.is_round() ? 0.26 : 0.42;
  Sizing sizing{{{0, 1, deck.linear_solver == deck::LinearSolver::fourier ? 0.125 : longest}}};
  // The field changes over a radius or so, at the bends and beside a racetrack's centre.
  if (plan.straight_length > 0) {
    planes.push_back(0.25);
    sizing.limits.push_back({0.25, 0.25, path.last_piece() / 2});
  }
  for (const auto [from, to, quarter] : path.is_round() ? std::vector<Bend>() : path.bends())
    sizing.limits.push_back({from, to, quarter / 2});
  return subdivided(path.completed(planes), sizing);
}

/// Those that would leave a sliver beside a joint's plane give way to it.
std::vector<double> equal_planes_and_joints(int count, const SweepPath& path, const MagnetPlan& plan, double seam) {
  const std::vector<double> needed = planes_of_joints(plan, seam), equal = path.equal_planes(count);
  std::vector<double> planes = needed;
  for (const double plane : equal) {
    const auto is_near = [&](double other) { return std::abs(plane - other) < 0.2 * equal[1]; };
    if (plane < 1 - seam && std::none_of(needed.begin(), needed.end(), is_near)) planes.push_back(plane);
  }
  return planes;
}

void check_sectors(const deck::Deck& deck, const MagnetPlan& plan) {
  const double longest = plan.curved ? longest_sector : 1.0 / 6 + 1e-9;
  for (std::size_t k = 0; k + 1 < plan.planes.size(); ++k) {
    if (plan.planes[k + 1] - plan.planes[k] <= longest || (plan.straight_length > 0 && sector_count(deck) >= 6))
      continue;
    throw InputError(fmt::format("{}found a sector from {:g} to {:g}; expected each to be at most {}.",
                                 deck.locate("mesh.azimuthal"), plan.planes[k], plan.planes[k + 1],
                                 plan.curved ? fmt::format("{:g} of a turn", longest_sector)
                                             : "a sixth of a turn, with flat cells or tetrahedral air"));
  }
}

}  // namespace

int sector_count(const deck::Deck& deck) {
  constexpr int when_flat = 40;
  return deck.mesh.azimuthal.is_auto() && !is_curved(deck) ? when_flat : deck.mesh.azimuthal.count;
}

double place_on_path(const MagnetPlan& plan, double seam, int pancake, double turn) {
  const double angle = std::min(turn - std::floor(turn), 1 - seam);
  return is_forward(plan, pancake) ? angle : 1 - seam - angle;
}

double joint_turns(const deck::Deck& deck, double radius) {
  const deck::Terminals& given = deck.magnet.terminals;
  if (!has_own_joints(deck)) return 1.0 / sector_count(deck);
  return given.joint_turns.value_or(given.joint_length ? *given.joint_length / (2 * pi * radius) : usual_joint);
}

double default_joint(const deck::Deck& deck) {
  return deck.pancakes.empty() || has_own_joints(deck) ? usual_joint : 1 - plan_of(deck).planes.back();
}

void lay_out_sectors(const deck::Deck& deck, MagnetPlan& plan, std::optional<double> seam) {
  const SweepPath path(plan);
  const int count = sector_count(deck);
  if (!has_own_joints(deck)) {
    plan.planes = path.equal_planes(count);
    return check_sectors(deck, plan);
  }
  measure_joints(deck, path, plan);
  const double last = 1 - (seam ? *seam : seam_of(deck, path, plan));
  // A longer joint would reach only one of several tapes, and a crossover lies in the seam.
  for (PancakePlan& pancake : plan.pancakes) {
    if (plan.strands > 1 || pancake.ends == Ends::crossovers) pancake.joints.fill(0);
  }
  std::vector<double> planes = deck.mesh.azimuthal.places;
  if (count > 0) {
    planes = equal_planes_and_joints(count, path, plan, 1 - last);
  } else if (planes.empty()) {
    planes = coarsest_planes(deck, path, plan, 1 - last);
  } else {
    for (const double plane : planes_of_joints(plan, 1 - last)) planes.push_back(plane);
  }
  const auto in_seam = [&](double plane) { return plane > last - SweepPath::resolution; };
  planes.erase(std::remove_if(planes.begin(), planes.end(), in_seam), planes.end());
  planes.push_back(last);
  plan.planes = path.completed(planes);
  check_sectors(deck, plan);
}

}  // namespace volute
