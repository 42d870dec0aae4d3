# SPDX-License-Identifier: MIT
"""The example of release 250e01e's manual, and each function and keyword of its nlpum package."""

from pathlib import Path
from typing import Any

import nlpum
import numpy as np
import pytest

import program

SQUARE = "POLYGON ((2 2,8 2,8 8,2 8,2 2))"


def test_the_example_in_the_manual(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(program.ROOT)

    x, y, z = np.loadtxt("sample_rasters/fault.csv", delimiter=",", skiprows=1, unpack=True)
    cells, geotransform = nlpum.grid(x, y, z, tr=(5, 5))
    surface = nlpum.Surface(x, y, z, noise=0)
    profile = surface(np.linspace(0, 1000, 101), 500)

    assert (cells.shape, geotransform) == ((200, 200), (0.0, 5.0, 0.0, 1000.0, 0.0, -5.0))
    assert profile.shape == (101,)
    assert np.median(np.abs(profile[:-1] - cells[100, ::2])) < 0.01 * np.ptp(z)


def test_the_version_and_the_names_of_the_arguments() -> None:
    points: dict[str, Any] = {"x": [0, 2, 0, 2], "y": [0, 0, 2, 2], "z": [0, 2, 4, 6]}
    assert nlpum.grid(**points, outsize=(1, 1), ot=None)[0] == pytest.approx(3, abs=1e-3)
    assert nlpum.Surface(**points)(x=1, y=0.5) == pytest.approx(2, abs=1e-3)
    assert nlpum.__version__ in program.run("--version").stdout


@pytest.mark.parametrize("options, flags", [
    (dict(txe=(1, 9), tye=(1, 7), outsize=(8, 6), ot="Float32", a_srs="EPSG:32616"),
     "-txe 1 9 -tye 1 7 -outsize 8 6 -ot Float32 -a_srs EPSG:32616"),
    (dict(txe=(1, 9), tye=(1, 7), tr=(2, 2), tap=True, z_increase=1, z_multiply=2),
     "-txe 1 9 -tye 1 7 -tr 2 2 -tap -z_increase 1 -z_multiply 2"),
    (dict(tr="auto", s_srs="EPSG:4326", t_srs="EPSG:3857", skipfailures=True, srcnodata=-9999),
     "-tr auto -s_srs EPSG:4326 -t_srs EPSG:3857 -skipfailures -srcnodata -9999"),
    (dict(like="like.tif", spat=(0, 0, 6, 6), cutline="area.csv"),
     "-like like.tif -spat 0 0 6 6 -cutline area.csv"),
    (dict(tr=(1, 1), clipsrc="area.csv", clipsrclayer="area", clipsrcwhere="id='1'"),
     "-tr 1 1 -clipsrc area.csv -clipsrclayer area -clipsrcwhere \"id='1'\""),
    (dict(tr=(1, 1), clipsrc="area.csv", clipsrcsql="SELECT * FROM area"),
     "-tr 1 1 -clipsrc area.csv -clipsrcsql 'SELECT * FROM area'"),
    (dict(tr=(1, 1), faults="area.csv", breaklines="crest.csv",
          bands=("value", "error", "slope", "aspect", "curvature", "cliff", "distance")),
     "-tr 1 1 -faults area.csv -breaklines crest.csv "
     "-bands value,error,slope,aspect,curvature,cliff,distance"),
    (dict(tr=(1, 1), method="adaptive", nodata=-1, duplicates="median", radius=0.5, mask="hull",
          min=90, max=120, outliers="reject", noise=0.5, cliffs="off", min_cliff=2),
     "-tr 1 1 -a nlpum:method=adaptive:nodata=-1:duplicates=median:radius=0.5:mask=hull:min=90"
     ":max=120:outliers=reject:noise=0.5:cliffs=off:min_cliff=2"),
    (dict(tr=(1, 1), method="paper", kernel="imq", weight="wendland4", shape=2, power=3,
          epsilon=1e-9, threshold=0.01),
     "-tr 1 1 -a nlpum:method=paper:kernel=imq:weight=wendland4:shape=2:power=3:epsilon=1e-9"
     ":threshold=0.01"),
])
def test_each_keyword_does_what_its_flag_does(options: dict[str, Any], flags: str, tmp_path: Path,
                                              monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    x, y, z = program.write_plane().T
    Path("area.csv").write_text(f'id,WKT\n1,"{SQUARE}"\n')
    Path("crest.csv").write_text('id,WKT\n1,"LINESTRING Z (1 9 90,9 9 110)"\n')
    program.grid("-outsize 7 5 plane.csv", "like.tif")

    expected = program.grid(f"{flags} plane.csv")
    cells, geotransform = nlpum.grid(x, y, z, **options)
    assert geotransform == expected.GetGeoTransform()
    np.testing.assert_array_equal(cells, expected.ReadAsArray())
