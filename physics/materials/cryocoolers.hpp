#pragma once

#include "physics/materials/material.hpp"

/// The heat [W] that a second stage takes at each temperature. docs/materials.md has the sources.
namespace volute::cryocoolers {

inline Rows rde_418d4() {
  return {{3, 0},      {3.5, 0.78},  {4, 1.567},   {4.2, 1.874}, {5, 3.057},   {6, 4.44},   {8, 6.91},   {10, 9.03},
          {12, 10.85}, {15, 13.10},  {20, 16.05},  {25, 18.63},  {30, 20.74},  {40, 24.41}, {50, 27.98}, {60, 31.41},
          {77, 36.92}, {100, 43.72}, {150, 55.96}, {200, 64.68}, {250, 69.89}, {300, 71.59}};
}

/// With 50 W on its first stage.
inline Rows pt415() { return {{2.5, 0}, {4.2, 1.5}, {36, 25}, {78.8, 50}, {145, 75}, {224.6, 100}, {310, 125}}; }

}  // namespace volute::cryocoolers
