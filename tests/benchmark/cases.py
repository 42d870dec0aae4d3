# SPDX-License-Identifier: MIT
"""The accuracy cases: a survey, and the true surface that it was drawn from."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Callable

import numpy as np
from numpy.random import Generator

import sampling
import surfaces
from survey import Array, Field, Survey, cell_centres

JACKSBORO_DEM = Path("/usr/share/matplotlib/mpl-data/sample_data/jacksboro_fault_dem.npz")
LARGEST_SIDE = 344  # That model's number of rows.
CELLS_PER_POINT = 16


@dataclass(frozen=True)
class Steps:
    """The parts of a faulted truth, on its raster."""

    ground: Array
    level: Array
    throw: Array


@dataclass(frozen=True)
class Case:
    survey: Survey
    truth: Array
    steps: Steps | None = None


Recipe = Callable[[Generator, int], Case]


def synthetic(field: Field, random: Generator, side: int, noise: float = 0,
              quantum: float = 0) -> Case:
    x, y = random.random((2, side * side // CELLS_PER_POINT))
    z = field(x, y) + random.normal(0, noise, len(x))
    if quantum:
        z = quantum * np.round(z / quantum)
    u, v = (centres / side for centres in cell_centres(side))
    steps = None
    if isinstance(field, surfaces.Faulted):
        steps = Steps(field.ground(u, v), field.level(u, v).astype(float), field.throw(u, v))
    return Case(Survey(np.column_stack([side * x, side * y, z]), side), field(u, v), steps)


def jacksboro(sample: Callable[[Array, Generator, float], Array], setting: float,
              random: Generator, side: int) -> Case:
    """The seed also moves the window, so that it changes the ground as well as the points."""
    with np.load(JACKSBORO_DEM) as archive:
        whole = archive["elevation"].astype(np.float64)
    top, left = (random.integers(size - side + 1) for size in whole.shape)
    dem = whole[top:top + side, left:left + side]
    return Case(Survey(sample(dem, random, setting), side), dem)


def surveyed(field: Field, sample: Callable[[Array, Generator, float], Array], setting: float,
             random: Generator, side: int) -> Case:
    u, v = (centres / side for centres in cell_centres(side))
    return Case(Survey(sample(field(u, v), random, setting), side), field(u, v))


GROUPS: dict[str, dict[str, Recipe]] = {
    "smooth": {
        "franke": partial(synthetic, surfaces.franke),
        "ridges": partial(synthetic, surfaces.ridges),
        "steep_slope": partial(synthetic, surfaces.steep_slope),
    },
    "noisy": {
        "light_noise": partial(synthetic, surfaces.hills, noise=0.005),
        "heavy_noise": partial(synthetic, surfaces.hills, noise=0.05),
        "quantised": partial(synthetic, surfaces.hills, quantum=0.04),
    },
    "cliffs": {
        **{name: partial(synthetic, field) for name, field in surfaces.CLIFFS.items()},
        "noisy_arc": partial(synthetic, surfaces.CLIFFS["arc"], noise=0.01),
    },
    "terrain": {
        "random_3_percent": partial(jacksboro, sampling.at_random, 0.03),
        "random_12_percent": partial(jacksboro, sampling.at_random, 0.12),
    },
    "lines": {
        "tracks": partial(jacksboro, sampling.on_tracks, 10),
        "contours": partial(jacksboro, sampling.on_contours, 60),
        "sea_cliff": partial(surveyed, surfaces.sea_cliff, sampling.on_contours, 0.13),
    },
    "gaps": {
        "holes": partial(jacksboro, sampling.round_holes, 0.3),
        "embankment": partial(surveyed, surfaces.embankment, sampling.round_holes, 0.1),
        "boat": partial(surveyed, surfaces.franke, sampling.on_noisy_tracks, 30),
    },
}


def make_case(group: str, name: str, seed: int, side: int) -> Case:
    # Each case has its own stream, so that its points do not depend on which others run.
    return GROUPS[group][name](np.random.default_rng([seed, *name.encode()]), side)
