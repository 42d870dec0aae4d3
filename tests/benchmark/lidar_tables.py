# SPDX-License-Identifier: MIT
"""The sections of the speed report that start from lidar files, beside PDAL and WhiteboxTools."""

import json
import re
import tempfile
import time
from pathlib import Path

import numpy as np

from bench import REPEATS, Bench
from gridders import call, read_cells, version_of
from lidar import town, write_las
from measures import INNER
from results_page import table
from timing import STAGE_LINE
from workloads import CASES


def timed(command: list[str], folder: Path) -> tuple[float, float, dict[str, float]]:
    """The best time, its peak megabytes, and the stages that it reports."""
    runs = []
    for _ in range(REPEATS):
        (folder / "cells.tif").unlink(missing_ok=True)
        start = time.perf_counter()
        call(["env", "CPL_DEBUG=NLPUM", "time", "-f%M", "-omemory.txt", *command], folder,
             folder / "debug.txt")
        seconds = time.perf_counter() - start
        stages = STAGE_LINE.findall((folder / "debug.txt").read_text())
        runs.append((seconds, int((folder / "memory.txt").read_text()) * 1024e-6,
                     {name: float(value) for name, value in stages}))
        if seconds > 15:  # Noise matters little to so slow a run.
            break
    return min(runs, key=lambda run: run[0])


def scratch(bench: Bench) -> Path:
    return Path(bench.cleanup.enter_context(tempfile.TemporaryDirectory()))


def nlpum(bench: Bench, side: int, cell: float, *words: str) -> list[str]:
    return [str(bench.program.resolve()), "-q", *f"-txe 0 {side} -tye 0 {side}".split(),
            "-tr", str(cell), str(cell), *words, "cells.tif"]


def pdal(folder: Path, side: int, cell: float, *stages: object, options: str = "") -> list[str]:
    """Triangulates what the stages give."""
    cells = round(side / cell)
    raster = {"type": "filters.faceraster", "resolution": cell, "origin_x": 0, "origin_y": 0,
              "width": cells, "height": cells}
    writer = {"type": "writers.raster", "filename": "cells.tif"}
    (folder / "pipeline.json").write_text(json.dumps(
        [*stages, {"type": "filters.delaunay"}, raster,
         writer | ({"gdalopts": options} if options else {})]))
    return ["pdal", "pipeline", "pipeline.json"]


def compress(path: Path) -> str:
    call(["pdal", "translate", path.name, f"{path.stem}.laz", "--writers.las.forward=all"],
         path.parent)
    path.unlink()
    return f"{path.stem}.laz"


def version(program: str) -> str:
    return str(re.findall(r"\d+\.\d+\.\d+", version_of(program))[0])


def compare(folder: Path, commands: dict[str, list[str]]) -> str:
    """The first command is ours."""
    runs = {name: timed(command, folder) for name, command in commands.items()}
    ours = next(iter(runs.values()))[0]
    return table(["Program", "Seconds", "Peak MB", "Its time / ours"],
                 [[name, f"{run[0]:.2f}", f"{run[1]:.0f}", f"{run[0] / ours:.2f}"]
                  for name, run in runs.items()])


def tile(bench: Bench) -> str:
    work, folder = CASES["lidar"].scaled(bench.scale), scratch(bench)
    write_las(folder / "points.las", work.survey().points)
    commands = {
        f"{work}: nlpum": nlpum(bench, work.side, 1, "points.las"),
        f"PDAL {version('pdal')}, delaunay and faceraster": pdal(
            folder, work.side, 1, "points.las"),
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


def laz_tiles(bench: Bench) -> str:
    (points, classes, side), folder = town(round(4e6 * bench.scale)), scratch(bench)
    quarters = (points[:, :2] > side / 2) @ np.array([1, 2])
    names = []
    for quarter in range(4):
        path = folder / f"{quarter}.las"
        write_las(path, points[quarters == quarter], classes[quarters == quarter])
        names.append(compress(path))
    return compare(folder, {
        f"{len(points):,} points to {2 * side}²: nlpum": nlpum(
            bench, side, 0.5, "-class", "2", "-co", "COMPRESS=DEFLATE", *names),
        "PDAL": pdal(folder, side, 0.5, *names, {"type": "filters.merge"},
                     {"type": "filters.range", "limits": "Classification[2:2]"},
                     options="COMPRESS=DEFLATE,TILED=YES")})


def laz_reading(bench: Bench) -> str:
    (points, classes, side), folder = town(round(1e7 * bench.scale)), scratch(bench)
    write_las(folder / "points.las", points, classes)
    name = compress(folder / "points.las")
    theirs = timed(["pdal", "translate", name, "none", "--writer", "writers.null"], folder)[0]
    rows = [["PDAL, to `writers.null`", f"{theirs:.2f}", ""]]
    for flags in map(str.split, ("", "-class 2")):
        seconds, _, stages = timed(nlpum(bench, side, side / 10, *flags, name), folder)
        seconds -= sum(stages.values()) - stages["read"]
        rows.append([" ".join(["nlpum", *flags]), f"{seconds:.2f}", f"{theirs / seconds:.2f}"])
    return table([f"{len(points):,} points", "Seconds", "PDAL's time / ours"], rows)


def bare_earth(bench: Bench) -> str:
    (points, classes, side), folder = town(round(5e6 * bench.scale)), scratch(bench)
    write_las(folder / "raw.las", points)
    write_las(folder / "ground.las", points[classes == 2])
    small_points, _, small_side = town(len(points) // 5)
    write_las(folder / "small.las", small_points)
    return compare(folder, {
        f"{len(points):,} points to {side}²: `-surface ground`": nlpum(
            bench, side, 1, "-surface", "ground", "raw.las"),
        "PDAL, SMRF and triangulation": pdal(
            folder, side, 1, "raw.las", {"type": "filters.smrf"},
            {"type": "filters.range", "limits": "Classification[2:2]"}),
        "nlpum on the true ground points alone": nlpum(bench, side, 1, "ground.las"),
        "`-surface ground` on a fifth of the area": nlpum(
            bench, small_side, 1, "-surface", "ground", "small.las"),
        "`-surface top`": nlpum(bench, side, 1, "-surface", "top", "raw.las")})


def water(bench: Bench) -> str:
    (points, classes, side), folder = town(round(4e6 * bench.scale)), scratch(bench)
    x, y = points[:, 0] % 250 - 125, points[:, 1] % 250 - 125
    inland = np.hypot(x, y) - 50
    ponds = (points[:, :2] // 250 @ np.array([1, side])).astype(int)
    levels = np.full(ponds.max() + 1, np.inf)
    np.minimum.at(levels, ponds[inland < 20], points[inland < 20, 2])
    points[:, 2] += np.clip(1 - inland / 20, 0, 1) * (levels[ponds] - points[:, 2])
    classes[inland < 20] = 2
    write_las(folder / "town.las", points[inland > 0], classes[inland > 0])
    write_las(folder / "raw.las", points[inland > 0])

    work = CASES["lidar"].scaled(bench.scale)
    write_las(folder / "points.las", work.survey().points)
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
