#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

// The parts of a page's data, each from one result file. Each is thinned to about `budget` bytes of text, and says so
// in `notes`. It is null if the file has nothing to show yet. Faults are InputErrors.
namespace volute::report {

using Json = nlohmann::json;
using Notes = std::vector<std::string>;

/// Of series.csv or pancakes.csv: {rows, curves: [{name, pancake, times, values}]}. Pancake 0 is the whole magnet.
Json curves(const std::filesystem::path& file, std::size_t budget, Notes& notes);

/// Of turns.csv or stresses.csv: {names, stride, pancakes: [{number, slots}], frames: [{time, values by name}]}.
/// A slot stands for `stride` turns. The frame nearest to `peak_time` [s] is kept.
Json profiles(const std::filesystem::path& file, double peak_time, std::size_t budget, Notes& notes);

/// Of a folder's fields.e: two cuts through its hot spot, and their values in some frames.
Json sections(const std::filesystem::path& folder, double peak_time, std::size_t budget, Notes& notes);

}  // namespace volute::report
