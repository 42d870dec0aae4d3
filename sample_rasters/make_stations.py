#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Writes stations.csv: a made-up week of weather on the terrain of jacksboro.tif."""

from pathlib import Path

import numpy as np
from osgeo import gdal

FOLDER = Path(__file__).resolve().parent


def main() -> None:
    terrain = gdal.Open(str(FOLDER / "jacksboro.tif"))
    west, width, _, north, _, height = terrain.GetGeoTransform()
    random = np.random.default_rng(1)
    columns = random.integers(terrain.RasterXSize, size=40)
    rows = random.integers(terrain.RasterYSize, size=40)
    elevations = terrain.ReadAsArray()[rows, columns]
    x, y = west + width * (columns + 0.5), north + height * (rows + 0.5)
    lines = ["x,y,date,temperature"]
    for day in range(1, 8):
        front = np.sin(3 * columns / terrain.RasterXSize - day)
        readings = 22 - 0.0065 * elevations + front + random.normal(0, 0.1, 40)
        lines += [f"{a:.9g},{b:.9g},2024-05-0{day},{z:.1f}" for a, b, z in zip(x, y, readings)]
    (FOLDER / "stations.csv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
