#include <algorithm>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "discretization/mesh/soundness.hpp"
#include "io/files/mesh_limits.hpp"
#include "io/results/deck_figures.hpp"
#include "io/text/printable.hpp"
#include "src/commands/commands.hpp"
#include "src/commands/console.hpp"
#include "src/model/elastic_model.hpp"
#include "src/model/laws.hpp"
#include "src/model/lumped_magnet.hpp"
#include "src/model/model.hpp"
#include "src/model/operating_point.hpp"
#include "src/model/run_size.hpp"
#include "src/process/collective_failure.hpp"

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

void describe_margin(const deck::Deck& deck, const MagnetShape& shape, const OperatingPoint& point) {
  print_row("peak current", fmt::format("{:.4g} A", point.current));
  print_row("central field", fmt::format("{:.4g} T", point.central_field));
  print_row("peak field",
            fmt::format("{:.4g} T{}", point.peak_field, shape.straight_length > 0 ? ", as if round" : ""));
  const auto [critical, pancake, turn] = point.weakest;
  if (pancake == 0) return print_row("Ic margin", "none: all of the tape lies in defects");
  print_row("Ic at the peak field", fmt::format("{:.4g} A at {:g} K, of the weakest tape, in pancake {} at turn {:.1f}",
                                                critical, deck.cooling.temperature, pancake, turn));
  print_row("Ic margin", critical > 0
                             ? fmt::format("{:.1f} %{}", 100 * point.margin, point.margin > -1 ? "" : " or less")
                             : "none: the tape is normal there");
  print_row("critical current", fmt::format("{:.4g} A, at which that margin is 0", point.critical_current));
}

void describe_magnet(const LumpedMagnet& magnet) {
  std::vector<double> turns;
  turns.reserve(magnet.shape.pancakes.size());
  for (const PancakeShape& pancake : magnet.shape.pancakes) turns.push_back(pancake.turns);
  fmt::print("Magnet, with uniform current in free space\n");
  print_row("pancakes x turns", fmt::format("{} x {}", turns.size(), range_of(turns)));
  print_row("inductance L", fmt::format("{:.4g} H", magnet.inductance));
  print_row("radial resistance Rc",
            magnet.is_insulated()
                ? "none: it is insulated"
                : fmt::format("{:.4g} Ohm{}", magnet.radial_resistance,
                              magnet.insulated_pancakes > 0 ? ", without the insulated pancakes" : ""));
  print_row("time constant tau", magnet.time_constant ? fmt::format("{:.4g} s", *magnet.time_constant) : "none");
  if (magnet.eddy_warning())
    print_row("rings' eddy currents", fmt::format("{:.2g} s more, roughly", magnet.ring_delay.value_or(0)));
}

struct PeakStrain {
  double strain = -HUGE_VAL, limit{}, turn{};
  int pancake{};
  double hoop_stress = -HUGE_VAL;
};

PeakStrain peak_strain_of(const deck::Deck& deck, const OperatingPoint& point) {
  PeakStrain peak;
  const Deformation deformation = uniform_deformation(deck, point);
  for (std::size_t p = 0; p < deck.pancakes.size(); ++p) {
    const PancakeDeformation& own = deformation.pancakes[p];
    if (own.peak_strain > peak.strain)
      peak = {own.peak_strain, deck.tape_named(deck.pancakes[p].tape).strain_limit, own.peak_turn,
              static_cast<int>(p) + 1, peak.hoop_stress};
    for (const auto& ring : own.rings) {
      for (const Stresses& node : ring) peak.hoop_stress = std::max(peak.hoop_stress, node.hoop);
    }
  }
  return peak;
}

void describe_strain(const PeakStrain& peak) {
  print_row("peak hoop stress", fmt::format("{:.4g} MPa", peak.hoop_stress / 1e6));
  print_row("peak strain",
            fmt::format("{:.3g} % in pancake {} at turn {:.0f}: {:.0f} % of its limit, without screening currents",
                        100 * peak.strain, peak.pancake, peak.turn, 100 * peak.strain / peak.limit));
}

void describe_mesh(const Model& model) {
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
  const CellQuality worst = worst_cell(topology);
  fmt::print("Mesh and its topology\n");
  print_row("cells", fmt::format("{} ({})", model.mesh.cell_count(), fmt::join(types, ", ")));
  print_row("size", fmt::format("{:.4g} m", fmt::join(size, " x ")));
  print_row("worst cell quality", fmt::format("{:.3g} of 1, in {}", worst.value, topology.describe(worst.cell)));
  print_row("parts of the air", fmt::format("{}", model.magnetic.air_parts));
  print_row("cuts", fmt::format("{} ({} for the source, {} for free currents around holes)",
                                model.magnetic.ports + model.magnetic.free_cuts, model.magnetic.ports,
                                model.magnetic.free_cuts));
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

DeckFigures figures_of(const std::optional<LumpedMagnet>& magnet, const OperatingPoint& point, const RunSize& size) {
  DeckFigures figures;
  figures.unknowns = std::llround(size.unknowns.magnetic) + std::llround(size.unknowns.thermal);
  figures.memory = size.memory;
  figures.fits = size.fits;
  if (!magnet) return figures;
  figures.inductance = magnet->inductance;
  if (!magnet->is_insulated()) figures.radial_resistance = magnet->radial_resistance;
  figures.time_constant = magnet->time_constant;
  figures.ring_delay = magnet->ring_delay;
  figures.central_field = point.central_field;
  figures.peak_field = point.peak_field;
  if (point.weakest.pancake == 0) return figures;
  figures.critical_current = point.critical_current;
  figures.current_margin = point.margin;
  return figures;
}

}  // namespace

ExitStatus check_command(const Communicator& ranks, const DeckOptions& deck_options, bool json) {
  const deck::Deck deck = load_deck(ranks, deck_options);
  const Resources resources = available_resources(ranks);
  on_root(ranks, [&] {
    const MagnetLaws laws = laws_of(deck);
    const std::unique_ptr<Model> model = might_fit(deck, resources) ? whole_model(deck) : nullptr;
    if (model) print_lines(model->remarks());
    const RunSize size = model ? size_of(deck, *model, resources) : estimate_size(deck, resources);
    std::optional<LumpedMagnet> magnet;
    if (!deck.pancakes.empty()) magnet.emplace(deck);
    const OperatingPoint point = magnet ? operating_point(deck, laws, magnet->shape) : OperatingPoint{};
    std::vector<std::string> warnings = deck.warnings;
    if (model) warnings.insert(warnings.end(), model->warnings.begin(), model->warnings.end());
    if (const auto warning = magnet ? magnet->eddy_warning() : std::nullopt) {
      fmt::print(stderr, "warning: {}\n", *warning);
      warnings.push_back(*warning);
    }
    DeckFigures figures = figures_of(magnet, point, size);
    const PeakStrain peak = deck.mechanics ? peak_strain_of(deck, point) : PeakStrain{};
    if (deck.mechanics) figures.peak_strain = peak.strain, figures.peak_hoop_stress = peak.hoop_stress;
    if (json) return fmt::print("{}\n", json_text(figures, warnings));
    fmt::print("{}: the deck is valid\n",
               text::printable(deck.title.empty() ? deck_options.file.string() : deck.title));
    if (magnet) {
      describe_magnet(*magnet);
      describe_margin(deck, magnet->shape, point);
    }
    if (deck.mechanics) describe_strain(peak);
    if (model) describe_mesh(*model);
    describe_model(size, model != nullptr, resources);
  });
  return success;
}

}  // namespace volute
