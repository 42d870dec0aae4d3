#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Draws docs/method.png. The panels are schematic: small models of each idea, not nlpum's output.

Needs python3-matplotlib.
"""

from pathlib import Path
from typing import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Ellipse
from numpy.typing import NDArray

Array = NDArray[np.float64]
Places = NDArray[np.complex128]  # x + iy.

OURS, PLAIN, GREY = "#0b63a8", "#d9730d", "#8c8c8c"


def dots(axes: Axes, places: Places, colour: str, size: float, label: str = "") -> None:
    axes.scatter(places.real, places.imag, size, colour, linewidths=0, label=label, zorder=3)


def discs(points: Places, centre: complex, side: float) -> Iterator[tuple[complex, float]]:
    """A quadtree's leaves, each as a disc that overlaps its neighbours."""
    radius = 0.8 * side
    if np.count_nonzero(abs(points - centre) < radius) <= 26:
        yield centre, radius
        return
    for corner in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j):
        yield from discs(points, centre + corner * side / 4, side / 2)


def draw_cover(axes: Axes) -> None:
    random = np.random.RandomState(4)
    points = np.concatenate([random.rand(55) + 1j * random.rand(55),
                             0.27 + 0.7j + 0.085 * (random.randn(130) + 1j * random.randn(130))])
    for index, (centre, radius) in enumerate(discs(points, 0.5 + 0.5j, 1)):
        axes.add_patch(Circle((centre.real, centre.imag), radius, fill=False, color=OURS,
                              alpha=0.6, linewidth=0.8, label="" if index else "patches"))
    dots(axes, points, "black", 6, "points")
    axes.set_title("Cover: discs follow the density")


def draw_stencil(axes: Axes) -> None:
    along = np.linspace(0, 1, 130)
    tracks = np.concatenate([along + 1j * (start + 0.14 * along + 0.012 * np.sin(9 * along + start))
                             for start in (-0.04, 0.19, 0.42, 0.65, 0.88)])
    centre = 0.5 + 0.52j
    ordered = tracks[np.argsort(abs(tracks - centre))]
    taken = ordered[:1]
    for point in ordered:
        if len(taken) < 28 and abs(taken - point).min() > 0.4 * abs(point - centre):
            taken = np.append(taken, point)
    dots(axes, tracks, GREY, 3)
    dots(axes, ordered[:len(taken)], PLAIN, 75, "nearest points")
    dots(axes, taken, OURS, 24, "graded stencil")
    axes.plot(centre.real, centre.imag + 0.01, "k+", markersize=10, zorder=4)
    axes.set_title("Stencil: ever sparser outward")


def draw_ridge(axes: Axes) -> None:
    x, y = np.meshgrid(np.linspace(0, 1, 200), np.linspace(0, 1, 200))
    across = y - 0.5 - 0.7 * (x - 0.5) + 1.2 * (x - 0.5)**3
    height = np.exp(-np.hypot(across, 0.03) / 0.25) * (1 - 0.3 * x)
    axes.contour(x, y, height, 9, colors=GREY, linewidths=0.6)
    random = np.random.RandomState(2)
    dots(axes, random.rand(90) + 1j * random.rand(90), "black", 6)
    axes.add_patch(Circle((0.5, 0.5), 0.19, fill=False, color=PLAIN, linewidth=2,
                          label="plain distance"))
    axes.add_patch(Ellipse((0.5, 0.5), 0.76, 0.19, angle=np.degrees(np.arctan(0.7)), fill=False,
                           color=OURS, linewidth=2, label="stretched"))
    axes.set_title("Ridges: nearer along than across")


def spline(x: Array, z: Array, at: Array, cliff: float | None = None) -> tuple[Array, Array]:
    """A cubic spline whose trend may hold a step: the whole fit, and the fit without the step."""
    def basis(where: Array) -> Array:
        step = [] if cliff is None else [where > cliff]
        return np.column_stack([abs(where[:, None] - x)**3, np.ones_like(where), where, *step])

    rows = basis(x)
    trend = rows[:, len(x):]
    terms = trend.shape[1]
    system = np.vstack([rows, np.hstack([trend.T, np.zeros((terms, terms))])])
    weights = np.linalg.solve(system, np.append(z, np.zeros(terms)))
    smooth = len(x) + 2
    return basis(at) @ weights, basis(at)[:, :smooth] @ weights[:smooth]


def draw_cliff(axes: Axes) -> None:
    x = np.array([0.02, 0.15, 0.31, 0.46, 0.53, 0.69, 0.84, 0.98])
    cliff = 0.495
    z = 0.27 + 0.05 * np.sin(6 * x) + 0.5 * (x > cliff)
    at = np.linspace(0, 1, 600)
    whole, rest = spline(x, z, at, cliff)
    axes.plot(at, spline(x, z, at)[0], color=PLAIN, linewidth=2, label="spline")
    axes.plot(at, whole, color=OURS, linewidth=2, label="step + rest")
    axes.plot(at, rest, color=OURS, linewidth=1, linestyle="--", label="rest")
    dots(axes, x + 1j * z, "black", 24)
    axes.set_title("Cliffs, in profile: a step stops ringing")


def draw_gap(axes: Axes) -> None:
    """Each level fits what the last one left, with bumps half as wide, near the points only."""
    x = np.concatenate([np.linspace(0.01, 0.3, 13), np.linspace(0.72, 0.99, 12)])
    z = 0.3 + 0.4 * x + 0.07 * np.sin(15 * x) + 0.02 * np.sin(47 * x)
    at = np.linspace(0, 1, 400)
    curve = np.polyval(np.polyfit(x, z, 1), at)
    for width, colour, label in ((0.25, GREY, "coarse"), (0.1, PLAIN, "finer"),
                                 (0.04, OURS, "finest")):
        near, everywhere = (np.exp(-((where[:, None] - x) / width)**2) for where in (x, at))
        misfit = z - np.interp(x, at, curve)
        curve = curve + everywhere @ np.linalg.solve(near + 0.3 * np.eye(len(x)), misfit)
        axes.plot(at, curve, color=colour, linewidth=2 if colour == OURS else 1, label=label)
    dots(axes, x + 1j * z, "black", 10)
    axes.set_title("Gaps, in profile: coarse to fine")


def main() -> None:
    figure = Figure(figsize=(15.5, 3.7), layout="constrained")
    panels = (draw_cover, draw_stencil, draw_ridge, draw_cliff, draw_gap)
    for axes, draw in zip(figure.subplots(1, len(panels)), panels):
        draw(axes)
        axes.title.set_fontsize(11)
        axes.set(xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[], aspect="equal")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncol=3, frameon=False,
                    columnspacing=0.9, handlelength=1.3, handletextpad=0.4)
    figure.savefig(Path(__file__).resolve().with_name("method.png"), dpi=90)


if __name__ == "__main__":
    main()
