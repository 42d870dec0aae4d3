# SPDX-License-Identifier: MIT
"""-surface takes the classes that producers mean as ground, and -classified loses no cloud."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray
from osgeo import gdal

from las_writer import as_lidar, geo_keys, las_bytes, records_of
from laz_writer import LASZIP
from program import Array, cells, grid, refusal, run, warning


def field(count: int = 3000, west: float = 0, side: float = 60) -> Array:
    """Level ground, whose z reads as 80."""
    x, y = np.random.default_rng(count).uniform(0, side, (2, count))
    return np.c_[west + x, y, np.full(count, 100)]


def write(name: str, points: Array, classes: "NDArray[np.int64] | int", unit: int = 9001) -> None:
    cloud = as_lidar(points, np.broadcast_to(classes, len(points)))
    Path(name).write_bytes(las_bytes(cloud, 4, 6, records=[geo_keys((4099, 0, 1, unit))]))


def write_ditch(kind: int) -> None:
    points = field()
    is_ditch = abs(points[:, 0] - 30) < 12
    points[is_ditch, 2] -= 6
    write("site.las", points, np.where(is_ditch, kind, 2))


@pytest.mark.parametrize("kind, flags", [(8, ""), (10, ""), (11, ""), (40, ""), (66, "-class 2,66"),
                                         (17, "-class 2,17")])
def test_other_classes_of_ground_are_gridded_and_kept(kind: int, flags: str) -> None:
    write_ditch(kind)
    raster = grid(f"-surface ground {flags} -classified out.las -outsize 9 9 site.las")
    assert cells(raster)[4, 4] == pytest.approx(74, abs=0.1)
    assert np.array_equal(records_of("out.las"), records_of("site.las"))


def test_a_numerous_class_that_is_left_out_is_named() -> None:
    write_ditch(66)
    assert "give -class 2,66" in warning("-surface ground -outsize 9 9 site.las")
    write_ditch(6)
    assert cells(grid("-surface ground -outsize 9 9 site.las")).min() == pytest.approx(80)


def test_a_height_does_not_take_the_named_trees_for_ground() -> None:
    points = field()
    is_tree = np.hypot(*(points[:, :2] - 30).T) < 10
    points[is_tree, 2] += 9
    write("site.las", points, np.where(is_tree, 5, 2))
    assert cells(grid("-surface height -class 2,5 site.las")).max() == pytest.approx(9, abs=0.5)


def test_a_measured_bed_replaces_the_water_above_it() -> None:
    points = field(6000)
    classes = np.where(abs(points[:, 0] - 30) < 12, np.where(np.arange(6000) % 2, 9, 40), 2)
    points[classes == 40, 2] -= 6
    write("site.las", points, classes)
    assert cells(grid("-surface ground -outsize 9 9 site.las"))[4, 4] == pytest.approx(74, abs=0.1)


@pytest.mark.parametrize("flags", ["", "-max_memory 1M"])
@pytest.mark.parametrize("roof_class", [1, 6])
def test_a_tile_under_one_roof_has_no_ground(roof_class: int, flags: str) -> None:
    points = field(60000, side=180)
    away = abs(points[:, :2] - 90).max(axis=1)
    points[away < 60, 2] += 8
    classes = np.where(away < 60, roof_class, 2)
    classes[(away < 30) & (np.arange(len(away)) % 50 == 0)] = 1
    write("around.las", points[away >= 30], classes[away >= 30])
    write("under.las", points[away < 30], classes[away < 30])
    raster = grid(f"{flags} -surface ground -outsize 20 20 under.las around.las")
    assert cells(raster).max() == pytest.approx(80, abs=0.1)


@pytest.mark.parametrize("flags", ["", "-max_memory 1M"])
def test_strays_do_not_make_a_raw_tile_classified(flags: str) -> None:
    points = field(8000)
    points[:, 2] += np.sin(points[:, 0] / 9)
    is_roof = abs(points[:, :2] - 30).max(axis=1) < 6
    points[is_roof, 2] += 8
    classes = np.ones(8000, np.int64)
    classes[np.flatnonzero(is_roof)[:3]] = 2
    write("raw.las", points, classes)
    found = cells(grid(f"{flags} -surface ground -outsize 30 30 raw.las"))
    assert (found.min(), found.max()) == pytest.approx((79, 81), abs=0.1)


def test_hardly_any_ground_and_degrees_draw_warnings() -> None:
    write("site.las", field(8000), np.where(np.arange(8000) < 3, 9, 5))
    assert "only 3 of 8000 points are ground" in warning("-surface ground site.las")
    np.savetxt("degrees.xyz", field() / [1e5, 1e5, 1] + [7, 46, 0])
    assert "give -s_srs EPSG:4326" in warning("-surface ground degrees.xyz")


def write_tiles(folder: str = "tiles") -> None:
    Path(folder).mkdir()
    for number in range(3):
        write(f"{folder}/{number}.las", field(500, 60 * number), 0)


def test_a_forgotten_name_replaces_no_cloud() -> None:
    write_tiles()
    Path("done").mkdir()
    for number in range(3):
        grid(f"-surface ground -classified done/{number}.las tiles/{number}.las")
    for folder in "tiles", "done":
        names = [f"{folder}/{number}.las" for number in range(3)]
        before = Path(names[0]).read_bytes()
        message = refusal("-surface ground -classified " + " ".join(names))
        assert "right after -classified" in message
        assert Path(names[0]).read_bytes() == before
    grid("-surface ground -classified tiles/0.all.las tiles")
    Path("tiles/0.las").rename("backup.las")
    assert "would replace" in refusal(
        "-surface ground -classified tiles/0.all.las tiles/1.las tiles/2.las")
    shutil.copy("backup.las", "tiles/0.las")
    Path("scan.ply").write_text("ply\nformat ascii 1.0\nend_header\n")
    assert "looks like a source" in run("-of GTiff tiles scan.ply").stderr
    assert "would replace" in refusal("-surface ground -classified backup.las tiles/0.las")
    Path("wells.json").write_text('{"type": "FeatureCollection", "features": [{"type": "Feature", '
                                  '"geometry": {"type": "Point", "coordinates": [1, 2, 3]}}]}')
    assert "holds vector data" in refusal("-report wells.json tiles")


@pytest.mark.parametrize("name", ["out.las", "out.laz"][:2 if LASZIP else 1])
def test_a_script_replaces_its_own_output(name: str) -> None:
    write_tiles()
    for sources in "tiles", "tiles", "tiles/1.las":
        grid(f"-surface ground -classified {name} -report run.json {sources}")
    assert "from 500 points" in run(f"{name} out.tif").stdout


def test_an_output_from_before_there_was_a_mark_is_replaced() -> None:
    write_tiles()
    write("out.las", np.vstack([field(500, 60 * number) for number in range(3)]), 2)
    grid("-surface ground -classified out.las tiles")
    assert Path("out.las").read_bytes()[58:64] == b"nlpum\0"


def test_a_classified_file_among_its_tiles_doubles_nothing() -> None:
    write_tiles()
    tiles = "tiles/0.las tiles/1.las tiles/2.las"
    for sources in "tiles", "tiles", f"tiles/all.las {tiles}":
        grid(f"-surface ground -classified tiles/all.las {sources}")
        assert len(records_of("tiles/all.las")) == 1500
    assert "from 1500 points" in run("tiles out.tif").stdout
    Path("tiles/0.las").unlink()
    assert "count twice" in warning("tiles")
    for number in 1, 2:
        Path(f"tiles/{number}.las").unlink()
    assert "from 1500 points" in run("tiles out.tif").stdout


def test_classified_files_say_only_what_is_true() -> None:
    write("metres.las", field(), 0)
    write("feet.las", field(west=60), 0, 9003)
    assert "in another unit" in refusal("-surface ground -classified out.las metres.las feet.las")
    assert "cannot write COPC" in refusal("-surface ground -classified out.copc.laz metres.las")
    np.savetxt("in.xyz", field() + [2e6, 6e5, 0])
    grid("-surface ground -s_srs EPSG:2264 -t_srs EPSG:26917 -classified out.las in.xyz")
    assert b"PROJCS[" in Path("out.las").read_bytes()[:2000]
    again: gdal.Dataset = grid("out.las", "again.tif")
    assert again.GetRasterBand(1).GetUnitType() == "US survey foot"
