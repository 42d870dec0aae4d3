# SPDX-License-Identifier: MIT
"""Three everyday jobs from LAZ to a compressed GeoTIFF, beside PDAL and WhiteboxTools."""

import itertools
import json
import statistics
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bench import Bench
from gridders import GridderError, call
from las import GROUND, UNCLASSIFIED
from lidar_tables import scratch, timed, version
from results_page import table
from suburb import suburb

POINTS = 4_000_000
FEWEST_POINTS = 1000
DENSITIES = {"dense town": 26, "thin village": 0.3}  # Points to the square metre.
OTHER_CLASSES = ",".join(str(number) for number in range(19) if number != GROUND)
HEADINGS = ["Job", "nlpum, s", "PDAL, s", "WhiteboxTools, s", "Decoding alone, s", "Peak MB",
            "Lead"]


@dataclass(frozen=True)
class Job:
    name: str
    source: str
    surface: str
    pdal_filters: str
    whitebox_flag: str | None


KEEP_GROUND = f"-f range --filters.range.limits=Classification[{GROUND}:{GROUND}]"
CLASSIFIED = Job("classified ground", "cloud.laz", "ground", KEEP_GROUND,
                 f"--exclude_cls={OTHER_CLASSES}")
JOBS = [CLASSIFIED,
        Job("ground without classes", "raw.laz", "ground", f"-f smrf {KEEP_GROUND}", None),
        Job("top", "cloud.laz", "top", "-f range --filters.range.limits=ReturnNumber[1:1]",
            "--returns=first")]


@dataclass(frozen=True)
class Cloud:
    name: str
    path: Path
    count: int
    cell: float
    has_ground: bool


def cell_size(spacing: float) -> float:
    """The first of 0.5, 1, 2, 5, 10 and so on that has a point to a cell."""
    sizes = (step * 10.0**power for power in itertools.count() for step in (0.5, 1, 2))
    return next(size for size in sizes if size >= spacing)


def describe(name: str, path: Path) -> Cloud:
    try:
        stats = json.loads(call(["pdal", "info", "--dimensions=X,Y,Classification",
                                 "--enumerate=Classification", str(path)]))["stats"]
    except GridderError as error:
        raise GridderError(f"cannot read {path}; move it out of the folder. {error}") from error
    fields = {field["name"]: field for field in stats["statistic"]}
    count = fields["X"]["count"]
    if count < FEWEST_POINTS:
        raise GridderError(f"{path} has only {count} points, and timing needs {FEWEST_POINTS}; "
                           "move it out of the folder")
    width, height = (fields[axis]["maximum"] - fields[axis]["minimum"] for axis in "XY")
    if min(width, height) < 5:
        raise GridderError(f"{path} spans only {width:.3g} by {height:.3g} units; if they are "
                           "degrees, project it, since the peers need metres or feet")
    return Cloud(name, path, count, cell_size((width * height / count)**0.5),
                 GROUND in fields["Classification"]["values"])


def translate(source: Path, name: str, folder: Path, *filters: str) -> Path:
    call(["pdal", "translate", str(source), name, *filters, "--writer=writers.las",
          "--writers.las.forward=all"], folder)
    return folder / name


def made_up_clouds(bench: Bench) -> Iterator[Cloud]:
    for name, density in DENSITIES.items():
        folder = scratch(bench)
        count = max(round(POINTS * bench.scale), 3 * FEWEST_POINTS)
        suburb(count, density).las().write(folder / "made.las", 500_000, 4_100_000)
        yield describe(name, translate(folder / "made.las", "made.laz", folder))


def nlpum(bench: Bench, cell: float, *words: str) -> list[str]:
    return [str(bench.program.resolve()), "-q", "-tr", str(cell), str(cell), *words, "cells.tif"]


def decoding_seconds(bench: Bench, cloud: Cloud, folder: Path) -> float:
    """The faster of PDAL's reading, and nlpum's with its start-up."""
    theirs = timed("pdal translate cloud.laz none --writer writers.null".split(), folder)[0]
    ours, _, stages = timed(nlpum(bench, 50 * cloud.cell, "-a", "nlpum:cliffs=off", "cloud.laz"),
                            folder)
    return min(theirs, ours - sum(stages.values()) + stages["read"])


def peer_commands(job: Job, cell: float, folder: Path) -> list[list[str] | None]:
    pdal = (f"pdal translate {job.source} cells.tif {job.pdal_filters} -f delaunay -f faceraster "
            f"--filters.faceraster.resolution={cell} -w writers.raster "
            "--writers.raster.data_type=float32 --writers.raster.gdalopts=COMPRESS=DEFLATE")
    return [pdal.split(),
            ["whitebox_tools", "-r=LidarTINGridding", f"-i={folder / job.source}",
             f"-o={folder / 'cells.tif'}", f"--resolution={cell}", "--compress_rasters=true",
             job.whitebox_flag] if job.whitebox_flag else None]


def peer_seconds(command: list[str], folder: Path) -> float | None:
    """A peer that fails loses only its own figure."""
    try:
        seconds = timed(command, folder)[0]
        if (folder / "cells.tif").exists():
            return seconds
        print(f"{command[0]} wrote no raster", file=sys.stderr)
    except GridderError as error:
        print(error, file=sys.stderr)
    return None


def race(bench: Bench, cloud: Cloud, leads: dict[str, float]) -> Iterator[list[str]]:
    """Gives the cloud's rows, and adds to `leads`."""
    folder = scratch(bench)
    (folder / "cloud.laz").symlink_to(cloud.path)
    translate(cloud.path, "raw.laz", folder, "assign",
              f"--filters.assign.value=Classification={UNCLASSIFIED}")
    floor = decoding_seconds(bench, cloud, folder)
    yield [f"**{cloud.name}**, {cloud.count:,} points, cells of {cloud.cell:g}"] + [""] * 6
    for job in JOBS:
        if job is CLASSIFIED and not cloud.has_ground:
            yield [f"{job.name}: no point has class {GROUND}"] + [""] * 6
            continue
        print(f"{cloud.name}: {job.name}", file=sys.stderr)
        ours, megabytes, _ = timed(nlpum(bench, cloud.cell, "-surface", job.surface, "-ot",
                                         "Float32", "-co", "COMPRESS=DEFLATE", job.source), folder)
        commands = peer_commands(job, cloud.cell, folder)
        theirs = [peer_seconds(command, folder) if command else None for command in commands]
        lead = min(filter(None, theirs), default=0) / ours
        if lead:
            leads[f"{cloud.name}, {job.name}"] = lead
        yield [job.name, f"{ours:.2f}",
               *(f"{seconds:.2f}" if seconds else "failed" if command else ""
                 for seconds, command in zip(theirs, commands)),
               f"{floor:.2f}", f"{megabytes:.0f}", f"{lead:.2f}" if lead else ""]
    (folder / "raw.laz").unlink()


def report(bench: Bench, clouds: list[Cloud]) -> str:
    peers = f"PDAL {version('pdal')} and WhiteboxTools {version('whitebox_tools')}"
    leads: dict[str, float] = {}
    rows = [row for cloud in clouds for row in race(bench, cloud, leads)]
    if not leads:
        raise GridderError("the peers failed on every job")
    worst = min(leads, key=leads.__getitem__)
    return (f"{table(HEADINGS, rows)}\nOver the faster of {peers}, the typical lead (geometric "
            f"mean) is **{statistics.geometric_mean(leads.values()):.2f}**.\n"
            f"The worst is **{leads[worst]:.2f}** ({worst}).\n")


def made_up_lidar(bench: Bench) -> str:
    return report(bench, list(made_up_clouds(bench)))


def own_lidar(bench: Bench, paths: list[Path]) -> str:
    """Every file is checked before any is timed."""
    return report(bench, [describe(path.name, path.absolute()) for path in paths])
