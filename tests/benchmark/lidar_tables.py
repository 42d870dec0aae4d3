# SPDX-License-Identifier: MIT
"""The sections of the speed report that start from LAS files: an even tile, and water."""

import json
import re
import tempfile
import time
from pathlib import Path

import numpy as np

from bench import Bench, repeats
from gridders import call, read_cells, version_of
from las import LasFile
from lidar import town
from measures import INNER
from results_page import table
from timing import STAGE_LINE
from workloads import CASES


def timed(command: list[str], folder: Path) -> tuple[float, float, dict[str, float]]:
    """The best time, its peak megabytes, and the stages that it reports."""
    runs = []
    for _ in repeats():
        (folder / "cells.tif").unlink(missing_ok=True)
        start = time.perf_counter()
        call(["env", "CPL_DEBUG=NLPUM", "time", "-f%M", "-omemory.txt", *command], folder,
             folder / "debug.txt")
        seconds = time.perf_counter() - start
        stages = STAGE_LINE.findall((folder / "debug.txt").read_text())
        runs.append((seconds, int((folder / "memory.txt").read_text()) * 1024e-6,
                     {name: float(value) for name, value in stages}))
    return min(runs, key=lambda run: run[0])


def scratch(bench: Bench) -> Path:
    return Path(bench.cleanup.enter_context(tempfile.TemporaryDirectory()))


def nlpum(bench: Bench, side: int, cell: float, *words: str) -> list[str]:
    return [str(bench.program.resolve()), "-q", *f"-txe 0 {side} -tye 0 {side}".split(),
            "-tr", str(cell), str(cell), *words, "cells.tif"]


def pdal(folder: Path, side: int, source: str) -> list[str]:
    """Triangulates the source, and fills cells of 1 m."""
    raster = {"type": "filters.faceraster", "resolution": 1, "origin_x": 0, "origin_y": 0,
              "width": side, "height": side}
    writer = {"type": "writers.raster", "filename": "cells.tif"}
    (folder / "pipeline.json").write_text(
        json.dumps([source, {"type": "filters.delaunay"}, raster, writer]))
    return ["pdal", "pipeline", "pipeline.json"]


def version(program: str) -> str:
    return str(re.findall(r"\d+\.\d+\.\d+", version_of(program))[0])


def tile(bench: Bench) -> str:
    work, folder = CASES["lidar"].scaled(bench.scale), scratch(bench)
    LasFile(work.survey().points).write(folder / "points.las")
    commands = {
        f"{work}: nlpum": nlpum(bench, work.side, 1, "points.las"),
        f"PDAL {version('pdal')}, delaunay and faceraster": pdal(
            folder, work.side, "points.las"),
        f"WhiteboxTools {version('whitebox_tools')}, LidarTINGridding": [
            "whitebox_tools", "-r=LidarTINGridding", f"-i={folder}/points.las",
            f"-o={folder}/cells.tif", "--resolution=1", "--compress_rasters=false"]}
    rows, ours = [], 0.0
    for name, command in commands.items():
        seconds, megabytes, _ = timed(command, folder)
        ours = ours or seconds
        # WhiteboxTools lays out cells of its own, so its error cannot be compared.
        error = "" if "Whitebox" in name else "%.4f" % np.mean(
            abs(read_cells(folder / "cells.tif") - work.truth())[INNER])
        rows.append([name, f"{seconds:.2f}", f"{megabytes:.0f}", error, f"{seconds / ours:.2f}"])
    return table(["Program", "Seconds", "Peak MB", "Mean error", "Its time / ours"], rows)


def water(bench: Bench) -> str:
    (points, classes, side), folder = town(round(1e6 * bench.scale)), scratch(bench)
    x, y = points[:, 0] % 250 - 125, points[:, 1] % 250 - 125
    inland = np.hypot(x, y) - 50
    ponds = (points[:, :2] // 250 @ np.array([1, side])).astype(int)
    levels = np.full(ponds.max() + 1, np.inf)
    np.minimum.at(levels, ponds[inland < 20], points[inland < 20, 2])
    points[:, 2] += np.clip(1 - inland / 20, 0, 1) * (levels[ponds] - points[:, 2])
    classes[inland < 20] = 2
    LasFile(points[inland > 0], classes[inland > 0]).write(folder / "town.las")
    LasFile(points[inland > 0]).write(folder / "raw.las")

    work = CASES["lidar"].scaled(bench.scale)
    LasFile(work.survey().points).write(folder / "points.las")
    steps = np.arange(10, work.side, 20)
    ring = 4 * np.exp(2j * np.pi * (np.arange(17) % 16) / 16)
    (folder / "ponds.csv").write_text("WKT,name\n" + "".join(
        '"POLYGON ((%s))",pond\n' % ",".join(f"{at.real:.2f} {at.imag:.2f}" for at in ring + middle)
        for middle in (steps + 1j * steps[:, None]).ravel()))

    rows = []
    for name, size, flag, words in (
            ("Found in the classified town", side, "auto", "-surface ground town.las"),
            ("Found in it without classes", side, "auto", "-surface ground raw.las"),
            (f"{len(steps)**2:,} polygons on lidar", work.side, "ponds.csv", "points.las")):
        wet, dry = (timed(nlpum(bench, size, 1, "-water", value, *words.split()), folder)[0]
                    for value in (flag, "none"))
        rows.append([name, f"{wet:.2f}", f"{wet / dry:.2f}"])
    return table(["Water", "Seconds", "Time / that of `-water none`"], rows)
