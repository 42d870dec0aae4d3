#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Remakes the sample points and rasters, beside this script. README.md names their sources."""

import argparse
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

FOLDER = Path(__file__).resolve().parent
JACKSBORO_DEM = Path("/usr/share/matplotlib/mpl-data/sample_data/jacksboro_fault_dem.npz")

Array = NDArray[np.float64]


@dataclass
class Sample:
    """Points, and the true surface on the raster that they are gridded to."""

    points: Array
    formats: str
    truth: Array
    edges: tuple[float, float, float, float]  # West, east, south, north.
    crs: str = ""

    def flags(self) -> list[str]:
        west, east, south, north = (f"{edge:.7f}" for edge in self.edges)
        rows, columns = (str(count) for count in self.truth.shape)
        flags = ["-txe", west, east, "-tye", south, north, "-outsize", columns, rows]
        return flags + (["-a_srs", self.crs] if self.crs else [])


def fault() -> Sample:
    """Rolling hills, a kilometre square, cut by a curved scarp 30 m high."""
    def height(x: Array, y: Array) -> Array:
        hills = 25 * np.sin(x / 130) * np.cos(y / 170) + 8 * np.sin((x + 2 * y) / 90)
        scarp = y > 300 + 0.4 * x + 80 * np.sin(x / 160)
        return np.asarray(200 + hills + 30 * scarp)

    # RandomState, because NumPy promises that its stream will never change.
    x, y = np.random.RandomState(1).uniform(0, 1000, (2, 3000)).round(1)
    centres = np.arange(2.5, 1000, 5)
    truth = height(*np.meshgrid(centres, centres[::-1]))
    return Sample(np.column_stack([x, y, height(x, y)]), "%.1f,%.1f,%.2f", truth,
                  (0, 1000, 0, 1000))


def gaps() -> Sample:
    """An embankment 12 m high and a scarp 15 m high, that each run through a gap in the points."""
    def height(x: Array, y: Array) -> Array:
        bank = 12 * np.exp(-((y - 620 - 0.25 * x - 30 * np.sin(x / 200)) / 35) ** 2)
        scarp = y > 420 - 0.3 * x
        return np.asarray(100 + 6 * np.sin(x / 150) * np.cos(y / 190) + bank + 15 * scarp)

    x, y = np.random.RandomState(5).uniform(0, 1000, (2, 5000)).round(1)
    kept = (np.hypot(x - 400, y - 740) > 130) & ((abs(x - 620) > 110) | (abs(y - 250) > 150))
    centres = np.arange(2.5, 1000, 5)
    return Sample(np.column_stack([x, y, height(x, y)])[kept], "%.1f,%.1f,%.2f",
                  height(*np.meshgrid(centres, centres[::-1])), (0, 1000, 0, 1000))


def jacksboro() -> Sample:
    """One cell in eight, drawn at random, of a 200 x 200 window of the elevation model."""
    first_row, first_column, side = 100, 100, 200
    with np.load(JACKSBORO_DEM) as dem:
        truth = dem["elevation"][first_row:, first_column:][:side, :side].astype(np.float64)
        step = float(dem["dx"])
        west = float(dem["xmin"]) + first_column * step
        # The file's ymin is the edge of its first row, which is the northern one.
        north = float(dem["ymin"]) - first_row * step
    drawn = np.sort(np.random.RandomState(1).choice(side * side, side * side // 8, replace=False))
    row, column = np.divmod(drawn, side)
    points = np.column_stack(
        [west + (column + 0.5) * step, north - (row + 0.5) * step, truth[row, column]])
    return Sample(points, "%.6f,%.6f,%d", truth,
                  (west, west + side * step, north - side * step, north), "EPSG:4269")


def walls() -> Array:
    """Lidar of a sloping yard, 60 m square, with a hall 6 m high and a round tank 4 m high."""
    random = np.random.RandomState(2)
    x, y = random.uniform(0, 60, (2, 4000)).round(2)
    along, across = 0.94 * (x - 22) + 0.34 * (y - 38), 0.94 * (y - 38) - 0.34 * (x - 22)
    hall, tank = (abs(along) < 14) & (abs(across) < 8), np.hypot(x - 43, y - 15) < 8
    ground = 20 + 0.04 * x + 0.5 * np.sin(x / 7) * np.cos(y / 9)
    return np.column_stack([x, y, ground + 6 * hall + 4 * tank + random.normal(0, 0.02, len(x))])


HORIZON_FAULT = [(600, -100), (900, 700), (1000, 1300), (1400, 2100)]


def horizon_height(x: Array, y: Array) -> Array:
    """A buried dome, 2 km square, whose east side has dropped 40 m along HORIZON_FAULT."""
    fault_x, fault_y = np.transpose(HORIZON_FAULT)
    dome = 120 * np.exp(-((x - 900) / 800) ** 2 - ((y - 1000) / 600) ** 2)
    return np.asarray(-1500 + dome - 40 * (x > np.interp(y, fault_y, fault_x)))


def horizon() -> Array:
    x, y = np.random.RandomState(3).uniform(0, 2000, (2, 150)).round()
    return np.column_stack([x, y, horizon_height(x, y)])


def temperature(x: Array, y: Array) -> Array:
    """A town 10 km square with a warm centre."""
    centre = 4 * np.exp(-((x - 4000) ** 2 + (y - 4500) ** 2) / 2200 ** 2)
    return np.asarray(15 + centre + np.sin(x / 1500) * np.cos(y / 2000))


def sensors() -> Array:
    """Readings that are off by 0.3 degrees, with none from a lake in the north-east."""
    random = np.random.RandomState(4)
    x, y = random.uniform(0, 10000, (2, 500)).round()
    readings = temperature(x, y) + random.normal(0, 0.3, len(x))
    return np.column_stack([x, y, readings])[np.hypot(x - 7200, y - 7200) > 1900]


def write_walk_through_files() -> None:
    files = {walls: "%.2f,%.2f,%.2f", horizon: "%d,%d,%.1f", sensors: "%d,%d,%.2f"}
    for make, formats in files.items():
        np.savetxt(FOLDER / f"{make.__name__}.csv", make(), formats, header="x,y,z", comments="")
    np.savetxt(FOLDER / "horizon_fault.bln", HORIZON_FAULT, "%d,%d",
               header=f"{len(HORIZON_FAULT)},1", comments="")


SAMPLES = {"fault": fault, "gaps": gaps, "jacksboro": jacksboro}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of nlpum_grid")
    parser.add_argument("name", nargs="?", choices=list(SAMPLES), help="one sample; default: all")
    arguments = parser.parse_args()
    write_walk_through_files()
    for name in [arguments.name] if arguments.name else SAMPLES:
        sample = SAMPLES[name]()
        source, raster = FOLDER / f"{name}.csv", FOLDER / f"{name}.tif"
        np.savetxt(source, sample.points, sample.formats, header="x,y,z", comments="")
        subprocess.run([arguments.program.resolve(), "-q", *sample.flags(), "-ot", "Float32",
                        "-co", "COMPRESS=DEFLATE", "-co", "PREDICTOR=3", source, raster],
                       check=True)


if __name__ == "__main__":
    main()
