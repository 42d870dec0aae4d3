# SPDX-License-Identifier: MIT
"""nlpum.dask gives nlpum_grid's cells, a chunk at a time."""

import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

import nlpum.dask
from cluster import Cluster
from doc_recipes import blocks
from program import ROOT, cells, grid
from scale_cases import write_inputs

pytest_plugins = ["cluster"]
pytestmark = pytest.mark.usefixtures("shared")


def test_workers_make_only_the_chunks_that_are_asked_for(cluster: Cluster) -> None:
    write_inputs("a.las b.las")
    expected = grid("-class 2,9 -a_srs EPSG:32633 -outsize 150 100 a.las b.las")
    with cluster.client.as_current(), closing(nlpum.dask.grid(
            ["a.las", Path("b.las")], class_=(2, 9), a_srs="EPSG:32633", outsize=(150, 100),
            chunks=16)) as raster:
        before = sum(cluster.tasks_done().values())
        assert before > 0
        assert np.array_equal(cluster.client.compute(raster.cells[20:30, 20:30]).result(),
                              cells(expected)[20:30, 20:30])
        assert 0 < sum(cluster.tasks_done().values()) - before < 5
        assert np.array_equal(cluster.client.compute(raster.cells).result(), cells(expected))
    assert raster.geotransform == expected.GetGeoTransform()
    assert "UTM zone 33N" in raster.crs


def test_threads_do_the_work_when_there_is_no_client() -> None:
    write_inputs("two.gpkg")
    expected = grid("-l a -l b -bands value,slope -ot Int16 -a nlpum:radius=1 -tr 2 2 two.gpkg")
    with closing(nlpum.dask.grid("two.gpkg", l=("a", "b"), bands=("value", "slope"), ot="Int16",
                                 radius=1, tr=(2, 2), chunks=32)) as raster:
        made = raster.cells.compute()
    assert made.dtype == np.int16 and np.array_equal(made, cells(expected))
    assert raster.nodata == expected.GetRasterBand(1).GetNoDataValue()
    with pytest.raises(ValueError, match="closed"):
        raster.cells.compute()


def test_each_date_gets_a_band() -> None:
    Path("in.csv").write_text("day,x,y,z\n" + "".join(
        f"2020-01-0{day},{x},{y},{day + x * y}\n"
        for x in range(40) for y in range(40) for day in (2, 1)))
    with closing(nlpum.dask.grid("in.csv", by="day", outsize=(8, 8))) as raster:
        assert np.array_equal(raster.cells.compute(), cells(grid("-by day -outsize 8 8 in.csv")))


@pytest.mark.parametrize("sources, options, words", [
    ("spoilt.csv", {}, "line 9001"), ([], {}, "no source"), ("even.csv", {"chunks": 0}, "chunks"),
    ("even.csv", {"method": "paper"}, "default method"), ("even.csv", {"ot": "CInt16"}, "complex")])
def test_bad_input_is_a_value_error(sources: str, options: dict[str, int], words: str) -> None:
    write_inputs("spoilt.csv")
    with pytest.raises(ValueError, match=words):
        nlpum.dask.grid(sources, **options)


def test_the_recipe_runs_and_its_files_go_at_exit(shared: Path) -> None:
    recipe, = blocks("cluster.md", "python")
    Path("recipe.py").write_text(recipe)
    printed = subprocess.check_output([sys.executable, Path("recipe.py").resolve()], cwd=ROOT,
                                      env=os.environ | {"CPL_TMPDIR": str(shared)}, text=True)
    assert f"  # {printed.splitlines()[0]}\n" in recipe
