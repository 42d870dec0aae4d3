#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Measures nlpum_grid's accuracy beside gdal_grid and GMT surface. See docs/accuracy.md."""

import argparse
import sys
from pathlib import Path

import peer_cache
import results_page
from accuracy_table import Result, table
from cases import GROUPS, LARGEST_SIDE, make_case
from gridders import PEERS, GridderError, Nlpum, grid
from measures import measure

SMALLEST_SIDE = 48


def parse_arguments() -> argparse.Namespace:
    names = [name for group, cases in GROUPS.items() for name in (group, *cases)]
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", type=Path, help="the path of nlpum_grid")
    add("names", nargs="*", metavar="name", help=f"groups or cases to run: {', '.join(names)}")
    add("-a", dest="algorithm", default="nlpum", help="nlpum_grid's -a (default: nlpum)")
    add("--seed", type=int, default=1, help="draws other points (default: 1)")
    add("--side", type=int, default=256, help="cells along the raster's side (default: 256)")
    add("--peer", action="append", choices=list(PEERS), help="only this peer; may be repeated")
    add("--pictures", type=Path, metavar="FOLDER", help="draws a sheet of hillshades for each case")
    add("--cache", type=Path, metavar="FOLDER", default=peer_cache.default_folder(),
        help="keeps the peers' rasters (default: %(default)s)")
    add("--page", type=results_page.checked, metavar="FILE",
        help="also puts the table in this Markdown page")
    arguments = parser.parse_intermixed_args()
    arguments.peer = arguments.peer or list(PEERS)
    for name in arguments.names:
        if name not in names:
            parser.error(f"there is no group or case {name}; --help lists them")
    if arguments.seed < 0:
        parser.error("--seed must be at least 0")
    if not SMALLEST_SIDE <= arguments.side <= LARGEST_SIDE:
        parser.error(f"--side must be from {SMALLEST_SIDE} to {LARGEST_SIDE}")
    return arguments


def run_case(group: str, name: str, arguments: argparse.Namespace) -> Result:
    print(f"{group}: {name}", file=sys.stderr)
    case = make_case(group, name, arguments.seed, arguments.side)
    ours = grid(Nlpum(arguments.program, arguments.algorithm), case.survey)
    theirs = {peer: peer_cache.cached_grid(PEERS[peer], case.survey, arguments.cache)
              for peer in arguments.peer}
    result = Result(group, name, measure(case, ours),
                    {peer: measure(case, cells) for peer, cells in theirs.items()})
    if arguments.pictures:
        from pictures import draw_sheet  # Only this needs Matplotlib.
        shown = {peer: cells for peer, cells in theirs.items()
                 if peer in ("linear", result.best_peer("rms"))}
        draw_sheet(arguments.pictures / f"{name}.png", case.truth, shown | {"nlpum": ours})
    return result


def main() -> None:
    arguments = parse_arguments()
    try:
        results = [run_case(group, name, arguments) for group in GROUPS for name in GROUPS[group]
                   if not arguments.names or {group, name} & set(arguments.names)]
        versions = ", ".join(sorted({PEERS[peer].version() for peer in arguments.peer}))
    except GridderError as error:
        sys.exit(f"accuracy.py: {error}")
    text = (f"`-a {arguments.algorithm}`, seed {arguments.seed}, {arguments.side} x "
            f"{arguments.side} cells, beside {versions}.\n\n{table(results)}")
    print(text, end="")
    if arguments.page:
        results_page.fill(arguments.page, text)


if __name__ == "__main__":
    main()
