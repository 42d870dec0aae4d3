# SPDX-License-Identifier: MIT
"""The recipe in docs/qgis.md loads the zip, and gives nlpum_grid's raster."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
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


def test_qgis_process_runs_the_installed_zip(tmp_path: Path) -> None:
    # Debian 12's wrapper script refuses every command, so the program itself comes first.
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    if program is None:
        pytest.skip("qgis_process is not installed")
    shutil.unpack_archive(BUILD / "nlpum_qgis.zip",
                          tmp_path / ".local/share/QGIS/QGIS3/profiles/default/python/plugins")
    points = ROOT / "sample_rasters/fault.csv"
    run = ["run", "nlpum:grid", "--", f"INPUT=delimitedtext://file://{points}?xField=x&yField=y",
           "Z_FIELD=z", "CELL_SIZE=5", f"OUTPUT={tmp_path}/fault.tif"]
    for words in (["plugins", "enable", "nlpum_qgis"], run):
        subprocess.run([program, *words], check=True, timeout=300,
                       env={"HOME": str(tmp_path), "PATH": f"{BUILD}:/usr/bin:/bin",
                            "QT_QPA_PLATFORM": "offscreen"})

    expected = grid(f"-tr 5 5 '{points}'", str(tmp_path / "expected.tif"))
    assert np.array_equal(cells(gdal.Open(str(tmp_path / "fault.tif"))), cells(expected))
