"""Coaxial round filaments: their inductances by Maxwell's formula, and linear circuits of them."""

import numpy as np
from magnets import MU0


def loop_mutual(r1, r2, dz):
    """By the arithmetic-geometric mean."""
    a, b = np.hypot(r1 + r2, dz), np.hypot(r1 - r2, dz)
    total, weight = 0, 1
    for _ in range(8):
        total = total + weight * ((a - b) / 2) ** 2
        a, b, weight = (a + b) / 2, np.sqrt(a * b), 2 * weight
    return MU0 * np.pi / 2 * total / a


class Block:
    """A rectangle in (r, z), cut into cells that each carry a filament."""

    def __init__(self, inner, outer, bottom, top, across=8, along=8):
        dr, dz = (outer - inner) / across, (top - bottom) / along
        r, z = np.meshgrid(inner + dr * (np.arange(across) + 0.5), bottom + dz * (np.arange(along) + 0.5))
        self.r, self.z, self.area, self.own_distance = r.ravel(), z.ravel(), dr * dz, 0.2235 * (dr + dz)

    def matrix(self, other=None, lift=0):
        """Between each filament of this block and each of another, which is lifted along z."""
        other = other or self
        dz = other.z + lift - self.z[:, None] + (self.own_distance * np.eye(len(self.r)) if other is self else 0)
        return loop_mutual(self.r[:, None], other.r, dz)

    def mutual(self, other=None, lift=0):
        """For one turn in each, spread evenly."""
        return self.matrix(other, lift).mean()

    def central_field(self):
        return np.mean(MU0 / 2 * self.r**2 / np.hypot(self.r, self.z) ** 3)


def winding_block(deck, pancake=1):
    magnet, width = deck["magnet"], deck["tape"]["width"]
    build = magnet["turns"] * magnet.get("tapes_in_hand", 1) * sum(each["thickness"] for each in deck["tape"]["layers"])
    bottom = (pancake - 1 - (magnet["pancakes"] - 1) / 2) * (width + magnet["gap"]) - width / 2
    inner = magnet["inner_radius"]
    return Block(inner, inner + build, bottom, bottom + width, 6, max(6, round(6 * width / build)))


def decay(inductances, resistances, start, times):
    """The currents of L dI/dt + R I = 0, as [loop, time]."""
    rates, modes = np.linalg.eig(np.linalg.solve(inductances, resistances))
    return np.real(modes @ (np.linalg.solve(modes, start)[:, None] * np.exp(-np.outer(rates, times))))
