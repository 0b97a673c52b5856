"""A pancake as a network of round turns and the contacts between them. It shares no code or method with Volute.

Each turn carries an even current i, and each contact an even radial current j. A cylinder through the winding passes
the whole source current I, so i = I - A j, where A takes the mean of a turn's two contacts. A contact bears the mean
voltage of its two turns, so R j = A' v, with v = M di/dt + the tape's own voltage. There are no terminals and no heat.
"""

import numpy as np
from magnets import MU0, tape_thickness


def mutual_inductances(radii, width, pitch):
    """Maxwell's formula for close rings, at the geometric mean distance of two strips side by side."""
    d = np.maximum(np.abs(np.subtract.outer(radii, radii)), pitch / 3) / width  # A turn is pitch / 3 from itself
    log_distance = np.log(width) + d**2 * np.log(d) + (1 - d**2) / 2 * np.log1p(d**2) + 2 * d * np.arctan(1 / d) - 1.5
    radius = np.sqrt(np.outer(radii, radii))
    return MU0 * radius * (np.log(8 * radius) - log_distance - 2)


class TurnNetwork:
    """Of a deck with one pancake of REBCO and a metal, under the law `constant`."""

    def __init__(self, deck):
        magnet, tape, pitch = deck["magnet"], deck["tape"], tape_thickness(deck)
        turns, width, metal = magnet["turns"], tape["width"], tape["layers"][1]
        radii = magnet["inner_radius"] + pitch * (np.arange(turns) + 1)  # The spiral gains a pitch along each turn
        resistivity = deck["materials"][metal["material"]]["resistivity"]
        self.source = np.transpose(deck["source"]["current"])
        self.law = tape["superconductor"]
        self.lengths = 2 * np.pi * radii
        self.metal_conductance = width * metal["thickness"] / resistivity  # [A per V/m]
        self.mean = (np.eye(turns, turns - 1) + np.eye(turns, turns - 1, -1)) / 2
        self.contacts = magnet["contact"]["resistance"] / (width * self.lengths @ self.mean)
        self.inductances = mutual_inductances(radii, width, pitch)
        self.field_per_ampere = MU0 / np.hypot(2 * radii, width)

    def tape_law(self):
        """A table of E [V/m] against the current, which the superconductor shares with the metal."""
        loads = np.linspace(-1.5, 1.5, 6001)
        fields = self.law["criterion"] * np.sign(loads) * np.abs(loads) ** self.law["n"]
        return self.law["critical_current"] * loads + self.metal_conductance * fields, fields

    def run(self, end, steps):
        """Columns as in series.csv, and the radial currents as [step, turn], by backward Euler and Newton."""
        times = np.linspace(0, end, steps + 1)
        source = np.interp(times, *self.source)
        currents, fields = self.tape_law()
        slopes = np.gradient(fields, currents)
        per_step = self.inductances * steps / end
        radial = np.zeros((steps + 1, len(self.contacts)))
        for k in range(1, steps + 1):
            before = source[k - 1] - self.mean @ radial[k - 1]
            radial[k] = radial[k - 1]
            for _ in range(50):
                now = source[k] - self.mean @ radial[k]
                voltages = per_step @ (now - before) + self.lengths * np.interp(now, currents, fields)
                impedances = per_step + np.diag(self.lengths * np.interp(now, currents, slopes))
                jacobian = self.mean.T @ impedances @ self.mean + np.diag(self.contacts)
                change = np.linalg.solve(jacobian, self.mean.T @ voltages - self.contacts * radial[k])
                radial[k] += change
                if np.abs(change).max() < 1e-4:
                    break
            else:
                raise ArithmeticError("the network needs shorter steps")
        around = source[:, None] - radial @ self.mean.T
        return {
            "time_s": times,
            "central_field_T": around @ self.field_per_ampere,
            "contact_loss_W": radial**2 @ self.contacts,
            "winding_loss_W": around * np.interp(around, currents, fields) @ self.lengths,
            "radial_current_A": radial @ self.mean.T,
        }
