#include "src/model/added_laws.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "io/deck/deck.hpp"

namespace volute {
namespace {

std::map<std::string, CriticalCurrentLaw>& added_laws() {
  static std::map<std::string, CriticalCurrentLaw> laws;
  return laws;
}

}  // namespace

void add_critical_current_law(const std::string& name, CriticalCurrentLaw law) {
  const auto refuse = [&](const std::string& reason) {
    throw std::invalid_argument("the critical current law \"" + name + "\" " + reason);
  };
  std::vector<std::string>& names = deck::critical_current_laws();
  if (name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos || name < "a")
    refuse("needs a name of lower-case letters, digits and underscores, that starts with a letter");
  if (added_law(name) != nullptr) refuse("has been added already");
  if (!law) refuse("is an empty function");
  if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
  deck::added_law_names().insert(name);
  added_laws().emplace(name, std::move(law));
}

const CriticalCurrentLaw* added_law(const std::string& name) {
  const auto found = added_laws().find(name);
  return found == added_laws().end() ? nullptr : &found->second;
}

}  // namespace volute
