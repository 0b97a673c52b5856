#pragma once

#include <vector>

#include "io/deck/deck.hpp"

namespace volute::deck {

/// Whether evenly sampled rows scatter as a meter's do. Steps, pulses and sweeps that someone designed are no noise.
bool is_noisy(const Curve& rows);

/// For each row of a log, the distance from a line that its noise, its rounding or a slight curve explains.
std::vector<double> noise_band(const Curve& rows);

}  // namespace volute::deck
