#include "io/fiqus/yaml_text.hpp"

#include <fmt/format.h>

#include "io/text/printable.hpp"
#include "io/text/strings.hpp"

namespace volute::fiqus {
namespace {

std::string indented(std::string value) {
  text::replace_all(value, "\n", "\n  ");
  return value;
}

}  // namespace

std::string number(double value, const std::string& unit) {
  return fmt::format("{:.12g}{}{}", value, unit.empty() ? "" : " ", unit);
}

std::string nonzero(double value, const std::string& unit) { return value == 0 ? "" : number(value, unit); }

std::string length(double metres) {
  return metres > 0 && metres < 4e-4 ? number(metres * 1e6, "um") : number(metres * 1e3, "mm");
}

std::string as_text(const std::string& text) {
  std::string escaped = text;
  text::replace_all(escaped, "\\", "\\\\");
  text::replace_all(escaped, "\"", "\\\"");
  return '"' + text::printable(escaped) + '"';
}

std::string inline_map(const Fields& fields) {
  std::string map;
  for (const auto& [key, value] : fields) {
    if (!value.empty()) map += fmt::format("{}{}: {}", map.empty() ? "{" : ", ", key, value);
  }
  return map.empty() ? map : map + "}";
}

std::string inline_list(const std::vector<std::string>& items) {
  constexpr std::size_t width = 90;
  std::string list;
  std::size_t line_start = 0;
  for (const std::string& item : items) {
    const bool full = list.size() - line_start + item.size() > width;
    if (full) line_start = list.size();
    list.append(list.empty() ? "[" : full ? ",\n" : ", ").append(item);
  }
  return list.empty() ? list : indented(list) + "]";
}

std::string rows(const deck::Curve& curve) {
  std::vector<std::string> items;
  items.reserve(curve.size());
  for (const auto& [x, value] : curve) items.push_back(fmt::format("[{}, {}]", number(x), number(value)));
  return inline_list(items);
}

std::string block_map(const Fields& fields) {
  std::string map;
  for (const auto& [key, value] : fields) {
    if (!value.empty()) map += fmt::format("\n{}:{}{}", key, value[0] == '\n' ? "" : " ", indented(value));
  }
  return map;
}

std::string block_list(const std::vector<std::string>& items) {
  std::string list;
  for (const std::string& item : items) list += "\n- " + indented(item[0] == '\n' ? item.substr(1) : item);
  return list;
}

}  // namespace volute::fiqus
