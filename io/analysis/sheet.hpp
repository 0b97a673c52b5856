#pragma once

#include <string>
#include <vector>

// Findings as words, tables and plots, for a terminal or a page.
namespace volute::analysis {

/// Rows of cells, with the headings first.
using Table = std::vector<std::vector<std::string>>;

struct Line {
  std::string label;
  std::vector<double> x, y;
  int colour{};  ///< From 0. A model and its measurements share one
  bool as_points{};
};

struct Plot {
  std::string heading, unit, x_name, x_unit;
  std::vector<Line> lines;
  bool is_logarithmic{};  ///< In y
};

struct Section {
  std::string heading, hint;
  std::vector<Table> tables;
  std::vector<Plot> plots;
};

struct Sheet {
  std::string title;
  std::vector<std::string> warnings;
  std::vector<Section> sections;
};

/// The first column is set to the left, and the others to the right.
std::string aligned(Table table);

/// Without its plots.
std::string as_text(const Sheet& sheet);

}  // namespace volute::analysis
