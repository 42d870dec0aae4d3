# SPDX-License-Identifier: MIT
"""The place in a Markdown page that a benchmark's results fill."""

import argparse
import re
from collections.abc import Iterable
from pathlib import Path

BEGIN, END = "<!-- begin results -->\n", "<!-- end results -->\n"
SETTING = re.compile(r"^Measured on .*\n\n", re.MULTILINE)


def checked(name: str) -> Path:
    """The type of --page, so that a wrong page is refused before the long run."""
    page = Path(name)
    if not page.is_file() or END not in page.read_text().partition(BEGIN)[2]:
        raise argparse.ArgumentTypeError(f"{page} needs the lines {BEGIN!r} and {END!r}")
    return page


def fill(page: Path, text: str) -> None:
    head, _, rest = page.read_text().partition(BEGIN)
    page.write_text(head + BEGIN + text + END + rest.partition(END)[2])


def fill_section(page: Path, titles: Iterable[str], title: str, setting: str, body: str) -> None:
    """Keeps the page's other sections among `titles`, in that order.

    The setting, "Measured on ...", is stated wherever it differs from that of the section above.
    """
    sections, above = {}, ""
    for part in re.split(r"^### ", page.read_text().partition(BEGIN)[2].partition(END)[0],
                         flags=re.MULTILINE):
        above = stated[0].strip() if (stated := SETTING.search(part)) else above
        heading, _, rest = SETTING.sub("", part).partition("\n")
        sections[heading] = above, rest.strip()
    sections[title] = setting, body.strip()
    paragraphs, above = [], ""
    for heading in filter(sections.__contains__, titles):
        own, rest = sections[heading]
        paragraphs += [f"### {heading}", *[own] * (own != above), rest]
        above = own
    fill(page, "\n\n".join(paragraphs) + "\n")


def table(headings: list[str], rows: list[list[str]]) -> str:
    rule = ["---"] + ["--:"] * (len(headings) - 1)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [headings, rule, *rows])
