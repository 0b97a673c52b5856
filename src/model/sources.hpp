#pragma once

#include "io/deck/deck.hpp"
#include "src/model/waveform.hpp"

namespace volute {

inline Waveform current_of(const deck::Source& source) {
  const deck::Alternating sine = source.alternating.value_or(deck::Alternating{});
  return Waveform(source.current, sine.current, sine.frequency);
}

inline Waveform background_of(const deck::Source& source) {
  const deck::Alternating sine = source.alternating.value_or(deck::Alternating{});
  return Waveform(source.background_field, sine.field, sine.frequency);
}

}  // namespace volute
