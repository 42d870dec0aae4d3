# SPDX-License-Identifier: MIT
"""Runs a whole job as nlpum_grid does, and returns its files as data."""

import contextlib
import json
import struct
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._cube import Layer, cube
from ._files import Files
from ._settings import settings

Features = list[dict[str, Any]]


@dataclass(frozen=True)
class Result:
    """What run() gives.

    Attributes:
        cells: Indexed [band, row, column]. It is empty if they were written to `dest`.
        geotransform: (west, cell width, 0, north, 0, -cell height).
        crs: As WKT, or "" if there is none.
        nodata: What a blank cell holds, or None.
        names: Of the bands.
        report: All that -report writes, with the figures of validate=True and of checkpoints.
        residuals: With residuals=True, an array with the fields of -residuals.
        cliff_lines, water_outlines: If that option is True, a list of GeoJSON features, as
            geopandas.GeoDataFrame.from_features() takes it.
        classified: With classified=True, an array of each point's x, y, z and classification.
    """

    cells: NDArray[Any]
    geotransform: tuple[float, ...]
    crs: str
    nodata: float | None
    names: list[str]
    report: dict[str, Any] = field(repr=False)
    _kinds: list[str] = field(repr=False)
    _layers: list[Layer] = field(repr=False)
    residuals: NDArray[Any] | None = None
    cliff_lines: Features | None = None
    water_outlines: Features | None = None
    classified: NDArray[Any] | None = None

    def to_xarray(self) -> Any:
        """The cells with their coordinates, their CRS and any times, and NaN where they are blank.

        It is a DataArray, or a Dataset if there are several columns or kinds of band.
        """
        if self.cells.size == 0:
            raise ValueError("the cells went to dest; open that file, or leave dest out")
        return cube(self.cells, self.geotransform, self.crs, self.nodata, self._kinds, self._layers)


def _read_residuals(path: Path) -> NDArray[Any]:
    names = ["x", "y", "z", "predicted", "residual", "outlier", "layer"]
    rows = [feature["properties"] for feature in _read_features(path)]
    kinds = {name: {"outlier": "?", "layer": "i4"}.get(name, "f8") for name in names
             if not rows or name in rows[0]}
    return np.array([tuple(row[name] for name in kinds) for row in rows], list(kinds.items()))


def _read_features(path: Path) -> Features:
    return list(json.loads(path.read_text())["features"])


def _read_classes(path: Path) -> NDArray[Any]:
    las = path.read_bytes()
    start, point_format, size, count = struct.unpack_from("<I4xBHI", las, 96)
    scale, offset = np.reshape(struct.unpack_from("<6d", las, 131), (2, 3))
    if las[25] >= 4:
        count, = struct.unpack_from("<Q", las, 247)
    records = np.frombuffer(las, np.uint8, count * size, start).reshape(count, size)
    points = records[:, :12].copy().view("<i4") * scale + offset
    classes = records[:, 16] if point_format >= 6 else records[:, 15] & 31
    labelled = np.empty(count, [("x", "f8"), ("y", "f8"), ("z", "f8"), ("classification", "u1")])
    labelled["x"], labelled["y"], labelled["z"] = points.T
    labelled["classification"] = classes
    return labelled


_AS_DATA: dict[str, tuple[str, Callable[[Path], Any]]] = {
    "residuals": ("geojson", _read_residuals), "cliff_lines": ("geojson", _read_features),
    "water_outlines": ("geojson", _read_features), "classified": ("las", _read_classes)}


def run(source: Any, **options: Any) -> Result:
    """Does all that nlpum_grid does.

    Args:
        source: A path or a list of paths; arrays (x, y, z), or one array with those columns; or a
            table, as a DataFrame, a GeoDataFrame or a dict of columns.
        **options: As for grid(), and all of nlpum_grid's other flags, such as zfield="rain" and
            by="date". Python's word `class` is written class_. residuals, cliff_lines,
            water_outlines and classified take a path, or True to return data. `dest` is a path to
            write the raster to. `checkpoints` may be a path, arrays or a table.

    Raises:
        ValueError: A source or an option is bad. The message says which.
    """
    with contextlib.closing(Files()) as files:
        sources = files.sources(source, options)
        files.checkpoints(options)
        options = files.options(options)
        wanted = [name for name in _AS_DATA if options.get(name) is True]
        for name, (extension, _) in _AS_DATA.items():
            if isinstance(options.get(name), bool):
                options[name] = files.path(f"{name}.{extension}") if name in wanted else None
        options["report"] = options.get("report") or files.path("report.json")
        cells, nodata, kinds, layers = _core.run(sources, settings(options))
        field_name = options["zfield"] if isinstance(options.get("zfield"), str) else ""
        report = json.loads(Path(options["report"]).read_text())
        return Result(
            np.empty((0, 0, 0)) if cells is None else cells,
            tuple(report["grid"]["geotransform"]), report["grid"]["crs"] or "", nodata,
            [band["name"] or "" for band in report["bands"]], report, kinds,
            [Layer(label.decode(errors="replace"), time,
                   column.decode(errors="replace") or field_name)
             for label, time, column in layers],
            **{name: _AS_DATA[name][1](options[name]) for name in wanted})


def to_xarray(source: Any, **options: Any) -> Any:
    """The same as run(source, **options).to_xarray()."""
    return run(source, **options).to_xarray()
