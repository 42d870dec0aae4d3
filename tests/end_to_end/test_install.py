# SPDX-License-Identifier: MIT
"""An installed copy works after it has been moved."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from program import BUILD, cells, grid, write_plane

CMAKE = os.environ.get("NLPUM_CMAKE", "cmake")


@pytest.fixture
def prefix(tmp_path: Path) -> Path:
    subprocess.run([CMAKE, "--install", str(BUILD), "--prefix", str(tmp_path / "old")], check=True)
    return (tmp_path / "old").rename(tmp_path / "new place")


def test_the_program_grids(prefix: Path) -> None:
    write_plane()
    subprocess.run([str(prefix / "bin/nlpum_grid"), "plane.csv", "installed.tif"], check=True)
    assert np.array_equal(cells(gdal.Open("installed.tif")), cells(grid("plane.csv")))


def test_an_outside_project_links_the_library(prefix: Path) -> None:
    assert list((prefix / "lib").glob("libnlpum.*"))
    source = Path(__file__).parent / "consumer"
    subprocess.run([CMAKE, "-S", str(source), "-B", "b", f"-DCMAKE_PREFIX_PATH={prefix}"],
                   check=True)
    subprocess.run([CMAKE, "--build", "b"], check=True)
    values = [float(word) for word in subprocess.check_output(["b/consumer"]).split()]
    assert values == pytest.approx([2.5, 3.5, 1.5, 2.5], abs=1e-3)
