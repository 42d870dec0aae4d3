# SPDX-License-Identifier: MIT
"""The sample points grid well, and the rasters kept beside them are what the program makes."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from program import PROGRAM, ROOT, cells

SAMPLES = ROOT / "sample_rasters"


@pytest.mark.parametrize("name", ["fault", "gaps", "jacksboro"])
def test_a_sample_is_remade_as_it_is_kept(name: str) -> None:
    if name == "jacksboro" and not Path("/usr/share/matplotlib").exists():
        pytest.skip("needs Debian's python-matplotlib-data")
    shutil.copy(SAMPLES / "remake.py", ".")
    subprocess.run([sys.executable, "remake.py", str(PROGRAM), name], check=True)
    assert Path(f"{name}.csv").read_text() == (SAMPLES / f"{name}.csv").read_text()
    made, kept = gdal.Open(f"{name}.tif"), gdal.Open(str(SAMPLES / f"{name}.tif"))
    assert made.GetGeoTransform() == kept.GetGeoTransform()
    # Processors round differently, which may tip a close choice in a few patches.
    difference = np.abs(cells(made) - cells(kept)).mean() / np.ptp(cells(kept))
    assert difference < 1e-4, "run sample_rasters/remake.py and docs/make_picture.py"
