# SPDX-License-Identifier: MIT
"""Runs the real nlpum_grid, and reads what it wrote."""

import os
import shlex
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal

gdal.UseExceptions()

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("NLPUM_BUILD", ROOT / "build"))
PROGRAM = BUILD / "nlpum_grid"

Array = NDArray[np.float64]

# conda-forge has this driver in a package of its own.
HAS_NETCDF = gdal.GetDriverByName("netCDF") is not None


def run(arguments: str, program: Path = PROGRAM, **options: Any
        ) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([str(program), *shlex.split(arguments)], capture_output=True,
                          text=True, errors="replace", timeout=300, **options)


def grid(arguments: str, dest: str = "out.tif", **options: Any) -> gdal.Dataset:
    """Runs a command that must succeed with no warning, and opens its raster."""
    result = run(f"-q {arguments} {dest}", **options)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", ""), result.stderr
    return gdal.Open(dest)


def warning(arguments: str, dest: str = "out.tif") -> str:
    """Runs a command that must succeed with a warning, and returns that."""
    result = run(f"-q {arguments} {dest}")
    assert result.returncode == 0 and ": warning: " in result.stderr, result.stderr
    return result.stderr


def refusal(arguments: str, dest: str = "out.tif", program: Path = PROGRAM, **options: Any) -> str:
    """Runs a command that must fail and change no file, and returns its message."""
    Path(dest).write_text("an earlier raster")
    before = sorted(Path().iterdir())
    result = run(f"{arguments} {dest}", program, **options)
    assert result.returncode == 1, result.stderr
    assert result.stderr.splitlines()[-1].startswith(f"{program.name}: error: "), result.stderr
    assert Path(dest).read_text() == "an earlier raster"
    assert sorted(Path().iterdir()) == before
    return result.stderr


def wait_until(holds: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def cells(raster: gdal.Dataset) -> Array:
    return np.asarray(raster.ReadAsArray(), dtype=np.float64)


def centres(raster: gdal.Dataset) -> tuple[Array, Array]:
    left, width, _, top, _, height = raster.GetGeoTransform()
    x, y = np.meshgrid(left + (np.arange(raster.RasterXSize) + 0.5) * width,
                       top + (np.arange(raster.RasterYSize) + 0.5) * height)
    return x, y


def plane(x: Array, y: Array) -> Array:
    return 100 + 3 * x - 2 * y


def write_plane() -> Array:
    """Writes plane.csv: points on plane(), whose hull is the square from 0 to 10."""
    inner = np.random.default_rng(1).uniform(0, 10, (200, 2))
    x, y = np.vstack([[(0, 0), (10, 0), (0, 10), (10, 10)], inner]).T
    points = np.column_stack([x, y, plane(x, y)])
    np.savetxt("plane.csv", points, delimiter=",", header="x,y,z", comments="")
    return points
