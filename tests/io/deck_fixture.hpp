#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "io/deck/deck.hpp"
#include "io/files/errors.hpp"

namespace volute::deck {

/// Reads variations of a small deck in a folder of its own.
class DeckTest : public testing::Test {
 protected:
  using Overrides = std::vector<std::string>;

  void SetUp() override {
    std::string name = (std::filesystem::temp_directory_path() / "volute_deck_XXXXXX").string();
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder = std::filesystem::canonical(name);
  }

  void TearDown() override { std::filesystem::remove_all(folder); }

  void write(const std::string& name, const std::string& bytes) const {
    std::ofstream(folder / name, std::ios::binary) << bytes;
  }

  void edit(const std::string& from, const std::string& to) { yaml.replace(yaml.find(from), from.size(), to); }

  [[nodiscard]] Deck read(const Overrides& overrides = {}) const {
    write("coil.yaml", yaml);
    return read_deck(folder / "coil.yaml", overrides);
  }

  /// The lines of the error, without the folder's name.
  [[nodiscard]] std::vector<std::string> errors(const Overrides& overrides = {}) const {
    std::vector<std::string> lines;
    try {
      (void)read(overrides);
    } catch (const InputError& error) {
      std::istringstream message(error.what());
      const std::string prefix = folder.string() + "/";
      for (std::string line; std::getline(message, line);) {
        while (line.find(prefix) != std::string::npos) line.erase(line.find(prefix), prefix.size());
        lines.push_back(line);
      }
    }
    return lines;
  }

  void expect_one_error(const std::string& part, const Overrides& overrides = {}) const {
    const auto lines = errors(overrides);
    ASSERT_EQ(lines.size(), 1U) << part << "\n" << testing::PrintToString(lines);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, part, lines[0]);
  }

  std::filesystem::path folder;
  std::string yaml = R"(tape:
  width: 4 mm
  layers: [{material: rebco, thickness: 2 um}, {material: copper, thickness: 40 um}]
  superconductor: {critical_current: 230 A}
magnet:
  turns: 50
  inner_radius: 40 mm
  contact: &contact {resistance: 1e-9, conductance: 2e3}
  terminals: {thickness: 3 mm, material: copper, contact: *contact}
source:
  current: [[0, 0], [2 min, 85]]
cooling: {temperature: 77 K}
time: {end: 200 s}
)";
};

}  // namespace volute::deck
