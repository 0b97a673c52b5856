#include "io/results/checkpoint.hpp"

#include "io/files/errors.hpp"

namespace volute {

void Checkpoint::put(const std::string& name, Values values, std::string units, Dimensions dimensions) {
  if (std::visit([](const auto& items) { return items.empty(); }, values)) return;
  variables[name] = {std::move(values), std::move(units), std::move(dimensions)};
}

double Checkpoint::number(const std::string& name, std::size_t index) const {
  if (const auto& reals = get<std::vector<double>>(name); index < reals.size()) return reals[index];
  if (const auto& whole = get<std::vector<int>>(name); index < whole.size()) return whole[index];
  throw InputError("the checkpoint lacks " + name + ".");
}

std::uint64_t checksum(std::string_view bytes, std::uint64_t hash) {
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

}  // namespace volute
