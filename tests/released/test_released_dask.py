# SPDX-License-Identifier: MIT
"""The example of release 250e01e's manual, and each name and keyword that nlpum.dask adds."""

from pathlib import Path
from typing import Any

import nlpum.dask
import numpy as np
import pytest

import program
from las_writer import las_bytes, lattice


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CPL_TMPDIR", str(tmp_path))


def test_the_example_in_the_manual() -> None:
    Path("sample_rasters").symlink_to(program.ROOT / "sample_rasters")

    raster = nlpum.dask.grid("sample_rasters/fault.csv", tr=(5, 5), chunks=64)
    corner = raster.cells[:50, :50].compute()  # Grids one chunk.

    assert isinstance(raster, nlpum.dask.Raster)
    assert (raster.cells.shape, raster.cells.numblocks) == ((200, 200), (4, 4))
    assert (raster.geotransform, raster.crs, raster.nodata) == ((0, 5, 0, 1000, 0, -5), "", None)
    expected = program.cells(program.grid("-tr 5 5 sample_rasters/fault.csv"))
    assert np.array_equal(corner, expected[:50, :50])
    raster.close()
    assert not list(Path().glob("nlpum-*"))


@pytest.mark.parametrize("source, options, flags", [
    ("table.csv", dict(columns=("y", "x", "z"), decimal="point", noise_field="sd"),
     "-columns y,x,z -decimal point -noise_field sd"),
    ("table.csv", dict(l="table", zfield="sd", where="x < 7", oo="AUTODETECT_TYPE=YES"),
     "-l table -zfield sd -where 'x < 7' -oo AUTODETECT_TYPE=YES"),
    ("table.csv", dict(sql="SELECT x, y, sd AS z FROM \"table\""),
     "-sql 'SELECT x, y, sd AS z FROM \"table\"'"),
    ("tile.las", dict(class_=(2, 9), returns="last"), "-class 2,9 -returns last"),
])
def test_each_keyword_does_what_its_flag_does(source: str, options: dict[str, Any], flags: str
                                              ) -> None:
    points = program.write_plane()
    np.savetxt("table.csv", np.column_stack([points, 1 + points[:, 0]]), delimiter=",",
               header="x,y,z,sd", comments="")
    Path("tile.las").write_bytes(las_bytes(lattice(40)))

    raster = nlpum.dask.grid(sources=[source], outsize=(9, 7), **options)
    cells = raster.cells.compute()
    raster.close()
    assert np.array_equal(cells, program.cells(program.grid(f"-outsize 9 7 {flags} {source}")))
