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
from speed_tables import SECTIONS

SMALLEST_SCALE = 0.001  # Much less, and no cell lies inside the margin.


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", type=Path, help="the path of nlpum_grid")
    add("names", nargs="*", metavar="name", help=f"sections to run: {', '.join(SECTIONS)}")
    add("--scale", type=float, default=1, help="multiplies the points and cells (default: 1)")
    add("--all-peers", action="store_true", help="also runs the peers that are slow on a case")
    add("--page", type=results_page.checked, metavar="FILE",
        help="also puts the tables in this Markdown page")
    arguments = parser.parse_intermixed_args()
    for name in arguments.names:
        if name not in SECTIONS:
            parser.error(f"there is no section {name}; --help lists them")
    if not SMALLEST_SCALE <= arguments.scale <= 100:
        parser.error(f"--scale must be from {SMALLEST_SCALE} to 100")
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
    parts = [f"Measured on {machine()}, at scale {arguments.scale:g}{limit}.\n"]
    print(parts[0], end="", flush=True)
    try:
        with ExitStack() as cleanup:
            bench = Bench(arguments.program, arguments.scale, arguments.all_peers, cleanup)
            for name, (title, section) in SECTIONS.items():
                if not arguments.names or name in arguments.names:
                    parts.append(f"\n### {title}\n\n{section(bench)}")
                    print(parts[-1], end="", flush=True)
    except GridderError as error:
        sys.exit(f"speed.py: {error}")
    if arguments.page:
        results_page.fill(arguments.page, "".join(parts))


if __name__ == "__main__":
    main()
