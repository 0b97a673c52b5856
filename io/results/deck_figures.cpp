#include "io/results/deck_figures.hpp"

#include <nlohmann/json.hpp>

#include "io/text/printable.hpp"

namespace volute {

std::string json_text(const DeckFigures& figures, const std::vector<std::string>& warnings) {
  using Json = nlohmann::ordered_json;
  const auto or_null = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
  const Json json{{"inductance_H", or_null(figures.inductance)},
                  {"radial_resistance_Ohm", or_null(figures.radial_resistance)},
                  {"time_constant_s", or_null(figures.time_constant)},
                  {"ring_delay_s", or_null(figures.ring_delay)},
                  {"central_field_T", or_null(figures.central_field)},
                  {"peak_field_T", or_null(figures.peak_field)},
                  {"critical_current_A", or_null(figures.critical_current)},
                  {"current_margin", or_null(figures.current_margin)},
                  {"peak_strain", or_null(figures.peak_strain)},
                  {"peak_hoop_stress_Pa", or_null(figures.peak_hoop_stress)},
                  {"unknowns", figures.unknowns},
                  {"memory_MB", figures.memory},
                  {"fits", figures.fits},
                  {"warnings", warnings}};
  return text::printable_lines(json.dump(2, ' ', false, Json::error_handler_t::replace));
}

}  // namespace volute
