#pragma once

#include <memory>

#include <pugixml.hpp>
#include <zip.h>

#include "io/workbook/formats.hpp"

namespace volute::workbook {

/// A zip archive of XML parts. It throws Unreadable.
class Package {
 public:
  explicit Package(const std::filesystem::path& file);

  [[nodiscard]] bool has(const std::string& part) const;
  [[nodiscard]] pugi::xml_document read(const std::string& part) const;

 private:
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_;
};

// Writers choose their own prefixes for XML namespaces, so these go by the name after the prefix.
std::string_view name_of(pugi::xml_node node);
pugi::xml_node child_of(pugi::xml_node node, std::string_view name);
pugi::xml_attribute attribute_of(pugi::xml_node node, std::string_view name);

/// Nothing unless the whole text is one.
std::optional<double> number_in(std::string_view text);

std::vector<Sheet> read_xlsx(const Package& package);
std::vector<Sheet> read_ods(const Package& package);

}  // namespace volute::workbook
