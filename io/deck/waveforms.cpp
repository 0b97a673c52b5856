#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/deck/noise.hpp"
#include "io/deck/stages.hpp"
#include "io/deck/table_files.hpp"
#include "io/deck/thinning.hpp"

namespace volute::deck {
namespace {

constexpr double most_offset = 0.02;  ///< Of a log's peak: a reading below it may be the meter's zero

struct Waveform {
  std::string key, tolerance_key, unit;
  Curve& rows;
  double& slack;
  const RowFacts& facts;
  bool from_zero{};
};

using Waveforms = std::vector<Waveform>;

double since(const Waveform& later, const Waveform& earlier) {
  return later.facts.origin.value_or(text::Origin{}).since(earlier.facts.origin.value_or(text::Origin{}));
}

void align(const Waveform* other, const Waveform* lead, Findings& findings) {
  const double lag = since(*other, *lead);
  const double start = lead->rows[0][0] + lag;
  if (start > lead->rows.back()[0] || start + other->rows.back()[0] < lead->rows[0][0]) {
    return findings.error(other->key,
                          fmt::format("by its time stamps this log starts {:.9g} s from that of {}, and they do not "
                                      "overlap. Give each a time_zero beside its file's name, such as first.",
                                      std::abs(lag), lead->key));
  }
  shift(other->rows, start);
  if (lag != 0)
    findings.warn(other->key, fmt::format("by its time stamps, this log's first row is at t = {:.9g} s.", start));
}

/// Logs with time stamps share a clock, which starts with the earliest, or with one that was given its zero.
void align_stamps(const Waveforms& waveforms, Findings& findings) {
  const Waveform* lead = nullptr;
  for (const Waveform& each : waveforms) {
    if (each.facts.origin &&
        (lead == nullptr || (!lead->facts.has_zero && (each.facts.has_zero || since(each, *lead) < 0))))
      lead = &each;
  }
  for (const Waveform& each : waveforms) {
    if (each.facts.origin && &each != lead && !each.facts.has_zero) align(&each, lead, findings);
  }
}

/// An oscilloscope counts from its trigger. The run does too, unless something had happened by then.
void start_before_trigger(const Waveforms& waveforms, Findings& findings) {
  const auto counts_from_trigger = [](const Waveform& each) {
    return each.facts.from_file && !each.facts.origin && !each.facts.has_zero;
  };
  double earliest = 0;
  for (const Waveform& each : waveforms) {
    if (!counts_from_trigger(each) || each.rows[0][0] >= 0) continue;
    const double rest = each.rows[0][1], limit = 2 * most_offset * peak_of(each.rows);
    const auto has_moved = [&](const auto& row) { return row[0] <= 0 && std::abs(row[1] - rest) > limit; };
    if (std::any_of(each.rows.begin(), each.rows.end(), has_moved) ||
        std::abs(value_at(each.rows, 0) - rest) > limit / 2)
      earliest = std::min(earliest, each.rows[0][0]);
  }
  for (const Waveform& each : waveforms) {
    if (earliest == 0 || !counts_from_trigger(each)) continue;
    shift(each.rows, -earliest);
    findings.warn(each.key, fmt::format("the signal begins before t = 0, so the run starts at the log's {:.9g} s. To "
                                        "choose, give time_zero beside the file's name.",
                                        earliest));
  }
}

void cut_at_zero(const Waveform& waveform, Findings& findings) {
  Curve& rows = waveform.rows;
  if (rows[0][0] >= 0) return;
  const double first = value_at(rows, 0);
  if (!waveform.facts.has_zero)
    findings.warn(waveform.key, fmt::format("left out the rows from {:.9g} s to t = 0.", rows[0][0]));
  rows.erase(rows.begin(), std::find_if(rows.begin(), rows.end(), [](const auto& row) { return row[0] > 0; }));
  rows.insert(rows.begin(), {0.0, first});
}

/// Times that count from elsewhere, or in another unit, would leave the run to see one row or two.
void check_span(const Waveform& waveform, double end, Findings& findings) {
  const Curve& rows = waveform.rows;
  const double first = rows[0][0], span = rows.back()[0] - first;
  if (rows.size() < 2) return;
  if (first >= end && waveform.facts.from_file && !waveform.facts.origin && !waveform.facts.has_zero && first > span) {
    findings.error(
        waveform.key,
        fmt::format(
            "the log starts at {:.12g} s, after the run has ended at time.end, {} s. If its times are "
            "stamps, give time_zero: first beside the file's name{}.",
            first, end,
            waveform.facts.is_bare ? ", and a time_unit unless they are seconds: day for a spreadsheet's dates" : ""));
  } else if (first >= end) {
    findings.warn(waveform.key, fmt::format("the run ends at {} s, before the first row, at {} s. Times count from the "
                                            "start of the run.",
                                            end, first));
  } else if (waveform.facts.is_bare && span > 200 * end) {
    findings.warn(waveform.key, fmt::format("the file's times have no unit, and span {:g} s for a run of {} s. If they "
                                            "are ms, give time_unit: ms beside the file's name.",
                                            span, end));
  } else if (waveform.facts.from_file && !waveform.facts.has_zero && !waveform.facts.origin && first > span) {
    findings.warn(waveform.key, fmt::format("the log starts only at {:.9g} s. To start the run there, give time_zero: "
                                            "first beside the file's name.",
                                            first));
  }
}

void thin_log(const Waveform& waveform, Findings& findings) {
  const auto& [key, tolerance_key, unit, rows, slack, facts, from_zero] = waveform;
  if (facts.tolerance ? *facts.tolerance == 0 : rows.size() <= max_exact_rows && !(facts.from_file && is_noisy(rows)))
    return;
  Thinned thinned = thin(rows, facts.tolerance, from_zero);
  slack = std::max(2 * thinned.distance, thinned.least_tolerance);
  if (thinned.rows.size() < rows.size() || thinned.distance > 0) {
    findings.warn(key, fmt::format("its {} rows were thinned to {}, which pass within {:.2g} {} of them all. To keep "
                                   "every row, set {} to 0.",
                                   rows.size(), thinned.rows.size(), thinned.distance, unit, tolerance_key));
  }
  if (thinned.rows.size() > max_exact_rows) {
    findings.warn(key, fmt::format("each of {} rows takes a step or more. If they follow ripple or noise, set {} above "
                                   "its height.",
                                   thinned.rows.size(), tolerance_key));
  }
  rows = std::move(thinned.rows);
}

void start_from_zero(const Waveform& waveform, Findings& findings) {
  Curve& rows = waveform.rows;
  const auto [time, first] = rows[0];
  if (!waveform.facts.from_file || first == 0 || std::abs(first) > most_offset * peak_of(rows)) return;
  findings.warn(waveform.key, fmt::format("the first reading is {:.3g} A, but the run starts from 0 A. If that is the "
                                          "meter's zero, give offset: {:.3g} A beside the file's name.",
                                          first, -first));
  if (time > 0) {
    rows.insert(rows.begin(), {0.0, 0.0});
    return;
  }
  for (std::size_t i = 0; i < rows.size() && rows[i][1] == first; ++i) rows[i][1] = 0;
}

}  // namespace

void prepare_waveforms(Deck& deck, Findings& findings) {
  Source& source = deck.source;
  Waveforms waveforms;
  const auto add = [&](const std::string& key, const std::string& tolerance_key, const char* unit, Curve& rows,
                       double& slack) {
    if (!rows.empty() && findings.valid(key))
      waveforms.push_back(
          {key, tolerance_key, unit, rows, slack, findings.rows[key], &rows != &source.background_field});
  };
  add("source.current", "source.current_tolerance", "A", source.current, source.current_slack);
  add("source.background_field", "source.background_tolerance", "T", source.background_field, source.background_slack);
  for (std::size_t i = 0; deck.circuit && i < deck.circuit->elements.size(); ++i) {
    Element& supply = deck.circuit->elements[i];
    const std::string key = fmt::format("circuit.elements.{}.current", i);
    add(key, key + "_tolerance", "A", supply.current, supply.current_slack);
  }
  align_stamps(waveforms, findings);
  start_before_trigger(waveforms, findings);
  for (const Waveform& waveform : waveforms) {
    cut_at_zero(waveform, findings);
    if (findings.valid("time.end")) check_span(waveform, deck.time.end, findings);
    if (!findings.valid(waveform.key)) continue;
    thin_log(waveform, findings);
    if (waveform.from_zero) start_from_zero(waveform, findings);
  }
}

}  // namespace volute::deck
