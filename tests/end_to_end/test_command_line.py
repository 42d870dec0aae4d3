# SPDX-License-Identifier: MIT
"""Messages, exit statuses, and the safety of an existing DEST."""

import gzip
import os
import re
import resource
import signal
import zlib
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from program import cells, grid, refusal, run, write_plane


@pytest.fixture(autouse=True)
def source(in_scratch_folder: None) -> None:
    write_plane()


def test_help_and_version_succeed() -> None:
    usage, version = run("--help"), run("--version")
    assert usage.returncode == version.returncode == 0
    assert usage.stdout.startswith("Usage: nlpum_grid [flags] SOURCE... DEST")
    assert re.fullmatch(r"nlpum \d+\.\d+\.\d+, GDAL \d.*\n", version.stdout)


def test_the_spellings_of_a_recent_gdal_grid() -> None:
    assert run("-h").stdout == run("--long-usage").stdout == run("--help").stdout
    result = run("--quiet -ot UInt8 plane.csv out.tif")
    assert (result.returncode, result.stdout) == (0, "")
    assert gdal.Open("out.tif").ReadAsArray().dtype == np.uint8


@pytest.mark.skipif(not hasattr(gdal, "GDT_Float16"), reason="needs GDAL 3.11")
def test_the_range_of_float16_is_checked() -> None:
    assert "do not fit -ot Float16" in run("-ot Float16 -z_multiply 1000 plane.csv out.tif").stderr
    assert "does not fit" in refusal("-ot Float16 -a nlpum:nodata=-99999 plane.csv")


def test_a_run_shows_progress_and_a_report() -> None:
    bar, note, report, fit, cell_range = run("-outsize 20 10 plane.csv out.tif").stdout.splitlines()
    assert fit.startswith("noise 0; largest miss at a point ")
    assert bar.startswith("0...10...") and bar.endswith("100 - done.")
    assert note.startswith("plane.csv: x is column 1")
    assert report == "out.tif: 20 x 10 cells of 0.5 x 1, from 204 points; z from 80 to 130"
    assert cell_range == "cells from 81.75 to 128.25"


@pytest.mark.parametrize("arguments, message", [
    ("", "DEST is missing"),
    ("-bogus plane.csv", "'-bogus'"),
    ("absent.csv", "absent.csv: no such file"),
    ("-zfield depth plane.csv", "no column 'depth'"),
    ("-l other plane.csv", "no layer 'other'"),
    ("-a_srs EPSG:0 plane.csv", "-a_srs: 'EPSG:0'"),
    ("-of Bogus plane.csv", "'Bogus' is not a GDAL driver"),
    ("-of VRT plane.csv", "gdal_translate"),
    ("-ot Byte -a nlpum:nodata=-9999 plane.csv", "nodata=-9999 does not fit -ot Byte"),
    ("-ot Int16 -a nlpum:nodata=nan plane.csv", "nodata=nan does not fit"),
    ("-ot Float32 -a nlpum:nodata=1e300 plane.csv", "does not fit"),
    ("-txe 0 10 -tr 100 1 plane.csv", "-tr gives 0 cells along x"),
    ("-tr 1 1e-12 plane.csv", "cells along y"),
    ("./out.tif", "both SOURCE and DEST"),
])
def test_a_bad_command_is_refused(arguments: str, message: str) -> None:
    assert message in refusal(arguments)


@pytest.mark.parametrize("text, message", [
    ("", "bad.xyz holds no points"),
    ("x y z\n", "bad.xyz holds no points"),
    ("0 0 1\n1 1 2\n2 two 3\n", "bad.xyz, line 3: y is 'two'"),
    ("0 0 1\ninf 1 2\n", "bad.xyz, line 2: x is 'inf'"),
    ("0 5 1\n1 5 2\n", "give -tye"),
])
def test_a_bad_file_is_refused(text: str, message: str) -> None:
    Path("bad.xyz").write_text(text)
    assert message in refusal("bad.xyz")


def test_an_unusable_dest_is_named() -> None:
    Path("folder").mkdir()
    for dest in "folder", "absent/out.tif", "out.unknown":
        result = run(f"plane.csv {dest}")
        assert result.returncode == 1 and dest in result.stderr


@pytest.mark.parametrize("layout", ["TILED=YES", "TILED=NO"])
def test_a_failed_write_keeps_the_earlier_raster(layout: str) -> None:
    def limit_file_size() -> None:
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    message = refusal(f"-outsize 300 300 -co {layout} plane.csv", preexec_fn=limit_file_size)
    assert "cannot write out.tif" in message


@pytest.mark.parametrize("flags, message", [
    ("-a nlpum:radius1=5", "radius1 means nothing"),
    ("-a nlpum:power=2", "power is ignored without method=paper"),
    ("-a nlpum:noise=1:method=paper", "noise is ignored without method=adaptive"),
    ("-a nlpum:nodata=1:nodata=2", "the first value counts"),
    ("-txe 0 10 -tye 0 9 -tr 3 3", "cell size along x is 3.33"),
    ("-co BOGUS=1", "BOGUS"),
])
def test_a_harmless_slip_only_warns(flags: str, message: str) -> None:
    result = run(f"-q {flags} plane.csv out.tif")
    assert result.returncode == 0 and Path("out.tif").exists()
    assert result.stderr.startswith("nlpum_grid: warning: ") and message in result.stderr


def test_text_is_read_under_any_name_from_gzip_and_from_a_pipe() -> None:
    expected = cells(grid("-l plane plane.csv"))
    text = Path("plane.csv").read_text()
    Path("plane.survey").write_text(text)
    Path("plane.gz").write_bytes(gzip.compress(text.encode()))
    for name in "plane.survey", "/vsigzip/plane.gz", "/dev/stdin":
        assert np.array_equal(cells(grid(name, input=text)), expected)


def test_a_gzip_file_cut_short_is_refused() -> None:
    # Cut at the end of a line, where nothing in the text gives it away.
    packer = zlib.compressobj(wbits=31)
    packed = packer.compress(Path("plane.csv").read_bytes()) + packer.flush(zlib.Z_FULL_FLUSH)
    Path("cut.xyz").write_bytes(packed)
    assert "cut.xyz" in refusal("/vsigzip/cut.xyz")


def test_the_thread_count_changes_no_byte() -> None:
    files = set()
    for setting in {"OMP_NUM_THREADS": "1"}, {"OMP_NUM_THREADS": "3"}, {"GDAL_NUM_THREADS": "4"}:
        grid("-outsize 600 300 plane.csv", env=os.environ | setting)
        files.add(Path("out.tif").read_bytes())
    assert len(files) == 1
