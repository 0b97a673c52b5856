#include "io/fiqus/fiqus.hpp"

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/fiqus/parts.hpp"
#include "io/text/decode.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"

namespace volute::fiqus {
namespace {

const char* word_for(Note::Outcome outcome) {
  return outcome == Note::Outcome::approximated ? "approximated" : "dropped";
}

/// Each reason once, with its keys under it, and siblings on one line.
std::string comments_on(const std::vector<Note>& notes) {
  std::vector<std::string> headings;
  std::map<std::string, std::vector<const Note*>> groups;
  for (const Note& note : notes) {
    const std::string heading = fmt::format("{}: {}", word_for(note.outcome), note.reason);
    if (groups.count(heading) == 0) headings.push_back(heading);
    groups[heading].push_back(&note);
  }
  std::string comments;
  for (const std::string& heading : headings) {
    comments += "\n# " + heading;
    const Note* before = nullptr;
    for (const Note* note : groups[heading]) {
      const bool sibling = before != nullptr && before->parent == note->parent;
      comments += sibling ? ", " : "\n#     " + text::printable(note->parent) + (note->parent.empty() ? "" : ".");
      comments += text::printable(note->name);
      before = note;
    }
  }
  return comments;
}

std::string deck_text(const Fields& sections) {
  std::string yaml;
  bool after_block = false;
  for (const auto& section : sections) {
    if (section.second.empty()) continue;
    const bool block = section.second[0] == '\n';
    yaml.append(block || after_block ? "\n" : "").append(block_map({section}));
    after_block = block;
  }
  return yaml;
}

deck::Deck validated(const std::string& yaml, const std::filesystem::path& file) {
  try {
    return deck::parse_deck(yaml, "translation", {});
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: Volute cannot run this magnet.\n{}", file.string(), error.what()));
  }
}

}  // namespace

Context::Context(const Entry& top, const Laws& built_in)
    : root(top),
      geometry(top["magnet"]["geometry"]),
      mesh(top["magnet"]["mesh"]),
      solve(top["magnet"]["solve"]),
      laws(built_in) {
  const Entry winding = geometry["winding"], time = solve["time"];
  pancakes = geometry["numberOfPancakes"].whole(1, 1000);
  tape_thickness = winding["thickness"].positive();
  layer_thickness = geometry["contactLayer"]["thickness"].non_negative();
  pancake.turns = winding["numberOfTurns"].number();
  if (pancake.turns < 1 || pancake.turns > 1e5) winding["numberOfTurns"].refuse("a number from 1 to 100000");
  pancake.inner_radius = winding["innerRadius"].positive();
  pancake.width = winding["height"].positive();
  pancake.pitch = tape_thickness + layer_thickness;
  physics = solve["type"].choice({{"weaklyCoupled", "coupled"},
                                  {"stronglyCoupled", "coupled"},
                                  {"electromagnetic", "magnetic"},
                                  {"thermal", "thermal"}});
  const Entry initial = solve["initialConditions"]["temperature"];
  temperature = initial.number();
  if (temperature < 1.5 || temperature > 400) initial.refuse("a temperature from 1.5 to 400 K");
  start = time["start"].number(0);
  end = time["end"].number();
  if (end <= start) time["end"].refuse("a time after start");
}

double Context::turn(const Entry& entry) const {
  if (entry.non_negative() > pancake.turns) entry.refuse(fmt::format("at most numberOfTurns, {:g}", pancake.turns));
  return entry.number();
}

std::string Context::pancake_of(const Entry& place) const {
  const int which = place["whichPancakeCoil"].whole(1, pancakes, 1);
  return pancakes > 1 ? number(which) : "";
}

Translation translate(const std::filesystem::path& file, const Laws& laws) {
  const text::Decoded decoded = text::read_text_file(file);
  Input input{file, deck::parse_yaml(decoded.text, file.string(), 0)};
  const Entry root(input);
  if (!root.is_map()) root.refuse("a FiQuS input: a YAML map with the keys magnet and power_supply");
  if (!root["magnet"]["type"].says("Pancake3D"))
    root["magnet"]["type"].refuse("Pancake3D, the only kind of FiQuS input that Volute translates");

  Context c(root, laws);
  const Entry name = root["general"]["magnet_name"];
  const deck::Curve critical = critical_along_tape(c);
  const std::string tape = tape_of(c, critical);
  Fields magnet = magnet_of(c, critical);
  const std::string circuit = circuit_of(c), cooling = cooling_of(c), output = output_of(c);
  const auto compose = [&] {
    return fmt::format("# Translated from the FiQuS input {}. What differs from it is listed at the end.",
                       as_text(text::as_utf8(file.filename().string()))) +
           deck_text({{"title", name ? as_text(name.text()) : ""},
                      {"physics", c.physics},
                      {"materials", block_map(c.materials)},
                      {"tape", tape},
                      {"magnet", block_map(magnet)},
                      {"model", model_of(c)},
                      {"mesh", mesh_of(c)},
                      {"source", source_of(c)},
                      {"circuit", circuit},
                      {"heaters", heaters_of(c)},
                      {"probes", block_list(c.probes)},
                      {"cooling", cooling},
                      {"output", output},
                      {"time", time_of(c)}});
  };
  magnet.emplace_back("defects", defects_of(c, validated(compose(), file)));

  Translation translation{compose()};
  const std::vector<Note> notes = input.all_notes();
  translation.yaml += "\n" + comments_on(notes) + "\n";
  for (const Note& note : notes) {
    const std::string key = deck::child_path(note.parent, note.name);
    translation.notes.push_back(fmt::format("{}: {}: {}.", word_for(note.outcome), text::printable(key), note.reason));
  }
  translation.warnings = validated(translation.yaml, file).warnings;
  if (decoded.guessed_code_page)
    translation.warnings.push_back(file.string() + ": this is not Unicode, and was read as Windows-1252.");
  translation.sources = input.tables;
  translation.sources.push_back(file);
  return translation;
}

}  // namespace volute::fiqus
