# SPDX-License-Identifier: MIT
"""-surface ground finds the bare earth, and -classified writes the classes."""

from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray

from las_writer import OFFSET, as_lidar, geo_keys, las_bytes, lattice, records_of
from laz_writer import LASZIP, compressed
from program import Array, cells, grid, refusal, run
from scenes import SCENES, Scene, box, rolling


def found_ground(points: Array, flags: str = "") -> NDArray[np.bool_]:
    np.savetxt("in.xyz", points, "%.9f")
    grid(f"{flags} -surface ground -classified out.las -outsize 2 2 in.xyz")
    return np.asarray(records_of("out.las")[:, 16] == 2)


@pytest.mark.parametrize("seed", [2, 3])
@pytest.mark.parametrize("name", SCENES)
def test_objects_go_and_the_earth_stays(name: str, seed: int) -> None:
    points, is_earth = SCENES[name].points(seed)
    is_found = found_ground(points)
    assert is_found[is_earth].mean() > 0.99
    # The last metres of a deck cannot be told from its ramps.
    is_tall = points[:, 2] > SCENES[name].earth(*points.T[:2]) + (4 if name == "bridge" else 1)
    assert (is_found & is_tall).sum() <= 0.02 * is_tall.sum()


def test_a_hall_across_the_filters_tiles_goes() -> None:
    scene = Scene(rolling, box(500, 520, 380, 300, 62), 900, 0.25)
    points, is_earth = scene.points(1)
    assert (found_ground(points) != is_earth).mean() < 0.001


def test_low_outliers_are_no_ground_and_do_not_mislead() -> None:
    points, is_earth = SCENES["wooded cliff"].points(4)
    low = np.flatnonzero(is_earth)[::100]
    points[low, 2] -= np.random.default_rng(1).uniform(15, 40, len(low))
    is_earth[low] = False
    is_found = found_ground(points)
    assert not is_found[low].any() and is_found[is_earth].mean() > 0.99


@pytest.mark.parametrize("spacing", [0.03, 0.3, 1, 4, 12, 300])
def test_rough_bare_earth_loses_under_a_hundredth(spacing: float) -> None:
    random = np.random.default_rng(5)
    x, y = random.uniform(0, 100 * spacing, (2, 10000))
    z = sum(0.015 * length * np.sin((x * np.cos(turn) + y * np.sin(turn)) * 6.3 / length + turn * 9)
            for length, turn in zip(np.geomspace(4, 2000, 30), random.uniform(0, 6.3, 30)))
    assert found_ground(np.c_[x, y, z + random.normal(0, 0.03, len(x))]).mean() > 0.99


def test_units_come_from_the_crs_and_neither_place_nor_order_matters() -> None:
    points = SCENES["cars"].points(1)[0].round(2)
    expected = found_ground(points)
    assert np.array_equal(found_ground(points[::-1] + [512345.67, 4e6, 300])[::-1], expected)
    in_degrees = points / [111195 / 2, 111195, 1] + [10, 60, 0]
    for moved, flags in (points / 0.3048, "-a_srs EPSG:2992"), (in_degrees, "-a_srs EPSG:4326"):
        assert (found_ground(moved, flags) != expected).mean() < 0.001


def test_a_sources_own_ground_is_used_unless_it_is_to_be_ignored() -> None:
    points, is_earth = SCENES["house on a slope"].points(1)
    # The classes are wrong on purpose: the west has the roofs for ground, and some water.
    classes = np.where(points[:, 0] < 70, 2, np.where(points[:, 1] < 9, 9, 1))
    Path("a.las").write_bytes(las_bytes(as_lidar(points, classes)))
    Path("raw.las").write_bytes(las_bytes(as_lidar(points, 0 * classes)))
    size = "-txe 500000 500120 -tye 4000000 4000120 -tr 2 2"
    assert "taken as ground by their class" in run(f"{size} -surface ground a.las o.tif").stdout
    assert np.array_equal(cells(grid(f"{size} -surface ground a.las")),
                          cells(grid(f"{size} -class 2,9 a.las", "class.tif")))
    anew = "-a nlpum:classification=ignore"
    assert np.array_equal(cells(grid(f"{size} -surface ground {anew} a.las")),
                          cells(grid(f"{size} -surface ground raw.las", "raw.tif")))
    Path("east.las").write_bytes(las_bytes(as_lidar(points + [120, 0, 36], 0 * classes)))
    assert f"of {len(points)}\n" in run("-surface ground a.las east.las o.tif").stdout


def test_a_far_site_changes_no_label() -> None:
    points = SCENES["wooded mountain"].points(1)[0]
    far = SCENES["cars"].points(1)[0] - [6000.3, 700.7, 0]
    assert np.array_equal(found_ground(np.r_[points, far])[:len(points)], found_ground(points))


@pytest.mark.parametrize("minor, point_format", [(2, 3), (4, 8)])
@pytest.mark.parametrize("extension", ["las", "laz"][:2 if LASZIP else 1])
def test_classified_lidar_keeps_every_other_field(minor: int, point_format: int,
                                                  extension: str) -> None:
    points, is_earth = SCENES["house on a slope"].points(1)
    cloud = as_lidar(points, np.zeros(len(points), np.int64))
    cloud.returns[::9] = 2
    crs = [geo_keys((3072, 0, 1, 32610))]
    is_west = points[:, 0] < 60
    for name, part in ("a", cloud.part(is_west)), ("b", cloud.part(~is_west)):
        las = las_bytes(part, minor, point_format, 3, crs)
        Path(f"{name}.plain").write_bytes(las)
        Path(f"{name}.{extension}").write_bytes(compressed(las) if extension == "laz" else las)
    sources = f"-surface ground -outsize 30 30 a.{extension} b.{extension}"
    expected = grid(f"-classified out.las {sources}", "first.tif")

    before, after = np.r_[records_of("a.plain"), records_of("b.plain")], records_of("out.las")
    byte, mask = (16, 255) if point_format >= 6 else (15, 31)
    is_ground = (is_earth & (cloud.returns == 1))[np.argsort(~is_west, kind="stable")]
    assert (after[:, byte] & mask == np.where(is_ground, 2, 1)).mean() > 0.995
    before[:, byte] |= after[:, byte] & mask
    assert np.array_equal(before, after)
    grid(f"-classified out.{extension} {sources}")
    again = grid(f"-surface ground -outsize 30 30 out.{extension}", "again.tif")
    assert np.array_equal(cells(again), cells(expected))
    assert again.GetSpatialRef().GetAuthorityCode(None) == "32610"


def test_classified_text_reads_back_and_is_clipped() -> None:
    points = SCENES["quarry"].points(1)[0] + OFFSET
    np.savetxt("in.xyz", points, "%.3f")
    grid("-surface ground -spat 0 0 500060 5e6 -a_srs EPSG:32610 -classified out.las in.xyz")
    assert len(records_of("out.las")) == (points[:, 0].round(3) <= 500060).sum()
    assert np.allclose(cells(grid("-surface ground out.las", "again.tif")),
                       cells(grid("-surface ground -spat 0 0 500060 5e6 in.xyz")), atol=0.01)


def test_what_cannot_be_done_is_refused() -> None:
    Path("few.xyz").write_text("0 0 1\n1 0 2\n0 1 3\n")
    assert "few.xyz has too few points to find the ground" in refusal("-surface ground few.xyz")
    noise = lattice(9)
    noise.classes[:] = 7
    Path("noise.las").write_bytes(las_bytes(noise))
    assert "no point that can be ground" in refusal("-surface height noise.las")
    assert "no point that can be on top" in refusal("-surface top noise.las")
    assert "-classified needs" in refusal("-classified out.las few.xyz")
    assert "end out.txt in .las or .laz" in refusal("-surface ground -classified out.txt few.xyz")
    assert "would replace" in refusal("-surface ground -classified noise.las noise.las")
    assert "only nlpum makes" in refusal("-surface height -a linear few.xyz")
    for name, point_format in ("a.las", 1), ("b.las", 3):
        Path(name).write_bytes(las_bytes(lattice(9), 2, point_format))
    assert "cannot put b.las in one file" in refusal(
        "-surface ground -classified out.las a.las b.las")
