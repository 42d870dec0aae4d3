# SPDX-License-Identifier: MIT
"""envelope= keeps each cell on one side of every point in it."""

from pathlib import Path

import numpy as np
import pytest

from program import Array, cells, grid, refusal

CELLS = "-txe 0 300 -tye 0 20 -tr 1 2"  # Two tiles wide.


def write_soundings(more: str = "") -> Array:
    """Returns the least depth in each cell, or infinity."""
    random = np.random.default_rng(1)
    x, y = random.uniform(0, 300, 3000), random.uniform(0, 20, 3000)
    depth = 12 + np.sin(x / 15) + random.normal(0, 0.05, 3000)
    np.savetxt("depths.csv", np.column_stack([x, y, depth]), delimiter=",", header="x,y,z",
               footer=more, comments="")
    least = np.full((10, 300), np.inf)
    np.minimum.at(least, (9 - (y // 2).astype(int), x.astype(int)), depth)
    return least


def test_a_cell_moves_to_its_extreme_point_and_no_further_in_memory_and_in_files() -> None:
    least = write_soundings()
    plain = cells(grid(f"{CELLS} -bands value,slope depths.csv"))
    for cap in "", "-max_memory 200K":
        held = cells(grid(f"{CELLS} {cap} -bands value,slope -a nlpum:envelope=min depths.csv"))
        assert (held[0] == np.minimum(plain[0], least)).all()
        assert (held[1] == plain[1]).all()


@pytest.mark.parametrize("cell_type, step", [("Float32", 1e-6), ("Int16", 1)])
def test_rounding_goes_to_the_safe_side(cell_type: str, step: float) -> None:
    highest = -write_soundings()
    margin = cells(grid(f"{CELLS} -ot {cell_type} -z_multiply -1 -a nlpum:envelope=max "
                        "depths.csv")) - highest
    assert 0 <= margin.min() < step


def test_a_shoal_on_a_corner_holds_four_cells_despite_its_repeat_and_a_bound() -> None:
    write_soundings("256,10,3\n256,10,13")
    held = cells(grid(f"{CELLS} -a nlpum:envelope=min:min=5 depths.csv"))
    assert np.argwhere(held < 5).tolist() == [[4, 255], [4, 256], [5, 255], [5, 256]]
    assert (held[4:6, 255:257] == 3).all()


def test_rejected_outliers_hold_no_cell_and_masked_cells_stay_blank() -> None:
    write_soundings("100.5,11,3")
    keys = "nlpum:outliers=reject:radius=0.5"
    plain = cells(grid(f"{CELLS} -a {keys} depths.csv"))
    held = cells(grid(f"{CELLS} -a {keys}:envelope=min depths.csv"))
    assert np.nanmin(held) > 10
    assert np.isnan(plain).any() and (np.isnan(held) == np.isnan(plain)).all()


def test_a_point_on_the_date_line_holds_both_ends_of_a_global_raster() -> None:
    rows = [f"{x},{y},10" for x in range(-175, 180, 10) for y in (-15, -5, 5, 15)]
    Path("globe.csv").write_text("\n".join(["lon,lat,z", "180,5,1", *rows]))
    held = cells(grid("-s_srs EPSG:4326 -txe -180 180 -tye -20 20 -tr 10 10 "
                      "-a nlpum:envelope=min globe.csv"))
    assert np.argwhere(held == 1).tolist() == [[1, 0], [1, 35]]


@pytest.mark.parametrize("flags, cure", [
    ("-a nlpum:envelope=min:duplicates=median", "give duplicates=min"),
    ("-a nlpum:envelope=max:duplicates=min", "give duplicates=max"),
    ("-a nlpum:envelope=max:period=360", "directions have no order"),
    ("-a nlpum:envelope=max -surface height", "ask for -surface ground or top")])
def test_what_would_break_the_promise_is_refused(flags: str, cure: str) -> None:
    assert cure in refusal(f"{flags} depths.csv")


def test_a_cog_gets_no_overviews_unless_they_are_asked_for() -> None:
    np.savetxt("three.xyz", [(0, 0, 1), (9, 0, 2), (0, 9, 3)])
    job = "-a nlpum:envelope=min -of COG -outsize 600 8 three.xyz"
    assert grid(job).GetRasterBand(1).GetOverviewCount() == 0
    assert grid(f"-co OVERVIEWS=AUTO {job}", "all.tif").GetRasterBand(1).GetOverviewCount() > 0
