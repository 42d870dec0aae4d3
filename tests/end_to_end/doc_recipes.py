# SPDX-License-Identifier: MIT
"""Runs the commands on a page of the docs, as they are written."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from program import ROOT


def blocks(page: str, language: str, section: str = "") -> list[str]:
    """The page's code in that language, or only that under the second-level heading `section`."""
    text = (ROOT / "docs" / page).read_text()
    if section:
        text, = (part for part in text.split("\n## ") if part.startswith(f"{section}\n"))
    found = re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert found
    return found


def shell(script: str, *programs: Path) -> str:
    """Runs in a scratch home that holds points.csv, with `programs` first on the path."""
    shutil.copy(ROOT / "sample_rasters/fault.csv", "points.csv")
    # GDAL's programs are beside the Python that has its bindings.
    path = ":".join([*map(str, programs), os.path.dirname(sys.executable), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path, "HOME": str(Path.cwd())}
    environment.pop("GDAL_DRIVER_PATH", None)
    return subprocess.check_output(["sh", "-ec", script], env=environment, text=True)
