# SPDX-License-Identifier: MIT
"""Points that share a position, or nearly do."""

from typing import Any

import numpy as np
import pytest

from program import cells, centres, grid, plane, refusal, run, write_plane

CELLS = "-txe 0 10 -tye 0 10 -outsize 20 20"


@pytest.mark.parametrize("rule, offsets, lift", [
    ("mean", (9, 0, 3, 4), 4), ("median", (9, 0, 3, 4), 3.5), ("median", (9, 0, 1), 1),
    ("min", (9, -2, 3), -2), ("max", (0, 9, 3), 9)])
def test_each_rule_picks_its_value(rule: str, offsets: Any, lift: float) -> None:
    points = write_plane()
    np.savetxt("in.xyz", np.vstack([points + (0, 0, offset) for offset in offsets]))
    raster = grid(f"{CELLS} -a nlpum:duplicates={rule} in.xyz")
    assert np.allclose(cells(raster), plane(*centres(raster)) + lift, atol=1e-5, rtol=0)


def test_the_report_counts_every_repeat() -> None:
    xy = np.random.default_rng(3).integers(0, 300, (40000, 2))
    np.savetxt("in.xyz", np.column_stack([xy, xy[:, 0]]), fmt="%d")
    repeats = len(xy) - len(np.unique(xy, axis=0))
    for rule in ("mean", "max"):
        report = run(f"-outsize 4 4 -a nlpum:duplicates={rule} in.xyz out.tif").stdout
        assert f"from 40000 points, of which {repeats} repeat a position" in report


def test_error_names_the_first_repeat() -> None:
    points = write_plane()
    grid("-a nlpum:duplicates=error plane.csv")
    np.savetxt("in.xyz", np.vstack([points, [(-0.0, 10, 5), (10, 0, 5)]]))
    assert "2, the first at x = -0, y = 10" in refusal("-a nlpum:duplicates=error in.xyz")


@pytest.mark.parametrize("keys", ["", ":noise=0"])
@pytest.mark.parametrize("apart", [1e-9, 1e-5, 1e-3, 0.02])
@pytest.mark.parametrize("count", [5, 200])
def test_near_repeats_make_no_spikes(keys: str, apart: float, count: int) -> None:
    points = write_plane()
    np.savetxt("in.xyz", np.vstack([points, points[-count:] + (apart, 0, 1)]))
    raster = grid(f"-txe 0 10 -tye 0 10 -outsize 300 300 -a nlpum{keys} in.xyz")
    # The points lie on the plane or 1 above it. The surface may stray by as much again.
    assert np.abs(cells(raster) - plane(*centres(raster)) - 0.5).max() < 1.5
