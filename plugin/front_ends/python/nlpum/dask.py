# SPDX-License-Identifier: MIT
"""Grids files of any size into a lazy Dask array, with the same cells as nlpum_grid."""

import atexit
import contextlib
import os
import uuid
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import dask.array
import numpy as np
from distributed import LocalCluster, get_client

from . import _core
from ._executor import ClientExecutor, Executor, on_worker
from ._settings import settings

__all__ = ["Raster", "grid"]

_Path = str | os.PathLike[str]

# An array that was derived from one, or sent to a cluster, may outlive its Raster.
_open_rasters: dict[str, _core.StoredRaster] = {}
atexit.register(_open_rasters.clear)


@dataclass(frozen=True)
class Raster:
    """What grid() gives.

    Attributes:
        cells: Indexed [row, column] from the north-west, or [band, row, column].
        geotransform: (west, cell width, 0, north, 0, -cell height).
        crs: As WKT, or "" if there is none.
        nodata: What a blank cell holds, or None.
    """

    cells: dask.array.Array
    geotransform: tuple[float, float, float, float, float, float]
    crs: str
    nodata: float | None
    _key: str = field(repr=False)

    def close(self) -> None:
        """Removes the temporary files, which otherwise go when Python ends."""
        _open_rasters.pop(self._key, None)


def grid(sources: _Path | Iterable[_Path], *, chunks: int = 1024, **options: object) -> Raster:
    """Reads and indexes the points now, and leaves each chunk of cells until it is asked for.

    The current distributed.Client does the work, or else this process's threads. Its workers must
    see the sources, and CPL_TMPDIR or else the working folder, at the same paths.

    Args:
        sources: One file or several, of any kind that nlpum_grid reads.
        chunks: The side of a chunk, in cells.
        **options: As for nlpum.grid(), and those that choose among a file's points too, such as
            zfield="depth". Python's word `class` is written class_.

    Raises:
        ValueError: A source or an option is bad. The message says which.
        RuntimeError: The cluster failed.
    """
    if not isinstance(chunks, int) or chunks < 1:
        raise ValueError(f"chunks must be a whole number of cells above 0, not {chunks!r}")
    paths = [sources] if isinstance(sources, (str, os.PathLike)) else sources
    given = settings(options)
    with contextlib.closing(_current_executor()) as executor:
        stored = _core.StoredRaster([os.fsencode(path) for path in paths], given, executor)
    key = f"nlpum-{uuid.uuid4().hex}"
    cells = _lazy_cells(stored, key, chunks)
    _open_rasters[key] = stored
    return Raster(cells[0] if len(cells) == 1 else cells, stored.geotransform(), stored.crs(),
                  stored.nodata(), key)


def _current_executor() -> Executor:
    try:
        client = get_client()
    except ValueError:
        return Executor()
    return ClientExecutor(client, is_remote=not isinstance(client.cluster, LocalCluster))


def _lazy_cells(stored: _core.StoredRaster, name: str, side: int) -> dask.array.Array:
    render, dtype = on_worker("render"), stored.dtype()

    def chunk(message: bytes, rows: int) -> Any:
        return np.frombuffer(render(message), dtype).reshape(1, rows, -1)

    bands, *size = stored.shape()
    heights, widths = ([min(side, n - first) for first in range(0, n, side)] for n in size)
    graph = {(name, band, i, j):
             (chunk, stored.message(band, i * side, rows, j * side, columns), rows)
             for band, (i, rows), (j, columns)
             in product(range(bands), enumerate(heights), enumerate(widths))}
    return dask.array.Array(graph, name, ((1,) * bands, tuple(heights), tuple(widths)), dtype)
