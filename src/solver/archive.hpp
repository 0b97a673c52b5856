#pragma once

#include <map>
#include <string>
#include <vector>

#include "src/process/collective_failure.hpp"

namespace volute {

/// Writes named numbers to a checkpoint's arrays, or reads them back, so that one list of names serves for both.
/// The names are part of the checkpoints' format. It refers to the arrays.
class Archive {
 public:
  using Arrays = std::map<std::string, std::vector<double>>;

  Archive(Arrays& arrays, bool reading) : arrays_(arrays), reading_(reading) {}

  [[nodiscard]] bool reading() const { return reading_; }

  void keep(const std::string& name, std::vector<double>& values) {
    if (!reading_)
      arrays_[name] = values;
    else
      values = find(name, 0);
  }

  /// Numbers, flags and counts.
  template <class... Values>
  void keep(const std::string& name, Values&... values) {
    if (!reading_) {
      arrays_[name] = {static_cast<double>(values)...};
      return;
    }
    auto next = find(name, sizeof...(values)).begin();
    ((values = static_cast<Values>(*next++)), ...);
  }

 private:
  [[nodiscard]] const std::vector<double>& find(const std::string& name, std::size_t least) const {
    const auto found = arrays_.find(name);
    if (found == arrays_.end() || found->second.size() < least) throw RunFailure("the checkpoint lacks " + name);
    return found->second;
  }

  Arrays& arrays_;
  bool reading_;
};

}  // namespace volute
