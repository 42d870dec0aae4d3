# SPDX-License-Identifier: MIT
"""Text as people have it gives the raster of the clean file, or a message that names the cure."""

import gzip
import zipfile
from pathlib import Path

import numpy as np
import pytest
from program import cells, centres, grid, plane, refusal, run, warning

SIZE = "-outsize 4 4"
ROWS = [(0, 0, 100), (10, 0, 130), (0, 10, 80), (10, 10, 110), (2.5, 4, 99.5), (7, 1.5, 118)]


def table(row: str, header: str = "") -> str:
    return header + "".join(row.format(x=x, y=y, z=z) for x, y, z in ROWS)


CLEAN = table("{x},{y},{z}\n", "x,y,z\n")


def assert_plane(arguments: str, text: str | None = None) -> None:
    raster = grid(f"{SIZE} {arguments}", input=text)
    assert np.allclose(cells(raster), plane(*centres(raster)))


@pytest.mark.parametrize("encoding", [
    "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_a_name_is_matched_in_any_encoding(encoding: str) -> None:
    text = table("{y};{x};1;{z}\r\n", "Hochwert;Rechtswert;Nr;Dichte ‰\r\n").replace(".", ",")
    Path("in.csv").write_bytes(text.encode(encoding))
    assert_plane("-zfield 'dichte ‰' in.csv")


@pytest.mark.parametrize("header, row, flags", [
    ("nlat,elon,v\n", "{y},{x},{z}\n", "-a_srs EPSG:32631"),
    ("flat,shiplat,shiplon,depth\n", "1,{y},{x},{z}\n", "-a_srs EPSG:32631"),
    ("X m,Y m,Top error,Top m\n", "{x},{y},1,{z}\n", "-zfield Top"),
    ("x,y,au_code,au_ppm\n", "{x},{y},1,{z}\n", "-zfield Au"),
    ("REAL Y REAL X INT Well REAL Depth\n", "{y} {x} 1 {z}\n", ""),
    ("BEGIN HEADER\nREAL X\nREAL Y\nREAL Top\nREAL Depth\nEND HEADER\n", "{x} {y} {z} 1\n",
     "-zfield Top"),
    ("/ X,Y,Alt,Mag\n/ ==,==,==,==\nLine 10\n", "{x},{y},80,{z}\nTie,20\n", "-zfield Mag"),
    ("/ Y X Mag\nLine 10,,\n", "{y}, {x}, {z}\n", "")])
def test_a_name_may_carry_a_unit_a_type_or_a_prefix(header: str, row: str, flags: str) -> None:
    Path("in.txt").write_text(table(row, header))
    assert_plane(f"{flags} in.txt")


def test_seconds_that_were_rounded_up_to_sixty_are_read() -> None:
    Path("in.csv").write_text(CLEAN.replace("\n10,0,", "\n9°59' 60.00\",0,").replace(
        ",10,", ",9°60.000',"))
    assert_plane("-a_srs EPSG:32631 in.csv")


def test_packed_text_and_standard_input_are_read() -> None:
    Path("in.csv.gz").write_bytes(gzip.compress(CLEAN.encode("utf-16")))
    with zipfile.ZipFile("in.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("survey/points.csv", CLEAN)
        archive.writestr("README.txt", "Levelled in May.")
        archive.writestr("__MACOSX/survey/._points.csv", "\0")
    for source in "in.csv.gz", "in.zip", "-", "/vsistdin/":
        assert_plane(source, CLEAN)


def test_a_zip_of_several_files_is_not_guessed_at() -> None:
    with zipfile.ZipFile("in.zip", "w") as archive:
        archive.writestr("a.csv", CLEAN)
        archive.writestr("b.csv", CLEAN)
    assert "/vsizip/in.zip/a.csv" in refusal("in.zip")
    assert_plane("/vsizip/in.zip/a.csv")


def test_a_damaged_file_is_refused_even_with_skipfailures() -> None:
    Path("cut.csv.gz").write_bytes(gzip.compress(CLEAN.encode() * 100)[:-20])
    Path("cut.txt").write_bytes(CLEAN.encode("utf-16")[:-1])
    Path("long.txt").write_text(CLEAN + "1" * 300_000)
    assert "cut.csv.gz" in refusal("-skipfailures cut.csv.gz")
    assert "cut short" in refusal("-skipfailures cut.txt")
    assert "line 8: the line is longer" in refusal("-skipfailures long.txt")


@pytest.mark.parametrize("row", ["7,{y},{x},{z},GND\n", "P7 {y} {x} {z} top of kerb\n",
                                 "7\t{y}\t{x}\t{z}\t\n"])
def test_a_surveyors_file_needs_columns(row: str) -> None:
    Path("in.txt").write_text(table(row))
    assert "-columns" in refusal("in.txt")
    assert "no column '9'" in refusal("-columns 3,2,9 in.txt")
    assert_plane("-columns 3,2,4 in.txt")


def test_columns_go_by_name_or_number_and_are_reported() -> None:
    Path("in.csv").write_text(table("{z},{y},0,{x}\n", "Site 4\nlevel,up,2020,across\n"))
    assert_plane("-columns ACROSS,2,level in.csv")
    assert "has z = 0" in warning(f"{SIZE} -columns 4,2,2020 in.csv")
    result = run(f"{SIZE} -columns 4,2,1 in.csv out.tif")
    assert "x is column 4 'across', y is column 2 'up', z is column 1 'level'" in (
        result.stdout + result.stderr)


def test_every_skipped_line_is_counted() -> None:
    Path("in.csv").write_text(CLEAN + "1,1,\n2,2,NA\n3,3,1O1\n#4,4,104\n5,5")
    assert "line 10: z is '1O1'" in refusal("in.csv")
    result = run(f"-q {SIZE} -skipfailures in.csv out.tif")
    assert result.returncode == 0
    for part in "NaN value: 2", "skipped: 2; the first is line 10", "comments, and were skipped: 1":
        assert part in result.stderr


def test_thousands_that_rest_on_habit_draw_a_warning() -> None:
    Path("in.csv").write_text("x;y;z\n0;0;640\n1;0;1.230\n0;1;1.022\n")
    result = run(f"-q {SIZE} in.csv out.tif")
    assert result.returncode == 0
    assert "'1.022' was read as 1022" in result.stderr


@pytest.mark.parametrize("header, unit", [
    ("x,y,Elevation (ft)", "foot"), ("x,y,elev_ft", "foot"), ("x,y,Depth m", "metre"),
    ("x,y,height(m)", "metre"), ("x,y,ElevFt", "foot"), ("x,y,Z [ftUS]", "US survey foot"),
    ("x,y,Elev (US survey feet)", "US survey foot"), ("x,y,elev_navd88_ft", "foot"),
    ("x,y,Snow (cm)", "centimetre"), ("x,y,z (m a.s.l.)", "metre"), ("x,y,z\nm,m,ft", "foot"),
    ("x,y,z\n,,[ft]", "foot"), ("# x y z\n# m m ft", "foot"), ("x,y,z\n# accuracy 5 cm", ""),
    ("x (ft),y (ft),z", ""), ("x,y,wind (m/s)", ""), ("x,y,elev_10m", ""), ("x,y,height_2_m", ""),
    ("x,y,res_ohm_m", ""), ("x,y,depth_m_per_km", ""), ("x,y,salt (mM)", ""), ("x,y,m", "")])
def test_a_length_in_the_header_is_the_unit_of_z(header: str, unit: str) -> None:
    Path("in.csv").write_text(table("{x},{y},{z}\n", header + "\n"))
    raster = grid(f"{SIZE} in.csv")
    assert raster.GetRasterBand(1).GetUnitType() == unit


@pytest.mark.parametrize("flags", ["", "-a_srs EPSG:2263", "-s_srs EPSG:2263"])
def test_heights_are_converted_by_the_units_in_their_headers(flags: str) -> None:
    Path("ft.csv").write_text(table("{x},{y},{z}\n", "x,y,elev_ft\n"))
    Path("m.csv").write_text(f"x,y,z\nft,ft,m\n5,5,{105 * 0.3048}\n")
    assert_plane(f"{flags} ft.csv m.csv")


@pytest.mark.parametrize("header, time", [
    ("% program : RTKPOST\n% (lat/lon/height=WGS84/ellipsoidal)\n%  GPST", "2024/06/01 12:00:01.0"),
    ("%  GPST", "2316 561600.000"), ("%  UTC", "2024/06/01 12:00:01.000"),
    ("time", "2024-06-01 12:00:01")])
def test_a_time_may_take_two_fields_under_one_name(header: str, time: str) -> None:
    names = "   latitude(deg) longitude(deg)  height(m)   Q  ns   sdn(m)\n"
    Path("in.pos").write_text(table(time + " {y} {x} {z} 1 12 0.004\n", header + names))
    assert_plane("-a_srs EPSG:32631 in.pos")


def test_rtklibs_geocentric_coordinates_are_not_taken_for_a_map() -> None:
    Path("in.pos").write_text(table("2024/06/01 12:00:01.000 {x} {y} {z} 1\n",
                                    "%  GPST  x-ecef(m) y-ecef(m) z-ecef(m) Q\n"))
    assert "give -columns" in refusal("in.pos")
