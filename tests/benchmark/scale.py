#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Measures large jobs in memory, under a cap and on a local cluster. See docs/memory.md."""

import argparse
import sys
import tempfile
from pathlib import Path

import results_page
from scale_trials import CASES, Trial
from speed import machine

SMALLEST_SCALE = 0.0001


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("build", type=Path, help="the folder that holds nlpum_grid and nlpum_dask")
    add("--case", action="append", choices=CASES, help="may be repeated (default: all)")
    add("--scale", type=float, default=1, help="multiplies the points and cells (default: 1)")
    add("--page", type=results_page.checked, metavar="FILE",
        help="also puts the tables in this Markdown page, and keeps its others")
    arguments = parser.parse_args()
    if not SMALLEST_SCALE <= arguments.scale <= 100:
        parser.error(f"--scale must be from {SMALLEST_SCALE} to 100")
    setting = f"Measured on {machine()}."
    print(setting, flush=True)
    titles = [title for title, _ in CASES.values()]
    differing = []
    for name in arguments.case or CASES:
        title, case = CASES[name]
        with tempfile.TemporaryDirectory(dir="/var/tmp") as folder:  # /tmp may be memory.
            trial = Trial(arguments.build.resolve(), Path(folder))
            body = case(trial, arguments.scale)
        print(f"\n### {title}\n\n{body}", end="", flush=True)
        if arguments.page:
            results_page.fill_section(arguments.page, titles, title, setting, body)
        differing += trial.differing
    if differing:
        sys.exit(f"scale.py: the cells differ in {', '.join(differing)}")


if __name__ == "__main__":
    main()
