#pragma once

#include <optional>
#include <vector>

#include "discretization/fem/subdomain.hpp"
#include "physics/materials/material.hpp"
#include "physics/winding/magnet.hpp"

// Which lengths of tape a winding cell holds, and what a property that varies along the tape comes to there.
namespace volute {

/// The part of a cell that lies in one turn.
struct TapePiece {
  double from{}, to{};  ///< Turn coordinates. The tape's tapered start lies before 0
  double share{};       ///< Of the cell's volume
  int turn{};

  /// The part of the cell's volume that this piece has between two turn coordinates.
  [[nodiscard]] double share_between(double low, double high) const;
};

std::vector<TapePiece> pieces_of(const CellRecord& cell, const CellLayers& layers);

/// The parts of some pieces that lie inside defects, and those that do not. They are cut at every end of a defect.
struct SortedPieces {
  std::vector<TapePiece> defective, sound;
};

/// The defects are those of the pieces' pancake.
SortedPieces sort_by_defects(const std::vector<TapePiece>& pieces, const std::vector<Defect>& defects);

struct WeakestTape {
  double factor = 1;           ///< On Ic
  std::optional<double> turn;  ///< Left out where Ic does not vary along the tape
};

/// Of a pancake's pieces, outside the defects that lower Jc; nothing if those cover them all.
std::optional<WeakestTape> weakest_sound_tape(const std::vector<TapePiece>& pieces, int pancake, const MagnetLaws& laws,
                                              const std::vector<Defect>& defects);

/// 1 - |I| / Ic, and at least -1.
inline double current_margin(double current, double critical_current) {
  return std::abs(current) < 2 * critical_current ? 1 - std::abs(current) / critical_current : -1;
}

/// (mean of f^-n)^(-1/n): the one Jc that gives the voltage of many in series, or with n = 1 the one contact resistance
/// that gives the current of many in parallel.
class SeriesMean {
 public:
  explicit SeriesMean(double n) : n_(n) {}

  /// A stretch of rows that are linear between them and held outside.
  void add(const Rows& rows, double from, double to, double weight);

  /// 1 if nothing was added.
  [[nodiscard]] double value() const;

 private:
  void add(double value, double weight);

  double n_, least_ = 0, sum_ = 0, weight_ = 0;  ///< The sum is of (least / f)^n, which cannot overflow
};

}  // namespace volute
