# SPDX-License-Identifier: MIT
"""`gdal vector grid nlpum`, on the command line and in Python."""

import gzip
import json
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal

from doc_recipes import blocks, shell
from las_writer import las_bytes, lattice
from layers import write_layers
from program import BUILD, ROOT, cells, grid, run, write_plane

PATH = ("vector", "grid", "nlpum")
STATIONS, TERRAIN = ROOT / "sample_rasters/stations.csv", ROOT / "sample_rasters/jacksboro.tif"


def gdal_program(arguments: str, **options: Any) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(["gdal", "vector", "grid", *shlex.split(arguments)],
                          capture_output=True, text=True, timeout=120, **options)


def missing_arguments(names: Iterable[str]) -> set[str]:
    algorithm = gdal.Algorithm(*PATH)
    with gdal.ExceptionMgr(useExceptions=False), gdal.quiet_errors():
        return {name for name in names if algorithm.GetArg(name) is None}


def described(raster: gdal.Dataset) -> object:
    band, crs = raster.GetRasterBand(1), raster.GetSpatialRef()
    return (raster.GetGeoTransform(), crs and crs.GetAuthorityCode(None), band.DataType,
            str(band.GetNoDataValue()), cells(raster).shape)


def assert_same(raster: gdal.Dataset, expected: gdal.Dataset) -> None:
    assert described(raster) == described(expected)
    assert raster.GetMetadata("IMAGE_STRUCTURE") == expected.GetMetadata("IMAGE_STRUCTURE")
    assert np.array_equal(cells(raster), cells(expected), equal_nan=True)


@pytest.fixture(autouse=True)
def in_folder_with_points(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "sample_rasters/fault.csv", ".")
    np.savetxt("plane.xyz", write_plane() + [11, 0, 0])
    write_layers()


@pytest.mark.parametrize("arguments, flags", [
    ("plane.csv", "plane.csv"),
    (f"--size 9,9 --zfield temperature --by date --covariate {TERRAIN} {STATIONS}",
     f"-outsize 9 9 -zfield temperature -by date -covariate {TERRAIN} {STATIONS}"),
    ("--transform log plane.csv", "-a nlpum:transform=log plane.csv"),
    ("--resolution 20,25 --noise 0 --min-cliff 2 fault.csv",
     "-tr 20 25 -a nlpum:noise=0:min_cliff=2 fault.csv"),
    ("--resolution auto --crs EPSG:32616 plane.csv plane.xyz",
     "-tr auto -a_srs EPSG:32616 plane.csv plane.xyz"),
    ("--extent -2,1,12,9.1 --size 30,20 --ot Float32 --nodata -9 --radius 0.5 plane.csv",
     "-txe -2 12 -tye 1 9.1 -outsize 30 20 -ot Float32 -a nlpum:nodata=-9:radius=0.5 plane.csv"),
    ("-l wells -l shapes --zfield depth --zoffset 3 --zmultiply -2 --size 9,9 in.gpkg",
     "-l wells -l shapes -zfield depth -z_increase 3 -z_multiply -2 -outsize 9 9 in.gpkg"),
    ("--sql @query.sql --bbox 1,2,8,9 --size 9,9 --if GPKG in.gpkg",
     "-sql 'SELECT * FROM wells WHERE kind = 1' -spat 1 2 8 9 -outsize 9 9 in.gpkg"),
    ("--method paper --kernel matern4 -f COG --co COMPRESS=DEFLATE --size 9,9 plane.csv",
     "-a nlpum:method=paper:kernel=matern4 -of COG -co COMPRESS=DEFLATE -outsize 9 9 plane.csv"),
    ("--columns 2,1,3 --bands value,slope --tap --resolution 3,3 --extent 1,1,8,8 plane.csv",
     "-columns 2,1,3 -bands value,slope -tap -tr 3 3 -txe 1 8 -tye 1 8 plane.csv"),
    ("--clipsrc 'POLYGON ((0 0,9 1,5 9,0 0))' --oo HEADERS=YES --size 9,9 plane.csv",
     "-clipsrc 'POLYGON ((0 0,9 1,5 9,0 0))' -oo HEADERS=YES -outsize 9 9 plane.csv"),
    ("--surface height --classification ignore --size 9,9 plane.csv",
     "-surface height -a nlpum:classification=ignore -outsize 9 9 plane.csv"),
    ("--clipsrc 0,0,5,5 --size 9,9 plane.csv.gz", "-clipsrc 0 0 5 5 -outsize 9 9 plane.csv"),
])
def test_it_gives_the_raster_of_nlpum_grid(arguments: str, flags: str) -> None:
    Path("query.sql").write_text("-- Deep ones\nSELECT * FROM wells WHERE kind = 1")
    Path("plane.csv.gz").write_bytes(gzip.compress(Path("plane.csv").read_bytes()))
    result = gdal_program(f"nlpum {arguments} ours.tif")
    assert (result.returncode, result.stderr) == (0, "")
    assert_same(gdal.Open("ours.tif"), grid(flags))


@pytest.mark.skipif(gdal.VersionInfo() < "3130000", reason="GDAL 3.11 splits names at commas")
def test_a_name_may_hold_a_comma() -> None:
    shutil.copy("plane.csv", "north, deep.csv")
    assert gdal_program("nlpum --size 9,9 'north, deep.csv' ours.tif").returncode == 0
    assert_same(gdal.Open("ours.tif"), grid("-outsize 9 9 plane.csv"))


def test_it_reads_a_raster_and_standard_input() -> None:
    grid("-outsize 9 9 plane.csv", "coarse.tif")
    assert gdal_program("nlpum --size 20,20 coarse.tif fine.tif").returncode == 0
    assert_same(gdal.Open("fine.tif"), grid("-outsize 20 20 coarse.tif"))
    piped = gdal_program("nlpum --size 9,9 - piped.tif", input=Path("plane.csv").read_text())
    assert piped.returncode == 0, piped.stderr
    assert_same(gdal.Open("piped.tif"), gdal.Open("coarse.tif"))


def test_it_reads_a_folder_of_lidar_tiles() -> None:
    Path("tiles").mkdir()
    cloud = lattice(20)
    for name, chosen in (("west", cloud.xyz[:, 0] < 0), ("east", cloud.xyz[:, 0] >= 0)):
        Path(f"tiles/{name}.las").write_bytes(las_bytes(cloud.part(chosen)))
    expected = grid("-class 2,9 -outsize 9 9 tiles")
    assert not np.array_equal(cells(expected), cells(grid("-outsize 9 9 tiles", "all.tif")))
    for name in ("classes", "class"):
        assert gdal_program(f"nlpum --{name} 2,9 --size 9,9 tiles {name}.tif").returncode == 0
        assert_same(gdal.Open(f"{name}.tif"), expected)


def test_it_is_listed_once_and_takes_the_arguments_of_linear() -> None:
    vector = gdal.Algorithm("vector")
    assert vector.GetSubAlgorithmNames().count("grid") == 1
    names = vector.InstantiateSubAlgorithm("grid").GetSubAlgorithmNames()
    assert {"invdist", "linear"} <= set(names) and names.count("nlpum") == 1
    usage = json.loads(gdal_program("linear --json-usage").stdout)
    common = {argument["name"] for argument in usage["input_arguments"]}
    assert {"extent", "zfield"} <= common and not missing_arguments(common)


def test_every_flag_and_key_is_an_argument() -> None:
    rows = set(re.findall(r"^\| `-?(\w+)", (ROOT / "docs/options.md").read_text(), re.MULTILINE))
    assert {"tr", "faults", "noise", "report"} <= rows
    assert missing_arguments(rows) - {"q"} == {"a", "txe", "tye", "max_memory"}


@pytest.mark.parametrize("arguments, message", [
    ("plane.csv", "--overwrite"),
    ("--overwrite absent.csv", "absent.csv"),
    ("--overwrite --noise loud plane.csv", "--noise: expected"),
    ("--overwrite --resolution 1 plane.csv", "--resolution: expected 2 numbers"),
    ("--overwrite --extent 1,1,1,5 plane.csv", "--extent: expected two different edges"),
    ("--overwrite --resolution 1,1 --size 9,9 plane.csv", "give only one"),
    ("--overwrite --zfield depth plane.csv", "depth"),
    ("--overwrite --if GPKG plane.csv", "as GPKG"),
    ("--overwrite --if CSV plane.csv plane.xyz", "several inputs"),
])
def test_a_failure_leaves_the_old_raster_whole(arguments: str, message: str) -> None:
    grid("-outsize 3 3 plane.csv", "old.tif")
    old, files = Path("old.tif").read_bytes(), sorted(Path().iterdir())
    result = gdal_program(f"nlpum {arguments} old.tif")
    assert result.returncode == 1 and message in result.stderr
    assert (Path("old.tif").read_bytes(), sorted(Path().iterdir())) == (old, files)


def test_files_are_replaced_only_with_overwrite() -> None:
    Path("run.json").write_text("old")
    refused = gdal_program("nlpum --size 9,9 --report run.json plane.csv dem.tif")
    assert "run.json already exists" in refused.stderr and Path("run.json").read_text() == "old"
    grid("-outsize 3 3 plane.csv", "dem.tif")
    result = gdal_program("nlpum --size 9,9 --report run.json --overwrite plane.csv dem.tif")
    assert result.returncode == 0, result.stderr
    assert gdal.Open("dem.tif").RasterXSize == 9 and json.loads(Path("run.json").read_text())


def test_validate_prints_the_line_of_nlpum_grid() -> None:
    expected = run("-q -validate -l wells -outsize 9 9 in.gpkg out.tif").stdout
    assert "RMSE" in expected
    assert expected in gdal_program("nlpum --validate -l wells --size 9,9 in.gpkg v.tif").stdout


def test_python_grids_an_open_dataset_into_memory() -> None:
    source = gdal.OpenEx("in.gpkg")
    source.GetLayerByName("wells").SetAttributeFilter("kind > 0")
    steps: list[float] = []

    def note(done: float, *_: object) -> int:
        steps.append(done)
        return 1

    with gdal.Run(*PATH, input=source, output="", output_format="MEM", layer="wells", noise=0.5,
                  size=[300, 270], bands=["value", "error"], progress=note) as algorithm:
        raster = algorithm.Output()
    expected = grid("-l wells -where 'kind > 0' -a nlpum:noise=0.5 -outsize 300 270 "
                    "-bands value,error in.gpkg")
    assert described(raster) == described(expected)
    assert np.array_equal(cells(raster), cells(expected))
    assert steps == sorted(steps) and steps[-1] == 1


def test_python_can_cancel() -> None:
    Path("old.tif").write_text("old")
    with pytest.raises(RuntimeError, match="cancelled"):
        gdal.Run(*PATH, input="plane.csv", output="old.tif", overwrite=True,
                 progress=lambda done, *_: int(done < 0.5))
    assert Path("old.tif").read_text() == "old"


@pytest.mark.skipif(not hasattr(gdal, "alg"), reason="gdal.alg came with GDAL 3.12")
def test_gdal_alg_has_it() -> None:
    with gdal.alg.vector.grid.nlpum(input="plane.csv", output="alg.tif", size=[9, 9]) as algorithm:
        assert_same(algorithm.Output(), grid("-outsize 9 9 plane.csv"))


def test_the_recipes_in_the_docs() -> None:
    section = "gdal vector grid nlpum"
    Path("script.py").write_text(blocks("gdal.md", "python", section)[0])
    commands = "\n".join(blocks("gdal.md", "sh", section))
    printed = shell(f'eval "$(nlpum_env)"\n{commands}\npython3 script.py', BUILD)
    assert_same(gdal.Open("dem.tif"), grid("-tr 5 5 -a_srs EPSG:32616 points.csv"))
    assert Path("shade.tif").exists() and "(200, 200)" in printed
