# SPDX-License-Identifier: MIT
"""The section of the speed report on weather stations, beside kriging with a drift."""

import os
from pathlib import Path

import numpy as np
from osgeo import gdal

from bench import Bench
from gridders import call
from lidar_tables import nlpum, scratch, timed
from results_page import table
from survey import Array
from workloads import ground

STATIONS = 300
DAYS = 365


def weather(x: Array, y: Array, elevations: Array, day: int) -> Array:
    side = len(elevations)
    front = 2 * np.sin(5 * x / side + day) * np.cos(4 * y / side - 2 * day)
    return np.asarray(20 - 0.02 * elevations[y.astype(int), x.astype(int)] + front)


def write_stations(path: Path, count: int, days: int, elevations: Array) -> None:
    random = np.random.default_rng(1)
    x, y = random.uniform(0, len(elevations), (2, count))
    rows = [np.column_stack([x, y, np.full(count, day),
                             weather(x, y, elevations, day) + random.normal(0, 0.2, count)])
            for day in range(days)]
    np.savetxt(path, np.vstack(rows), "%.4f,%.4f,%d,%.2f", header="x,y,day,z", comments="")


def stations(bench: Bench) -> str:
    side, folder = round(500 * bench.scale**0.5), scratch(bench)
    x, y = np.meshgrid(*2 * [np.arange(side) + 0.5])
    elevations = ground(x / side, y / side)
    np.save(folder / "elevations.npy", elevations)
    raster = gdal.GetDriverByName("GTiff").Create(str(folder / "dem.tif"), side, side, 1,
                                                  gdal.GDT_Float64)
    raster.SetGeoTransform((0, 1, 0, side, 0, -1))
    raster.GetRasterBand(1).WriteArray(elevations[::-1])
    del raster
    write_stations(folder / "stations.csv", STATIONS, DAYS, elevations)
    write_stations(folder / "many.csv", 100_000, 1, elevations)

    def error(cells: Array) -> str:
        return f"{np.abs(cells - weather(x, y, elevations, 0)).mean():.3f}"

    def ours(name: str, *words: str) -> list[str]:
        seconds, megabytes, _ = timed(
            nlpum(bench, side, 1, "-ot", "Float32", "-covariate", "dem.tif", *words), folder)
        written = gdal.Open(str(folder / "cells.tif"))
        return [name, f"{seconds:.1f}", f"{megabytes:.0f}",
                error(written.GetRasterBand(1).ReadAsArray()[::-1])]

    year = ours(f"{DAYS} days of {STATIONS} stations to {side}²: nlpum", "-by", "day",
                "stations.csv")
    day = call(["time", "-f%M", "-omemory.txt", os.environ.get("PYKRIGE_PYTHON", "python3"),
                str(Path(__file__).with_name("krige.py"))], folder)
    theirs = ["PyKrige", f"{DAYS * float(day):.1f}",
              f"{int((folder / 'memory.txt').read_text()) * 1024e-6:.0f}",
              error(np.load(folder / "kriged.npy"))]
    return table(["Program", "Seconds", "Peak MB", "Mean error on the first day"],
                 [year, theirs, ours("One day of 100,000 stations: nlpum", "many.csv")])
