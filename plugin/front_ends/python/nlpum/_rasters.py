# SPDX-License-Identifier: MIT
"""Writes a raster that is held in memory as a file that GDAL reads."""

from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import numpy as np

from ._arrays import Array, numbers
from ._settings import crs_text

_EASTWARD = {"x", "lon", "long", "longitude", "easting"}


def is_raster(value: object) -> bool:
    """Whether it is a DataArray, or cells with their geotransform, as grid() returns them."""
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[0], np.ndarray):
        return np.shape(value[1]) == (6,)
    return hasattr(value, "dims")


def write_raster(name: str, value: Any, path: Path) -> None:
    """`path` is that of a VRT file, whose cells go beside it."""
    cells, transform, crs = (*value, "") if isinstance(value, tuple) else _unpack(name, value)
    cells = numbers(name, cells)
    if cells.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, but has the shape {cells.shape}")
    cells.astype("<f8").tofile(path.with_suffix(".raw"))
    path.write_text(f"""\
<VRTDataset rasterXSize="{cells.shape[1]}" rasterYSize="{cells.shape[0]}">
  {f"<SRS>{escape(crs)}</SRS>" if crs else ""}
  <GeoTransform>{",".join(repr(float(term)) for term in transform)}</GeoTransform>
  <VRTRasterBand dataType="Float64" band="1" subClass="VRTRawRasterBand">
    <NoDataValue>nan</NoDataValue>
    <SourceFilename relativeToVRT="1">{path.stem}.raw</SourceFilename>
    <ByteOrder>LSB</ByteOrder>
  </VRTRasterBand>
</VRTDataset>
""")


def _unpack(name: str, raster: Any) -> tuple[Array, tuple[float, ...], str]:
    crs = _crs_of(raster)
    if hasattr(raster, "data_vars"):
        raster = max(raster.data_vars.values(), key=lambda variable: variable.ndim)
    if raster.ndim < 2:
        raise ValueError(f"{name} must have two dimensions, but has {raster.dims}")
    *others, north, east = raster.dims
    if str(north).lower() in _EASTWARD:
        north, east = east, north
    # Only the grid of `like` counts, so any of its bands will do.
    raster = raster.isel({dim: 0 for dim in others if name == "like" or raster.sizes[dim] == 1})
    (x, width), (y, height) = (_edge_and_step(name, raster, dim) for dim in (east, north))
    cells = numbers(name, raster.transpose(..., north, east).values)
    if (fill := raster.attrs.get("_FillValue", raster.attrs.get("nodata"))) is not None:
        cells = np.where(cells == fill, np.nan, cells)
    return cells, (x, width, 0, y, 0, height), crs


def _edge_and_step(name: str, raster: Any, dim: str) -> tuple[float, float]:
    centres = numbers(name, raster[dim].values)
    if dim not in raster.coords or len(centres) < 2:
        raise ValueError(f"{name} needs two or more coordinates along {dim}")
    step = (centres[-1] - centres[0]) / (len(centres) - 1)
    if not np.abs(np.diff(centres) - step).max() < 0.01 * abs(step):
        raise ValueError(f"{name} has uneven coordinates along {dim}; resample it first")
    return centres[0] - step / 2, step


def _crs_of(raster: Any) -> str:
    """CF and rioxarray keep it in a variable of its own, and others in an attribute."""
    for variable in [*raster.coords.values(), *getattr(raster, "data_vars", {}).values()]:
        if wkt := variable.attrs.get("crs_wkt") or variable.attrs.get("spatial_ref"):
            return str(wkt)
    if "grid_mapping" in raster.attrs and "crs" not in raster.attrs and (
            raster.attrs["grid_mapping"] not in raster.coords):
        raise ValueError(f"{raster.name} has lost its CRS; open its file with decode_coords='all'")
    return crs_text(raster.attrs.get("crs", ""))
