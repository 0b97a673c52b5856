#include "src/model/tape_sheet.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/results/csv_file.hpp"
#include "src/model/laws.hpp"
#include "src/model/lumped_magnet.hpp"
#include "src/model/operating_point.hpp"

namespace volute {
namespace {

using analysis::Line;
using analysis::Plot;
using analysis::Table;

enum Axis { temperature, field, angle };
constexpr std::array axis_names{"temperature", "field", "angle"}, axis_units{"K", "T", "deg"};
constexpr double degree = pi / 180;

/// By axis, in its unit.
using Conditions = std::array<double, 3>;

struct Measured {
  Conditions at;
  double critical;  ///< [A]
};

/// One tape's law, for its whole width.
struct TapeCurve {
  TapeCurve(const deck::Tape& tape, const CriticalCurrent& shape) : law(shape) {
    const deck::Superconductor& given = tape.superconductor;
    law.scale = tape.width;  // A table holds currents per width
    const auto within_half_turn = [](double radians) { return radians / degree - 180 * std::floor(radians / pi); };
    for (const auto& [T, B, turn, per_width, exponent] : given.table)
      points.push_back({{T, B, within_half_turn(law.sense * turn)}, per_width * tape.width});
    if (!given.critical_current) return;
    law = shape.scaled(*given.critical_current, given.at_temperature, given.at_field, given.at_angle);
    stated = {given.at_temperature, given.at_field, within_half_turn(given.at_angle)};
    points.push_back({*stated, *given.critical_current});
  }

  double operator()(const Conditions& at) const {
    return law.from_host(at[temperature], at[field], at[angle] * degree);
  }

  /// The curve along an axis that some conditions lie on. Conditions that are measured alike share one.
  [[nodiscard]] Conditions slice_of(Conditions at, Axis along) const {
    at = {std::round(at[temperature]), std::stod(fmt::format("{:.2g}", at[field])), std::round(at[angle])};
    if (!law.depends_on_angle() || (along != field && at[field] == 0)) at[angle] = 0;
    at[along] = 0;
    return at;
  }

  CriticalCurrent law;
  std::optional<Conditions> stated;
  std::vector<Measured> points;
};

/// One of 1, 2 and 5 times a power of ten, of which ten reach `span`.
double round_step(double span) {
  const double decade = std::pow(10, std::floor(std::log10(span / 10))), least = span / 10 / decade;
  return decade * (least <= 1 ? 1 : least <= 2 ? 2 : least <= 5 ? 5 : 10);
}

std::string amperes(double value) { return value < 1e3 ? fmt::format("{:.4g}", value) : fmt::format("{:.0f}", value); }

class TapePlots {
 public:
  /// `working` is where the magnet's tape is: at the cooling's temperature, and in the peak field.
  TapePlots(const TapeCurve& tape, Conditions working, std::string name, std::string& csv)
      : tape_(tape), working_(working), name_(std::move(name)), csv_(csv) {}

  void add(Axis along, analysis::Section& section) const {
    const std::vector<Conditions> slices = slices_along(along);
    const auto [low, high, step] = range_along(along, slices);
    Plot plot{fmt::format("Ic against the {}", axis_names[along]), "A", axis_names[along], axis_units[along]};
    Table table{{fmt::format("{} [{}]", axis_names[along], axis_units[along])}};
    std::vector<double> rows{low};
    for (int k = static_cast<int>(low / step) + 1; k * step <= high * (1 + 1e-9); ++k) rows.push_back(k * step);
    for (const double x : rows) table.push_back({fmt::format("{:g}", x)});
    for (Conditions at : slices) {
      const int colour = static_cast<int>(table[0].size()) - 1;
      table[0].push_back("Ic [A] at " + label_of(at, along));
      Line model{label_of(at, along), {}, {}, colour}, measured{"", {}, {}, colour, true};
      for (std::size_t row = 0; row < rows.size(); ++row) {
        at[along] = rows[row];
        table[row + 1].push_back(amperes(tape_(at)));
      }
      for (int k = 0; k <= 180; ++k) {
        at[along] = low + (high - low) * (along == field ? std::pow(k / 180.0, 2) : k / 180.0);
        note(model, at, along, tape_(at));
      }
      for (const Measured& point : tape_.points) {
        if (tape_.slice_of(point.at, along) == tape_.slice_of(at, along))
          note(measured, point.at, along, point.critical);
      }
      plot.lines.push_back(model);
      if (!measured.x.empty()) plot.lines.push_back(measured);
    }
    plot.is_logarithmic = along == field;
    section.plots.push_back(plot);
    section.tables.push_back(table);
  }

 private:
  void note(Line& line, const Conditions& at, Axis along, double critical) const {
    line.x.push_back(at[along]);
    line.y.push_back(critical);
    if (!line.as_points)
      csv_ += fmt::format("{},model,{:.10g},{:.10g},{:.10g},{:.10g}\n", name_, at[0], at[1], at[2], critical);
  }

  [[nodiscard]] std::string label_of(const Conditions& at, Axis along) const {
    std::string label;
    for (const Axis axis : {temperature, field, angle}) {
      if (axis != along && (axis != angle || tape_.law.depends_on_angle()))
        label += fmt::format("{}{:.3g} {}", label.empty() ? "" : ", ", at[axis], axis_units[axis]);
    }
    return label;
  }

  /// Through where the tape works, through the deck's own point, and through the longest scans of its table.
  [[nodiscard]] std::vector<Conditions> slices_along(Axis along) const {
    constexpr std::size_t most = 6;
    std::vector<Conditions> slices;
    const auto take = [&](const Conditions& at) {
      const auto is_same = [&](const Conditions& other) {
        return tape_.slice_of(other, along) == tape_.slice_of(at, along);
      };
      if (slices.size() < most && std::none_of(slices.begin(), slices.end(), is_same)) slices.push_back(at);
    };
    for (const double turn : {0.0, 90.0}) take({working_[temperature], working_[field], turn});
    if (tape_.stated) take(*tape_.stated);
    std::map<Conditions, std::vector<Conditions>> scans;
    for (const Measured& point : tape_.points) scans[tape_.slice_of(point.at, along)].push_back(point.at);
    std::multimap<std::pair<long, double>, Conditions> ranked;
    for (const auto& [slice, own] : scans) {
      const double away = (along == temperature ? 0 : std::abs(slice[temperature] - working_[temperature]) / 10) +
                          (along == field ? 0 : std::abs(std::log((slice[field] + 0.1) / (working_[field] + 0.1)))) +
                          (along == angle ? 0 : std::abs(std::remainder(slice[angle], 90)));
      if (own.size() > 1) ranked.emplace(std::pair(-std::lround(std::log2(own.size())), away), own[own.size() / 2]);
    }
    for (const auto& entry : ranked) take(entry.second);
    return slices;
  }

  /// Its ends, and the step of its table.
  [[nodiscard]] std::array<double, 3> range_along(Axis along, const std::vector<Conditions>& slices) const {
    if (along == angle) return {0, 180, 15};
    if (along == temperature) return {std::min(4.2, working_[temperature]), 100, 10};
    double high = std::max(1.5 * working_[field], 0.1);
    for (const Measured& point : tape_.points) {
      for (const Conditions& slice : slices) {
        if (tape_.slice_of(point.at, field) == tape_.slice_of(slice, field)) high = std::max(high, point.at[field]);
      }
    }
    const double step = round_step(high);
    return {0, step * std::ceil(high / step), step};
  }

  const TapeCurve& tape_;
  Conditions working_;
  std::string name_;
  std::string& csv_;
};

/// How the law meets what was measured. Warns if the magnet works far from all that.
std::string compare_with_points(const TapeCurve& tape, const Conditions& working, const std::string& key,
                                std::vector<std::string>& warnings) {
  double worst = 0, coldest = HUGE_VAL, warmest = 0, strongest = 0;
  for (const auto& [at, critical] : tape.points) {
    if (critical > 0) worst = std::max(worst, std::abs(tape(at) / critical - 1));
    coldest = std::min(coldest, at[temperature]);
    warmest = std::max(warmest, at[temperature]);
    strongest = std::max(strongest, at[field]);
  }
  if (working[temperature] < coldest - 5 || working[temperature] > warmest + 5 ||
      working[field] > 1.5 * strongest + 0.5) {
    warnings.push_back(fmt::format(
        "{}: it works at {:g} K and {:.3g} T, but was measured only {} K and up to {:g} T. Its Ic there rests on the "
        "law alone.",
        key, working[temperature], working[field],
        coldest == warmest ? fmt::format("at {:g}", coldest) : fmt::format("from {:g} to {:g}", coldest, warmest),
        strongest));
  }
  if (tape.points.size() > 1)
    return fmt::format("It is within {:.2g} % of all {} measured points.", std::max(100 * worst, 0.01),
                       tape.points.size());
  return fmt::format("It is scaled to the one measured point, {:g} A at {:g} K and {:g} T.", tape.points[0].critical,
                     coldest, strongest);
}

analysis::Section load_line_of(const deck::Deck& deck, const MagnetLaws& laws, const OperatingPoint& point,
                               std::string& csv) {
  const LoadLine line(point.shape, laws, defects_of(deck), point.coils);
  const double sense = point.current < 0 ? -1 : 1, size = std::abs(point.current);
  const double reach = 1.1 * std::max({size, point.critical_current, 1.0}), step = round_step(reach);
  const auto field_at = [&](double current) { return line.peak_field(sense * current, point.background); };
  const auto critical_at = [&](double current) {
    return line.weakest_tape(sense * current, point.background).critical_current;
  };
  Line load{"load line", {}, {}, 0}, weakest{"Ic of the weakest tape", {}, {}, 1};
  for (int k = 0; k <= 60; ++k) {
    const double current = reach * k / 60;
    load.x.push_back(field_at(current));
    load.y.push_back(current);
    weakest.y.push_back(critical_at(current));
    for (const auto& [kind, value] : {std::pair("load_line", current), std::pair("weakest_tape", weakest.y.back())})
      csv += fmt::format(",{},{:.10g},{:.10g},,{:.10g}\n", kind, deck.cooling.temperature, load.x.back(), value);
  }
  weakest.x = load.x;
  Table table{{"current [A]", "peak field [T]", "Ic of the weakest tape [A]"}};
  for (int k = 0; k * step <= reach; ++k)
    table.push_back({amperes(k * step), fmt::format("{:.4g}", field_at(k * step)), amperes(critical_at(k * step))});
  const Line largest{"the largest current", {field_at(size)}, {size}, 0, true};
  return {
      "Load line",
      fmt::format(
          "With uniform current at {:g} K, the weakest tape reaches its Ic at {} A. At {} A its margin is {:.1f} %.",
          deck.cooling.temperature, amperes(point.critical_current), amperes(size), 100 * point.margin),
      {table},
      {{"Current", "A", "peak field", "T", {load, weakest, largest}}}};
}

}  // namespace

TapeSheet::TapeSheet(const deck::Deck& deck)
    : sheet{deck.title.empty() ? "The tape" : "The tape of " + deck.title},
      csv("tape,kind,temperature_K,field_T,angle_deg,current_A\n") {
  const MagnetLaws laws = laws_of(deck);
  if (laws.shape_of_tape.empty()) throw InputError(deck.locate("mesh.blocks") + "no block is wound of tape.");
  const OperatingPoint point = deck.pancakes.empty() ? OperatingPoint{} : operating_point(deck, laws, shape_of(deck));
  const Conditions working{deck.cooling.temperature, point.peak_field};
  for (const auto& [name, shape] : laws.shape_of_tape) {
    const deck::Tape& given = deck.tape_named(name);
    const TapeCurve tape(given, laws.shapes[shape]);
    const std::string key = deck::tape_key(name), cell = text_cell(key);
    analysis::Section& section = sheet.sections.emplace_back();
    section.heading =
        fmt::format("{}: {:g} mm wide, with the law {}", key, 1e3 * given.width, given.superconductor.law);
    section.hint =
        compare_with_points(tape, working, key, sheet.warnings) +
        (tape.law.depends_on_angle() ? " The angle is from the tape's normal." : " It ignores the field's angle.");
    const TapePlots plots(tape, working, cell, csv);
    for (const Axis along : {temperature, field, angle}) plots.add(along, section);
    for (const auto& [at, critical] : tape.points)
      csv += fmt::format("{},measured,{:.10g},{:.10g},{:.10g},{:.10g}\n", cell, at[0], at[1], at[2], critical);
  }
  if (point.weakest.pancake > 0) sheet.sections.push_back(load_line_of(deck, laws, point, csv));
}

}  // namespace volute
