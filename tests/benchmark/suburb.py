# SPDX-License-Identifier: MIT
"""Made-up airborne lidar that is as hard to grid as real surveys of built-up land.

The ground is rough, and stepped by kerbs and garden walls. Roofs, crowns and ponds leave gaps in
it, and a pulse that meets a crown gives several returns. All lengths are in metres.
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from las import BUILDING, GROUND, SHRUB, TREE, Bytes, LasFile
from sampling import bilinear
from survey import Array
from workloads import RELIEF_SIDE, relief

Places = NDArray[np.complex128]  # x + iy.
MOST_RETURNS = 4
RETURNS_PER_PULSE = 1.13
STRIP_WIDTH = 130


@dataclass(frozen=True)
class Plots:
    """A lattice of square plots, which gives each place the random traits of its own plot."""

    offsets: Places  # From the middle of the plot, along its sides.
    numbers: NDArray[np.int64]
    seed: int

    def trait(self, which: int) -> Array:
        """Between 0 and 1."""
        return np.random.default_rng([self.seed, which]).random(1 << 16)[self.numbers]


def plots(places: Places, width: float, heading: float) -> Plots:
    turned = places * np.exp(1j * heading) / width
    column, row = np.floor(turned.real), np.floor(turned.imag)
    return Plots(width * (turned - (column + 0.5 + 1j * (row + 0.5))),
                 (column + 1021 * row).astype(np.int64) % (1 << 16), round(10 * width))


def hills(places: Places, width: float) -> Array:
    """Fractal, with a standard deviation of 1, and repeated after `width`."""
    x, y = (0.5 + (RELIEF_SIDE - 1) * (along / width % 1) for along in (places.real, places.imag))
    return (bilinear(relief(), x, y) - 500) / 40


def earth(places: Places) -> Array:
    blocks, gardens = plots(places, 72, 0.6), plots(places, 18, 0.6)
    from_street = 36 - np.maximum(abs(blocks.offsets.real), abs(blocks.offsets.imag))
    terraces = 2 * gardens.trait(0)**4 + 0.5 * plots(places, 6, 0.6).trait(0)**8
    terraces *= from_street > 6
    bumps = 0.25 * gardens.trait(1)**4 * hills(places, 23) * (from_street > 6)
    return np.asarray(50 + 2 * hills(places, 2500) + 0.14 * (from_street > 4) + terraces + bumps)


def roofs(places: Places, width: float, share: float, random: Generator) -> Array:
    """The heights of buildings on `share` of the plots, and 0 beside them."""
    lots = plots(places, width, 0.6)
    along, across = abs(lots.offsets.real), abs(lots.offsets.imag)
    inside = np.minimum(width * (0.25 + 0.2 * lots.trait(1)) - along,
                        width * (0.15 + 0.15 * lots.trait(2)) - across)
    height = 4 + 12 * lots.trait(3)**2 + lots.trait(4)**2 * np.minimum(inside, 5)
    chimneys = plots(places, 1.5, 0.6).trait(0) < 0.06
    on_wall = np.where(inside < 0.25, random.random(len(places)), 1)
    return np.asarray((lots.trait(0) < share) * (inside > 0) * (height + 1.2 * chimneys) * on_wall)


def crowns(places: Places, width: float, tallest: float, share: Array | float) -> Array:
    """The heights of domes on `share` of the plots, and 0 beside them."""
    lots = plots(places, width, width)
    size = 0.5 + 0.5 * lots.trait(1)
    dome = np.maximum(1 - (abs(lots.offsets) / (0.6 * width * size))**2, 0)
    return np.asarray((lots.trait(0) < share) * tallest * size * dome**0.3)


def pulses(count: int, side: float, random: Generator) -> Places:
    """In the order of their scan lines. A third of each strip is flown twice."""
    strips = max(1, round(side / STRIP_WIDTH))
    lines = round((count / 1.33)**0.5)
    strip, flown = np.divmod(np.arange(count) * strips / count, 1)
    line, swept = np.divmod(flown * lines, 1)
    x = (line + random.random(count)) / lines
    y = (strip + 1.33 * swept) / strips % 1
    return np.asarray(side * (x + 1j * y))


@dataclass(frozen=True)
class Suburb:
    points: Array
    classes: Bytes
    returns: Bytes

    def las(self) -> LasFile:
        return LasFile(self.points, self.classes, self.returns)


def suburb(count: int, density: float) -> Suburb:
    """About `count` points, at `density` to the square metre."""
    random = np.random.default_rng(1)
    side = (count / density)**0.5
    places = pulses(round(count / RETURNS_PER_PULSE), side, random)
    ponds = plots(places, 110, 0.2)
    places = places[abs(ponds.offsets) > 22 * ponds.trait(0)**3]
    roof = np.maximum(roofs(places, 24, 0.55, random), roofs(places, 72, 0.25, random))
    woods = 0.5 + 0.3 * hills(places, 310)
    tree, shrub = crowns(places, 10, 18, woods), crowns(places, 3, 2.5, 0.15)
    leaves = np.where(roof > 0, 0, np.maximum(tree, shrub))

    # A row for each pulse, and a column for each return that it may give.
    shape = len(places), MOST_RETURNS
    depths = np.cumsum(random.exponential([0.12, 0.5, 0.5, 0.5], shape), axis=1)
    heights = np.maximum(leaves[:, None] * (1 - depths), 0) + roof[:, None]
    goes_on = (heights > 2) & (roof == 0)[:, None] & (random.random(shape) < 0.55)
    counts = 1 + np.cumprod(goes_on[:, :-1], axis=1).sum(axis=1)
    pulse, number = np.nonzero(np.arange(MOST_RETURNS) < counts[:, None])
    height = heights[pulse, number]
    # The beam slants, so that the returns of one pulse lie apart.
    at = places[pulse] + 0.15j * (height - leaves[pulse]) * (leaves[pulse] > 0)
    at.imag %= side
    z = earth(at) + height + random.normal(0, 0.012, len(at))
    classes = np.select([roof[pulse] > 0, height > 2, height > 0], [BUILDING, TREE, SHRUB], GROUND)
    return Suburb(np.column_stack([at.real, at.imag, z]).round(2), classes.astype("u1"),
                  (number + 1 | counts[pulse] << 3).astype("u1"))
