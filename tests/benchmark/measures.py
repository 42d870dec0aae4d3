# SPDX-License-Identifier: MIT
"""How far a raster is from the truth. An empty cell makes the errors NaN."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cases import Case, Steps
from survey import Array

MARGIN = 8  # Cells along each edge that do not count: every gridder extrapolates there.
INNER = np.s_[MARGIN:-MARGIN, MARGIN:-MARGIN]


@dataclass(frozen=True)
class Errors:
    rms: float
    mean: float
    smear: int | None = None  # Cells that are left part-way up a cliff.
    overshoot: float | None = None  # The worst ringing, as a share of the throw.


def around(cells: Array) -> Array:
    """For each inner cell, the square of cells within MARGIN of it."""
    return sliding_window_view(cells, (2 * MARGIN + 1, 2 * MARGIN + 1))


def smear_and_overshoot(steps: Steps, cells: Array) -> tuple[int, float]:
    lowest, highest = around(steps.level).min(axis=(2, 3)), around(steps.level).max(axis=(2, 3))
    # Towards a fault's tip, any error is a large share of the throw.
    beside = (highest > lowest) & (steps.throw[INNER] > steps.throw.max() / 3)
    level = (cells - steps.ground)[INNER][beside] / steps.throw[INNER][beside]
    between = np.clip(level, lowest[beside], highest[beside])
    return (int(np.count_nonzero(abs(between - np.round(between)) > 0.1)),
            float(np.max(abs(level - between), initial=0)))


def measure(case: Case, cells: Array) -> Errors:
    miss = abs(cells - case.truth)[INNER]
    rms, mean = float(np.sqrt(np.mean(miss**2))), float(miss.mean())
    if case.steps is None:
        return Errors(rms, mean)
    return Errors(rms, mean, *smear_and_overshoot(case.steps, cells))
