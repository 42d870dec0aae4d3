# SPDX-License-Identifier: MIT
"""Hillshades side by side: they show saw teeth, terraces and ringing that averages hide."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from survey import Array


def hillshade(cells: Array, truth: Array) -> Array:
    """Lit from the north-west. The truth sets the relief, so that all panels share one scale."""
    relief = 0.6 / np.percentile(np.hypot(*np.gradient(truth)), 75)
    south, east = np.gradient(relief * cells)
    return np.asarray((np.sqrt(0.5) + (east + south) / 2) / np.sqrt(1 + east**2 + south**2))


def draw_sheet(path: Path, truth: Array, rasters: dict[str, Array]) -> None:
    panels = {"truth": truth, **rasters}
    figure = Figure(figsize=(4.5 * len(panels), 4.8), layout="constrained")
    for axes, (title, cells) in zip(figure.subplots(1, len(panels)), panels.items()):
        axes.imshow(hillshade(cells, truth), cmap="gray", vmin=0, vmax=1)
        axes.set(title=title, xticks=[], yticks=[])
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path)
