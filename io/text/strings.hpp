#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Text as people type it: encodings, numbers with units, and tables.
namespace volute::text {

/// Without the ASCII and no-break spaces at either end.
std::string_view trim(std::string_view text);

/// Changes ASCII letters only, whatever the locale.
std::string lower(std::string_view text);

void replace_all(std::string& text, std::string_view from, std::string_view to);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// On one line and cut short, for a message.
std::string excerpt(std::string_view text);

/// The excerpt, in double quotes.
std::string in_quotes(std::string_view text);

/// "a, b or c", with `last` for the "or".
std::string join(const std::vector<std::string>& words, std::string_view last);

/// The candidate that `word` is most likely a slip for, if any is close.
std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace volute::text
