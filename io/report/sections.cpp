#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include <fmt/format.h>

#include "io/report/packing.hpp"
#include "io/report/plane_cut.hpp"
#include "io/report/stored_geometry.hpp"

namespace volute::report {
namespace {

using Slice = FieldReader::Slice;

/// Two frames of two cuts of this many patches fit in a page.
constexpr std::size_t max_patches = 30000;

/// The cell in which a variable is largest at one step.
struct Peak {
  int step{}, slice{}, cell{};
  double value = -HUGE_VAL;
  bool distinct{};  ///< Some other cell has less
};

struct View {
  Plane plane;
  Json description;
  PlaneCut cut;
};

/// The cells of a run's fields that are neither air nor ideal leads.
class Solids {
 public:
  explicit Solids(const std::filesystem::path& folder) : file_(folder / "fields.e"), geometry_(folder / "deck.yaml") {
    for (int block = 0; block < static_cast<int>(file_.blocks().size()); ++block) {
      const std::string &name = file_.blocks()[block].name, role = geometry_.role_of(name);
      blocks_.push_back({{"name", name}, {"winding", role == "winding"}});
      if (role == "air" || role == "lead") continue;
      for (const Slice& slice : file_.slices(block)) slices_.push_back(slice);
    }
  }

  [[nodiscard]] bool empty() const { return slices_.empty(); }
  [[nodiscard]] const std::vector<double>& times() const { return file_.times(); }
  [[nodiscard]] const Json& blocks() const { return blocks_; }

  [[nodiscard]] std::vector<std::string> quantities() const {
    std::vector<std::string> names{"T", "J_over_Jc", "B", "loss_density"};
    if (std::count(file_.variables().begin(), file_.variables().end(), "parted") > 0)
      names.insert(names.end(), {"hoop_stress", "radial_stress", "hoop_strain", "parted"});
    return names;
  }

  [[nodiscard]] std::vector<Peak> peaks(const std::vector<int>& steps, const std::string& variable) const {
    std::vector<Peak> result;
    for (const int step : steps) {
      Peak& peak = result.emplace_back(Peak{step});
      double least = HUGE_VAL;
      for (int slice = 0; slice < static_cast<int>(slices_.size()); ++slice) {
        const std::vector<double> values = file_.values(step, variable, slices_[slice]);
        const auto most = std::max_element(values.begin(), values.end());
        if (*most > peak.value) peak = {step, slice, static_cast<int>(most - values.begin()), *most};
        least = std::min(least, *std::min_element(values.begin(), values.end()));
      }
      peak.distinct = least < peak.value;
    }
    return result;
  }

  /// From the side and from above.
  [[nodiscard]] std::vector<View> views_through(const Peak& peak) const {
    const Point centre = centre_of(peak);
    const Plane level{{0, 0, centre[2]}, {1, 0, 0}, {0, 1, 0}};
    std::vector<View> views{side_view(peak), {level, {{"axes", {"x", "y"}}, {"normal", "z"}, {"at", centre[2]}}}};
    for (View& view : views) view.cut = cut_cells(file_, slices_, view.plane, max_patches);
    return views;
  }

  /// For each quantity. A patch of several cells has their largest value.
  [[nodiscard]] Json values_in(const PlaneCut& cut, int step) const {
    Json result;
    for (const std::string& quantity : quantities()) {
      std::vector<double> values(cut.patches.size(), -HUGE_VAL);
      for (std::size_t k = 0; k < slices_.size(); ++k) {
        const std::vector<PlaneCut::Member>& members = cut.members[k];
        if (members.empty()) continue;
        const int first = members.front().cell;
        const Slice span{slices_[k].block, slices_[k].first + first, members.back().cell - first + 1};
        const std::vector<double> cells = quantity == "B" ? field_size(step, span) : file_.values(step, quantity, span);
        for (const auto& [cell, patch] : members) values[patch] = std::max(values[patch], cells[cell - first]);
      }
      result[quantity] = quantised(values);
    }
    return result;
  }

  /// Its place in each view is that of its image, turned about the axis or projected, if the cut misses it.
  [[nodiscard]] Json marker_of(const Peak& peak, const std::vector<View>& views) const {
    if (!peak.distinct) return {};
    const Point centre = centre_of(peak);
    Json marker{{"value", peak.value}, {"point", centre}, {"block", slices_[peak.slice].block}};
    for (const View& view : views) {
      const std::vector<PlaneCut::Member>& members = view.cut.members[peak.slice];
      const bool in_cut =
          std::any_of(members.begin(), members.end(), [&](const auto& member) { return member.cell == peak.cell; });
      Place place = view.plane.place_of(centre);
      if (view.plane.half) place[0] = std::hypot(centre[0] - foot_of(centre), centre[1]);
      marker["views"].push_back({{"place", place}, {"in_cut", in_cut}});
    }
    return marker;
  }

 private:
  [[nodiscard]] Slice alone(const Peak& peak) const {
    return {slices_[peak.slice].block, slices_[peak.slice].first + peak.cell, 1};
  }

  [[nodiscard]] Point centre_of(const Peak& peak) const {
    const std::vector<int> nodes = file_.nodes(alone(peak));
    Point centre{};
    for (const int node : nodes)
      for (int axis = 0; axis < 3; ++axis) centre[axis] += file_.point(node)[axis] / static_cast<double>(nodes.size());
    return centre;
  }

  /// The x from which the point's radius is measured: 0, or the nearest on a racetrack's middle line.
  [[nodiscard]] double foot_of(const Point& point) const {
    const double half = std::abs(geometry_.straight_length()) / 2;
    return std::clamp(point[0], -half, half);
  }

  /// Whether the z axis runs through the middle half of the solids, in both x and y.
  [[nodiscard]] bool lie_around_the_axis() const {
    Place low{HUGE_VAL, HUGE_VAL}, high{-HUGE_VAL, -HUGE_VAL};
    for (const Slice& slice : slices_) {
      for (const int node : file_.nodes(slice)) {
        const Point point = file_.point(node);
        low = {std::min(low[0], point[0]), std::min(low[1], point[1])};
        high = {std::max(high[0], point[0]), std::max(high[1], point[1])};
      }
    }
    const auto centred = [&](int axis) { return 2 * std::abs(low[axis] + high[axis]) < high[axis] - low[axis]; };
    return centred(0) && centred(1);
  }

  [[nodiscard]] View side_view(const Peak& peak) const {
    const Point centre = centre_of(peak), up{0, 0, 1};
    if (!geometry_.is_own_mesh() || lie_around_the_axis()) {
      const double foot = foot_of(centre), angle = std::atan2(centre[1], centre[0] - foot);
      return {{{foot, 0, 0}, {std::cos(angle), std::sin(angle), 0}, up, true},
              {{"axes", {"r", "z"}}, {"angle", angle}, {"foot", foot}}};
    }
    // Any other shape is cut across its current.
    const auto current = [&](const char* name) { return std::abs(file_.values(peak.step, name, alone(peak))[0]); };
    if (current("J_x") > current("J_y"))
      return {{{centre[0], 0, 0}, {0, 1, 0}, up}, {{"axes", {"y", "z"}}, {"normal", "x"}, {"at", centre[0]}}};
    return {{{0, centre[1], 0}, {1, 0, 0}, up}, {{"axes", {"x", "z"}}, {"normal", "y"}, {"at", centre[1]}}};
  }

  [[nodiscard]] std::vector<double> field_size(int step, const Slice& slice) const {
    std::vector<double> size = file_.values(step, "B_x", slice);
    const std::vector<double> y = file_.values(step, "B_y", slice), z = file_.values(step, "B_z", slice);
    for (std::size_t k = 0; k < size.size(); ++k) size[k] = std::sqrt(size[k] * size[k] + y[k] * y[k] + z[k] * z[k]);
    return size;
  }

  FieldReader file_;
  StoredGeometry geometry_;
  std::vector<Slice> slices_;
  Json blocks_ = Json::array();
};

Json drawing_of(const View& view) {
  std::vector<std::uint8_t> sizes;
  std::vector<std::uint16_t> blocks;
  std::vector<float> corners;
  for (const PlaneCut::Patch& patch : view.cut.patches) {
    sizes.push_back(static_cast<std::uint8_t>(patch.corners.size()));
    blocks.push_back(static_cast<std::uint16_t>(patch.block));
    for (const Place& corner : patch.corners)
      corners.insert(corners.end(), {static_cast<float>(corner[0]), static_cast<float>(corner[1])});
  }
  Json drawing = view.description;
  drawing.update({{"sizes", packed(sizes)}, {"blocks", packed(blocks)}, {"corners", packed(corners)}});
  return drawing;
}

}  // namespace

Json sections(const std::filesystem::path& folder, double peak_time, std::size_t budget, Notes& notes) {
  const Solids solids(folder);
  const std::vector<int> steps = choose_frames(solids.times(), peak_time, max_frames);
  if (steps.empty() || solids.empty()) return {};

  // Where heat is not solved for, the spot that would become hottest stands in.
  std::vector<Peak> peaks = solids.peaks(steps, "T");
  const bool heated = std::any_of(peaks.begin(), peaks.end(), [](const Peak& peak) { return peak.distinct; });
  if (!heated) peaks = solids.peaks(steps, "loss_density");
  const Peak highest = *std::max_element(peaks.begin(), peaks.end(), [](const Peak& a, const Peak& b) {
    return std::pair(a.distinct, a.value) < std::pair(b.distinct, b.value);
  });
  const double time = solids.times()[highest.step];

  const std::vector<View> views = solids.views_through(highest);
  Json result{{"blocks", solids.blocks()}, {"marked", heated ? "T" : "loss_density"}, {"peak_time", time}};
  std::size_t frame_size = 400;  // Of its marker
  for (const View& view : views) {
    result["views"].push_back(drawing_of(view));
    frame_size += solids.quantities().size() * quantised_size(view.cut.patches.size());
  }
  if (std::any_of(views.begin(), views.end(), [](const View& view) { return view.cut.merged; }))
    notes.emplace_back("The cross-sections are thinned: neighbouring cells are merged, and show their largest value.");

  std::vector<double> times;
  times.reserve(steps.size());
  for (const int step : steps) times.push_back(solids.times()[step]);
  const std::size_t used = result.dump(-1, ' ', false, Json::error_handler_t::replace).size();
  const std::vector<int> frames = choose_frames(times, time, (budget - std::min(budget, used)) / frame_size);
  for (const int k : frames) {
    Json frame{{"time", times[k]}, {"marker", solids.marker_of(peaks[k], views)}};
    for (const View& view : views) frame["views"].push_back(solids.values_in(view.cut, steps[k]));
    result["frames"].push_back(std::move(frame));
  }
  if (frames.size() < solids.times().size())
    notes.push_back(fmt::format("fields.e is thinned to {} of its {} times.", frames.size(), solids.times().size()));
  return result;
}

}  // namespace volute::report
