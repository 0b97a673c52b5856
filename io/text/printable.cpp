#include "io/text/printable.hpp"

#include <array>
#include <cstdint>

#include <fmt/format.h>

namespace volute::text {
namespace {

struct Character {
  std::uint32_t code{};
  std::size_t bytes{};  ///< 0 if the text does not begin with UTF-8
};

Character first_of(std::string_view text) {
  const auto byte = [&](std::size_t k) -> std::uint32_t { return static_cast<unsigned char>(text[k]); };
  if (byte(0) < 0x80) return {byte(0), 1};
  const std::size_t bytes = byte(0) < 0xe0 ? 2 : byte(0) < 0xf0 ? 3 : 4;
  if (byte(0) < 0xc0 || byte(0) >= 0xf8 || bytes > text.size()) return {};
  std::uint32_t code = byte(0) & (0x7fU >> bytes);
  for (std::size_t k = 1; k < bytes; ++k) {
    if ((byte(k) & 0xc0U) != 0x80) return {};
    code = code << 6U | (byte(k) & 0x3fU);
  }
  constexpr std::array<std::uint32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};  // Below it, a shorter form exists
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return code < least[bytes] || code > 0x10ffff || surrogate ? Character{} : Character{code, bytes};
}

/// C0, DEL and C1, and the two separators at which some readers end a line.
bool is_control(std::uint32_t code) {
  return code < 0x20 || (code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029;
}

std::string escaped(std::string_view text, std::string_view line_end) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes] = first_of(text);
    if (bytes == 0) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    } else if (!is_control(code)) {
      result += text.substr(0, bytes);
    } else if (code == '\n') {
      result += line_end;
    } else {
      result += code == '\t' ? "\\t" : code == '\r' ? "\\r" : fmt::format("\\u{:04x}", code);
    }
    text.remove_prefix(bytes == 0 ? 1 : bytes);
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) { return escaped(text, "\\n"); }

std::string printable_lines(std::string_view text) { return escaped(text, "\n"); }

void print_line(std::FILE* stream, std::string_view text) { fmt::print(stream, "{}\n", printable(text)); }

}  // namespace volute::text
