# SPDX-License-Identifier: MIT
"""The recipe in docs/qgis.md loads the zip, and gives nlpum_grid's raster."""

import os
import re
import subprocess
from pathlib import Path

import numpy as np
from osgeo import gdal

from program import BUILD, ROOT, cells, grid


def test_the_recipe_gives_the_programs_raster(tmp_path: Path) -> None:
    [recipe] = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/qgis.md").read_text(), re.DOTALL)
    (tmp_path / "build").symlink_to(BUILD)
    (tmp_path / "sample_rasters").symlink_to(ROOT / "sample_rasters")
    subprocess.run(["sh", "-ec", recipe], cwd=tmp_path, check=True, timeout=300,
                   env={"HOME": str(tmp_path), "PATH": os.environ["PATH"]})

    raster = gdal.Open(str(tmp_path / "fault.tif"))
    expected = grid(f"-tr 5 5 '{ROOT}/sample_rasters/fault.csv'", str(tmp_path / "expected.tif"))
    assert raster.GetGeoTransform() == expected.GetGeoTransform()
    assert np.array_equal(cells(raster), cells(expected))
