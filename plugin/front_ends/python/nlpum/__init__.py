# SPDX-License-Identifier: MIT
"""Grids scattered points by NL-PUM, which keeps smooth ground smooth and cliffs sharp.

grid() makes a raster, and Surface gives values at any positions. run() and to_xarray() do all that
nlpum_grid does, from files, arrays or tables. All release the GIL while they work, and use all
cores unless GDAL_NUM_THREADS or OMP_NUM_THREADS says otherwise. For clusters, import nlpum.dask.
"""

import contextlib
import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array as _Array, columns, numbers, take_per_point
from ._files import Files
from ._job import Result, run, to_xarray
from ._settings import settings

__all__ = ["Result", "Surface", "grid", "run", "to_xarray"]
__version__: str = _core.version


def grid(x: ArrayLike, y: ArrayLike, z: ArrayLike, **options: object
         ) -> tuple[NDArray[Any], tuple[float, float, float, float, float, float]]:
    """Grids the points into the same cells as nlpum_grid does.

    Args:
        x, y, z: The points, as arrays of one shape. Those whose z is NaN or masked are skipped
            with a warning.
        **options: nlpum_grid's flags without their dash, and the keys of its -a, such as
            tr=(2, 2), outsize=(500, 400), txe=(0, 1000), tye=(0, 800), ot="Float32", noise=0.1
            or cliffs="off". None stands for the default. `nlpum_grid --help` lists them all.
            noise may have a value for each point. Lines and polygons may be arrays of vertices or
            shapely geometries, and `like` and covariates may be DataArrays.

    Returns:
        The cells, indexed [row, column] from the north-west, and their GDAL geotransform:
        (west, cell width, 0, north, 0, -cell height). Several bands, as in bands=("value",
        "error"), are indexed [band, row, column]. Masked cells hold nodata, by default NaN.

    Raises:
        ValueError: A point or an option is bad. The message says which.
    """
    with contextlib.closing(Files()) as files:
        cells, transform = _core.grid(*_arguments(x, y, z, options, files))
    return cells[0] if len(cells) == 1 else cells, transform


class Surface:
    """A surface fitted to points. Call it to get values. Threads may share one.

    The arguments are those of grid(), except ot. With tr or outsize, it is the very surface that
    grid() samples, in which points that crowd into one cell are merged. Without them, only
    repeated positions are merged. A pickled one is fitted again when it is loaded.
    """

    def __init__(self, x: ArrayLike, y: ArrayLike, z: ArrayLike, **options: object) -> None:
        self._points = tuple(np.array(column) for column in columns(x, y, z))
        self._options = {name: value.copy() if isinstance(value, np.ndarray) else value
                         for name, value in options.items()}
        self._files = Files()  # Covariates are read as they are needed.
        xs, ys, zs = self._points
        self._surface = _core.Surface(*_arguments(xs, ys, zs, options, self._files))

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(type(self), **self._options), self._points

    def __call__(self, x: ArrayLike, y: ArrayLike) -> _Array:
        """The values at the positions, in the shape that x and y broadcast to.

        One call with many positions is far quicker than many calls. A position that is not finite
        raises ValueError. A masked one gives NaN. Several bands add a first axis.
        """
        xs, ys = np.broadcast_arrays(numbers("x", x), numbers("y", y))
        bands = [band.reshape(xs.shape) for band in self._surface.evaluate(xs.ravel(), ys.ravel())]
        return bands[0] if len(bands) == 1 else np.stack(bands)


def _arguments(x: ArrayLike, y: ArrayLike, z: ArrayLike, options: dict[str, Any], files: Files
               ) -> tuple[_Array, _Array, _Array, _Array, list[tuple[str, str]]]:
    if options.get("covariate_field") is not None:
        raise ValueError("only run() and to_xarray() take covariate_field")
    xs, ys, zs = columns(x, y, z)
    noise = take_per_point("noise", options := dict(options), len(xs))
    return xs, ys, zs, np.empty(0) if noise is None else noise, settings(files.options(options))
