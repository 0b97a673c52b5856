#pragma once

#include <numeric>
#include <vector>

namespace volute {

/// A list of lists, stored flat.
template <class T>
struct Groups {
  std::vector<int> start{0};
  std::vector<T> items;

  struct Range {
    const T *first, *last;
    [[nodiscard]] const T* begin() const { return first; }
    [[nodiscard]] const T* end() const { return last; }
    [[nodiscard]] int size() const { return static_cast<int>(last - first); }
    const T& operator[](int index) const { return first[index]; }
  };

  [[nodiscard]] int size() const { return static_cast<int>(start.size()) - 1; }
  Range operator[](int group) const { return {items.data() + start[group], items.data() + start[group + 1]}; }

  /// Ends the group that the latest items belong to.
  void close() { start.push_back(static_cast<int>(items.size())); }
};

/// Sorts items into groups, keeping their order. `visit(add)` calls add(group, item) for each, and is run twice.
template <class T, class Visit>
Groups<T> group_by(int count, const Visit& visit) {
  Groups<T> groups;
  groups.start.assign(count + 1, 0);
  visit([&](int group, const T&) { ++groups.start[group + 1]; });
  std::partial_sum(groups.start.begin(), groups.start.end(), groups.start.begin());
  groups.items.resize(groups.start.back());
  std::vector<int> next(groups.start.begin(), groups.start.end() - 1);
  visit([&](int group, const T& item) { groups.items[next[group]++] = item; });
  return groups;
}

/// Disjoint sets, each named by its least member.
class DisjointSets {
 public:
  explicit DisjointSets(int count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

  int find(int member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  void join(int a, int b) {
    a = find(a);
    b = find(b);
    parent_[a < b ? b : a] = a < b ? a : b;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace volute
