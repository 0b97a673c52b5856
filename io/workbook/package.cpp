#include "io/workbook/package.hpp"

#include <fmt/format.h>

#include "io/text/decode.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace volute::workbook {
namespace {

constexpr std::size_t max_part_mib = 4 * text::max_file_mib;  ///< XML takes several times the room of its text

std::string_view after_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

Package::Package(const std::filesystem::path& file)
    : archive_(zip_open(file.c_str(), ZIP_RDONLY, nullptr), zip_discard) {
  if (!archive_) throw Unreadable("it is damaged or cut short");
}

bool Package::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

pugi::xml_document Package::read(const std::string& part) const {
  const auto damaged = [&] {
    return Unreadable("its part " + text::in_quotes(part) + " is missing, damaged or locked");
  };
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> entry(zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE),
                                                                 zip_fclose);
  if (!entry) throw damaged();
  // Only the read that reaches the end checks the checksum.
  std::string bytes, chunk(1U << 16U, '\0');
  while (const zip_int64_t size = zip_fread(entry.get(), chunk.data(), chunk.size())) {
    if (size < 0) throw damaged();
    bytes.append(chunk, 0, size);
    if (bytes.size() > (max_part_mib << 20U))
      throw Unreadable(fmt::format("unpacked, it is beyond the limit of {} MiB", max_part_mib));
  }
  pugi::xml_document document;
  if (!document.load_buffer(bytes.data(), bytes.size(), pugi::parse_default | pugi::parse_ws_pcdata)) throw damaged();
  return document;
}

std::string_view name_of(pugi::xml_node node) { return after_prefix(node.name()); }

pugi::xml_node child_of(pugi::xml_node node, std::string_view name) {
  return node.find_child([&](pugi::xml_node child) { return name_of(child) == name; });
}

pugi::xml_attribute attribute_of(pugi::xml_node node, std::string_view name) {
  return node.find_attribute([&](pugi::xml_attribute each) { return after_prefix(each.name()) == name; });
}

std::optional<double> number_in(std::string_view text) { return text::number_in<double>(text::trim(text)); }

std::vector<Sheet> read_zipped(const std::filesystem::path& file) {
  const Package package(file);
  if (package.has("xl/workbook.xml")) return read_xlsx(package);
  if (package.has("content.xml")) return read_ods(package);
  throw Unreadable("it is a zip archive, but neither .xlsx nor .ods");
}

}  // namespace volute::workbook
