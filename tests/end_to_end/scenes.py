# SPDX-License-Identifier: MIT
"""Made-up point clouds whose bare earth is known. Lengths are in metres."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Field = Callable[[Array, Array], Array]


@dataclass
class Scene:
    earth: Field
    top: Field  # It is below the earth wherever nothing stands.
    side: float = 120
    density: float = 2
    see_through: float = 0  # The share of the pulses that pass the top.

    def points(self, seed: int) -> tuple[Array, NDArray[np.bool_]]:
        """The cloud, and which of its points are ground."""
        random = np.random.default_rng(seed)
        x, y = random.uniform(0, self.side, (2, int(self.density * self.side**2)))
        earth = self.earth(x, y)
        z = np.maximum(self.top(x, y), earth)
        depth = np.minimum(random.uniform(0, 2, len(x)), 1) * (z - earth)
        z -= depth * (random.random(len(x)) < self.see_through)
        return np.c_[x, y, z + random.normal(0, 0.03, len(x))], z < earth + 0.01


def nothing(x: Array, y: Array) -> Array:
    return np.full_like(x, -1e3)


def rolling(x: Array, y: Array) -> Array:
    return np.asarray(50 + np.sin(x / 23) + np.cos(y / 31))


def box(x_middle: float, y_middle: float, length: float, width: float, level: float,
        pitch: float = 0) -> Field:
    """A roof that is turned a little, so that no wall follows an axis."""
    def roof(x: Array, y: Array) -> Array:
        local = ((x - x_middle) + 1j * (y - y_middle)) * np.exp(0.3j)
        inside = (abs(local.real) < length / 2) & (abs(local.imag) < width / 2)
        return np.where(inside, level + pitch * (width / 2 - abs(local.imag)), -1e3)
    return roof


def highest(*fields: Field) -> Field:
    return lambda x, y: np.max([field(x, y) for field in fields], axis=0)


def crowns(earth: Field, count: int, side: float = 120) -> Field:
    trees = np.random.default_rng(7).uniform((0, 0, 3, 12), (side, side, 7, 25), (count, 4))

    def canopy(x: Array, y: Array) -> Array:
        top = nothing(x, y)
        for east, north, radius, height in trees:
            away = ((x - east)**2 + (y - north)**2) / radius**2
            top = np.maximum(top, np.where(away < 1, height * (1 - 0.35 * away), -1e3))
        return np.asarray(earth(x, y) + top)
    return canopy


def hillside(x: Array, y: Array) -> Array:
    return 0.3 * x + np.sin(y / 15)


def mountain(x: Array, y: Array) -> Array:
    return np.asarray(70 - 0.8 * np.hypot(x - 50 + 6 * np.sin(y / 12), 4) + 0.2 * y)


def quarry(x: Array, y: Array) -> Array:
    return np.asarray(rolling(x, y) + 8 * np.minimum(np.hypot(x - 62, y - 57) // 12, 4))


def cliff(x: Array, y: Array) -> Array:
    return np.asarray(rolling(x, y) + 12 * (x + 9 * np.sin(y / 11) > 65))


def benches(x: Array, y: Array) -> Array:
    return np.asarray(np.interp(x + 0.2 * y, [20, 22, 32, 34, 44, 46], [0, 6, 6, 12, 12, 18]))


def embankment(x: Array, y: Array) -> Array:
    return np.asarray(rolling(x, y) + np.clip(7 - 0.67 * abs(y - 45 - 0.25 * x), 0, 5))


def valley(x: Array, y: Array) -> Array:
    return np.asarray(np.clip(0.5 * (abs(x - 60) - 14), 0, 8))


SCENES = {
    "house on a slope": Scene(hillside, highest(box(60, 60, 14, 10, 23, 0.6),
                                                box(30, 90, 16, 12, 13.5), box(90, 25, 4, 2, 30))),
    "quarry": Scene(quarry, box(62, 57, 7, 3, 53)),
    "benches": Scene(benches, nothing, 70),
    "bridge": Scene(valley, box(60, 60, 90, 10, 8)),
    "hall": Scene(rolling, highest(box(90, 90, 120, 100, 58), box(80, 90, 20, 15, 62)), 180, 1),
    "cars": Scene(rolling, lambda x, y: np.where((x % 20 < 4.5) & (y % 15 < 2), rolling(x, y) + 1.5,
                                                 -1e3), 60, 6),
    "wooded cliff": Scene(cliff, crowns(cliff, 40), see_through=0.33),
    "embankment": Scene(embankment, crowns(embankment, 15), see_through=0.33),
    "wooded mountain": Scene(mountain, crowns(mountain, 200), see_through=0.33),
    "closed canopy": Scene(hillside, crowns(hillside, 700), see_through=0.12),
}
