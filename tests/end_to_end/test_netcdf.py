# SPDX-License-Identifier: MIT
"""netCDF's stored numbers give the values that the CF conventions say, whoever reads them."""

from typing import Any

import numpy as np
import pytest
from osgeo import gdal, gdal_array
from program import HAS_NETCDF, cells, grid
from readings import assert_reads

pytestmark = pytest.mark.skipif(not HAS_NETCDF, reason="needs netCDF")

X, Y = (axis.ravel() for axis in np.meshgrid(np.arange(4.0), np.arange(4.0)))
Z = 10 + X + 4 * Y
POINTS = np.c_[X, Y, Z]
Variable = tuple[str, Any, dict[str, Any]]


def data_type(values: Any) -> gdal.ExtendedDataType:
    if isinstance(values, str):
        return gdal.ExtendedDataType.CreateString()
    return gdal.ExtendedDataType.Create(
        gdal_array.NumericTypeCodeToGDALTypeCode(np.asarray(values).dtype))


def write(kind: str, **variables: Variable) -> None:
    """Each variable is the names of its dimensions, its values and its attributes."""
    dataset = gdal.GetDriverByName("netCDF").CreateMultiDimensional("in.nc", [], ["FORMAT=NC"])
    root = dataset.GetRootGroup()
    dimensions: dict[str, gdal.Dimension] = {}

    def describe(owner: Any, attributes: dict[str, Any]) -> None:
        for key, value in attributes.items():
            attribute = owner.CreateAttribute(key, list(np.shape(value)), data_type(value))
            attribute.Write(value if isinstance(value, str) else np.asarray(value, float).tolist())
    describe(root, {"featureType": kind} if kind else {})
    for name, (along, values, attributes) in variables.items():
        for dimension, size in zip(along.split(), np.shape(values)):
            if dimension not in dimensions:
                dimensions[dimension] = root.CreateDimension(dimension, "", "", size)
        array = root.CreateMDArray(name, [dimensions[one] for one in along.split()],
                                   data_type(values))
        array.Write(np.ascontiguousarray(values))
        describe(array, attributes)


def stations(**others: Variable) -> dict[str, Variable]:
    return {"lon": ("n", X, {"standard_name": "longitude", "units": "degrees_east"}),
            "lat": ("n", Y, {"standard_name": "latitude", "units": "degrees_north"}), **others}


def packed(case: str) -> tuple[Any, dict[str, Any]]:
    """Z, whose sixth value is marked as missing."""
    scaled = {"scale_factor": 0.5, "add_offset": 10.0}
    stored = ((Z - 10) * 2).astype(np.int16)
    cases: dict[str, tuple[Any, float, dict[str, Any]]] = {
        "missing": (stored, 77, {**scaled, "_FillValue": np.int16(-9),
                                 "missing_value": np.array([76, 77], np.int16)}),
        "range": (stored, 77, {**scaled, "valid_range": np.array([0, 30], np.int16)}),
        "unpacked range": (stored, 77, {**scaled, "valid_range": np.array([10, 25], np.float32)}),
        "minimum": (Z.astype("f4"), -5, {"valid_min": np.float32(0)}),
        "single": (Z.astype("f4"), -99.9, {"_FillValue": np.float32(-9), "missing_value": -99.9}),
        "unsigned": ((Z * 2000).astype("u2").view(np.int16), -2, {
            "_Unsigned": "true", "scale_factor": 0.0005, "valid_max": np.int16(-3)})}
    values, bad, attributes = cases[case]
    values[5] = bad
    return values, attributes


CASES = ["missing", "range", "unpacked range", "minimum", "single", "unsigned"]


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("kind", ["", "point"])
def test_points_are_unpacked_and_masked(kind: str, case: str) -> None:
    values, attributes = packed(case)
    write(kind, **stations(temp=("n", values, {**attributes, "coordinates": "lat lon"})))
    good = np.delete(POINTS, 5, axis=0)
    assert "NaN value: 1" in assert_reads("-zfield temp in.nc", good)
    assert_reads("-zfield temp -where 'temp > 11.5' in.nc", good[2:])
    if kind:
        assert_reads("-zfield temp -sql 'SELECT * FROM \"in\" WHERE temp > 11.5' in.nc", good[2:])


@pytest.mark.parametrize("case", CASES)
def test_a_grid_is_unpacked_and_masked(case: str) -> None:
    values, attributes = packed(case)
    write("", x=("x", X[:4], {"standard_name": "projection_x_coordinate", "axis": "X"}),
          y=("y", X[:4], {"standard_name": "projection_y_coordinate", "axis": "Y"}),
          other=("y x", np.zeros((4, 4)), {}), temp=("y x", values.reshape(4, 4), attributes))
    assert np.allclose(cells(grid("-zfield temp in.nc")), Z.reshape(4, 4)[::-1])


def test_packed_coordinates_are_unpacked() -> None:
    write("point", **stations(
        lon=("n", (X * 100).astype("i4"), {"standard_name": "longitude", "scale_factor": 0.01}),
        temp=("n", Z, {"coordinates": "lat lon"})))
    assert_reads("-zfield temp in.nc", POINTS)


@pytest.mark.parametrize("steps", [1, 3])
@pytest.mark.parametrize("layout", ["n time", "time n", "contiguous", "indexed"])
def test_a_time_series_gives_a_band_for_each_time(layout: str, steps: int) -> None:
    level, time = np.add.outer(Z, 100.0 * np.arange(steps)), 5.0 + np.arange(steps)
    numbers = np.arange(16, dtype=np.int32)
    days = {"units": "days since 2020-01-01"}
    series: dict[str, dict[str, Variable]] = {
        "n time": {"time": ("time", time, days), "level": (layout, level, {})},
        "time n": {"time": ("time", time, days), "level": (layout, level.T, {})},
        "contiguous": {"time": ("obs", np.tile(time, 16), days),
                       "level": ("obs", level.ravel(), {}),
                       "size": ("n", np.full(16, steps, np.int32), {"sample_dimension": "obs"})},
        "indexed": {"time": ("obs", np.repeat(time, 16), days),
                    "level": ("obs", level.T.ravel(), {}),
                    "of": ("obs", np.tile(numbers, steps), {"instance_dimension": "n"})}}
    write("timeSeries", **stations(number=("n", numbers, {}), alt=("n", X, {}),
                                   **series[layout]))
    if steps == 1:
        assert_reads("in.nc", POINTS)
    else:
        raster = grid("-s_srs EPSG:32631 -txe -0.5 3.5 -tye -0.5 3.5 -tr 1 1 in.nc")
        assert raster.GetRasterBand(3).GetDescription() == "2020-01-08"
        assert np.allclose(cells(raster)[:, ::-1].reshape(3, 16), level.T, atol=1e-3)
        assert_reads("-where 'time = 7 AND number > 0' in.nc", POINTS[1:] + (0, 0, 200))
    assert_reads("-zfield alt in.nc", np.c_[X, Y, X])
