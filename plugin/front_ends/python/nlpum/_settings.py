# SPDX-License-Identifier: MIT
"""Turns keyword arguments into the text that the table of options reads."""

import os
from numbers import Integral, Real

import numpy as np

# Each item of a list is given by itself, since it may hold commas.
_REPEATED = {"co", "covariate", "covariate_field"}


def settings(options: dict[str, object]) -> list[tuple[str, str]]:
    return [(name.removesuffix("_"), _text(_spelled_out(name, item)))
            for name, value in options.items() if value is not None
            for item in (value if name in _REPEATED and isinstance(value, (tuple, list))
                         else [value])]


def crs_text(crs: object) -> str:
    """Takes an EPSG code, a CRS of pyproj or rasterio, or any text that GDAL reads."""
    if isinstance(crs, Integral):
        return f"EPSG:{crs}"
    return str(crs.to_wkt() if hasattr(crs, "to_wkt") else crs)


def _spelled_out(name: str, value: object) -> object:
    if name.endswith("_srs"):
        return crs_text(value)
    if name == "tr" and isinstance(value, Real):
        return value, value
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _text(value: object) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()  # A float32 would print as another number than it holds.
    if isinstance(value, (tuple, list)):
        return ",".join(_text(item) for item in value)
    if isinstance(value, bool):
        return "on" if value else "off"
    return str(value)
