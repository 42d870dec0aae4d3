# SPDX-License-Identifier: MIT
"""Made-up lidar of water among low hills. A place is the complex number x + iy."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal

from las_writer import OFFSET, as_lidar, las_bytes
from program import Array, centres

Places = NDArray[Any]
Field = Callable[[Places], Array]
ORIGIN = complex(*OFFSET[:2])


def at_ten(at: Places) -> Array:
    return np.full(at.shape, 10.0)


def nowhere(at: Places) -> Array:
    return np.zeros(at.shape)


@dataclass(frozen=True)
class Waterside:
    inland: Field  # The distance from the shore. It is negative on the water.
    level: Field = at_ten
    quay: float = 0  # The height of a wall, which takes the place of the bank.
    deck: Field = nowhere  # The height of a bridge above the water.
    size: complex = 200 + 150j
    density: float = 1.5
    returned: float = 0.02  # The share of the pulses that come back from the water.
    turn: float = 0  # In degrees.

    def ground(self, at: Places) -> Array:
        inland = np.maximum(self.inland(at), 0)
        hills = 3 + np.sin(at.real / 13) * np.cos(at.imag / 17)
        bank = self.quay * (inland > 0) if self.quay else hills * (1 - np.exp(-inland / 20))
        return np.asarray(self.level(at) + bank)

    def points(self, seed: int = 1) -> tuple[Array, NDArray[np.int64]]:
        """The points and their classes."""
        random = np.random.default_rng(seed)
        x, y = random.random((2, round(self.density * self.size.real * self.size.imag)))
        at = x * self.size.real + 1j * y * self.size.imag
        deck = np.where(self.deck(at) > 0, self.level(at) + self.deck(at), -np.inf)
        z = np.maximum(self.ground(at), deck)
        classes = np.select([z > self.ground(at), self.inland(at) < 0], [17, 9], 2)
        kept = (classes != 9) | (random.random(len(at)) < self.returned)
        at = at * np.exp(1j * np.radians(self.turn))
        z += random.normal(0, 0.03, len(z))
        return np.column_stack([at.real, at.imag, z])[kept], classes[kept]

    def write(self, classed: bool = False, seed: int = 1) -> str:
        points, classes = self.points(seed)
        if classed:
            return write_classed(points, classes)
        np.savetxt("in.xyz", points + (*OFFSET[:2], 0), "%.3f")
        return "in.xyz"

    def places_of(self, raster: gdal.Dataset) -> Places:
        x, y = centres(raster)
        return np.asarray((x + 1j * y - ORIGIN) * np.exp(-1j * np.radians(self.turn)))

    def holds(self, at: Places) -> NDArray[np.bool_]:
        return np.asarray((at.real > 2) & (at.real < self.size.real - 2)
                          & (at.imag > 2) & (at.imag < self.size.imag - 2))


def write_classed(points: Array, classes: NDArray[np.int64], name: str = "in.las") -> str:
    Path(name).write_bytes(las_bytes(as_lidar(points - (0, 0, OFFSET[2]), classes), 4, 6))
    return name


def lake(at: Places, middle: complex = 100 + 75j) -> Array:
    """It has an island."""
    shore = np.abs(at - middle) - 50 - 6 * np.sin(3 * np.angle(at - middle))
    return np.asarray(np.maximum(shore, 12 - np.abs(at - middle - 15)))


def course(x: Array) -> Array:
    return 75 + 25 * np.sin(x / 40)


def river(at: Places) -> Array:
    return np.asarray(np.abs(at.imag - course(at.real)) - 10)


def falling_east(at: Places) -> Array:
    return np.asarray(10 - 0.004 * at.real)


def bridge(at: Places) -> Array:
    return np.asarray(3.0 * (np.abs(at.real - 125) < 5))
