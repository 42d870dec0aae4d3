# SPDX-License-Identifier: MIT
"""Puts the inputs that are held in memory into temporary files, so that each is read and checked
just as a user's own file is."""

import csv
import os
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays import Array, columns, take_per_point
from ._geometries import write_geometries
from ._rasters import is_raster, write_raster
from ._settings import crs_text

_LINES = {"faults", "breaklines", "streams", "channels"}
_AREAS = {"water", "cutline", "clipsrc"}
# The options that may have a number for each point, and those that then name its column.
_PER_POINT = {"noise": "noise_field", "covariate_field": "covariate_field"}
_NAMING = "zfield", "by", "noise_field", "covariate_field", "where", "sql"
_OF_SHOTS = "name id point_id pointid point pt station checkpoint landcover land_cover"


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


class Files:
    """The files go when it does, or when it is closed."""

    def __init__(self) -> None:
        self._folder: Path | None = None
        self._remove: Any = None
        self._shots: Files | None = None

    def close(self) -> None:
        if self._shots is not None:
            self._shots.close()
        if self._remove is not None:
            self._remove()

    def path(self, name: str) -> Path:
        if self._folder is None:
            self._folder = Path(tempfile.mkdtemp(prefix="nlpum", dir=os.environ.get("CPL_TMPDIR")))
            self._remove = weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        return self._folder / name

    def options(self, options: dict[str, Any]) -> dict[str, Any]:
        """The same, with files in place of geometries and rasters."""
        return {name: self._option(name, value) for name, value in options.items()}

    def sources(self, source: Any, options: dict[str, Any]) -> list[bytes]:
        """Changes the options that speak of the source's points, to name its columns."""
        if is_path(source):
            source = [source]
        if isinstance(source, (list, tuple)) and all(map(is_path, source)):
            return [os.fsencode(path) for path in source]
        is_table = hasattr(source, "columns") or isinstance(source, Mapping)
        return [os.fsencode((self._table if is_table else self._cloud)(source, options))]

    def checkpoints(self, options: dict[str, Any]) -> None:
        """Puts a file in place of shots that are arrays or a table."""
        if options.get("checkpoints") is None or is_path(options["checkpoints"]):
            return
        # `by` keeps the columns of a GeoDataFrame that name a shot or its cover.
        own = {"zfield": options.get("checkpoints_zfield"), "s_srs": options.get("checkpoints_srs"),
               "by": [options.get("cover_field"), _OF_SHOTS]}
        self._shots = Files()
        paths = self._shots.sources(options["checkpoints"], own)
        if len(paths) != 1:
            raise ValueError("checkpoints must be one path, arrays (x, y, z) or a table")
        options.update(checkpoints=os.fsdecode(paths[0]), checkpoints_srs=own["s_srs"])

    def _option(self, name: str, value: Any, number: int = 0) -> Any:
        if value is None or is_path(value):
            return value
        if name in ("like", "covariate") and is_raster(value):
            write_raster(name, value, path := self.path(f"{name}{number + 1}.vrt"))
            return path
        if name == "covariate" and isinstance(value, (list, tuple)):
            return [self._option(name, item, i) for i, item in enumerate(value)]
        if name in ("like", "covariate"):
            raise ValueError(f"{name} must be a path, a DataArray, or cells and a geotransform")
        is_rectangle = name == "clipsrc" and all(map(np.isscalar, np.ravel(value)[:1])) and (
            np.ndim(value) == 1)
        if name in _LINES | _AREAS and not is_rectangle:
            if name == "water" and isinstance(value, bool):
                return "auto" if value else "none"
            write_geometries(name, value, path := self.path(f"{name}.csv"), name in _AREAS)
            return path
        return value

    def _cloud(self, source: Any, options: dict[str, Any]) -> Path:
        if isinstance(source, np.ndarray):
            source = np.moveaxis(source, -1, 0)
        if len(source) != 3:
            raise ValueError("arrays of points must be (x, y, z), or have those three columns")
        table = dict(zip("xyz", columns(*source)))
        if more := _per_point(options, len(table["x"])):
            return self._table(table | more, options)
        header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(table['x'])}",
                  *(f"property double {name}" for name in table), "end_header", ""]
        with (path := self.path("points.ply")).open("wb") as file:
            file.write("\n".join(header).encode())
            np.column_stack(list(table.values())).astype("<f8", copy=False).tofile(file)
        return path

    def _table(self, table: Any, options: dict[str, Any]) -> Path:
        path = self.path("table.csv")
        if isinstance(table, Mapping):
            table = {**table, **_per_point(options, len(next(iter(table.values()), ())))}
            with path.open("w", newline="") as file:
                texts = [np.asarray(column).astype(str) for column in table.values()]
                csv.writer(file).writerows([table, *zip(*texts, strict=True)])
            return path
        table = table.assign(**_per_point(options, len(table)))
        if hasattr(table, "set_geometry") and hasattr(table, "crs"):
            if table.crs is not None and options.get("s_srs") is None:
                options["s_srs"] = crs_text(table.crs)
            table = _with_coordinates(table, options)
        # A named index, such as that of the dates, is a column too.
        table.to_csv(path, index=any(table.index.names))
        return path


def _per_point(options: dict[str, Any], count: int) -> dict[str, Array]:
    found = {}
    for name, field in _PER_POINT.items():
        if (values := take_per_point(name, options, count)) is not None:
            options[field] = f"own_{name}"
            found[f"own_{name}"] = values
    return found


def _with_coordinates(frame: Any, options: dict[str, Any]) -> Any:
    """A plain table, with the geometry as its first columns."""
    shapes = frame.geometry
    table = frame.drop(columns=shapes.name)
    if not (shapes.dropna().geom_type == "Point").all():
        table.insert(0, "WKT", [shape and shape.wkt for shape in shapes])
        return table
    has_z = options.get("zfield") is None and shapes.has_z.any()
    if has_z or options.get("zfield") is not None:
        # Any other column, such as an old longitude, could be taken for a coordinate.
        named = str([options.get(name) for name in _NAMING]).lower()
        table = table[[name for name in table if str(name).lower() in named]]
    for axis in reversed("xyz" if has_z else "xy"):
        table = table.drop(columns=[name for name in table if str(name).lower() == axis])
        table.insert(0, axis, getattr(shapes, axis))
    return table
