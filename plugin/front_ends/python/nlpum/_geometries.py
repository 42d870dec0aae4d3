# SPDX-License-Identifier: MIT
"""Writes lines and polygons that are held in memory as a file that GDAL reads."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays import numbers
from ._settings import crs_text


def write_geometries(name: str, value: Any, path: Path, are_areas: bool = False) -> None:
    """Takes arrays of vertices, shapely geometries, lists of either, or GeoPandas objects."""
    if getattr(value, "crs", None) is not None:
        path.with_suffix(".prj").write_text(crs_text(value.crs))
    if hasattr(value, "geometry") and hasattr(value, "columns"):
        table = value.drop(columns=value.geometry.name)
        table.insert(0, "WKT", [shape and shape.wkt for shape in value.geometry])
        # GDAL does not take a file of one column for CSV.
        table.to_csv(path, index=len(table.columns) == 1)
        return
    with path.open("w", newline="") as file:
        shapes = [_wkt(name, shape, are_areas) for shape in _shapes(value)]
        csv.writer(file).writerows([("WKT", "number"), *zip(shapes, range(len(shapes)))])


def _shapes(value: Any) -> list[Any]:
    if hasattr(value, "wkt"):
        return [value]
    items = list(value)
    is_one_line = items and not hasattr(items[0], "wkt") and np.ndim(items[0]) < 2
    return [value] if is_one_line else items


def _wkt(name: str, shape: Any, is_area: bool) -> str:
    if hasattr(shape, "wkt"):
        return str(shape.wkt).replace("LINEARRING", "LINESTRING")
    vertices = numbers(name, shape)
    if vertices.ndim != 2 or vertices.shape[1] not in (2, 3) or not np.isfinite(vertices).all():
        raise ValueError(f"{name}: each vertex needs a finite x and y, and perhaps z, in a row")
    rows = [" ".join(map(repr, vertex)) for vertex in vertices.tolist()]
    if is_area:
        return f"POLYGON (({','.join(rows + rows[:1])}))"
    return f"LINESTRING ({','.join(rows)})"
