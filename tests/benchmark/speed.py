#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Measures nlpum_grid's time and memory beside other gridders. See docs/speed.md."""

import argparse
import os
import platform
import re
import sys
from contextlib import ExitStack
from pathlib import Path

import results_page
from bench import Bench
from gridders import GridderError
from lidar_race import own_lidar
from speed_tables import SECTIONS

SMALLEST_SCALE = 0.001  # Much less, and no cell lies inside the margin.


def laz_files(name: str) -> list[Path]:
    try:
        paths = sorted(path for path in Path(name).iterdir() if path.suffix.lower() == ".laz")
    except OSError as error:
        raise argparse.ArgumentTypeError(
            f"{name}: {error.strerror}; give a folder of LAZ files") from error
    if not paths:
        raise argparse.ArgumentTypeError(f"{name} holds no .laz file; subfolders are not searched")
    return paths


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", type=Path, help="the path of nlpum_grid")
    add("names", nargs="*", metavar="name", help=f"sections to run: {', '.join(SECTIONS)}")
    add("--scale", type=float, default=1, help="multiplies the points and cells (default: 1)")
    add("--all-peers", action="store_true", help="also runs the peers that are slow on a case")
    add("--page", type=results_page.checked, metavar="FILE",
        help="also puts the tables in this Markdown page, and keeps its others")
    add("--laz", type=laz_files, metavar="FOLDER",
        help="times the lidar jobs on each LAZ file in this folder, and nothing else")
    arguments = parser.parse_intermixed_args()
    for name in arguments.names:
        if name not in SECTIONS:
            parser.error(f"there is no section {name}; --help lists them")
    if not SMALLEST_SCALE <= arguments.scale <= 100:
        parser.error(f"--scale must be from {SMALLEST_SCALE} to 100")
    if arguments.laz and (arguments.names or arguments.page or arguments.scale != 1):
        parser.error("--laz times whole files and prints one table; leave out the sections, "
                     "--scale and --page")
    return arguments


def machine() -> str:
    processor = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.+)", processor)
    name = model[1] if model else platform.machine()
    if "avx512f" in processor:
        name += " with AVX-512"
    elif "avx2" in processor:
        name += " with AVX2"
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    return f"{name}, {len(os.sched_getaffinity(0))} logical cores, {gigabytes:.0f} GB of memory"


def main() -> None:
    arguments = parse_arguments()
    limit = f", with `NLPUM_SIMD={simd}`" if (simd := os.environ.get("NLPUM_SIMD")) else ""
    setting = f"Measured on {machine()}, at scale {arguments.scale:g}{limit}."
    print(setting, flush=True)
    titles = [title for title, _ in SECTIONS.values()]
    try:
        with ExitStack() as cleanup:
            bench = Bench(arguments.program, arguments.scale, arguments.all_peers, cleanup)
            if arguments.laz:
                print(f"\n{own_lidar(bench, arguments.laz)}", end="")
                return
            for name, (title, section) in SECTIONS.items():
                if arguments.names and name not in arguments.names:
                    continue
                body = section(bench)
                print(f"\n### {title}\n\n{body}", end="", flush=True)
                if arguments.page:
                    results_page.fill_section(arguments.page, titles, title, setting, body)
    except GridderError as error:
        sys.exit(f"speed.py: {error}")


if __name__ == "__main__":
    main()
