#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Draws docs/hillshade.png: the sample rasters beside other gridders and the true surfaces.

Needs the packages that scripts/accuracy installs. Run sample_rasters/remake.py first.
"""

import io
import sys
from pathlib import Path

import numpy as np
from matplotlib.colors import LightSource
from matplotlib.figure import Figure
from PIL import Image

DOCS = Path(__file__).resolve().parent
sys.path[:0] = [str(DOCS.parent / "sample_rasters"), str(DOCS.parent / "tests" / "benchmark")]
from gridders import GdalGrid, GmtSurface, grid, read_cells  # noqa: E402
from remake import FOLDER, SAMPLES, Sample  # noqa: E402
from survey import Survey  # noqa: E402

# Those of the gaps are made narrower, so that their low relief shows.
CELL_METRES = {"fault": (5, 5), "gaps": (2, 2), "jacksboro": (74, 93)}


def in_cells(sample: Sample) -> Survey:
    west, east, south, north = sample.edges
    side = len(sample.truth)
    cell = [(east - west) / side, (north - south) / side, 1]
    return Survey((sample.points - [west, south, 0]) / cell, side)


def main() -> None:
    figure = Figure(figsize=(12, 8.4), layout="constrained")
    for row, (name, make) in zip(figure.subplots(len(SAMPLES), 5), SAMPLES.items()):
        sample = make()
        survey = in_cells(sample)
        panels = {
            "gdal_grid -a invdist": grid(GdalGrid("invdist"), survey),
            "gdal_grid -a linear": grid(GdalGrid("linear"), survey),
            "gmt surface": grid(GmtSurface(tension=0), survey),
            "nlpum_grid": read_cells(FOLDER / f"{name}.tif"),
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
