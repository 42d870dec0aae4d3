# SPDX-License-Identifier: MIT
"""-bands, on surfaces whose derivatives are known."""

import numpy as np
import pytest
from osgeo import gdal
from program import Array, cells, centres, grid, plane, refusal, write_plane

BOX = "-txe 2 8 -tye 2 8 -tr 0.25 0.25"


def names(raster: gdal.Dataset) -> list[str]:
    return [raster.GetRasterBand(i + 1).GetDescription() for i in range(raster.RasterCount)]


def scatter() -> Array:
    return np.random.default_rng(2).uniform(0, 10, (2, 1500))


def test_bands_are_named_and_in_the_order_given() -> None:
    points = write_plane()
    raster = grid(f"{BOX} -bands distance,value,error plane.csv")
    assert names(raster) == ["distance", "value", "error"]
    x, y = centres(raster)
    nearest = np.hypot(x[..., None] - points[:, 0], y[..., None] - points[:, 1]).min(axis=2)
    distance, value, error = cells(raster)
    assert distance == pytest.approx(nearest, abs=1e-6)
    assert value == pytest.approx(plane(x, y), abs=1e-4)
    assert 0 <= error.min() and error.max() < 1e-3
    assert names(grid(f"{BOX} plane.csv", "plain.tif")) == [""]


def test_slope_and_aspect_are_those_of_gdaldem() -> None:
    write_plane()
    value = grid(f"{BOX} plane.csv", "value.tif")
    for name in ("slope", "aspect"):
        expected = cells(gdal.DEMProcessing("", value, name, format="MEM"))[1:-1, 1:-1]
        found = cells(grid(f"{BOX} -bands {name} plane.csv", f"{name}.tif"))[1:-1, 1:-1]
        assert found == pytest.approx(expected, abs=0.02)


def test_flat_ground_has_no_aspect() -> None:
    x, y = scatter()
    np.savetxt("flat.xyz", np.column_stack([x, y, 0 * x + 123.4]))
    raster = grid(f"{BOX} -bands aspect flat.xyz")
    assert np.isnan(raster.GetRasterBand(1).GetNoDataValue()) and np.isnan(cells(raster)).all()


def test_a_bowl_has_its_curvature_and_a_step_its_height() -> None:
    x, y = scatter()
    np.savetxt("bowl.xyz", np.column_stack([x, y, (x - 5) ** 2 + (y - 5) ** 2]))
    assert cells(grid(f"{BOX} -bands curvature bowl.xyz")) == pytest.approx(4, rel=0.05)
    np.savetxt("step.xyz", np.column_stack([x, y, 7.0 * (x > 5)]))
    raster = grid("-txe 2 8 -tye 2 8 -tr 0.1 0.1 -bands cliff step.xyz", "step.tif")
    assert np.median(cells(raster).max(axis=1)) == pytest.approx(7, rel=0.05)
    assert (cells(raster)[abs(centres(raster)[0] - 5) > 1] == 0).all()


def test_a_bound_flattens_the_slope() -> None:
    write_plane()
    value, slope = cells(grid(f"{BOX} -a nlpum:max=105.01 -bands value,slope plane.csv"))
    assert slope == pytest.approx((value < 105.01) * np.degrees(np.arctan(13 ** 0.5)), abs=0.01)


def test_each_layer_gets_all_the_bands() -> None:
    write_plane()
    options = [f"{axis}_POSSIBLE_NAMES={axis}" for axis in "xyz"]
    source = gdal.OpenEx("plane.csv", gdal.OF_VECTOR, open_options=options)
    gdal.VectorTranslate("two.gpkg", source, layerName="top")
    gdal.VectorTranslate("two.gpkg", source, layerName="base", accessMode="update", limit=50)
    raster = grid(f"{BOX} -l top -l base -bands value,distance two.gpkg")
    assert names(raster) == ["top_value", "top_distance", "base_value", "base_distance"]
    alone = grid(f"{BOX} -l base -bands value,distance two.gpkg", "base.tif")
    assert (cells(raster)[2:] == cells(alone)).all()


@pytest.mark.parametrize("flags, message", [
    ("-bands value,slop", "slope"),
    ("-bands value,value", "at most once"),
    ("-bands slope -a nlpum:method=paper", "method=adaptive"),
    ("-bands error -a linear", "method=adaptive"),
])
def test_bad_bands_are_refused(flags: str, message: str) -> None:
    write_plane()
    assert message in refusal(f"{flags} plane.csv")
