# SPDX-License-Identifier: MIT
"""radius, mask, -cutline, min, max, -like and -tr auto, against known answers."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from program import cells, centres, grid, plane, refusal, run, write_plane

WIDE = "-txe -2 12 -tye -2 12 -outsize 300 280"
# A square with a hole, and a clockwise one that overlaps it.
CUTLINE = '''id,WKT
1,"POLYGON((1 1,6 1,6 6,1 6,1 1),(2 2,3 2,3 3,2 3,2 2))"
2,"POLYGON((5 5,5 9,9 9,9 5,5 5))"
'''


def test_radius_blanks_the_cells_far_from_every_point() -> None:
    points = write_plane()
    raster = grid(f"{WIDE} -a nlpum:radius=0.5 plane.csv")
    x, y = centres(raster)
    near = np.any([np.hypot(x - px, y - py) <= 0.5 for px, py, _ in points], axis=0)
    assert np.isnan(raster.GetRasterBand(1).GetNoDataValue())
    plain = cells(grid(f"{WIDE} plane.csv", "plain.tif"))
    np.testing.assert_array_equal(cells(raster), np.where(near, plain, np.nan))


@pytest.mark.parametrize("cell_type, nodata", [
    ("Byte", 255), ("Int16", -32768), ("UInt32", 2**32 - 1), ("Int64", -2**52)])
def test_the_hull_keeps_its_edge_and_gets_a_nodata_that_fits(cell_type: str, nodata: int) -> None:
    np.savetxt("wedge.xyz", [(x, y, 7) for x in range(101) for y in range(101 - x)])
    raster = grid(f"-txe -1.5 102.5 -tye -1.5 102.5 -tr 1 1 -ot {cell_type} -a nlpum:mask=hull "
                  "wedge.xyz")
    x, y = centres(raster)
    assert raster.GetRasterBand(1).GetNoDataValue() == nodata
    assert (cells(raster) == np.where((x >= 0) & (y >= 0) & (x + y <= 100), 7, nodata)).all()


@pytest.mark.parametrize("algorithm", ["nlpum", "nearest"])
def test_the_cutline_is_the_union_of_its_polygons(algorithm: str) -> None:
    write_plane()
    Path("cut.csv").write_text(CUTLINE)
    raster = grid(f"{WIDE} -a {algorithm}:nodata=-1 -cutline cut.csv plane.csv")
    x, y = centres(raster)
    first, hole, second = [(np.minimum(x, y) >= low) & (np.maximum(x, y) <= high)
                           for low, high in [(1, 6), (2, 3), (5, 9)]]
    assert ((cells(raster) != -1) == (first & ~hole | second)).all()


def test_a_cutline_in_another_crs_is_reprojected() -> None:
    write_plane()
    Path("cut.csv").write_text(CUTLINE)
    gdal.VectorTranslate("cut.gpkg", "cut.csv", srcSRS="EPSG:3857", dstSRS="EPSG:4326")
    here = grid(f"{WIDE} -cutline cut.csv plane.csv")
    moved = grid(f"{WIDE} -a_srs EPSG:3857 -cutline cut.gpkg plane.csv", "moved.tif")
    np.testing.assert_array_equal(cells(moved), cells(here))


@pytest.mark.parametrize("flags", [
    "-bands value,error,slope,aspect,curvature,cliff,distance -a nlpum:min=-1",
    "-faults across.bln -bands value,error -a nlpum", "-breaklines beside.bln -a nlpum",
    "-s_srs EPSG:4326 -bands value,slope -a nlpum", "-max_memory 100K -a nlpum",
    "-a nlpum:method=paper"])
def test_a_mask_changes_no_cell_that_it_keeps(flags: str) -> None:
    along, across = np.random.default_rng(1).random((2, 500)) * [[60], [5]]
    np.savetxt("road.xyz", np.c_[along + across, along - across, np.sin(along) + 9 * (along > 40)])
    Path("across.bln").write_text("2,1\n10,20\n25,10\n")
    Path("beside.bln").write_text("2,1\n10,13,0\n25,28,1\n")
    cells_and_points = "-txe 70 -5 -tye -8 65 -outsize 270 60 road.xyz"
    plain = cells(grid(f"{flags} {cells_and_points}", "plain.tif"))
    distance = cells(grid(f"{flags} -bands distance {cells_and_points}", "distance.tif"))
    masked = cells(grid(f"{flags}:radius=4 {cells_and_points}"))
    np.testing.assert_array_equal(masked, np.where(distance <= 4, plain, np.nan))


def test_a_radius_holds_all_round_the_globe() -> None:
    x, y = np.random.default_rng(1).uniform((-180, -90), (180, 90), (60, 2)).T
    np.savetxt("world.xyz", np.c_[x, y, np.sin(x / 30) + y / 50])
    job = "-s_srs EPSG:4326 -txe -200 200 -tye -90 90 -tr 1 1 -bands distance,value world.xyz"
    plain = cells(grid(job, "plain.tif"))
    np.testing.assert_array_equal(cells(grid(f"-a nlpum:radius=6 {job}")),
                                  np.where(plain[0] <= 6, plain, np.nan))


@pytest.mark.parametrize("flags, left", [
    ("-s_srs '+proj=merc +R=6378137'", 1), ("-s_srs '+proj=merc +R=6378137 +x_0=2'", 3), ("", 1)])
def test_te_srs_moves_the_extent_into_the_crs_of_the_raster(flags: str, left: int) -> None:
    write_plane()
    extent = "-te_srs '+proj=merc +R=6378137' -txe 1 7 -tye 2 9"
    raster = grid(f"{flags} {extent} -outsize 6 7 plane.csv")
    assert raster.GetGeoTransform() == pytest.approx((left, 1, 0, 9, 0, -1), abs=1e-6)


def test_min_and_max_bound_the_surface() -> None:
    write_plane()
    raster = grid("-outsize 4200 3 -a nlpum:min=95:max=110 plane.csv")
    assert cells(raster) == pytest.approx(plane(*centres(raster)).clip(95, 110), abs=1e-3)
    assert raster.GetRasterBand(1).GetNoDataValue() is None


def test_a_real_cell_that_equals_nodata_is_warned_of_once() -> None:
    write_plane()
    result = run(f"-q {WIDE} -ot Int16 -a nlpum:nodata=100 plane.csv out.tif")
    assert result.returncode == 0 and result.stderr.count("equal the nodata value 100") == 1


@pytest.mark.parametrize("flags, shift", [("", 0), ("-s_srs '+proj=merc +R=6378137 +x_0=2'", 2)])
def test_like_copies_the_grid_and_its_crs(flags: str, shift: int) -> None:
    write_plane()
    model = grid("-txe 1 7 -tye 2 9 -outsize 13 9 -a_srs '+proj=merc +R=6378137' plane.csv",
                 "m.tif")
    raster = grid(f"-like m.tif {flags} plane.csv")
    assert raster.GetGeoTransform() == model.GetGeoTransform()
    assert raster.GetSpatialRef().IsSame(model.GetSpatialRef())
    x, y = centres(model)
    assert cells(raster) == pytest.approx(plane(x + shift, y), abs=1e-3)


@pytest.mark.parametrize("step, size", [(10, 5), (0.2, 0.1), (7, 2), (3000, 1000)])
def test_tr_auto_is_a_round_half_of_the_spacing(step: float, size: float) -> None:
    np.savetxt("net.xyz", [(i * step, j * step, i) for i in range(9) for j in range(6)] * 2)
    result = run("-tr auto net.xyz out.tif")
    assert f"-tr auto: cells of {size}," in result.stdout
    assert gdal.Open("out.tif").GetGeoTransform()[1::4] == (size, -size)


@pytest.mark.parametrize("flags, message", [
    ("-a nlpum:min=2:max=1", "min is above max"),
    ("-a nlpum:radius=0", "radius"),
    ("-like plane.csv -tr auto", "-like sets the grid"),
    ("-te_srs EPSG:4326 -txe 0 1", "give -txe and -tye"),
    ("-te_srs EPSG:4326 -txe 0 1 -tye 95 99 -s_srs EPSG:3857", "has no place"),
    ("-like missing.tif", "missing.tif"),
    ("-tr auto -outsize 5 5", "give only one"),
    ("-cutline plane.csv", "holds no polygon"),
    ("-cutline missing.gpkg", "missing.gpkg"),
    ("-max_memory 200", "such as 200M"),
])
def test_bad_requests_are_refused(flags: str, message: str) -> None:
    write_plane()
    assert message in refusal(f"{flags} plane.csv")
