#include "io/deck/findings.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "io/deck/limits.hpp"
#include "io/files/errors.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

/// Whether the set has the key, a parent of it, or a key inside it.
bool touches(const std::set<std::string>& keys, const std::string& key) {
  for (std::string path = key; !path.empty(); path = parent_path(path)) {
    if (keys.count(path) > 0) return true;
  }
  const std::string prefix = key + ".";
  const auto inside = keys.lower_bound(prefix);
  return inside != keys.end() && inside->compare(0, prefix.size(), prefix) == 0;
}

}  // namespace

void Findings::error(const std::string& key, const std::string& message) { error(key, origin_of(key), message); }

void Findings::error(const std::string& key, Origin origin, const std::string& message) {
  invalid_.insert(key);
  faults_.push_back({origin, compose(key, origin, message), {}});
}

void Findings::warn(const std::string& key, Origin origin, const std::string& message) {
  warnings_.push_back(compose(key, origin, message));
}

void Findings::reject(int source, std::string message) { faults_.push_back({{source, 0}, std::move(message), {}}); }

void Findings::missing(const std::string& key, const std::string& message) {
  error(key, message);
  faults_.back().missing_key = key;
}

void Findings::suppress(const std::string& key) {
  invalid_.insert(key);
  suppressed_.insert(key);
}

bool Findings::valid(const std::string& key) const { return !touches(invalid_, key); }

void Findings::throw_errors() const {
  std::vector<const Fault*> faults;
  for (const auto& fault : faults_) {
    if (fault.missing_key.empty() || !touches(suppressed_, fault.missing_key)) faults.push_back(&fault);
  }
  if (faults.empty()) return;
  std::stable_sort(faults.begin(), faults.end(), [](const Fault* a, const Fault* b) {
    return std::tie(a->origin.source, a->origin.line) < std::tie(b->origin.source, b->origin.line);
  });
  std::string message;
  for (std::size_t i = 0; i < std::min(faults.size(), max_errors_shown); ++i) {
    message.append(i > 0 ? "\n" : "").append(faults[i]->message);
  }
  if (faults.size() > max_errors_shown) message += fmt::format("\nAnd {} more.", faults.size() - max_errors_shown);
  throw InputError(message);
}

std::map<std::string, std::string> Findings::places() const {
  std::map<std::string, std::string> result;
  for (const auto& [key, origin] : origins_) result[key] = place(origin);
  return result;
}

Origin Findings::origin_of(std::string key) const {
  while (!given(key)) key = parent_path(key);
  return origins_.at(key);
}

std::string Findings::compose(const std::string& key, Origin origin, const std::string& message) const {
  return fmt::format("{}: {}: {}", place(origin), text::excerpt(key), message);
}

}  // namespace volute::deck
