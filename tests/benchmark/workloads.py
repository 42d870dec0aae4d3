# SPDX-License-Identifier: MIT
"""The speed cases: fractal hills with scarps, and the ways that points are spread over them."""

import functools
from dataclasses import dataclass
from typing import Callable

import numpy as np
from numpy.random import Generator

from sampling import bilinear
from survey import Array, Survey, cell_centres

RELIEF_SIDE = 2048
Layout = Callable[[Generator, int], Array]  # Gives a row of x and one of y, on the unit square.


@functools.cache
def relief() -> Array:
    """Waves of random phase, whose heights fall with their frequency as those of real hills do."""
    waves = np.fft.fftfreq(RELIEF_SIDE, 1 / RELIEF_SIDE)
    heights = (2 + np.hypot(waves[:, None], waves[:RELIEF_SIDE // 2 + 1]))**-2.1
    phases = np.random.default_rng(0).random(heights.shape)
    hills = np.fft.irfft2(heights * np.exp(2j * np.pi * phases))
    return np.asarray(500 + 40 * hills / hills.std())


def ground(x: Array, y: Array) -> Array:
    """The hills, in metres, cut by eight winding scarps of 6 m."""
    column, row = (0.5 + (RELIEF_SIDE - 1) * share for share in (x, y))
    return np.asarray(bilinear(relief(), column, row) + 6 * np.floor(8 * x + np.sin(15 * y) / 3))


def even(random: Generator, count: int) -> Array:
    return random.random((2, count))


def ship_tracks(random: Generator, count: int) -> Array:
    """Wavering lines, a hundred times further apart than the points along them."""
    lines = max(2, round(count**0.5 / 10))
    line, x = np.divmod(np.arange(count) * lines / count, 1)
    return np.array([x, (line + 0.5 + 0.3 * np.sin(20 * x + 2 * line)) / lines])


def round_holes(width: float, random: Generator, count: int) -> Array:
    """A fifth of the ground is empty, in holes `width` wide on a square lattice."""
    step = width * (5 * np.pi / 4)**0.5
    places = even(random, 2 * count)
    return places[:, np.hypot(*(places % step - step / 2)) > width / 2][:, :count]


def dense_patch(random: Generator, count: int) -> Array:
    """Nine points in ten lie on a hundredth of the area."""
    places = even(random, count)
    places[:, count // 10:] = 0.4 + places[:, count // 10:] / 10
    return places


def corner(random: Generator, count: int) -> Array:
    """All but one point in a hundred lie in a corner that is a hundredth of the area."""
    places = even(random, count)
    places[:, count // 100:] /= 10
    return places


@dataclass(frozen=True)
class Workload:
    count: int
    side: int
    layout: Layout = even
    stray: bool = False  # Moves one point a thousand rasters away, as a mistyped coordinate would.

    def __str__(self) -> str:
        return f"{self.count:,} points to {self.side}²"

    def scaled(self, scale: float) -> "Workload":
        """The points and the cells change by the same factor."""
        return Workload(round(self.count * scale), round(self.side * scale**0.5),
                        self.layout, self.stray)

    def survey(self) -> Survey:
        x, y = self.layout(np.random.default_rng(1), self.count)
        points = np.column_stack([self.side * x, self.side * y, ground(x, y)])
        if self.stray:
            points[-1, :2] = 1000 * self.side
        return Survey(points, self.side)

    def truth(self) -> Array:
        x, y = cell_centres(self.side)
        return ground(x / self.side, y / self.side)


CASES = {
    "lidar": Workload(1_000_000, 2000),
    "sparse": Workload(100_000, 4000),
    "dense": Workload(4_000_000, 1000),
}
