# SPDX-License-Identifier: MIT
"""Ways to survey an elevation model. Each gives rows of x, y, z."""

import numpy as np
from contourpy import contour_generator
from numpy.random import Generator

from survey import Array, cell_centres


def bilinear(dem: Array, x: Array, y: Array) -> Array:
    """The heights at positions that lie between the outer cells' centres."""
    column, row = x - 0.5, len(dem) - 0.5 - y
    left, top = (np.minimum(index.astype(int), len(dem) - 2) for index in (column, row))
    east, south = column - left, row - top
    upper, lower = ((1 - east) * dem[line, left] + east * dem[line, left + 1]
                    for line in (top, top + 1))
    return np.asarray((1 - south) * upper + south * lower)


def at_random(dem: Array, random: Generator, share: float) -> Array:
    x, y = cell_centres(len(dem))
    drawn = random.random(dem.shape) < share
    return np.column_stack([x[drawn], y[drawn], dem[drawn]])


def round_holes(dem: Array, random: Generator, share: float) -> Array:
    """As at_random(), but with round holes 16 to 48 cells wide in a fifth of the ground."""
    x, y = cell_centres(len(dem))
    in_hole = np.zeros(dem.shape, bool)
    while in_hole.mean() < 0.2:
        east, north = random.uniform(0, len(dem), 2)
        in_hole |= np.hypot(x - east, y - north) < random.uniform(8, 24)
    drawn = (random.random(dem.shape) < share) & ~in_hole
    return np.column_stack([x[drawn], y[drawn], dem[drawn]])


def on_noisy_tracks(dem: Array, random: Generator, gap: float) -> Array:
    """As on_tracks(), with soundings that are off by half a percent of the relief."""
    points = on_tracks(dem, random, gap)
    points[:, 2] += random.normal(0, 0.005 * np.ptp(dem), len(points))
    return points


def on_tracks(dem: Array, random: Generator, gap: float) -> Array:
    """Wavering survey lines `gap` cells apart, and a tie line across them for every fifth."""
    side = len(dem)
    along = np.arange(-side, side, 0.6)
    heading = np.exp(1j * random.uniform(0, np.pi))
    lines = [direction * (along + 1j * (offset + np.sin(along / 20 + random.uniform(0, 7))))
             for direction, step in ((heading, gap), (1j * heading, 5 * gap))
             for offset in np.arange(-side, side, step)]
    places = np.concatenate(lines)
    inside = np.maximum(abs(places.real), abs(places.imag)) < (side - 1) / 2
    x, y = places.real[inside] + side / 2, places.imag[inside] + side / 2
    return np.column_stack([x, y, bilinear(dem, x, y)])


def on_contours(dem: Array, random: Generator, interval: float) -> Array:
    """The vertices of contour lines, as if digitised from a map."""
    tracer = contour_generator(*cell_centres(len(dem)), dem, line_type="Separate")
    levels = np.arange(dem.min() + random.uniform(0, interval), dem.max(), interval)
    return np.concatenate([np.insert(line, 2, level, axis=1)
                           for level in levels for line in tracer.lines(level)])
