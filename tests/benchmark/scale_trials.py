# SPDX-License-Identifier: MIT
"""The cases of the scale benchmark. Each writes its sources once, and gives Markdown."""

import hashlib
import itertools
import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

import numpy as np
from osgeo import gdal

from forest import DENSITY, forest_tile
from las import LasFile
from results_page import table
from usage import Usage, watch
from workloads import Workload, corner, even, ground, ship_tracks

HEADINGS = ["Run", "Seconds", "Peak MB", "Temporary MB", "CPU s", "Same cells", "Cost"]
IN_MEMORY, CAPPED, CLUSTER = "nlpum_grid", "nlpum_grid -max_memory 200M", "nlpum_dask -workers 2"
SURFACES = ["ground", "top", "height"]
DELIVERED_POINTS, FILES_TO_A_SIDE, CELL = 100_000_000, 10, 1
LAYOUT_POINTS, LAYOUT_SIDE = 5_000_000, 3000


def digest(path: Path) -> bytes:
    raster, total = gdal.Open(str(path)), hashlib.sha256()
    for row in range(0, raster.RasterYSize, 512):
        total.update(raster.ReadRaster(0, row, raster.RasterXSize,
                                       min(512, raster.RasterYSize - row)))
    return total.digest()


@dataclass
class Trial:
    """Runs on one folder of sources. Each surface's cells are compared with its first run's."""

    build: Path
    folder: Path
    rows: list[list[str]] = field(default_factory=list)
    digests: dict[str, bytes] = field(default_factory=dict)
    differing: list[str] = field(default_factory=list)

    @property
    def sources(self) -> Path:
        (self.folder / "sources").mkdir(exist_ok=True)
        return self.folder / "sources"

    def run(self, command: str, grid: str, cost: Callable[[Usage], str] = lambda _: "") -> Usage:
        program, *flags = command.split()
        surfaces = flags[flags.index("-surface") + 1] if "-surface" in flags else "points"
        is_tiled, results = "-tiles" in flags, self.folder / "results"
        results.mkdir()
        used = watch([self.build / program, *flags, "-q", "-ot", "Float32", *grid.split(),
                      self.sources, results / ("tiles" if is_tiled else "cells.tif")],
                     self.folder / "scratch")
        found = {name: digest(results / (f"tiles/{name}.vrt" if is_tiled else "cells.tif"))
                 for name in surfaces.split(",")}
        shutil.rmtree(results)
        matches = [found[name] == self.digests[name] for name in found if name in self.digests]
        self.digests = found | self.digests
        if not all(matches):
            self.differing.append(command)
        self.rows.append([f"`{command}`", f"{used.seconds:.1f}", f"{used.megabytes:.0f}",
                          f"{used.disk_megabytes:.0f}", f"{used.own_cpu + used.children_cpu:.0f}",
                          "" if not matches else "yes" if all(matches) else "NO", cost(used)])
        print(*self.rows[-1], file=sys.stderr)
        return used


def first_process(used: Usage) -> str:
    """It works alone, so it can keep only so many workers busy."""
    share = used.own_cpu / (used.own_cpu + used.children_cpu)
    return (f"first process: {share:.1%} of the CPU, which allows "
            f"{max(1, used.children_cpu / used.own_cpu):.0f} cores")


def layouts(trial: Trial, scale: float) -> str:
    work = Workload(LAYOUT_POINTS, LAYOUT_SIDE).scaled(scale)
    grid = f"-txe 0 {work.side} -tye 0 {work.side} -tr 1 1"
    for name, layout in {"even": even, "corner": corner, "tracks": ship_tracks}.items():
        x, y = layout(np.random.default_rng(0), work.count)
        points = np.column_stack([work.side * x, work.side * y, ground(x, y)])
        LasFile(points).write(trial.sources / "points.las")
        trial.digests.clear()
        trial.rows.append([f"**{name}**, {work}"] + [""] * (len(HEADINGS) - 1))
        trial.run(IN_MEMORY, grid)
        trial.run(CAPPED, grid)
        if layout is even:
            trial.run(f"{CAPPED} -of COG", grid)
            trial.run(CLUSTER, grid, first_process)
    return table(HEADINGS, trial.rows)


def write_project(folder: Path, count: int) -> Workload:
    """Copies of one tile of forest."""
    across = FILES_TO_A_SIDE if count > 1_000_000 else 2
    side = round((count / DENSITY)**0.5 / across)
    tile = forest_tile(side)
    for column, row in itertools.product(range(across), repeat=2):
        tile.write(folder / f"{column}_{row}.las", column * side, row * side)
    return Workload(len(tile.records) * across**2, across * side // CELL)


def delivery(trial: Trial, scale: float) -> str:
    work = write_project(trial.sources, round(DELIVERED_POINTS * scale))
    side = work.side * CELL
    grid = f"-txe 0 {side} -tye 0 {side} -tr {CELL} {CELL} -max_memory 1G"
    tiles = f"-tiles {side // 5 if work.side % 5 == 0 else side // 2}"
    trial.rows.append([f"{work}, with `-max_memory 1G`"] + [""] * (len(HEADINGS) - 1))
    alone = [trial.run(f"{IN_MEMORY} -surface {name}", grid).seconds for name in SURFACES]
    trial.run(f"{IN_MEMORY} -surface {','.join(SURFACES)} {tiles}", grid,
              lambda used: f"{used.seconds / sum(alone):.2f} of the three runs above")
    trial.run(f"{IN_MEMORY} -surface ground {tiles}", grid,
              lambda used: f"{used.seconds / alone[0]:.2f} of the run without tiles")
    for surfaces in ("ground", ",".join(SURFACES)):
        trial.run(f"{CLUSTER} -surface {surfaces} {tiles}", grid, first_process)
    return table(HEADINGS, trial.rows)


CASES: dict[str, tuple[str, Callable[[Trial, float], str]]] = {
    "delivery": ("Delivering a project", delivery),
    "layouts": ("Even and clustered points", layouts),
}
