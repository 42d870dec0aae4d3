# SPDX-License-Identifier: MIT
"""Gives a job's cells their coordinates, as xarray holds them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Layer(NamedTuple):
    label: str  # Its value of `by`, or the name of its layer.
    time: float | None  # In seconds since 1970, if the labels are dates.
    column: str  # Empty without zfield.


def cube(cells: NDArray[Any], transform: tuple[float, ...], crs: str, nodata: float | None,
         kinds: list[str], layers: list[Layer]) -> Any:
    """The bands go label by label, then column by column, and then kind by kind."""
    try:
        import xarray
    except ImportError as error:
        raise ImportError("to_xarray() needs xarray; install it, or use run().cells") from error
    columns = list(dict.fromkeys(layer.column for layer in layers))
    steps = layers[::len(columns)]
    west, width, _, north, _, height = transform
    coordinates: dict[str, Any] = {"y": north + height * (np.arange(cells.shape[1]) + 0.5),
                                   "x": west + width * (np.arange(cells.shape[2]) + 0.5)}
    dims = ["y", "x"]
    if steps[0].time is not None:
        times = np.round(1e6 * np.array([step.time for step in steps]))
        coordinates["time"] = times.astype(np.int64).astype("M8[us]").astype("M8[ns]")
        dims.insert(0, "time")
    elif len(steps) > 1:
        coordinates["band"] = [step.label for step in steps]
        dims.insert(0, "band")
    attributes: dict[str, Any] = {}
    if crs:  # As CF and rioxarray expect it.
        coordinates["spatial_ref"] = (), 0, {"crs_wkt": crs, "spatial_ref": crs,
                                             "GeoTransform": " ".join(map(repr, transform))}
        attributes["grid_mapping"] = "spatial_ref"
    if nodata is not None and cells.dtype.kind != "f":
        attributes["_FillValue"] = nodata
    elif nodata is not None and not np.isnan(nodata):
        cells = np.where(cells == nodata, np.nan, cells)

    names = [kind if not column else column if kind == "value" else f"{column}_{kind}"
             for column in columns for kind in kinds]
    stacked = cells.reshape(len(steps), len(names), *cells.shape[1:])
    chosen: Any = slice(None) if len(dims) > 2 else 0
    found = xarray.Dataset({name: (dims, stacked[chosen, i], attributes)
                            for i, name in enumerate(names)}, coordinates)
    return found if len(names) > 1 else found[names[0]]
