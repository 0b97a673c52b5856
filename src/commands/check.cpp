#include <algorithm>
#include <optional>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "discretization/mesh/soundness.hpp"
#include "io/mesh_limits.hpp"
#include "io/text/printable.hpp"
#include "physics/estimates.hpp"
#include "src/commands/commands.hpp"
#include "src/model/laws.hpp"
#include "src/model/run_size.hpp"
#include "src/model/sources.hpp"
#include "src/model/whole_model.hpp"
#include "src/together.hpp"

namespace volute {
namespace {

void print_row(const std::string& name, const std::string& value) {
  fmt::print("  {:<26}{}\n", name, text::printable(value));
}

/// Such as "50" or "40 to 60".
template <class Number>
std::string range_of(const std::vector<Number>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return *least == *most ? fmt::format("{}", *most) : fmt::format("{} to {}", *least, *most);
}

void describe_margin(const deck::Deck& deck, const MagnetLaws& laws, const MagnetShape& shape) {
  // The field is largest at one of the extremes of the current and the background.
  const auto [low, high] = current_of(deck.source).range(deck.time.end);
  const auto [weakest, strongest] = background_of(deck.source).range(deck.time.end);
  const double current = high >= -low ? high : low, background = strongest >= -weakest ? strongest : weakest;
  std::vector<double> peaks(shape.pancakes.size());
  for (const double amperes : std::set{low, high}) {
    for (const double tesla : std::set{weakest, strongest}) {
      const std::vector<double> fields = peak_fields(shape, amperes, tesla);
      for (std::size_t p = 0; p < peaks.size(); ++p) peaks[p] = std::max(peaks[p], fields[p]);
    }
  }
  std::vector<double> criticals;
  for (std::size_t p = 0; p < peaks.size(); ++p) {
    const PartLaws& part = laws.parts[p + 1];
    double weakest_part = 1, least = HUGE_VAL;
    if (const auto profile = laws.profiles.find(static_cast<int>(p) + 1);
        profile != laws.profiles.end() && !profile->second.critical_factor.empty()) {
      const Rows& rows = profile->second.critical_factor;
      weakest_part =
          (*std::min_element(rows.begin(), rows.end(), [](const auto& a, const auto& b) { return a[1] < b[1]; }))[1];
    }
    const CriticalCurrent& law = laws.shapes[part.shape];
    for (int degrees = 0; degrees < (law.depends_on_angle() ? 180 : 1); degrees += 5)
      least = std::min(least, law.from_host(deck.cooling.temperature, peaks[p], degrees * pi / 180));
    criticals.push_back(weakest_part * part.critical * shape.pancakes[p].width * least);
  }
  const auto weak = std::min_element(criticals.begin(), criticals.end());
  const std::string where = criticals.size() > 1 ? fmt::format(", in pancake {}", weak - criticals.begin() + 1) : "";
  print_row("peak current", fmt::format("{:.4g} A", current));
  print_row("central field", fmt::format("{:.4g} T", background + current * central_field_per_ampere(shape)));
  print_row("peak field", fmt::format("{:.4g} T{}", *std::max_element(peaks.begin(), peaks.end()),
                                      shape.straight_length > 0 ? ", as if round" : ""));
  print_row("Ic at the peak field", fmt::format("{:.4g} A at {:g} K{}", *weak, deck.cooling.temperature, where));
  print_row("Ic margin", *weak > 0 ? fmt::format("{:.1f} %", 100 * (1 - std::abs(current) / *weak))
                                   : "none: the tape is normal there");
}

void describe_magnet(const deck::Deck& deck, const MagnetLaws& laws) {
  MagnetShape shape{{}, deck.magnet.straight_length};
  std::vector<double> turns;
  double radial = 0;
  std::size_t insulated = 0;
  for (const deck::Pancake& pancake : deck.pancakes) {
    shape.pancakes.push_back(
        {pancake.turns, pancake.inner_radius, pancake.pitch, pancake.width, pancake.bottom + pancake.width / 2});
    turns.push_back(pancake.turns);
    if (pancake.contact.conducting) {
      radial += radial_resistance(shape.pancakes.back(), shape.straight_length, pancake.contact.resistance);
    } else {
      ++insulated;
    }
  }
  const double self = inductance(shape);
  fmt::print("Magnet, with uniform current in free space\n");
  print_row("pancakes x turns", fmt::format("{} x {}", turns.size(), range_of(turns)));
  print_row("inductance L", fmt::format("{:.4g} H", self));
  print_row("radial resistance Rc",
            insulated == turns.size()
                ? "none: it is insulated"
                : fmt::format("{:.4g} Ohm{}", radial, insulated > 0 ? ", without the insulated pancakes" : ""));
  print_row("time constant tau", radial > 0 && insulated == 0 ? fmt::format("{:.4g} s", self / radial) : "none");
  describe_margin(deck, laws, shape);
}

void describe_mesh(const WholeModel& model) {
  const Topology& topology = *model.topology;
  std::map<CellType, int> counts;
  for (const Topology::Cell& cell : topology.cells) ++counts[cell.type];
  std::vector<std::string> types;
  types.reserve(counts.size());
  for (const auto& [type, count] : counts) types.push_back(fmt::format("{} {}", count, type_suffix(type)));
  std::array<double, 3> size{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto [low, high] = std::minmax_element(model.mesh.points.begin(), model.mesh.points.end(),
                                                 [&](const Point& a, const Point& b) { return a[axis] < b[axis]; });
    size[axis] = (*high)[axis] - (*low)[axis];
  }
  const auto& sets = topology.roles.side_sets;
  const bool ports =
      std::any_of(sets.begin(), sets.end(), [](const auto& set) { return set.second.tag == side_tag::inlet; });
  const CellQuality worst = worst_cell(topology);
  fmt::print("Mesh and its topology\n");
  print_row("cells", fmt::format("{} ({})", model.mesh.cell_count(), fmt::join(types, ", ")));
  print_row("size", fmt::format("{:.4g} m", fmt::join(size, " x ")));
  print_row("worst cell quality", fmt::format("{:.3g} of 1, in {}", worst.value, topology.describe(worst.cell)));
  print_row("parts of the air", fmt::format("{}", model.magnetic.air_parts));
  print_row("cuts", fmt::format("{} ({} for the source, {} for free currents around holes)",
                                model.magnetic.free_cuts + (ports ? 1 : 0), ports ? 1 : 0, model.magnetic.free_cuts));
}

void describe_model(const RunSize& size, bool counted, const Resources& resources) {
  const double magnetic = std::round(size.unknowns.magnetic), thermal = std::round(size.unknowns.thermal);
  fmt::print("Model{}\n", counted ? "" : ", estimated without making the mesh");
  if (!counted) print_row("cells", fmt::format("{:.0f}", size.cells));
  if (!size.effective_turns.empty()) print_row("effective turns", range_of(size.effective_turns));
  print_row("unknowns", fmt::format("{:.0f} ({:.0f} magnetic, {:.0f} thermal)", magnetic + thermal, magnetic, thermal));
  print_row("linear solver", name_of(size.method));
  print_row("expected memory",
            fmt::format("{:.0f} MB on {} rank{}", size.memory, resources.ranks, resources.ranks > 1 ? "s" : ""));
  if (size.fits) return;
  fmt::print("The run would not fit here, where {:.0f} MB of memory are free, and {:.0f} MB for one process.{}\n",
             resources.memory, resources.root_memory, size.mesh_fits ? "" : " Nor would its mesh.");
  if (!counted && size.cells > max_mesh_items)
    fmt::print("No machine would do, since a mesh may have at most {} million cells.\n", max_mesh_items / 1'000'000);
}

}  // namespace

ExitStatus check_command(const DeckOptions& deck_options) {
  const deck::Deck deck = load_deck(deck_options);
  const Resources resources = available_resources();
  on_root([&] {
    const MagnetLaws laws = laws_of(deck);
    std::optional<WholeModel> model;
    if (might_fit(deck, resources)) model.emplace(deck);
    const RunSize size = model ? size_of(deck, *model, resources) : estimate_size(deck, resources);
    fmt::print("{}: the deck is valid\n",
               text::printable(deck.title.empty() ? deck_options.file.string() : deck.title));
    if (!deck.pancakes.empty()) describe_magnet(deck, laws);
    if (model) describe_mesh(*model);
    describe_model(size, model.has_value(), resources);
  });
  return success;
}

}  // namespace volute
