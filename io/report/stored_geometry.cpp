#include "io/report/stored_geometry.hpp"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"

namespace volute::report {

StoredGeometry::StoredGeometry(const std::filesystem::path& deck) {
  if (!std::filesystem::exists(deck)) return;
  try {
    YAML::Node root = YAML::Load(read_text(deck));  // Not const, so that a missing key gives an empty node
    for (auto block : root["mesh"]["blocks"]) roles_[block.first.Scalar()] = block.second["role"].as<std::string>();
    if (roles_.empty()) straight_length_ = root["magnet"]["straight_length"].as<double>(0);
  } catch (const YAML::Exception& error) {
    throw InputError(fmt::format("{}: is damaged: {}.", deck.string(), error.msg));
  }
}

std::string StoredGeometry::role_of(const std::string& block) const {
  // A name in the deck also stands for itself followed by a type of cell.
  for (const std::string& name : {block, block.substr(0, block.rfind('_'))})
    if (const auto found = roles_.find(name); found != roles_.end()) return found->second;
  return block.substr(0, block.find('_'));
}

}  // namespace volute::report
