#pragma once

#include "physics/mechanics/elastic_magnet.hpp"
#include "src/model/operating_point.hpp"

namespace volute {

/// Of a deck that asks for mechanics.
std::vector<ElasticPancake> elastic_pancakes(const deck::Deck& deck);

/// At the operating point's largest current and strongest background, with a uniform current. Throws ContactFailure.
Deformation uniform_deformation(const deck::Deck& deck, const OperatingPoint& point);

}  // namespace volute
