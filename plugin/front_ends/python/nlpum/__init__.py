# SPDX-License-Identifier: MIT
"""Grids scattered points by NL-PUM, which keeps smooth ground smooth and cliffs sharp.

grid() makes a raster, and Surface gives values at any positions. Both release the GIL while they
work, and use all cores unless GDAL_NUM_THREADS or OMP_NUM_THREADS says otherwise. For files and
clusters, import nlpum.dask.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._settings import settings

__all__ = ["Surface", "grid"]
__version__: str = _core.version

_Array = NDArray[np.float64]


def grid(x: ArrayLike, y: ArrayLike, z: ArrayLike, **options: object
         ) -> tuple[NDArray[Any], tuple[float, float, float, float, float, float]]:
    """Grids the points into the same cells as nlpum_grid does.

    Args:
        x, y, z: The points, as arrays of one shape. Those whose z is NaN or masked are skipped
            with a warning.
        **options: nlpum_grid's flags without their dash, and the keys of its -a, such as
            tr=(2, 2), outsize=(500, 400), txe=(0, 1000), tye=(0, 800), ot="Float32", noise=0.1
            or cliffs="off". None stands for the default. `nlpum_grid --help` lists them all.

    Returns:
        The cells, indexed [row, column] from the north-west, and their GDAL geotransform:
        (west, cell width, 0, north, 0, -cell height). Several bands, as in bands=("value",
        "error"), are indexed [band, row, column]. Masked cells hold nodata, by default NaN.

    Raises:
        ValueError: A point or an option is bad. The message says which.
    """
    cells, transform = _core.grid(*_columns(x, y, z), settings(options))
    return cells[0] if len(cells) == 1 else cells, transform


class Surface:
    """A surface fitted to points. Call it to get values. Threads may share one.

    The arguments are those of grid(), except ot. With tr or outsize, it is the very surface that
    grid() samples, in which points that crowd into one cell are merged. Without them, only
    repeated positions are merged.
    """

    def __init__(self, x: ArrayLike, y: ArrayLike, z: ArrayLike, **options: object) -> None:
        self._surface = _core.Surface(*_columns(x, y, z), settings(options))

    def __call__(self, x: ArrayLike, y: ArrayLike) -> _Array:
        """The values at the positions, in the shape that x and y broadcast to.

        One call with many positions is far quicker than many calls. A position that is not finite
        raises ValueError. A masked one gives NaN. Several bands add a first axis.
        """
        xs, ys = np.broadcast_arrays(_numbers("x", x), _numbers("y", y))
        bands = [band.reshape(xs.shape) for band in self._surface.evaluate(xs.ravel(), ys.ravel())]
        return bands[0] if len(bands) == 1 else np.stack(bands)


def _numbers(name: str, values: ArrayLike) -> _Array:
    if np.iscomplexobj(values):
        raise ValueError(f"{name} must be real, not complex")
    if isinstance(values, np.ma.MaskedArray):  # asarray() would bare what the mask hides.
        values = np.where(values.mask, np.nan, values.data)
    return np.asarray(values, dtype=np.float64)


def _columns(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> tuple[_Array, _Array, _Array]:
    xs, ys, zs = _numbers("x", x), _numbers("y", y), _numbers("z", z)
    if not xs.shape == ys.shape == zs.shape:
        raise ValueError(
            f"x, y and z must have one shape, but have {xs.shape}, {ys.shape} and {zs.shape}")
    return xs.reshape(-1), ys.reshape(-1), zs.reshape(-1)
