#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Draws the picture of water.md from made-up lidar. NLPUM_BUILD names the build's folder."""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib import colors, figure

DOCS = Path(__file__).resolve().parent
sys.path.append(str(DOCS.parent / "tests/end_to_end"))

from program import Array, cells, grid  # noqa: E402
from water_scenes import Places, Waterside, falling_east, lake, river  # noqa: E402

FLAGS = "-surface ground -bands value,water -tr 1 1"


def inland(at: Places) -> Array:
    return np.asarray(np.minimum(lake(at, 150 + 190j), river(at + 25j)))


def level(at: Places) -> Array:
    share = np.sin(np.pi / 2 * np.clip((at.imag - 80) / 55, 0, 1))**2
    return np.asarray(11 * share + falling_east(at) * (1 - share))


def main() -> None:
    sheet = figure.Figure(figsize=(9, 4.2), layout="constrained")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        source = Waterside(inland, level, size=300 + 260j, returned=0).write()
        for axes, (title, word) in zip(sheet.subplots(1, 2),
                                       {"-water none": "none", "the default": "auto"}.items()):
            z, wet = cells(grid(f"{FLAGS} -water {word} {source}"))
            shade = np.dstack(3 * [colors.LightSource().hillshade(z, 3)])
            shade[wet > 0] *= (0.7, 0.9, 1)
            axes.imshow(shade)
            axes.set(title=title, xticks=[], yticks=[])
    sheet.savefig(DOCS / "water.png", dpi=80)


if __name__ == "__main__":
    main()
