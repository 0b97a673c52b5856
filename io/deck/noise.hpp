#pragma once

#include <vector>

#include "io/deck/deck.hpp"

namespace volute::deck {

/// For each row of a long waveform, the distance from a line that its noise, its rounding or a slight curve explains.
std::vector<double> noise_band(const Curve& rows);

}  // namespace volute::deck
