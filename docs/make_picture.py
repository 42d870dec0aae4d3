#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Draws docs/hillshade.png: the sample rasters beside GDAL's gridders and the true surfaces.

Needs python3-gdal and python3-matplotlib. Run sample_rasters/remake.py first.
"""

import io
import json
import sys
from pathlib import Path

import numpy as np
from matplotlib.colors import LightSource
from matplotlib.figure import Figure
from osgeo import gdal
from PIL import Image

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent / "sample_rasters"))
from remake import FOLDER, SAMPLES, Array, Sample  # noqa: E402

CELL_METRES = {"fault": (5, 5), "jacksboro": (74, 93)}


def gdal_grid(sample: Sample, algorithm: str) -> Array:
    """Works in units of cells: far from the origin, GDAL's gridders lose accuracy to rounding."""
    west, east, south, north = sample.edges
    rows, columns = sample.truth.shape
    cell = [(east - west) / columns, (north - south) / rows, 1]
    scaled = (sample.points - [west, south, 0]) / cell
    points = json.dumps({"type": "MultiPoint", "coordinates": scaled.tolist()})
    raster = gdal.Grid("", points, format="MEM", algorithm=algorithm, width=columns, height=rows,
                       outputBounds=[0, 0, columns, rows])
    return np.asarray(raster.ReadAsArray())


def main() -> None:
    gdal.UseExceptions()
    figure = Figure(figsize=(10, 5.7), layout="constrained")
    for row, (name, make) in zip(figure.subplots(len(SAMPLES), 4), SAMPLES.items()):
        sample = make()
        panels = {
            "gdal_grid -a invdist": gdal_grid(sample, "invdist"),
            "gdal_grid -a linear": gdal_grid(sample, "linear"),
            "nlpum_grid": gdal.Open(str(FOLDER / f"{name}.tif")).ReadAsArray(),
            "true surface": sample.truth,
        }
        width, height = CELL_METRES[name]
        for axes, (title, cells) in zip(row, panels.items()):
            # One fixed scale of grey, which LightSource.hillshade would stretch for each panel.
            south, east = np.gradient(1.5 * cells, height, width)
            normals = np.dstack([-east, south, np.ones_like(east)])
            shade = normals @ LightSource(315, 45).direction / np.linalg.norm(normals, axis=2)
            axes.imshow(shade, cmap="gray", vmin=0.1, vmax=1)
            error = np.abs(cells - sample.truth).mean()
            note = f"mean error {error:.2f} m" if error else f"{len(sample.points)} points drawn"
            axes.set(title=title, xlabel=note, xticks=[], yticks=[])
            print(f"{name}, {title}: {note}")
        row[0].set_ylabel(f"{name}.csv")
    coloured = io.BytesIO()
    figure.savefig(coloured, dpi=90)
    Image.open(coloured).convert("L").save(DOCS / "hillshade.png", optimize=True)


if __name__ == "__main__":
    main()
