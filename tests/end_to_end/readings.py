# SPDX-License-Identifier: MIT
"""Finds out which points nlpum_grid read from a file."""

import re
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from program import Array, run

SIZE = "-outsize 4 4"


def read(arguments: str) -> tuple[Array, str]:
    """The distinct points, and all that the run printed. Those added along lines are left out."""
    result = run(f"{SIZE} -residuals read.csv {arguments} out.tif")
    assert result.returncode == 0, result.stderr
    table: Any = np.genfromtxt("read.csv", delimiter=",", names=True)
    points = np.column_stack([table[axis] for axis in "xyz"])
    printed = result.stdout + result.stderr
    added = re.search(r"added along lines: (\d+)", result.stdout)
    return in_order(points[:-int(added[1])] if added else points), printed


def in_order(points: ArrayLike) -> Array:
    return np.asarray(np.unique(np.round(np.asarray(points, dtype=float), 5), axis=0))


def assert_reads(arguments: str, points: ArrayLike) -> str:
    """Returns all that the run printed."""
    found, printed = read(arguments)
    np.testing.assert_allclose(found, in_order(points), atol=1e-4)
    return printed
