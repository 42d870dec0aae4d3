#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Makes the sample tiles, and draws the picture of surfaces.md by running its commands."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib import colors, figure
from osgeo import gdal

DOCS = Path(__file__).resolve().parent
TILES = DOCS.parent / "sample_rasters/tiles"
sys.path += [str(DOCS.parent / "tests" / name) for name in ("benchmark", "end_to_end")]

from las import LasFile  # noqa: E402
from laz_writer import compressed  # noqa: E402
from scenes import Array, Scene, box, crowns, highest, rolling  # noqa: E402


def earth(x: Array, y: Array) -> Array:
    return np.asarray(rolling(x, y) - 6 * np.clip(4 - np.hypot(x - 85, y - 35) // 8, 0, 3))


def write_tiles(folder: Path) -> None:
    trees = crowns(earth, 45)
    scene = Scene(earth, highest(box(38, 92, 50, 28, 58), box(22, 30, 14, 10, 56, 0.7), trees))
    points = scene.points(1)[0]
    is_deep = (points[:, 2] > trees(*points.T[:2]) - 1) & (trees(*points.T[:2]) > 0)
    is_deep &= np.random.default_rng(2).random(len(points)) < 1 / 3
    scene.top = highest(box(38, 92, 50, 28, 58), box(22, 30, 14, 10, 56, 0.7))
    points[is_deep] = scene.points(1)[0][is_deep]
    points = points[np.lexsort((points[:, 0], points[:, 1] // 1))].round(2)
    TILES.mkdir(exist_ok=True)
    for name, part in ("west", points[:, 0] < 60), ("east", points[:, 0] >= 60):
        LasFile(points[part]).write(folder / "tile.las")
        (TILES / f"{name}.laz").write_bytes(compressed((folder / "tile.las").read_bytes()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Set NLPUM_LASZIP to its library.")
    parser.add_argument("program", type=Path, help="the path of nlpum_grid")
    path = f"{parser.parse_args().program.resolve().parent}:{os.environ['PATH']}"
    script, = re.findall(r"^```sh\n(.*?)^```", (DOCS / "surfaces.md").read_text(), re.M | re.S)
    sheet = figure.Figure(figsize=(12, 4), layout="constrained")
    with tempfile.TemporaryDirectory() as folder:
        write_tiles(Path(folder))
        Path(folder, "sample_rasters").symlink_to(TILES.parent)
        subprocess.run(["sh", "-ec", script], cwd=folder, env={**os.environ, "PATH": path},
                       check=True)
        for axes, name in zip(sheet.subplots(1, 3), ("ground", "top", "height")):
            cells = gdal.Open(f"{folder}/{name}.tif").ReadAsArray()
            if name == "height":
                sheet.colorbar(axes.imshow(cells), label="metres", shrink=0.8)
            else:
                axes.imshow(colors.LightSource().hillshade(cells, 1, 0.5, 0.5), cmap="gray")
            axes.set(title=f"-surface {name}", xticks=[], yticks=[])
    sheet.savefig(DOCS / "surfaces.png", dpi=90)


if __name__ == "__main__":
    main()
