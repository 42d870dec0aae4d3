# SPDX-License-Identifier: MIT
"""What sounders, scanners and receivers write gives the points that they measured."""

import gzip
from functools import reduce
from operator import xor
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, osr
from program import cells, grid, refusal, warning
from readings import assert_reads

SOUNDINGS = [(-4 - i / 100, -50 - j / 100, 10 + i + 2.5 * j) for i in range(3) for j in range(3)]


def sentence(body: str) -> str:
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n"


def fix(kind: str, lon: float, lat: float, second: int, is_void: bool = False) -> str:
    def angle(degrees: float) -> str:
        return f"{int(-degrees) * 100 + -degrees % 1 * 60:010.5f}"
    place, time, status = f"{angle(lat)},S,{angle(lon)},W", f"1200{second:02}.00", "AV"[is_void]
    return sentence({"GGA": f"GNGGA,{time},{place},{1 - is_void},08,{second},{second}.5,M,0,M,,",
                     "RMC": f"GPRMC,{time},{status},{place},5,90,010120,,",
                     "GLL": f"GPGLL,{place},{time},{status}"}[kind])


def log(kind: str = "GGA", depth: str = "SDDPT,{m},") -> str:
    return "".join(fix(kind, x, y, i) + sentence(depth.format(m=z, ft=z / 0.3048))
                   for i, (x, y, z) in enumerate(SOUNDINGS))


@pytest.mark.parametrize("kind, depth, draught", [
    ("GGA", "SDDPT,{m},0.5", 0.5), ("RMC", "SDDPT,{m},-1.5,100", 0),
    ("GLL", "SDDBT,,f,{m},M,,F", 0), ("RMC", "IIDBT,{ft},f,,M,,F", 0)])
def test_each_depth_goes_to_its_fix(kind: str, depth: str, draught: float) -> None:
    Path("in.txt").write_text(log(kind, depth))
    assert_reads("in.txt", np.add(SOUNDINGS, (0, 0, draught)))
    raster = gdal.Open("out.tif")
    assert raster.GetSpatialRef().GetAuthorityCode(None) == "4326"
    assert raster.GetRasterBand(1).GetUnitType() == "metre"


def test_a_loggers_times_and_repeated_sentences_add_no_point() -> None:
    lines = [f"2020-01-01T12:00:{i:02} {one}" for i, (x, y, z) in enumerate(SOUNDINGS)
             for one in (fix("RMC", x, y, i), sentence(f"SDDBT,,f,{z + 0.01},M,,F"),
                         fix("GGA", x, y, i), sentence("PGRMC,A,1"), sentence(f"SDDPT,{z},0"))]
    Path("in.log.gz").write_bytes(gzip.compress("".join(lines).encode()))
    assert_reads("in.log.gz", SOUNDINGS)
    assert_reads("-where 'hdop < 7' in.log.gz", SOUNDINGS[:7])
    assert_reads("-zfield altitude in.log.gz",
                 [(x, y, i + 0.5) for i, (x, y, _) in enumerate(SOUNDINGS)])


def test_damaged_sentences_and_void_fixes_are_counted() -> None:
    depth = sentence("SDDPT,99,")
    Path("in.nmea").write_text(
        depth + log() + depth.replace("99", "98") + sentence("SDDPT,0.0,")
        + fix("GGA", -4, -51, 9).replace("W", "E") + depth
        + fix("RMC", -4, -51, 10, is_void=True) + depth + depth[:8])
    printed = assert_reads("in.nmea", SOUNDINGS)
    for part in ("checksum: 3; the first is on line 20", "void fixes skipped: 1",
                 "want of a fix: 3", "NaN value: 1"):
        assert part in printed
    Path("in.nmea").write_text(log() + sentence("GPGLL,5099.0,N,00400.0,E,120010,A"))
    assert "NMEA, which cannot be read from a pipe" in refusal("-", input=log())
    assert "line 19: '5099.0,N' is not degrees" in refusal("in.nmea")


def test_depths_between_fixes_are_spread_along_the_track() -> None:
    Path("in.nmea").write_text(log().replace("$GNGGA,120001", sentence("SDDPT,11,")
                                             + "$GNGGA,120001"))
    assert_reads("in.nmea", [*SOUNDINGS, (-4, -50.005, 11)])


def test_depths_below_the_keel_are_the_last_resort() -> None:
    Path("in.nmea").write_text(log(depth="SDDBK,,f,{m},M,,F"))
    assert "are below the keel; add" in assert_reads("in.nmea", SOUNDINGS)
    Path("in.nmea").write_text(log().replace("$SDDPT", sentence("SDDBK,,f,1,M,,F") + "$SDDPT"))
    assert "below the transducer from DPT" in assert_reads("in.nmea", SOUNDINGS)
    Path("in.nmea").write_text(log(depth="SDMTW,{m},C"))
    assert "the antenna's altitude" in warning("in.nmea")


def test_the_depth_below_the_surface_is_preferred_and_named() -> None:
    text = log(depth="SDDBS,,f,{m},M,,F").replace("$SDDBS", sentence("SDDPT,4,-1") + "$SDDBS")
    Path("in.nmea").write_text(text)
    printed = assert_reads("in.nmea", SOUNDINGS)
    assert "below the surface from DBS" in printed and "warning" not in printed
    Path("in.nmea").write_text(text[:text.rindex("$SDDBS")])
    assert "levels: below the transducer from DPT (1)" in warning("in.nmea")


def write_gpx(body: str, tag: str = "trkpt") -> None:
    rows = "".join(f'<{tag} lat="{y}" lon="{x}">{body.format(z=z, t=z + 7)}</{tag}>\n'
                   for x, y, z in SOUNDINGS)
    rows = f"<trk><trkseg>{rows}</trkseg></trk>" if tag == "trkpt" else rows
    Path("in.gpx").write_text(f'<?xml version="1.0"?>\n<gpx version="1.1">{rows}</gpx>')


@pytest.mark.parametrize("tag, body", [
    ("trkpt", "<a:TrackPointExtension><a:depth>{z}</a:depth></a:TrackPointExtension>"),
    ("wpt", "<a:WaypointExtension><a:Depth>\n {z}\n</a:Depth></a:WaypointExtension>"),
    ("trkpt", "<raymarine:WaterDepth>{z}</raymarine:WaterDepth>")])
def test_gpx_depths_need_no_flag(tag: str, body: str) -> None:
    write_gpx(f"<ele>0</ele><extensions>{body}</extensions>", tag)
    assert "warning" not in assert_reads("in.gpx", SOUNDINGS)


def test_gpx_with_heights_and_depths_says_so() -> None:
    write_gpx("<ele>{t}</ele><extensions><x><Depth>{z}</Depth><wtemp>{t}</wtemp></x></extensions>")
    assert "give -zfield depth" in assert_reads("in.gpx", np.add(SOUNDINGS, (0, 0, 7)))
    assert_reads("-zfield wtemp in.gpx", np.add(SOUNDINGS, (0, 0, 7)))
    assert_reads("-zfield depth -l track_points -where 'wtemp > 17' in.gpx", SOUNDINGS[1:])
    whole = Path("in.gpx").read_text()
    Path("in.gpx").write_text(whole.replace("<Depth>10.0", "<Depth>1.0e25"))
    assert "NaN value: 1" in assert_reads("-zfield depth in.gpx", SOUNDINGS[1:])
    Path("in.gpx").write_text(whole.replace("<Depth>10.0", "<Depth>deep"))
    assert "line 2: the value 'deep'" in refusal("-zfield depth in.gpx")


def test_a_lost_bottom_and_a_waypoints_height_are_no_soundings() -> None:
    write_gpx("<extensions><Depth>{z}</Depth></extensions>")
    text = Path("in.gpx").read_text().replace("<Depth>10.0", "<Depth>0.00")
    Path("in.gpx").write_text(text)
    assert "NaN value: 1" in assert_reads("in.gpx", SOUNDINGS[1:])
    ramp = '<wpt lat="-50" lon="-4.1"><ele>2.1</ele></wpt>'
    Path("in.gpx").write_text(text.replace("<trk>", ramp + "<trk>"))
    assert "z is depth, but there are heights too" in assert_reads("in.gpx", SOUNDINGS[1:])


def test_each_scan_of_a_ptx_has_its_own_transform() -> None:
    def scan(matrix: str) -> str:
        return (f"2\n2\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n{matrix}\n"
                "1 2 3 0.5\n0 0 0 0.5\n4 0 1 0.25\n0 5 2 0.75 9 9 9\n")
    text = (scan("1 0 0 0\n0 1 0 0\n0 0 1 0\n10 20 30 1")
            + scan("0 1 0 0\n-1 0 0 0\n0 0 1 0\n30 40 50 1"))
    Path("in.txt").write_text(text)
    points = np.array([(11, 22, 33), (14, 20, 31), (10, 25, 32), (28, 41, 53), (30, 44, 51),
                       (25, 40, 52)])
    assert "no return: 2" in assert_reads("in.txt", points)
    assert_reads("-zfield intensity in.txt", np.c_[points[:, :2], [0.5, 0.25, 0.75] * 2])
    Path("in.ptx").write_text(text[:-30])
    assert "cut short" in refusal("-skipfailures in.ptx")
    Path("in.ptx").write_text(text.replace("0 0 1 0\n30", "0 0 1 7\n30"))
    assert "line 23: '0 0 1 7' is not line 9" in refusal("in.ptx")


@pytest.mark.skipif(gdal.GetDriverByName("BAG") is None, reason="needs HDF5")
def test_a_bag_gives_its_elevations() -> None:
    heights = np.add.outer(np.arange(-30.0, -22), np.arange(8))
    source = gdal.GetDriverByName("MEM").Create("", 8, 8, 1, gdal.GDT_Float32)
    source.SetGeoTransform((500000, 1, 0, 5000000, 0, -1))
    source.SetProjection(osr.GetUserInputAsWKT("EPSG:32631"))
    source.GetRasterBand(1).WriteArray(np.where(np.eye(8, k=5), 1e6, heights))
    source.GetRasterBand(1).SetNoDataValue(1e6)
    gdal.Translate("in.bag", source)
    raster = grid("in.bag")
    assert np.allclose(cells(raster), heights)
    assert ",down" not in raster.GetProjection().lower()


@pytest.mark.parametrize("filled, blank", [(0, ""), (1, ""), (1, "0.000")])
def test_a_receivers_export_is_read_by_the_pair_that_it_fills(filled: int, blank: str) -> None:
    rows = [[f"{x},{y},{z}" if pair == filled else ",".join([blank] * 3) for pair in (0, 1)]
            for x, y, z in SOUNDINGS]
    Path("in.csv").write_text(
        "Name,Easting,Northing,Elevation,Longitude,Latitude,Ellipsoidal height,Antenna height,"
        "Base longitude,Base latitude,Base ellipsoidal height\n"
        + "".join(f"P,{grid_pair},{angles},2,1,1,9\n" for grid_pair, angles in rows))
    assert_reads("in.csv", SOUNDINGS)


@pytest.mark.parametrize("name, start, command", [
    ("in.dat", b"ASTM-E57", "pdal translate in.dat"),
    ("in.dat", b"\0\0\0\14\0\0\0\1GSF-v03.09", "mblist -F 121 -I in.dat"),
    ("in.all", b"\1\2", "mblist -I in.all"), ("in.dwg", b"AC1032", "dwg2dxf in.dwg"),
    ("in.pcd", b"FIELDS x y z\nDATA binary\n", "pdal translate in.pcd")])
def test_an_unread_format_is_named_with_its_converter(name: str, start: bytes, command: str
                                                      ) -> None:
    Path(name).write_bytes(start + bytes(2000))
    assert command in refusal(name)
