#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Measures -surface ground on a folder of labelled clouds, each at several headings."""

import argparse
import struct
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal

import results_page
from gridders import LAYER, GridderError, call
from survey import Array

GROUND_CLASSES = (2, 9)
HEADINGS = ["Cloud", "RMSE, m", "SMRF's RMSE, m", "Wrong labels", "Their spread", "Lost when bare"]


@dataclass
class Cloud:
    points: Array
    is_ground: NDArray[np.bool_]

    @property
    def spacing(self) -> float:
        return float(np.sqrt(np.ptp(self.points[:, :2], axis=0).prod() / len(self.points)))


def read_cloud(path: Path, folder: Path) -> Cloud:
    """LAS and LAZ have classes. Text has x, y, z and a class, or else ISPRS's 0 for ground."""
    if path.suffix.lower() in (".las", ".laz"):
        call(["pdal", "translate", str(path.resolve()), "cloud.csv", "--writers.text.precision=3",
              "--writers.text.order=X,Y,Z,Classification", "--writers.text.keep_unspecified=false",
              "--writers.text.write_header=false"], folder)
        rows = np.loadtxt(folder / "cloud.csv", delimiter=",")
    else:
        rows = np.loadtxt(path)
    labels = rows[:, 3]
    is_ground = np.isin(labels, GROUND_CLASSES) if labels.max() > 1 else labels == 0
    return Cloud(rows[:, :3] - [*rows[:, :2].min(axis=0), 0], is_ground)


def write_points(points: Array, folder: Path, heading: float = 0) -> Array:
    """Returns the points as they were written: turned about the origin."""
    places = (points[:, 0] + 1j * points[:, 1]) * np.exp(1j * heading)
    turned = np.c_[places.real, places.imag, points[:, 2]]
    np.savetxt(folder / "points.csv", turned, "%.4f", ",", header="x,y,z", comments="")
    return turned


def values_at(path: Path, points: Array) -> Array:
    """Bilinear in the raster's cells."""
    raster = gdal.Open(str(path))
    cells = np.pad(raster.ReadAsArray(), 1, "edge")
    left, width, _, top, _, height = raster.GetGeoTransform()
    column, across = np.divmod((points[:, 0] - left) / width + 0.5, 1)
    row, down = np.divmod((points[:, 1] - top) / height + 0.5, 1)
    i, j = row.astype(int), column.astype(int)
    upper = (1 - across) * cells[i, j] + across * cells[i, j + 1]
    lower = (1 - across) * cells[i + 1, j] + across * cells[i + 1, j + 1]
    return np.asarray((1 - down) * upper + down * lower)


def triangulated(cloud: Cloud, ground: Array, folder: Path) -> Array:
    """The height under each point. It is NaN outside the hull of the ground."""
    write_points(ground, folder)
    (folder / "points.vrt").write_text(LAYER)
    width, height = map(str, cloud.points[:, :2].max(axis=0))
    call(["gdal_grid", "-a", "linear:radius=0:nodata=nan", "-txe", "0", width, "-tye", "0", height,
          "-tr", *[str(cloud.spacing / 2)] * 2, "points.vrt", "linear.tif"], folder)
    return values_at(folder / "linear.tif", cloud.points)


def by_nlpum(program: Path, points: Array, heading: float, cell: float, folder: Path
             ) -> tuple[NDArray[np.bool_], Array]:
    """Which points are ground, and the raster's value at each."""
    turned = write_points(points, folder, heading)
    call([str(program), "-q", "-surface", "ground", "-classified", "found.las", "-tr", str(cell),
          str(cell), "points.csv", "found.tif"], folder)
    contents = (folder / "found.las").read_bytes()
    start, size = struct.unpack_from("<I5xH", contents, 96)
    classes = np.frombuffer(contents, np.uint8, offset=start).reshape(-1, size)[:, 16]
    return classes == 2, values_at(folder / "found.tif", turned)


def by_smrf(cloud: Cloud, heading: float, folder: Path) -> Array:
    """The ground points, turned back. PDAL does not keep their order."""
    write_points(cloud.points, folder, heading)
    call(["pdal", "translate", "points.csv", "smrf.csv", "elm", "outlier", "smrf", "range",
          "--filters.smrf.where=Classification != 7", "--filters.range.limits=Classification[2:2]",
          "--writers.text.order=X,Y,Z", "--writers.text.keep_unspecified=false"], folder)
    ground = np.loadtxt(folder / "smrf.csv", delimiter=",", skiprows=1)
    return write_points(ground, folder, -heading)


def measure(program: Path, cloud: Cloud, headings: Array, has_peer: bool, folder: Path) -> Array:
    """The figures of one row of the table."""
    truth = triangulated(cloud, cloud.points[cloud.is_ground], folder)

    def rmse(heights: Array) -> float:
        return float(np.sqrt(np.nanmean((heights - truth)**2)))

    rows = []
    for heading in headings:
        found, heights = by_nlpum(program, cloud.points, heading, cloud.spacing / 2, folder)
        bare = by_nlpum(program, cloud.points[cloud.is_ground], heading, 50, folder)[0]
        peer = (rmse(triangulated(cloud, by_smrf(cloud, heading, folder), folder)) if has_peer
                else np.nan)
        rows.append([rmse(heights), peer, np.mean(found != cloud.is_ground), 0, np.mean(~bare)])
    figures = np.mean(rows, axis=0)
    figures[3] = np.ptp(rows, axis=0)[2]
    return np.asarray(figures)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="nlpum_grid")
    parser.add_argument("folder", type=Path, help="holds .las, .laz and .txt files")
    parser.add_argument("--headings", type=int, default=4, help="how many (default 4)")
    parser.add_argument("--no-peer", action="store_true", help="leaves out PDAL's SMRF")
    parser.add_argument("--page", type=results_page.checked, help="a page to put the table in")
    options = parser.parse_args()
    paths = sorted(path for path in options.folder.glob("*")
                   if path.suffix.lower() in (".las", ".laz", ".txt"))
    if not paths:
        parser.error(f"{options.folder} holds no .las, .laz or .txt file")
    # Steps of the golden angle never line a lattice up with an earlier one.
    headings = 2.39996 * np.arange(1, options.headings + 1)
    rows = []
    with tempfile.TemporaryDirectory() as name:
        for path in paths:
            print(path.name, file=sys.stderr)
            figures = measure(options.program.resolve(), read_cloud(path, Path(name)), headings,
                              not options.no_peer, Path(name))
            rows.append([path.stem, *("" if np.isnan(rmse) else f"{rmse:.2f}"
                                      for rmse in figures[:2]),
                         *(f"{share:.1%}" for share in figures[2:])])
    text = results_page.table(HEADINGS, rows)
    print(text, end="")
    if options.page:
        results_page.fill(options.page, text)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except GridderError as error:
        sys.exit(str(error))
