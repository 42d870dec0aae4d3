# SPDX-License-Identifier: MIT
"""A result that cannot be what was meant draws a warning, and a clean file draws none."""

from pathlib import Path

import numpy as np
import pytest
from las_writer import las_bytes, lattice
from layers import write_package
from program import cells, centres, grid, plane, run, warning, write_plane


def add_rows(rows: str) -> None:
    write_plane()
    with open("plane.csv", "a") as file:
        file.write(rows)


@pytest.mark.parametrize("rows, message", [
    ("500,700,100\n", "the point at 500, 700 lies far"),
    ("-900,0,100\n" * 15, "the point at -900, 0 and 14 more"),
    ("5,5,-999.9999\n", "-srcnodata -999.9999"),
    ("5,5,999999999\n", "-srcnodata 999999999"),
    ("5,5,-777\n6,6,-777\n", "-srcnodata -777")])
def test_a_wrong_row_is_named(rows: str, message: str) -> None:
    add_rows(rows)
    assert message in warning("plane.csv")


@pytest.mark.parametrize("flags, message", [
    ("-s_srs EPSG:4326 -tr 30 30", "is in degrees"),
    ("-ot Byte -z_multiply 3", "do not fit -ot Byte"),
    ("-ot UInt16 -z_increase -100", "do not fit -ot UInt16"),
    ("-a nlpum:radius=1e-9", "none lies within radius="),
    ("-cutline far.csv", "none lies within -cutline far.csv")])
def test_a_flag_that_spoils_the_raster_is_named(flags: str, message: str) -> None:
    write_plane()
    Path("far.csv").write_text('id,WKT\n1,"POLYGON((90 90,99 90,99 99,90 90))"\n')
    assert message in warning(f"{flags} plane.csv")


def test_a_row_of_totals_is_named() -> None:
    Path("in.csv").write_text("id,x,y,z\na,0,0,1\nb,1,0,2\nc,0,1,3\nTotal,1,1,6\n,,,\n")
    assert "'Total,1,1,6', looks like a row of totals" in warning("in.csv")


def test_equal_heights_beside_a_numeric_field_point_to_zfield() -> None:
    write_package("in.gpkg", {"wells": [f"POINT Z ({i} {i * i} 0)" for i in range(5)]})
    assert "-zfield with one of: depth, kind" in warning("in.gpkg")
    Path("in.csv").write_text("x,y,z,name,zinc\n0,0,0,a,1\n1,0,0,b,2\n0,1,0,c,3\n")
    assert warning("in.csv").endswith("-zfield with one of: zinc\n")
    assert "-zfield" not in warning("-zfield z in.csv")


def test_noise_classes_point_to_class() -> None:
    cloud = lattice(6)
    cloud.withheld[:] = 0
    cloud.classes[:3] = 7, 18, 7
    Path("in.las").write_bytes(las_bytes(cloud))
    assert "were gridded: 3; list the classes to keep with -class" in warning("in.las")
    grid("-class 1,2,7 in.las")


def test_names_for_degrees_with_no_crs_draw_a_hint() -> None:
    Path("in.csv").write_text("lat,lon,z\n50,3,1\n51,3,2\n50,5,3\n")
    assert "-s_srs EPSG:4326" in warning("in.csv")
    grid("-s_srs EPSG:4326 in.csv")


def test_the_labels_of_a_drawing_are_no_heights() -> None:
    entities = "".join(f"0\nPOINT\n10\n{x}\n20\n{y}\n30\n{z}\n"
                       f"0\nTEXT\n10\n{x + 0.1}\n20\n{y}\n30\n0\n40\n1\n1\n{z}\n"
                       for x, y, z in write_plane()[:20])
    Path("in.dxf").write_text(f"0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n")
    raster = grid("in.dxf")
    assert np.allclose(cells(raster), plane(*centres(raster)))
    assert "text labels left out: 20" in run("in.dxf again.tif").stdout


def test_the_summary_gives_the_range_of_z() -> None:
    write_plane()
    assert "points; z from 80 to 130\n" in run("plane.csv out.tif").stdout


@pytest.mark.parametrize("seed", range(4))
def test_clean_points_draw_no_warning(seed: int) -> None:
    random = np.random.default_rng(seed)
    for count in 3, 9, 30, 2000:
        side = np.arange(int(np.sqrt(count)) + 1)
        for x, y in (random.uniform(0, 100, (2, count)), random.normal(0, 50, (2, count)),
                     np.reshape(np.meshgrid(side, side), (2, -1))):
            for z in np.round(10 * np.sin(x / 20) + y / 9), 50.0 * (x > 1) + 1, np.exp(y / 40):
                np.savetxt("in.csv", np.c_[x, y, z], delimiter=",", header="x,y,z")
                assert run("-q -outsize 8 8 -ot Float32 in.csv out.tif").stderr == ""


def test_a_raster_of_zeros_is_never_silent() -> None:
    Path("in.csv").write_text("x,y,z\n0,0,0\n1,0,0\n0,1,0\n")
    assert "has z = 0" in warning("in.csv")
    write_plane()
    assert "every cell is 0" in warning("-ot Byte -z_multiply 0.001 plane.csv")


@pytest.mark.parametrize("lowest", [1000, 10000, -1000])
def test_a_round_height_is_no_sentinel(lowest: int) -> None:
    rows = [(0, 0, 0), (0, 4, 120), (4, 4, 128), (4, 8, 248), (6, 2, 72)]
    np.savetxt("in.xyz", np.add(rows, [0, 0, lowest]))
    assert cells(grid("in.xyz")).min() < lowest + 5
