// Checks that the arcs and lines of magnet.path close, and closes them exactly.

#include <cmath>
#include <complex>

#include "io/deck/checker.hpp"
#include "io/deck/limits.hpp"

namespace volute::deck {
namespace {

using Pieces = std::vector<std::array<double, 3>>;  // As Deck::path
using Step = std::complex<double>;

constexpr const char* key = "magnet.path";
constexpr double rounding = 2e-3;  ///< Of a whole turn's angle and length, by which typed numbers may miss

/// From the start of each piece to its end.
std::vector<Step> chords_of(const Pieces& pieces) {
  std::vector<Step> chords;
  double heading = M_PI / 2;
  for (const auto& [radius, angle, length] : pieces) {
    chords.push_back(std::polar(angle > 0 ? 2 * radius * std::sin(angle / 2) : length, heading + angle / 2));
    heading += angle;
  }
  return chords;
}

/// Stretches each piece as little as may be, to take up the miss at the end.
void close(Pieces& pieces, const std::vector<Step>& chords, Step miss) {
  double xx = 0, xy = 0, yy = 0;
  for (const Step& chord : chords)
    xx += chord.real() * chord.real(), xy += chord.real() * chord.imag(), yy += chord.imag() * chord.imag();
  const double slack = 1e-14 * (xx + yy), det = (xx + slack) * (yy + slack) - xy * xy;
  const double x = ((yy + slack) * miss.real() - xy * miss.imag()) / det,
               y = ((xx + slack) * miss.imag() - xy * miss.real()) / det;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const double stretch = 1 - x * chords[k].real() - y * chords[k].imag();
    pieces[k][0] *= stretch;
    pieces[k][2] *= stretch;
  }
}

/// Empty if they are at fault.
Pieces closed_pieces(Checker& c) {
  const std::vector<PathPiece>& given = c.deck.magnet.path;
  if (given.size() > most_path_pieces)
    c.refuse(key, fmt::format("{} pieces", given.size()), fmt::format("at most {}", most_path_pieces));
  Pieces pieces;
  double turned = 0, perimeter = 0;
  for (const PathPiece& piece : given) {
    const std::string path = fmt::format("{}.{}", key, pieces.size());
    if (c.valid({path}) && (piece.length ? piece.radius || piece.angle : !piece.radius || !piece.angle))
      c.findings.error(path, "an arc has a radius and an angle, and a line only a length.");
    pieces.push_back({piece.radius.value_or(0), piece.angle.value_or(0), piece.length.value_or(0)});
    turned += pieces.back()[1];
  }
  if (!c.valid({key})) return {};
  if (std::abs(turned / (2 * M_PI) - 1) > rounding) {
    c.refuse(key, fmt::format("arcs that turn through {:.6g} degrees", turned * 180 / M_PI),
             "360, for a closed convex path. A bare angle is in rad");
    return {};
  }
  for (auto& [radius, angle, length] : pieces) {
    angle *= 2 * M_PI / turned;
    perimeter += length += radius * angle;
  }
  const std::vector<Step> chords = chords_of(pieces);
  Step miss;
  for (const Step& chord : chords) miss += chord;
  if (std::abs(miss) > rounding * perimeter) {
    c.refuse(
        key,
        fmt::format("a path that ends {:.4g} m from its start along x, and {:.4g} m along y", miss.real(), miss.imag()),
        "one that closes");
    return {};
  }
  if (std::abs(miss) > 1e-14 * perimeter) close(pieces, chords, miss);
  return pieces;
}

}  // namespace

void check_path(Checker& checker) {
  Deck& deck = checker.deck;
  Magnet& magnet = deck.magnet;
  deck.side_length = magnet.straight_length;
  if (magnet.path.empty()) return;
  if (magnet.straight_length > 0)
    checker.findings.error("magnet.straight_length", "is given together with path. Keep one.");
  if (!deck.mesh.curved || deck.mesh.air.cells != AirCells::swept)
    checker.findings.error(key, "this needs curved cells and swept air.");
  deck.path = closed_pieces(checker);
  if (deck.path.empty()) return checker.findings.suppress("magnet.inner_radius");
  double tightest = HUGE_VAL, perimeter = 0;
  for (const auto& [radius, angle, length] : deck.path) {
    if (angle > 0) tightest = std::min(tightest, radius);
    perimeter += length;
  }
  if (magnet.inner_radius > 0 && std::abs(magnet.inner_radius / tightest - 1) > 10 * rounding) {
    checker.refuse("magnet.inner_radius", fmt::format("{} m", magnet.inner_radius),
                   fmt::format("none, or the radius of the tightest bend of magnet.path, {:.6g} m", tightest));
  }
  magnet.inner_radius = tightest;
  deck.side_length = std::max(0.0, perimeter / 2 - M_PI * tightest);
}

}  // namespace volute::deck
