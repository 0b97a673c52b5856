#include "io/results/turns.hpp"

namespace volute {

TurnsFile::TurnsFile(const std::filesystem::path& path, Opening opening)
    : file_(path,
            {{"time_s", true},
             {"pancake", false},
             {"turn", false},
             {"radial_current_A", false},
             {"contact_loss_W", false},
             {"max_temperature_K", true}},
            opening) {}

void TurnsFile::append(double time, const std::vector<TurnRow>& rows) {
  std::vector<double> values;
  for (const TurnRow& row : rows)
    values.insert(values.end(), {time, static_cast<double>(row.pancake), static_cast<double>(row.turn),
                                 row.radial_current, row.contact_loss, row.max_temperature});
  file_.append(values);
}

}  // namespace volute
