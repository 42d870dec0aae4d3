#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Draws the pictures of faults.md and stations.md, by running their commands."""

import argparse
import os
import re
import subprocess
import tempfile
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).resolve().parent
PANELS = {"walls": ["walls"], "horizon": ["unfaulted", "horizon"], "sensors": ["sensors", "error"]}
SIDE, GAP = 400, 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of nlpum_grid")
    path = f"{parser.parse_args().program.resolve().parent}:{os.environ['PATH']}"
    pages = (DOCS / "faults.md").read_text() + (DOCS / "stations.md").read_text()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sample_rasters").symlink_to(DOCS.parent / "sample_rasters")
        for script in re.findall(r"^```sh\n(.*?)^```", pages, re.MULTILINE | re.DOTALL):
            subprocess.run(["sh", "-ec", script], cwd=folder, env={**os.environ, "PATH": path},
                           check=True)
        for name, panels in PANELS.items():
            sheet = Image.new("RGB", (len(panels) * (SIDE + GAP) - GAP, SIDE), "white")
            for i, panel in enumerate(panels):
                preview = Image.open(Path(folder, f"{panel}.png"))
                preview.thumbnail((SIDE, SIDE))
                sheet.paste(preview, (i * (SIDE + GAP), 0))
            sheet.save(DOCS / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
