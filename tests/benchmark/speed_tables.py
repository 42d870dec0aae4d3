# SPDX-License-Identifier: MIT
"""The sections of the speed report. Each runs what it needs, and gives Markdown."""

from dataclasses import replace
from functools import partial
from typing import Callable

from bench import Bench
from gridders import PEERS, GridderError, read_cells
from lidar_race import made_up_lidar
from lidar_tables import tile, water
from measures import INNER
from results_page import table
from survey import Array
from station_tables import stations
from timing import Timing
from workloads import CASES, dense_patch, round_holes, ship_tracks

RIVALS = {"nearest": "gdal_grid nearest", "linear": "gdal_grid linear", "gmt_0.35": "GMT surface"}
TOO_SLOW = {"lidar": ["nearest", "linear"], "sparse": ["nearest", "gmt_0.35"],
            "dense": ["nearest", "linear"]}
STAGES = ["read", "index and regions", "fit, blend and write"]


def mean_error(run: Timing, truth: Array) -> float:
    return float(abs(read_cells(run.raster) - truth)[INNER].mean())


def peers(bench: Bench) -> str:
    rows, left_out = [], False
    for name, case in CASES.items():
        work = case.scaled(bench.scale)
        truth, ours = work.truth(), bench.ours(work)
        our_error = mean_error(ours, truth)
        rows.append([f"**{name}**, {work}: nlpum", f"{ours.seconds:.2f}", f"{ours.megabytes:.0f}",
                     f"{our_error:.4f}", "", ""])
        for peer, label in RIVALS.items():
            if peer in TOO_SLOW[name] and not bench.all_peers:
                left_out = True
                continue
            run = bench.peer(peer, work)
            error = mean_error(run, truth)
            rows.append([label, f"{run.seconds:.2f}", f"{run.megabytes:.0f}", f"{error:.4f}",
                         f"{run.seconds / ours.seconds:.1f}", f"{our_error / error:.2f}"])
    note = f"Beside {', '.join(sorted({PEERS[peer].version() for peer in RIVALS}))}."
    if left_out:
        note += " The slower of their methods are left out."
    return table(["Program", "Seconds", "Peak MB", "Mean error", "Its time / ours",
                  "Our error / its"], rows) + f"\n{note}\n"


def stages(bench: Bench) -> str:
    rows = []
    for name, case in CASES.items():
        run = bench.ours(case.scaled(bench.scale))
        if list(run.stages) != STAGES:
            raise GridderError(f"{bench.program} does not report its stages under CPL_DEBUG")
        parts = [run.seconds - sum(run.stages.values()), *run.stages.values()]
        rows.append([name, *(f"{part:.2f} s, {part / run.seconds:.0%}" for part in parts)])
    return table(["Case", "Start-up and exit", *map(str.capitalize, STAGES)], rows)


def threads(bench: Bench) -> str:
    work = CASES["lidar"].scaled(bench.scale)
    one, two = (bench.ours(work, GDAL_NUM_THREADS=count).seconds for count in ("1", "2"))
    serial = 2 * two / one - 1  # Amdahl's law: two = one * (serial + (1 - serial) / 2).
    return table(["Case", "One thread", "Two threads", "Speed-up", "Serial share"],
                 [["lidar", f"{one:.2f} s", f"{two:.2f} s", f"{one / two:.2f}", f"{serial:.0%}"]])


def scaling(bench: Bench) -> str:
    works = [CASES["lidar"].scaled(bench.scale * share) for share in (0.1, 1)]
    rows = []
    for method in ("adaptive", "paper"):
        small, large = (bench.ours(work, method).seconds for work in works)
        rows.append([f"`{method}`", f"{small:.2f} s", f"{large:.2f} s", f"{large / small:.1f}"])
    return table(["Method", *map(str, works), "Ratio"], rows)


def clusters(bench: Bench) -> str:
    even = CASES["lidar"].scaled(bench.scale)
    works = {"even": even, "ship tracks": replace(even, layout=ship_tracks),
             "a fifth in holes 20 spacings wide": replace(even, layout=partial(round_holes, 0.02)),
             "a fifth in holes 200 spacings wide": replace(even, layout=partial(round_holes, 0.2)),
             "one dense patch": replace(even, layout=dense_patch),
             "one stray coordinate": replace(even, stray=True)}
    seconds = {name: bench.ours(work).seconds for name, work in works.items()}
    return table([str(even), "Seconds", "Time / even"],
                 [[name, f"{value:.2f}", f"{value / seconds['even']:.2f}"]
                  for name, value in seconds.items()])


def simd(bench: Bench) -> str:
    work = CASES["lidar"].scaled(bench.scale)
    best = bench.ours(work, NLPUM_SIMD="").seconds
    rows = [["the processor's best", f"{best:.2f}", ""]]
    for target in ("avx2", "baseline"):
        try:
            seconds = bench.ours(work, NLPUM_SIMD=target).seconds
            rows.append([f"`{target}`", f"{seconds:.2f}", f"{seconds / best:.2f}"])
        except GridderError as error:
            if "processor does not support" not in str(error):
                raise
            rows.append([f"`{target}`", "not on this processor", ""])
    return table(["Instructions, on lidar", "Seconds", "Time / best"], rows)


def memory(bench: Bench) -> str:
    rows = []
    for name, case in CASES.items():
        work = case.scaled(bench.scale)
        peak, budget = bench.ours(work).megabytes, 64e-6 * work.count + 100
        rows.append([name, f"{peak:.0f}", f"{budget:.0f}", f"{peak / budget:.2f}"])
    return table(["Case", "Peak MB", "64 bytes a point + 100 MB", "Ratio"], rows)


# `peers` reads rasters that the later sections replace.
SECTIONS: dict[str, tuple[str, Callable[[Bench], str]]] = {
    "laz": ("From LAZ to a compressed GeoTIFF", made_up_lidar),
    "peers": ("Beside the peers", peers),
    "tile": ("A LAS tile, beside triangulation", tile),
    "water": ("Water", water),
    "stations": ("A year of daily values", stations),
    "stages": ("Where the time goes", stages),
    "threads": ("One thread and two", threads),
    "scaling": ("Ten times the points and cells", scaling),
    "clusters": ("Clustered points", clusters),
    "simd": ("Vector instructions", simd),
    "memory": ("Memory", memory),
}
