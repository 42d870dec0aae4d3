# SPDX-License-Identifier: MIT
"""nlpum_grid and its peers, run as a user would run them: from a CSV file to a raster file."""

import functools
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator, Protocol

import numpy as np
from osgeo import gdal

from survey import Array, Survey

gdal.UseExceptions()

# gdal_grid cannot read a plain CSV file.
LAYER = """<OGRVRTDataSource><OGRVRTLayer name="points">
  <SrcDataSource>points.csv</SrcDataSource>
  <GeometryField encoding="PointFromColumns" x="x" y="y" z="z"/>
</OGRVRTLayer></OGRVRTDataSource>"""


class GridderError(Exception):
    """A program is missing, or failed."""


def call(command: list[str], folder: Path | None = None, log: Path | None = None) -> str:
    """Gives the standard output, and leaves the standard error in the log."""
    try:
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    except OSError as error:
        raise GridderError(f"cannot run {command[0]}: {error.strerror}") from error
    if result.returncode:
        raise GridderError(f"{' '.join(command)} failed: {result.stderr.strip()}")
    if log:
        log.write_text(result.stderr)
    return result.stdout


Caller = Callable[[list[str], Path], object]


@functools.cache
def version_of(program: str) -> str:
    return call([program, "--version"]).strip()


class Gridder(Protocol):
    """Running is apart from writing the points and reading the cells, so that it can be timed."""

    def run(self, survey: Survey, folder: Path, caller: Caller = call) -> Path:
        """Grids the points that staged() left in the folder, and names the raster."""

    def version(self) -> str:
        """The release of the program."""


@contextmanager
def staged(survey: Survey, number: str = "%.12g") -> Iterator[Path]:
    """A scratch folder that holds the points."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with open(folder / "points.csv", "w") as text:
            text.write("x,y,z\n")
            # In blocks, since np.savetxt is slow for millions of rows.
            for block in np.array_split(survey.points, 64):
                text.write(f"{number},{number},{number}\n" * len(block)
                           % tuple(block.ravel().tolist()))
        (folder / "points.vrt").write_text(LAYER)
        yield folder


def read_cells(path: Path) -> Array:
    raster = gdal.Open(str(path))
    cells = np.asarray(raster.ReadAsArray(), dtype=np.float64)
    return cells if raster.GetGeoTransform()[5] < 0 else cells[::-1]


def grid(gridder: Gridder, survey: Survey) -> Array:
    with staged(survey) as folder:
        return read_cells(gridder.run(survey, folder))


def run_with_gdal_flags(program: str, algorithm: str, source: Path, side: int,
                        caller: Caller) -> Path:
    size = str(side)
    raster = source.with_name("cells.tif")
    raster.unlink(missing_ok=True)
    caller([program, "-q", "-a", algorithm, "-txe", "0", size, "-tye", "0", size,
            "-outsize", size, size, source.name, raster.name], source.parent)
    return raster


@dataclass(frozen=True)
class Nlpum:
    program: Path
    algorithm: str = "nlpum"

    def run(self, survey: Survey, folder: Path, caller: Caller = call) -> Path:
        return run_with_gdal_flags(str(self.program.resolve()), self.algorithm,
                                   folder / "points.csv", survey.side, caller)

    def version(self) -> str:
        return version_of(str(self.program.resolve()))


@dataclass(frozen=True)
class GdalGrid:
    algorithm: str
    search: float = 0  # The first search radius, in point spacings, if the algorithm takes one.

    def run(self, survey: Survey, folder: Path, caller: Caller = call) -> Path:
        source = folder / "points.vrt"
        if not self.search:
            return run_with_gdal_flags("gdal_grid", self.algorithm, source, survey.side, caller)
        # A peer should not lose for a radius that its user would have widened.
        radius = self.search * survey.spacing
        while True:
            algorithm = f"{self.algorithm}:radius={radius}:nodata=nan"
            raster = run_with_gdal_flags("gdal_grid", algorithm, source, survey.side, caller)
            if radius > 2 * survey.side or np.isfinite(read_cells(raster)).all():
                return raster
            radius *= 2

    def version(self) -> str:
        return version_of("gdalinfo").split(",")[0]


@dataclass(frozen=True)
class GmtSurface:
    tension: float

    def run(self, survey: Survey, folder: Path, caller: Caller = call) -> Path:
        # GMT's nodes are the cells' centres. It wants at most one point for each, hence blockmean.
        last = survey.side - 0.5
        nodes = [f"-R0.5/{last}/0.5/{last}", "-I1", "-Ve"]
        caller(["gmt", "blockmean", "points.csv", "-hi1", *nodes, "-bo3d", "->means.bin"], folder)
        caller(["gmt", "surface", "means.bin", "-bi3d", *nodes, f"-T{self.tension}", "-Gcells.nc"],
               folder)
        return folder / "cells.nc"

    def version(self) -> str:
        return "GMT " + version_of("gmt")


PEERS: dict[str, Gridder] = {
    "linear": GdalGrid("linear"),
    "nearest": GdalGrid("nearest", search=3),
    "invdistnn": GdalGrid("invdistnn", search=4),
    "gmt_0": GmtSurface(0),
    "gmt_0.35": GmtSurface(0.35),
}
