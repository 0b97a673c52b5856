#include "io/text/strings.hpp"

#include <algorithm>
#include <array>

namespace volute::text {
namespace {

/// Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      d[i][j] = std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d.back().back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  static constexpr std::array<std::string_view, 6> spaces{" ", "\t", "\n", "\r", "\u00a0", "\u202f"};
  for (std::size_t before = 0; before != text.size() && !text.empty();) {
    before = text.size();
    if (is_digit(text.front()) && is_digit(text.back())) break;  // Most cells of a long table
    for (const auto space : spaces) {
      const std::size_t n = space.size();
      if (text.substr(0, n) == space) text.remove_prefix(n);
      if (text.size() >= n && text.substr(text.size() - n) == space) text.remove_suffix(n);
    }
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done > 0) text = std::move(result.append(text, done));
}

std::string excerpt(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 80);
  while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80) --size;  // Keep a UTF-8 character whole
  std::string result(text.substr(0, size));
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return size < text.size() ? result + "..." : result;
}

std::string in_quotes(std::string_view text) { return '"' + excerpt(text) + '"'; }

std::string join(const std::vector<std::string>& words, std::string_view last) {
  std::string result;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) result += i + 1 < words.size() ? ", " : " " + std::string(last) + " ";
    result += words[i];
  }
  return result;
}

std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest = 64;  // The distance takes quadratic time
  const std::string typed = lower(word.substr(0, longest));
  std::optional<std::string> best;
  std::size_t best_distance = longest;
  for (const auto& candidate : candidates) {
    const std::string known = lower(candidate.substr(0, longest));
    const std::size_t distance = edit_distance(typed, known);
    const bool contained = std::min(typed.size(), known.size()) >= 3 &&
                           (known.find(typed) != std::string::npos || typed.find(known) != std::string::npos);
    if ((3 * distance <= std::max(typed.size(), known.size()) || contained) && distance < best_distance) {
      best = candidate;
      best_distance = distance;
    }
  }
  return best;
}

}  // namespace volute::text
