# SPDX-License-Identifier: MIT
"""Several surfaces, and tiles of them, have the cells of the single rasters."""

import json
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr

from program import PROGRAM, Array, cells, grid, refusal, run, wait_until
from scenes import Scene, box, crowns, highest, rolling

JOB = "-tr 1 1 -tiles 20 in.xyz"


def deliver(arguments: str, folder: str = "out") -> dict[str, int]:
    """Returns when each tile was written."""
    result = run(f"-q {arguments} {folder}")
    assert (result.returncode, result.stderr) == (0, "")
    return stamps(folder)


def stamps(folder: str = "out") -> dict[str, int]:
    return {path.name: path.stat().st_mtime_ns for path in Path(folder).glob("*.tif")}


def error(arguments: str, folder: str = "out") -> str:
    result = run(f"-q {arguments} {folder}")
    assert result.returncode == 1
    return result.stderr


def survey(side: float = 60, count: int = 2000) -> Array:
    x, y = np.random.default_rng(1).uniform(0, side, (2, count))
    points = np.c_[x, y, rolling(x, y)]
    np.savetxt("in.xyz", points)
    return points


def is_same(mosaic: str, raster: gdal.Dataset) -> bool:
    tiled = gdal.Open(mosaic)
    return (tiled.GetGeoTransform() == raster.GetGeoTransform()
            and np.array_equal(cells(tiled), cells(raster), equal_nan=True))


@pytest.mark.parametrize("flags", ["", "-max_memory 1M -bands value,slope", "-breaklines line.bln"])
def test_a_list_of_surfaces_gives_what_each_gives_alone(flags: str) -> None:
    scene = Scene(rolling, highest(box(25, 25, 14, 9, 58), crowns(rolling, 5, 50)), 50, 1, 0.3)
    np.savetxt("in.xyz", scene.points(1)[0])
    Path("line.bln").write_text("2\n5,25,51\n45,25,51\n")
    job = f"{flags} -tr 1 1 in.xyz"
    names = ["height", "ground", "top"]
    alone = [grid(f"-surface {name} {job}", f"{name}.tif") for name in names]
    together = grid(f"-surface {','.join(names)} {job}")
    assert np.array_equal(cells(together).ravel(), np.ravel([cells(one) for one in alone]))
    assert together.GetRasterBand(1).GetDescription().startswith("height")
    assert len(deliver(f"-surface {','.join(names)} -tiles 20 -of COG {job}")) == 27
    assert all(is_same(f"out/{name}.vrt", one) for name, one in zip(names, alone))


def test_tiles_of_several_blocks_are_whole_squares_named_by_their_corner() -> None:
    np.savetxt("in.xyz", survey(50, 300) - (20, 30, 0))
    assert sorted(deliver("-tr 0.1 0.1 -tiles 30 -a nlpum:nodata=-9 in.xyz")) == [
        f"points_{x}_{y}.tif" for x in (-30, 0) for y in (-30, 0)]
    assert is_same("out/points.vrt", grid("-tr 0.1 0.1 in.xyz"))
    tile = gdal.Open("out/points_-30_0.tif")
    assert tile.GetGeoTransform()[::3] == (-30, 30) and cells(tile).shape == (300, 300)
    assert cells(tile)[0, 0] == tile.GetRasterBand(1).GetNoDataValue() == -9
    index = ogr.Open("out/points_index.gpkg")
    assert {tile["location"]: tile.GetGeometryRef().GetEnvelope()
            for tile in index.GetLayer()}["points_-30_0.tif"] == (-30, 0, 0, 30)


def test_tiles_cover_a_lake_but_nothing_beside_a_corridor() -> None:
    points = survey(140, 8000)
    x, y = points[:, :2].T
    is_lake = (abs(x - 30) < 14) & (abs(y - 30) < 14)
    np.savetxt("in.xyz", points[((x < 60) | (y < 60)) & ~is_lake])
    assert set(deliver(JOB)) == {f"points_{x}_{y}.tif" for x in range(0, 140, 20)
                                 for y in range(0, 140, 20) if min(x, y) < 60}
    for number, mask in enumerate(["mask=hull", "mask=footprint", "radius=25", "radius=3"]):
        deliver(f"-a nlpum:{mask} {JOB}", str(number))
        assert is_same(f"{number}/points.vrt", grid(f"-a nlpum:{mask} -tr 1 1 in.xyz"))
    assert "points_20_20.tif" not in stamps("3")


def test_tiles_follow_sources_whose_points_do_not_reach_their_edges() -> None:
    points = survey(200, 1500)
    points = points[np.hypot(points[:, 0] - 95, points[:, 1] - 50) > 20]
    names = {"sw": (0, 0), "se": (1, 0), "nw": (0, 1), "n.1": (1, 1)}
    for name, place in names.items():
        np.savetxt(f"{name}.xyz", points[(points[:, :2] // 100 == place).all(axis=1)])
    job = "-tr 2 2 " + " ".join(f"{name}.xyz" for name in names)
    assert set(deliver(f"-tiles sources {job}")) == {f"points_{name}.tif" for name in names}
    assert gdal.Open("out/points_se.tif").GetGeoTransform()[::3] == (100, 100)
    assert is_same("out/points.vrt", grid(job))
    assert "one name" in error(f"-tiles sources {job} ./se.xyz")


def test_tiles_follow_a_scheme() -> None:
    survey()
    shapes = {"A/1": "0 0,61 0,0 61,0 0", "B": "61 0,61 61,0 61,61 0",
              "far": "900 0,901 0,901 1,900 0"}
    Path("scheme.csv").write_text("WKT,sheet\n" + "".join(
        f'"POLYGON(({ring}))",{name}\n' for name, ring in shapes.items()))
    assert set(deliver("-tr 1 1 -tiles scheme.csv in.xyz")) == {"points_A_1.tif", "points_B.tif"}
    assert is_same("out/points.vrt", grid("-tr 1 1 in.xyz"))
    assert np.isnan(cells(gdal.Open("out/points_A_1.tif"))[5, 50])


def test_resume_makes_only_what_is_missing_or_damaged() -> None:
    survey()
    before = deliver(f"-report first.json -preview first.png {JOB}")
    Path("out/notes.txt").write_text("mine")
    Path("out/points_0_0.tif").unlink()
    Path("out/points_20_0.tif").write_bytes(Path("out/points_20_0.tif").read_bytes()[:900])
    result = run(f"-resume -report second.json -preview second.png {JOB} out/")
    assert "points_20_0.tif" in result.stderr and "written: 2, and kept: 7" in result.stdout
    assert {name for name, _ in stamps().items() - before.items()} == {
        "points_0_0.tif", "points_20_0.tif"}
    first, second = (json.loads(Path(f"{name}.json").read_text()) for name in ("first", "second"))
    assert first["bands"] == second["bands"] and second["tiles"]["kept"] == 7
    assert is_same("out/points.vrt", grid("-preview whole.png -tr 1 1 in.xyz"))
    assert Path("second.png").read_bytes() == Path("whole.png").read_bytes()
    assert Path("out/notes.txt").read_text() == "mine"


def test_resume_refuses_another_job() -> None:
    points = survey()
    before = deliver(JOB)
    assert "this one has -ot Float32" in error(f"-resume -ot Float32 {JOB}")
    np.savetxt("more.xyz", points[:5])
    assert "more.xyz is new" in error(f"-resume {JOB} more.xyz")
    np.savetxt("in.xyz", points + 1)
    assert "in.xyz has changed" in error(f"-resume {JOB}")
    Path("out/.points_resume.json").unlink()
    assert "is missing" in error(f"-resume {JOB}")
    assert stamps() == before


def test_resume_reads_the_first_version_of_its_record() -> None:
    survey()
    before = deliver(JOB)
    source, old = Path("in.xyz").stat(), Path("out/points_0_0.tif").stat()
    Path("out/.points_resume.json").write_text(json.dumps({
        "format_version": 1, "options": ["-tiles 20", "-tr 1 1"],
        "inputs": [{"path": "../in.xyz", "bytes": source.st_size, "modified": source.st_mtime_ns}],
        "outdated": [{"path": "points_0_0.tif", "bytes": old.st_size,
                      "modified": old.st_mtime_ns}]}))
    assert dict(deliver(f"-resume {JOB}").items() - before.items()).keys() == {"points_0_0.tif"}


def test_a_killed_run_over_an_older_one_is_resumed() -> None:
    survey()
    job = "-tr 0.1 0.1 -tiles 5 in.xyz"
    older = deliver(f"-z_increase 9 {job}")
    with subprocess.Popen([PROGRAM, "-q", *job.split(), "out"]) as process:
        wait_until(lambda: Path("out/points_0_55.tif").stat().st_mtime_ns
                   != older["points_0_55.tif"])
        process.send_signal(signal.SIGKILL)
    done = stamps().items() - older.items()
    assert done <= deliver(f"-resume {job}").items()
    assert is_same("out/points.vrt", grid("-tr 0.1 0.1 in.xyz"))
    assert not list(Path("out").glob("*.tmp"))


def test_a_full_disk_leaves_no_part_of_a_tile() -> None:
    survey()
    job = "-tr 0.25 0.25 -tiles 30 in.xyz"
    result = run(f"-q {job} out", preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_FSIZE, (50_000, 50_000)))
    assert result.returncode == 1 and "cannot write out/points_" in result.stderr
    assert not stamps()
    assert len(deliver(f"-resume {job}")) == 4


def test_old_tiles_of_another_size_are_pointed_out() -> None:
    survey()
    deliver(JOB)
    assert "not in its mosaic: 8" in run("-q -tr 1 1 -tiles 60 in.xyz out").stderr


def test_bad_tiles_are_refused_before_the_points_are_read() -> None:
    Path("in.xyz").write_text("no points")
    assert "is a file" in refusal(JOB)
    for flags, cure in {"-tr 0.3 0.3 -tiles 10": "give -tiles 9.9", "-tiles 10": "give -tr",
                        "-tr 1 1 -tiles 5 -txe 0.5 9.5 -tye 0 9": "-tap", "-resume": "give -tiles",
                        "-tr 1 1 -tiles no.gpkg": "no.gpkg", "-surface top,points": "alone",
                        "-tr 1 1 -tiles 2 -txe 0 9000 -tye 0 9000": "million"}.items():
        assert cure in error(f"{flags} in.xyz")
    assert "in.xyz" in error(JOB) and not Path("out").exists()


def test_a_million_tiles_are_refused() -> None:
    survey(9000, 500)
    assert "million" in error("-tr 1 1 -tiles 2 in.xyz") and not Path("out").exists()
