"""The inductance and central field of round or racetrack pancakes, summed over filaments in free space."""

from typing import NamedTuple

import numpy as np
from magnets import MU0


class Pancake(NamedTuple):
    turns: float
    inner_radius: float
    pitch: float
    width: float
    bottom: float


def filaments(pancake):
    """Rows of radius, height, turns and geometric mean distance from itself, for nearly square blocks."""
    build = pancake.turns * pancake.pitch
    side = min(build, pancake.width) / 3
    across, along = round(build / side), round(pancake.width / side)
    return [
        (
            pancake.inner_radius + build * (i + 0.5) / across,
            pancake.bottom + pancake.width * (j + 0.5) / along,
            pancake.turns / (across * along),
            0.2235 * (build / across + pancake.width / along),
        )
        for i in range(across)
        for j in range(along)
    ]


def outline(radius, straight, height, chords):
    """A closed polygon, whose first quarter runs from +x to +y."""
    angles = np.linspace(0, np.pi / 2, chords + 1)
    bend = straight / 2 + radius * np.exp(1j * angles)
    side = np.linspace(straight / 2, 0, 7)[1:] + 1j * radius if straight > 0 else []
    quarter = np.concatenate([bend, side])
    half = np.concatenate([quarter, -quarter.conj()[-2::-1]])
    whole = np.concatenate([half, -half[1:]])
    return np.column_stack([whole.real, whole.imag, np.full(len(whole), height)])


def mutual(source, target):
    """Neumann's integral, exact along the source, over one quarter of the target."""
    count = (len(target) - 1) // 4
    steps, chords = np.diff(target[: count + 1], axis=0), np.diff(source, axis=0)
    lengths = np.linalg.norm(chords, axis=1)
    total = 0
    for place, weight in zip(*np.polynomial.legendre.leggauss(2), strict=True):
        distances = np.linalg.norm((target[:count] + (place + 1) / 2 * steps)[:, None] - source, axis=2)
        ends = distances[:, 1:] + distances[:, :-1]
        total += weight / 2 * np.sum(steps @ chords.T / lengths * np.log((ends + lengths) / (ends - lengths)))
    return MU0 / np.pi * total


def inductance(pancakes, straight=0.0, chords=24):
    wires = [wire for pancake in pancakes for wire in filaments(pancake)]
    loops = [outline(radius, straight, height, chords) for radius, height, _, _ in wires]
    total = 0
    for k, (_, _, turns, own_distance) in enumerate(wires):
        total += turns**2 * mutual(loops[k] + [0, 0, own_distance], loops[k])
        total += 2 * turns * sum(wires[j][2] * mutual(loops[j], loops[k]) for j in range(k))
    return total


def central_field(pancakes, straight=0.0):
    """Per ampere, from every turn in 16 strips."""
    total = 0
    for pancake in pancakes:
        for turn in range(int(np.ceil(pancake.turns))):
            share = min(pancake.turns - turn, 1)
            for strip in range(16):
                height = pancake.bottom + pancake.width * (strip + 0.5) / 16
                loop = outline(pancake.inner_radius + (turn + share / 2) * pancake.pitch, straight, height, 64)
                near, far = np.linalg.norm(loop[:-1], axis=1), np.linalg.norm(loop[1:], axis=1)
                spans = near * far * (near * far + np.sum(loop[:-1] * loop[1:], axis=1))
                total += share / 16 * np.sum(np.cross(loop[:-1], loop[1:])[:, 2] * (near + far) / spans)
    return MU0 / (4 * np.pi) * total
