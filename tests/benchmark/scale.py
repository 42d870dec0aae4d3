#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Measures large jobs in memory, under a cap and on a local cluster. See docs/memory.md."""

import argparse
import hashlib
import struct
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from osgeo import gdal

import results_page
from speed import machine
from speed_tables import table
from usage import watch
from workloads import Workload, corner, ground, ship_tracks

POINTS_PER_FILE = 10_000_000
GROUND_SIDE = 6000
IN_MEMORY, CAPPED, CLUSTER = "nlpum_grid", "nlpum_grid -max_memory 200M", "nlpum_dask -workers 2"
CASES = {
    "even": (Workload(10_000_000, 6000), [IN_MEMORY, CAPPED, f"{CAPPED} -of COG", CLUSTER]),
    "corner": (Workload(10_000_000, 6000, corner), [IN_MEMORY, CAPPED]),
    "tracks": (Workload(10_000_000, 6000, ship_tracks), [IN_MEMORY, CAPPED]),
    "large": (Workload(100_000_000, 19000), [IN_MEMORY, "nlpum_grid -max_memory 1G", CLUSTER]),
    "dense": (Workload(100_000_000, 3200), [IN_MEMORY, CLUSTER]),
}
HEADINGS = ["Run", "Seconds", "Peak MB", "Temporary MB", "CPU s, first process", "CPU s, workers",
            "Same cells"]


def write_las(path: Path, work: Workload, count: int, seed: int) -> None:
    """Version 1.2 and point format 1, in millimetres."""
    x, y = work.layout(np.random.default_rng(seed), count)
    x, y = work.side * x, work.side * y
    # The ground is mirrored, not stretched, so that a point is as much work in a larger case.
    z = ground(*(abs((along / GROUND_SIDE + 1) % 2 - 1) for along in (x, y)))
    records = np.zeros((count, 7), "<i4")
    for column, metres in enumerate([x, y, z]):
        records[:, column] = np.rint(1000 * metres)
    header = struct.pack("<4s20xBB68xHIIBHI20x6d48x", b"LASF", 1, 2, 227, 227, 0, 1, 28, count,
                         0.001, 0.001, 0.001, 0, 0, 0)
    path.write_bytes(header + records.tobytes())


def digest(path: Path) -> bytes:
    raster, total = gdal.Open(str(path)), hashlib.sha256()
    for row in range(0, raster.RasterYSize, 512):
        total.update(raster.ReadRaster(0, row, raster.RasterXSize,
                                       min(512, raster.RasterYSize - row)))
    return total.digest()


def rows(build: Path, name: str, scale: float, folder: Path) -> Iterator[list[str]]:
    full, commands = CASES[name]
    work = full.scaled(scale)
    sources = [folder / f"{i}.las" for i in range(full.count // POINTS_PER_FILE)]
    for seed, path in enumerate(sources):
        write_las(path, work, work.count // len(sources), seed)
    yield [f"**{name}**, {work}"] + [""] * (len(HEADINGS) - 1)
    raster, digests = folder / "cells.tif", []
    for command in commands:
        program, *flags = command.split()
        flags += f"-q -ot Float32 -txe 0 {work.side} -tye 0 {work.side} -tr 1 1".split()
        used = watch([build / program, *flags, *sources, raster], folder / "scratch")
        digests.append(digest(raster))
        raster.unlink()
        same = "" if len(digests) == 1 else "yes" if digests[-1] == digests[0] else "NO"
        row = [f"`{command}`", f"{used.seconds:.1f}", f"{used.megabytes:.0f}",
               f"{used.disk_megabytes:.0f}", f"{used.own_cpu:.1f}",
               f"{used.children_cpu:.0f}" if command == CLUSTER else "", same]
        print(name, *row, file=sys.stderr)
        yield row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("build", type=Path, help="the folder that holds nlpum_grid and nlpum_dask")
    add("--case", action="append", choices=CASES, help="may be repeated (default: all)")
    add("--scale", type=float, default=1, help="multiplies the points and cells (default: 1)")
    add("--page", type=results_page.checked, metavar="FILE",
        help="also puts the table in this Markdown page")
    arguments = parser.parse_args()
    results: list[list[str]] = []
    for name in arguments.case or CASES:
        with tempfile.TemporaryDirectory(dir="/var/tmp") as folder:  # /tmp may be memory.
            results += rows(arguments.build.resolve(), name, arguments.scale, Path(folder))
    text = f"Measured on {machine()}.\n\n{table(HEADINGS, results)}"
    print(text, end="")
    if arguments.page:
        results_page.fill(arguments.page, text)
    if any(row[-1] == "NO" for row in results):
        sys.exit("scale.py: the cells differ")


if __name__ == "__main__":
    main()
