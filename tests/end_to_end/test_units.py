# SPDX-License-Identifier: MIT
"""Declared units and axes reach the raster, its slope and its aspect."""

from pathlib import Path

import numpy as np
import pytest
from las_writer import Record, geo_keys, las_bytes, lattice
from osgeo import gdal, ogr, osr
from program import cells, grid, run, warning

FOOT = 1200 / 3937
SLOPE = np.degrees(np.arctan(0.1))


def keys(values: dict[int, int]) -> Record:
    return geo_keys(*((key, 0, 1, value) for key, value in sorted(values.items())))


def write_ramp(name: str, record: Record, unit: float = 1, shift: int = 0, minor: int = 2) -> None:
    """Heights of 100 m at the offset, which rise by a tenth to the east."""
    cloud = lattice(20, minor)
    cloud.withheld[:] = 0
    cloud.xyz[:, 0] = 16 * (cloud.xyz[:, 0] + shift)
    cloud.xyz[:, 1] *= 8
    cloud.xyz[:, 2] = np.round(1000 * ((100 + 0.025 * cloud.xyz[:, 0]) / unit + 20))
    Path(name).write_bytes(las_bytes(cloud, minor, records=[record]))


def test_the_key_for_the_unit_wins_over_the_datum() -> None:
    write_ramp("feet.las", keys({3072: 26916, 4096: 5703, 4099: 9003}), FOOT)
    raster = grid("-bands value,slope feet.las")
    assert raster.GetRasterBand(1).GetUnitType() == "US survey foot"
    assert raster.GetSpatialRef().GetTargetLinearUnits("VERT_CS") == pytest.approx(FOOT)
    assert np.median(cells(raster)[1]) == pytest.approx(SLOPE, abs=0.01)
    raster = grid("-z_multiply 0.3048 -bands value,slope feet.las", "metres.tif")
    assert raster.GetRasterBand(1).GetUnitType() == "metre"
    assert np.median(cells(raster)[1]) == pytest.approx(SLOPE, abs=0.01)


@pytest.mark.parametrize("flags", ["", "-max_memory 1M"])
def test_sources_are_converted_to_the_first_unit(flags: str) -> None:
    write_ramp("metres.las", keys({3072: 26916, 4099: 9001}))
    write_ramp("feet.las", keys({3072: 26916, 4099: 9003}), FOOT, 20)
    assert cells(grid(f"{flags} metres.las feet.las")).max() == pytest.approx(111.6, abs=0.1)
    assert cells(grid(f"{flags} feet.las metres.las")).min() == pytest.approx(96 / FOOT, abs=0.2)


def test_keys_with_only_units_are_no_crs() -> None:
    write_ramp("named.las", keys({3072: 26916}))
    write_ramp("bare.las", keys({1025: 2, 3076: 9001, 4099: 9003}), FOOT, 20)
    assert "bare.las names no CRS" in warning("named.las bare.las")
    raster = grid("-bands slope bare.las")
    assert raster.GetSpatialRef() is None
    assert np.median(cells(raster)) == pytest.approx(SLOPE, abs=0.01)


def test_las_1_5_and_the_legacy_count() -> None:
    cloud = lattice(5, 4, 6)
    cloud.withheld[:] = 0
    Path("new.las").write_bytes(las_bytes(cloud, 5, 6))
    assert "from 25 points" in run("new.las out.tif").stdout
    data = bytearray(las_bytes(lattice(5, 0), 4, 1))
    data[247] = 99
    Path("two.las").write_bytes(data)
    assert "two counts of points, 25 and 99" in warning("two.las")


def test_a_raster_source_passes_its_unit_on() -> None:
    source = gdal.GetDriverByName("GTiff").Create("in.tif", 8, 8, 1, gdal.GDT_Float64)
    source.SetGeoTransform((0, 1, 0, 8, 0, -1))
    source.SetProjection("EPSG:32631")
    source.GetRasterBand(1).WriteArray(np.tile(np.arange(8) / 3.048, (8, 1)))
    source.GetRasterBand(1).SetUnitType("ft")
    del source
    raster = grid("-bands value,slope in.tif")
    assert [raster.GetRasterBand(i).GetUnitType() for i in (1, 2)] == ["ft", ""]
    assert np.allclose(cells(raster)[1], SLOPE, atol=0.001)


@pytest.mark.parametrize("crs, aspect", [("EPSG:32631", 270), ("EPSG:2053", 90), ("EPSG:5513", 0),
                                         ("EPSG:3413", 270), ("EPSG:32631+5715", 90)])
def test_aspect_is_from_north_whichever_way_the_axes_point(crs: str, aspect: float) -> None:
    x, y = np.random.default_rng(1).uniform(0, 10, (2, 50))
    np.savetxt("in.xyz", np.c_[x, y, x])
    error = cells(grid(f"-s_srs {crs} -bands aspect -outsize 4 4 in.xyz"))[1, 1] - aspect
    assert (error + 180) % 360 == pytest.approx(180)


def test_a_source_that_stores_latitude_first_is_turned() -> None:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(4326)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource("in.gpkg")
    layer = dataset.CreateLayer("in", crs)
    for latitude, longitude in (50, 3), (51, 3), (50, 5):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT ({longitude} {latitude} {latitude})"))
        layer.CreateFeature(feature)
    del dataset
    gdal.VectorTranslate("in.gml", "in.gpkg", format="GML", datasetCreationOptions=["FORMAT=GML3"])
    left, _, _, top, _, _ = grid("-oo INVERT_AXIS_ORDER_IF_LAT_LONG=NO in.gml").GetGeoTransform()
    assert (left, top) == (3, 51)


@pytest.mark.parametrize("code, parts", [(7415, ("28992", "5709")), (5698, ("2154", "5720"))])
def test_a_compound_crs_with_one_code_keeps_both_parts(code: int, parts: tuple[str, str]) -> None:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    write_ramp("stated.las", (2112, crs.ExportToWkt(["FORMAT=WKT2"]).encode()), minor=4)
    write_ramp("bare.las", keys({}))
    for arguments in "stated.las", f"-a_srs EPSG:{code} bare.las", f"-s_srs EPSG:{code} bare.las":
        found = grid(arguments).GetSpatialRef()
        assert (found.GetAuthorityCode("PROJCS"), found.GetAuthorityCode("VERT_CS")) == parts


def write_ramp_in_feet() -> None:
    """Its CRS is in feet, and it declares no unit of z."""
    write_ramp("feet.las", keys({3072: 2264}))
    data = bytearray(Path("feet.las").read_bytes())
    data[155:171] = np.array([2e6, 6e5]).tobytes()
    Path("feet.las").write_bytes(data)


@pytest.mark.parametrize("flags, unit, height", [
    ("-t_srs EPSG:26917", "US survey foot", 100), ("-t_srs EPSG:4326", "US survey foot", 100),
    ("-t_srs EPSG:26917+5703", "metre", 100 * FOOT),
    ("-t_srs EPSG:26917 -z_multiply 0.3048", "", 100 * FOOT), ("", "", 100)])
def test_undeclared_heights_have_the_unit_of_their_source(flags: str, unit: str,
                                                          height: float) -> None:
    write_ramp_in_feet()
    raster = grid(f"{flags} -bands value,slope -a nlpum:mask=hull feet.las")
    assert raster.GetRasterBand(1).GetUnitType() == unit
    assert np.nanmedian(cells(raster)[0]) == pytest.approx(height, rel=0.01)
    assert np.nanmedian(cells(raster)[1]) == pytest.approx(SLOPE, abs=0.05)


def write_layer(name: str, crs: str, shapes: list[str]) -> None:
    Path("layer.csv").write_text("id,WKT\n" + "".join(f'1,"{shape}"\n' for shape in shapes))
    gdal.VectorTranslate(name, "layer.csv", dstSRS=crs, reproject=False)


def test_sources_whose_crss_differ_in_unit_are_converted() -> None:
    write_ramp_in_feet()
    x, y = 2e6 * FOOT, 6e5 * FOOT
    write_layer("metres.gpkg", "EPSG:32119", [f"POINT Z ({x + 20} {y + i} 32)" for i in range(3)])
    assert cells(grid("metres.gpkg feet.las")).max() == pytest.approx(32, abs=0.3)
    assert cells(grid("feet.las metres.gpkg")).min() == pytest.approx(96, abs=0.3)


def test_units_and_datums_that_are_not_converted_are_named() -> None:
    write_ramp("silent.las", keys({3072: 26916}))
    write_ramp("feet.las", keys({3072: 26916, 4099: 9003}), FOOT, 20)
    for sources in "silent.las feet.las", "feet.las silent.las":
        assert "silent.las declares no unit of z" in warning(sources)
    grid("-a_srs EPSG:26916+5703 -txe 500000 500100 -tye 3999990 4000010 silent.las", "like.tif")
    assert "give -z_multiply 0.3048006" in warning("-like like.tif feet.las")
    Path("gnss.xyz").write_text("-87 36 1\n-87.001 36 2\n-87 36.001 3\n")
    assert "are not converted" in warning("-s_srs EPSG:4979 -t_srs EPSG:26916+5703 gnss.xyz")


@pytest.mark.parametrize("declared", [{}, {4099: 9001}])
def test_breaklines_are_converted_like_points(declared: dict[int, int]) -> None:
    write_ramp("metres.las", keys({3072: 26916} | declared))
    write_layer("feet.gpkg", "EPSG:26916+6360",
                [f"LINESTRING Z (500002 3999970 {101 / FOOT},500002 4000030 {101 / FOOT})"])
    window = "-txe 500001.5 500002.5 -tye 3999999 4000000 -tr 1 1"
    assert cells(grid(f"{window} -breaklines feet.gpkg metres.las")) == pytest.approx(101, abs=0.05)
