# SPDX-License-Identifier: MIT
"""The place in a Markdown page that a benchmark's results fill."""

import argparse
from pathlib import Path

BEGIN, END = "<!-- begin results -->\n", "<!-- end results -->\n"


def checked(name: str) -> Path:
    """The type of --page, so that a wrong page is refused before the long run."""
    page = Path(name)
    if not page.is_file() or END not in page.read_text().partition(BEGIN)[2]:
        raise argparse.ArgumentTypeError(f"{page} needs the lines {BEGIN!r} and {END!r}")
    return page


def fill(page: Path, text: str) -> None:
    head, _, rest = page.read_text().partition(BEGIN)
    page.write_text(head + BEGIN + text + END + rest.partition(END)[2])


def table(headings: list[str], rows: list[list[str]]) -> str:
    rule = ["---"] + ["--:"] * (len(headings) - 1)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [headings, rule, *rows])
