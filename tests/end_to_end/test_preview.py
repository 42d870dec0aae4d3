# SPDX-License-Identifier: MIT
"""The picture of -preview shows what is in the raster, north up."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from program import Array, cells, grid, refusal

X, Y = np.random.default_rng(1).uniform(0, 100, (2, 900))
SQUARE = "-txe 0 100 -tye 0 100 -outsize 100 100"


def picture(z: Array, flags: str = SQUARE) -> Array:
    np.savetxt("in.csv", np.column_stack([X, Y, z]), delimiter=",")
    grid(f"{flags} -preview out.png in.csv")
    assert sorted(path.name for path in Path().iterdir()) == ["in.csv", "out.png", "out.tif"]
    return cells(gdal.Open("out.png"))


def is_red(pixels: Array) -> Array:
    return np.asarray((pixels[0] > 200) & (pixels[1] < 40))


@pytest.mark.parametrize("edges", ["-txe 0 100 -tye 0 100", "-txe 100 0 -tye 100 0"])
def test_a_cliff_is_drawn_where_it_is(edges: str) -> None:
    pixels = picture(10.0 * (Y > 70), f"{edges} -outsize 100 100")
    rows, columns = np.nonzero(is_red(pixels))
    assert rows.mean() == pytest.approx(300, abs=10) and np.ptp(columns) > 900
    assert pixels[0, 100, 500] > 200 > 100 > pixels[0, 900, 500]  # Pale is high.


def test_a_hill_is_lit_from_the_north_west_whatever_its_units() -> None:
    hill = np.exp(-((X - 50) ** 2 + (Y - 50) ** 2) / 900)
    pixels = picture(hill)
    assert pixels[:3, 350, 350].sum() > 1.3 * pixels[:3, 650, 650].sum()
    assert not is_red(pixels).any() and (pixels[3] == 255).all()
    assert np.abs(picture(1e6 * hill) - pixels).mean() < 1


def test_level_ground_has_one_colour() -> None:
    assert np.ptp(picture(0 * X + 7), axis=(1, 2)).max() == 0


@pytest.mark.parametrize("flags, shape", [
    ("-txe 0 100 -tye 0 50 -outsize 2500 30", (500, 1000)),
    ("-txe 0 25 -tye 0 100 -outsize 1 1", (1000, 250)),
    ("-txe 0 100 -tye 0 0.01 -outsize 9 9", (1, 1000))])
def test_the_picture_has_the_shape_of_the_ground(flags: str, shape: tuple[int, int]) -> None:
    pixels = picture(X + Y, flags)
    assert pixels.shape == (4, *shape) and (pixels[3] == 255).all()


def test_nodata_is_transparent() -> None:
    opacity = picture(X, "-txe 0 200 -tye 0 100 -tr 2 2 -a nlpum:radius=10")[3]
    assert opacity[:, :450].all() and not opacity[:, 560:].any()


def test_the_value_is_shown_among_other_bands() -> None:
    assert np.array_equal(picture(X * Y, f"{SQUARE} -bands slope,value"), picture(X * Y))


def test_bad_paths_are_refused_and_a_failed_run_keeps_the_old_picture() -> None:
    assert "end a.jpg in .png" in refusal("-preview a.jpg absent.csv")
    assert "no/a.png" in refusal("-preview no/a.png absent.csv")
    assert "also reads or writes" in refusal("-preview ./a.png absent.csv", "a.png")
    assert "absent.csv" in refusal("-preview a.png absent.csv")
    assert Path("a.png").read_text() == "an earlier raster"
