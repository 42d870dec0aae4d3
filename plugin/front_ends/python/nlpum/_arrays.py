# SPDX-License-Identifier: MIT
"""Turns what a caller holds into arrays of numbers."""

import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def numbers(name: str, values: ArrayLike) -> Array:
    """Whatever is masked or missing becomes NaN."""
    if np.iscomplexobj(values):
        raise ValueError(f"{name} must be real, not complex")
    if isinstance(values, np.ma.MaskedArray):  # asarray() would bare what the mask hides.
        values = np.where(values.mask, np.nan, values.data)
    plain: Any = np.asarray(values)
    if plain.dtype == object and (pandas := sys.modules.get("pandas")):
        plain = np.where(pandas.isna(plain), np.nan, plain)
    return np.asarray(plain, dtype=np.float64)


def columns(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> tuple[Array, Array, Array]:
    xs, ys, zs = numbers("x", x), numbers("y", y), numbers("z", z)
    if not xs.shape == ys.shape == zs.shape:
        raise ValueError(
            f"x, y and z must have one shape, but have {xs.shape}, {ys.shape} and {zs.shape}")
    return xs.reshape(-1), ys.reshape(-1), zs.reshape(-1)


def take_per_point(name: str, options: dict[str, Any], count: int) -> Array | None:
    """Removes an option and returns it, if it has a number for each point."""
    value: Any = options.get(name)
    if np.ndim(value) == 0 or isinstance(next(iter(np.ravel(value)), 0), str):
        return None
    found = numbers(name, options.pop(name)).reshape(-1)
    if len(found) != count:
        raise ValueError(f"{name} has {len(found)} values, but there are {count} points")
    return found
