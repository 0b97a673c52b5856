#include "io/deck/key_number.hpp"

#include <algorithm>

#include "io/deck/key.hpp"
#include "io/text/numbers.hpp"

namespace volute::deck {
namespace {

using Path = std::vector<std::string>;
using Found = std::optional<KeyNumber>;

/// The index that a path starts with, if it is below `size`.
std::optional<std::size_t> index_in(const Path& path, std::size_t size) {
  const auto index = path.empty() ? std::nullopt : text::number_in<std::size_t>(path[0]);
  return index && *index < size ? index : std::nullopt;
}

Path rest_of(const Path& path) { return {path.begin() + 1, path.end()}; }

Found in_rows(const Rows& rows, const Path& path, const std::string& unit) {
  const Curve& curve = *rows.curve;
  if (path.empty() && rows.scalar != Rows::Scalar::file && curve.size() == 1) return KeyNumber{curve[0][1], unit};
  const auto row = index_in(path, curve.size()), column = row ? index_in(rest_of(path), 2) : std::nullopt;
  if (!column || path.size() > 2) return {};
  return KeyNumber{curve[*row][*column], *column == 0 ? rows.x.unit : unit};
}

Found in_keys(const Keys& keys, const Path& path) {
  const auto is_named = [&](const Key& each) { return !path.empty() && each.name == path[0]; };
  const auto key = std::find_if(keys.begin(), keys.end(), is_named);
  if (key == keys.end() || !key->is_set()) return {};
  const Path rest = rest_of(path);
  const std::string& unit = key->quantity.unit;
  const auto leaf = [&](double value, bool is_count) {
    return rest.empty() ? Found({value, unit, is_count}) : Found();
  };
  return std::visit(
      Overloaded{[](const auto& /*other*/) { return Found(); }, [&](double* value) { return leaf(*value, false); },
                 [&](std::optional<double>* value) { return leaf(**value, false); },
                 [&](int* value) { return leaf(*value, true); },
                 [&](std::optional<int>* value) { return leaf(**value, true); },
                 [&](const Choice& choice) {
                   return choice.get() == choice.names.size() ? leaf(*choice.number, false) : Found();
                 },
                 [&](const Count& count) { return count.value->count > 0 ? leaf(count.value->count, true) : Found(); },
                 [&](const Rows& rows) { return in_rows(rows, rest, unit); },
                 [&](const Section& section) { return in_keys(section.keys(), rest); },
                 [&](const List& list) {
                   const auto index = index_in(rest, list.size());
                   return index ? in_keys(list.entry(*index), rest_of(rest)) : Found();
                 },
                 [&](const Named& named) {
                   const Path names = named.names();
                   const bool has = !rest.empty() && std::count(names.begin(), names.end(), rest[0]) > 0;
                   return has ? in_keys(named.entry(rest[0]), rest_of(rest)) : Found();
                 }},
      key->target);
}

}  // namespace

std::optional<KeyNumber> number_at(Deck deck, const std::string& key) {
  return in_keys(declare_keys(deck), split_path(key));
}

}  // namespace volute::deck
