# SPDX-License-Identifier: MIT
"""Synthetic surfaces on the unit square."""

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from survey import Array, Field


def franke(x: Array, y: Array) -> Array:
    u, v = 9 * x, 9 * y
    return np.asarray(0.75 * np.exp(-((u - 2)**2 + (v - 2)**2) / 4)
                      + 0.75 * np.exp(-(u + 1)**2 / 49 - (v + 1) / 10)
                      + 0.5 * np.exp(-((u - 7)**2 + (v - 3)**2) / 4)
                      - 0.2 * np.exp(-(u - 4)**2 - (v - 7)**2))


def hills(x: Array, y: Array) -> Array:
    return np.asarray(0.3 * np.sin(7 * x + 1) * np.cos(5 * y) + 0.1 * np.sin(6 * x + 11 * y))


def ridges(x: Array, y: Array) -> Array:
    return np.asarray(0.4 * np.cos(26 * y + 9 * x + 2.5 * np.sin(6 * x)))


def steep_slope(x: Array, y: Array) -> Array:
    """A flank that is steep, but several points wide: it must not be taken for a cliff."""
    return np.asarray(np.tanh((x - 0.5 + 0.12 * np.sin(5 * y)) / 0.05) + 0.3 * hills(x, y))


def embankment(x: Array, y: Array) -> Array:
    return np.asarray(np.exp(-((y - 0.3 - 0.4 * x - 0.05 * np.sin(6 * x)) / 0.04)**2) + plain(x, y))


def sea_cliff(x: Array, y: Array) -> Array:
    """A steep coast, with a sea bed and a plateau that no contour crosses."""
    return np.asarray(np.tanh((y - 0.5 - 0.15 * x * np.sin(6 * x)) / 0.04) + 0.03 * hills(x, y))


def hillside(x: Array, y: Array) -> Array:
    return 7 * x + 3 * y + hills(x, y)


def plain(x: Array, y: Array) -> Array:
    return 0.15 * hills(x, y)


@dataclass(frozen=True)
class Faulted:
    """Smooth ground, raised by a whole number of throws."""

    ground: Field
    level: Callable[[Array, Array], NDArray[Any]]
    throw: Field = lambda x, y: np.ones_like(x)

    def __call__(self, x: Array, y: Array) -> Array:
        return np.asarray(self.ground(x, y) + self.level(x, y) * self.throw(x, y))


def in_box(x: Array, y: Array, centre: complex, size: complex, turn: float) -> NDArray[np.bool_]:
    local = (x + 1j * y - centre) * np.exp(-1j * turn)
    return np.asarray((abs(local.real) < size.real / 2) & (abs(local.imag) < size.imag / 2))


def buildings(x: Array, y: Array) -> Array:
    return np.asarray(1.0 * in_box(x, y, 0.27 + 0.28j, 0.3 + 0.16j, 0.35)
                      + 2.0 * in_box(x, y, 0.72 + 0.33j, 0.15 + 0.32j, 0.35)
                      + 1.0 * (in_box(x, y, 0.45 + 0.78j, 0.5 + 0.13j, 0)
                               | in_box(x, y, 0.27 + 0.68j, 0.14 + 0.25j, 0)))


def benches(x: Array, y: Array) -> Array:
    offset = (x - 0.52) + 1.15j * (y - 0.48)
    radius = abs(offset) * (1 + 0.08 * np.sin(3 * np.angle(offset)))
    return np.asarray(np.clip(np.floor(radius / 0.085) - 1, 0, 4))


CLIFFS = {
    "arc": Faulted(franke, lambda x, y: np.hypot(x, y) > 0.62),
    # Three point spacings wide, at the default size.
    "narrow_graben": Faulted(hills, lambda x, y: abs(y - 0.3 - 0.35 * x) > 0.025),
    "corner": Faulted(hills, lambda x, y: (x + 0.2 * y > 0.5) & (y - 0.2 * x > 0.3)),
    "t_junction": Faulted(
        hills, lambda x, y: np.where(y > 0.5 + 0.2 * x, 2, x > 0.4 + 0.2 * y)),
    "crossing_faults": Faulted(
        hills, lambda x, y: 1 * (y > 0.75 - 0.55 * x) + 1 * (x > 0.3 + 0.3 * y)),
    "fault_with_tip": Faulted(hills, lambda x, y: x > 0.5 + 0.07 * np.sin(6 * y),
                              lambda x, y: np.clip(2 * (0.75 - y), 0, 1)),
    "low_scarp": Faulted(hillside, lambda x, y: x > 0.3 + 0.4 * y * y,
                         lambda x, y: np.full_like(x, 0.1)),
    "building_walls": Faulted(plain, buildings),
    "quarry_benches": Faulted(plain, benches),
}
