# SPDX-License-Identifier: MIT
"""What a gridder is given: points, and the raster to fill."""

from dataclasses import dataclass
from typing import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Field = Callable[[Array, Array], Array]


@dataclass(frozen=True)
class Survey:
    """Coordinates count cells from the raster's south-west corner.

    At map-sized coordinates gdal_grid loses accuracy to rounding, which would flatter nlpum.
    """

    points: Array  # One row of x, y, z for each.
    side: int  # The raster is square, and north-up.

    @property
    def spacing(self) -> float:
        """The distance between points, were they spread evenly."""
        return float(self.side / np.sqrt(len(self.points)))


def cell_centres(side: int) -> tuple[Array, Array]:
    ticks = np.arange(side) + 0.5
    x, y = np.meshgrid(ticks, ticks[::-1])
    return x, y
