#include "io/deck/schema.hpp"

#include <nlohmann/json.hpp>

#include "io/deck/key.hpp"
#include "io/deck/table_files.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

using Json = nlohmann::ordered_json;

Json any_of(const std::vector<Json>& forms) { return {{"anyOf", forms}}; }
Json list_of(Json item) { return {{"type", "array"}, {"items", std::move(item)}}; }

Json row_of(Json cells, std::size_t least) {
  const std::size_t most = cells.size();
  return {{"type", "array"}, {"items", std::move(cells)}, {"minItems", least}, {"maxItems", most}};
}

/// The patterns of JSON Schema have no flag for letter case.
Json word_in_any_case(const std::vector<std::string>& words) {
  std::string choices;
  for (const std::string& word : words) {
    if (!choices.empty()) choices += '|';
    for (const char c : word) {
      if (text::is_letter(c)) {
        choices += {'[', static_cast<char>(c | 0x20), static_cast<char>(c & ~0x20), ']'};
      } else {
        if (std::string_view("\\^$.|?*+()[]{}").find(c) != std::string_view::npos) choices += '\\';
        choices += c;
      }
    }
  }
  return {{"type", "string"},
          {"pattern", "^\\s*(" + choices + ")\\s*$"},
          {"patternErrorMessage", "Expected " + text::join(words, "or") + "."}};
}

/// A bare number, or a string that starts with one.
Json number(const Range& range = {}, const char* type = "number") {
  Json schema{{"type", Json::array({type, "string"})},
              {"pattern", "^\\s*[-+\u2212]?\\.?[0-9]"},
              {"patternErrorMessage", "Expected a number, which may have a unit."}};
  if (range.low > -Range::unbounded) schema[range.excludes_low ? "exclusiveMinimum" : "minimum"] = range.low;
  if (range.high < Range::unbounded) schema["maximum"] = range.high;
  return schema;
}

/// The reader takes any scalar for text, such as the title 2026.
Json any_text() { return {{"type", Json::array({"string", "number", "boolean"})}}; }

/// Adds a form to those that a schema allows. Editors explain a plain type best, so null joins that where it can.
void allow(Json& schema, const Json& form) {
  if (form == Json{{"type", "null"}} && schema.contains("type")) {
    if (!schema["type"].is_array()) schema["type"] = Json::array({schema["type"]});
    schema["type"].push_back("null");
    return;
  }
  if (!schema.contains("anyOf")) schema = any_of(std::vector<Json>(1, schema));
  schema["anyOf"].push_back(form);
}

/// It reaches the schema only from a parser that has not expanded it.
Json merge_key() { return {{"<<", {{"doNotSuggest", true}}}}; }

Json map_schema(const Keys& keys);

/// The map that may stand for a file's name.
Json file_schema(TableKind kind) {
  Json schema{{"type", "object"}, {"additionalProperties", false}, {"properties", merge_key()}};
  TableFile unused;
  for (const FileKey& key : file_keys(kind, unused)) {
    Json value = any_text();
    if (key.name != "file") allow(value, {{"type", "null"}});
    value["description"] = key.meaning + ".";
    schema["properties"][key.name] = value;
  }
  schema["required"] = Json::array({"file"});
  return schema;
}

Json choice_schema(const Key& key, const Choice& choice) {
  std::vector<Json> forms{Json{{"enum", choice.names}}, word_in_any_case(choice.names)};
  if (choice.number != nullptr) forms.push_back(number(key.range));
  return any_of(forms);
}

Json rows_schema(const Key& key, const Rows& rows) {
  Json table = list_of(row_of(Json::array({number({0}), number(key.range)}), 2));
  table["minItems"] = 1;
  if (rows.scalar != Rows::Scalar::file) allow(table, number(key.range));
  if (rows.scalar == Rows::Scalar::constant) return table;
  allow(table, {{"type", "string"}});
  allow(table, file_schema(table_kind(rows)));
  return table;
}

Json value_schema(const Key& key) {
  const Json real = number(key.range), whole = number(key.range, "integer"), file{{"type", "string"}};
  const auto one_or_more = [](const Json& item) { return any_of({list_of(item), item}); };
  return std::visit(
      Overloaded{
          [&](double*) { return Json(real); }, [&](std::optional<double>*) { return Json(real); },
          [&](int*) { return Json(whole); }, [&](std::optional<int>*) { return Json(whole); },
          [](bool*) {
            return any_of({Json{{"type", "boolean"}}, word_in_any_case({"true", "false", "yes", "no", "on", "off"})});
          },
          [](std::string*) { return any_text(); },
          [](std::optional<std::filesystem::path>*) {
            return any_of({any_text(), file_schema(TableKind::none)});
          },
          [&](std::vector<double>*) { return one_or_more(real); },
          [&](std::vector<int>*) { return one_or_more(whole); },
          [](std::vector<std::string>*) { return list_of(any_text()); },
          [&](const Choice& choice) { return choice_schema(key, choice); },
          [&](const Count& count) {
            Json forms = any_of({Json{{"enum", Json::array({"auto"})}}, word_in_any_case({"auto"}), whole});
            if (count.takes_places) allow(forms, list_of(number({0, 1})));
            return forms;
          },
          [&](const Rows& rows) { return rows_schema(key, rows); },
          [&](const Measurements&) {
            const Json row = row_of(std::vector<Json>(5, number()), 4);
            const Json map = file_schema(TableKind::measurements);
            return any_of({list_of(any_of({row, file, map})), file, map});
          },
          [](const Section& section) { return map_schema(section.keys()); },
          [](const List& list) { return list_of(map_schema(list.entry(0))); },
          [](const Named& named) {
            Json entry = map_schema(named.entry("NAME"));
            allow(entry, {{"type", "null"}});
            return Json{{"type", "object"}, {"properties", merge_key()}, {"additionalProperties", entry}};
          }},
      key.target);
}

std::string description_of(const Key& key) {
  std::string words = key.meaning + ".";
  if (!std::holds_alternative<Section>(key.target) && !std::holds_alternative<List>(key.target)) {
    words += " Takes " + key.expected();
    words += key.quantity.example.empty() ? "." : ". A number may have a unit, as in " + key.quantity.example + ".";
  }
  if (key.condition) words += " Only " + key.condition_words + ".";
  if (!key.excludes.empty()) words += " Not together with " + key.excludes + ".";
  if (key.default_value) words += " Default: " + *key.default_value + ".";
  if (key.absence) words += " If left out: " + *key.absence + ".";
  return words;
}

/// Whether a key with a condition is needed depends on other values, which is for the reader to judge.
bool always_required(const Key& key) { return !key.condition && !key.is_needed && key.required(); }

Json required_of(const Keys& keys) {
  Json names = Json::array();
  for (const Key& key : keys) {
    if (always_required(key)) names.push_back(key.name);
  }
  return names;
}

Json key_schema(const Key& key) {
  Json schema = value_schema(key);
  if (!always_required(key)) allow(schema, {{"type", "null"}});
  if (key.may_be_blank) {
    allow(schema, {{"enum", Json::array({0, Json::array(), Json::object()})}, {"doNotSuggest", true}});
    allow(schema, {{"type", "string"}, {"pattern", "^\\s*[-+\u2212]?\\.?0[^1-9]*$"}});
  }
  schema["description"] = description_of(key);
  if (key.default_value) {
    const Json plain = Json::parse(*key.default_value, nullptr, false);
    schema["default"] = plain.is_discarded() ? Json(*key.default_value) : plain;
  }
  return schema;
}

Json map_schema(const Keys& keys) {
  Json schema{{"type", "object"}, {"additionalProperties", false}, {"properties", merge_key()}};
  for (const Key& key : keys) schema["properties"][key.name] = key_schema(key);
  if (const Json required = required_of(keys); !required.empty()) schema["required"] = required;
  if (keys.front().is_shorthand) allow(schema, value_schema(keys.front()));
  return schema;
}

/// What a deck needs where it describes the magnet itself.
Json needs_without_blocks() {
  Deck deck;
  const Keys keys = declare_keys(deck);
  Json needs{{"required", required_of(keys)}};
  for (const Key& key : keys) {
    const auto* section = std::get_if<Section>(&key.target);
    if (section != nullptr && always_required(key))
      needs["properties"][key.name] = {{"type", "object"}, {"required", required_of(section->keys())}};
  }
  return needs;
}

Json map_with(const std::string& key, const Json& value) {
  return {{"type", "object"}, {"required", Json::array({key})}, {"properties", {{key, value}}}};
}

}  // namespace

std::string json_schema() {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "Volute deck"}};
  Deck deck;
  deck.mesh.has_roles = true;  // The case that needs the fewest keys
  schema.update(map_schema(declare_keys(deck)));
  schema["if"] = map_with("mesh", map_with("blocks", {{"type", "object"}}));
  schema["else"] = needs_without_blocks();
  return schema.dump(1) + "\n";
}

}  // namespace volute::deck
