# SPDX-License-Identifier: MIT
"""Folders, lists and virtual point clouds are sources, and clipping spares what it misses."""

import json
import re
import struct
import threading
import zipfile
from collections import Counter
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal

from las_writer import OFFSET, SCALE, geo_keys, las_bytes, lattice
from layers import write_package
from laz_writer import LASZIP, compressed, copc_bytes
from program import cells, grid, refusal, run, warning

needs_laszip = pytest.mark.skipif(not LASZIP, reason="built without LASzip")
SIZE = "-outsize 20 20"
CORNER = "-spat 499970 3999940 499990 3999980"


class Server(ThreadingHTTPServer):
    """Serves the working folder by ranges, and counts the bytes that it sends of each file."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Ranges)
        self.sent: Counter[str] = Counter()
        self.url = f"http://127.0.0.1:{self.server_port}"


class Ranges(BaseHTTPRequestHandler):
    server: Server

    def do_GET(self) -> None:
        path = Path(self.path[1:])
        if not path.is_file():
            return self.send_error(404)
        body = path.read_bytes()
        wanted = re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", ""))
        self.send_response(206 if wanted else 200)
        if wanted:
            first, last = int(wanted[1]), min(int(wanted[2]), len(body) - 1)
            self.send_header("Content-Range", f"bytes {first}-{last}/{len(body)}")
            body = body[first:last + 1]
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if self.command == "GET":
            self.server.sent[str(path)] += len(body)
            self.wfile.write(body)

    do_HEAD = do_GET

    def log_message(self, *arguments: Any) -> None:
        pass


@pytest.fixture
def server(monkeypatch: pytest.MonkeyPatch) -> Iterator[Server]:
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Server() as running:
        threading.Thread(target=running.serve_forever, args=[0.01]).start()
        yield running
        running.shutdown()


def write_tiles(side: int = 40, extension: str = "las") -> list[str]:
    """Writes four tiles, the south-west one last, and tiles.vpc."""
    cloud = lattice(side)
    Path("tiles").mkdir()
    items = []
    for number in range(4):
        tile = cloud.part(((cloud.xyz[:, :2] < 0) == divmod(number, 2)).all(axis=1))
        las = las_bytes(tile, records=[geo_keys((3072, 0, 1, 32610))])
        name = f"tiles/{number}.{extension}"
        Path(name).write_bytes(compressed(las) if extension == "laz" else las)
        xyz = tile.xyz * SCALE + OFFSET
        items.append({"type": "Feature", "assets": {"data": {"href": f"./{name}"}},
                      "properties": {"proj:epsg": 32610,
                                     "proj:bbox": [*xyz.min(axis=0), *xyz.max(axis=0)]}})
    Path("tiles.vpc").write_text(json.dumps({"type": "FeatureCollection", "features": items}))
    return sorted(map(str, Path("tiles").iterdir()))


def test_a_folder_a_list_and_a_vpc_are_each_one_source() -> None:
    names = write_tiles()
    expected = cells(grid(f"{SIZE} {' '.join(names)}", "named.tif"))
    Path("tiles/notes.txt").write_text("flown in May")
    Path("list.txt").write_text("# All tiles\r\n" + "".join(f'"{name}"\r\n' for name in names))
    Path("tiles/list.lst").write_text("\n".join(Path(name).name for name in names))
    Path("tiles/from_above.txt").write_text("\n".join(names))
    for source in "tiles", "tiles/", "list.txt", "tiles/list.lst", "tiles/from_above.txt":
        assert np.array_equal(cells(grid(f"{SIZE} {source}")), expected)
    assert run(f"{SIZE} ../tiles.vpc ../vpc.tif", cwd="tiles").returncode == 0
    assert np.array_equal(cells(gdal.Open("vpc.tif")), expected)


def test_a_table_that_names_lidar_files_is_no_list() -> None:
    Path("in.txt").write_text("0 0 1 a.las\n1 0 2 a.las\n0 1 3 b.las\n")
    assert "from 3 points" in run("-columns 1,2,3 in.txt out.tif").stdout


def test_a_bad_index_is_refused_with_its_place() -> None:
    names = write_tiles()
    Path("list.txt").write_text(f"{names[0]}\n\ntiles/9.las\n")
    assert "list.txt, line 3: there is no file tiles/9.las" in refusal("list.txt")
    Path(names[1]).unlink()
    assert "tiles.vpc, feature 2: there is no file" in refusal("tiles.vpc")
    Path("tiles.vpc").write_text(Path("tiles.vpc").read_text()[:-9])
    assert "tiles.vpc is not a whole virtual point cloud" in refusal("tiles.vpc")


def test_a_zipped_vpc_and_a_tile_index_are_sources_too() -> None:
    names = write_tiles()
    expected = cells(grid(f"{SIZE} tiles.vpc", "expected.tif"))
    with zipfile.ZipFile("tiles.vpz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write("tiles.vpc")
    Path("index.csv").write_text("location,WKT\n" + "".join(
        f'{name},"POLYGON((0 0,1 0,1 1,0 0))"\n' for name in names))
    Path("shots.csv").write_text('id,WKT\n1,"POINT Z (1 2 3)"\n')
    gdal.VectorTranslate("tiles/shots.shp", "shots.csv")
    indexes = ["index.gpkg", "index.geojson", "tiles/index.shp"]
    for index in indexes:
        gdal.VectorTranslate(index, "index.csv")
    for source in "tiles.vpz", "tiles", *indexes:
        assert np.array_equal(cells(grid(f"{SIZE} {source}")), expected)


def test_bad_tiles_get_their_cause_or_are_skipped_and_counted() -> None:
    names = write_tiles()
    expected = cells(grid(f"{SIZE} {names[2]} {names[3]}", "expected.tif"))
    Path(names[0]).write_bytes(b"")
    assert "0.las: the file is empty" in refusal("tiles")
    Path(names[1]).write_bytes(Path(names[1]).read_bytes()[:-500])
    Path("tiles/9.las").symlink_to("gone.las")
    assert "unreadable tiles skipped: 3 of 5" in warning(f"{SIZE} -skipfailures tiles")
    assert np.array_equal(cells(gdal.Open("out.tif")), expected)
    Path("none").mkdir()
    assert "none: it is empty" in refusal("none")


@needs_laszip
def test_a_tile_that_fails_late_is_skipped_whole() -> None:
    names = write_tiles(700, "laz")
    window = "-txe 499990 500010 -tye 3999990 4000010 -outsize 8 8 -class 9 -max_memory 1M"
    expected = cells(grid(f"{window} {names[0]}", "expected.tif"))
    data = bytearray(Path(names[1]).read_bytes())
    data[-20000:-19000] = bytes(1000)
    Path(names[1]).write_bytes(data)
    assert "tiles skipped: 1 of 2" in warning(f"{window} -skipfailures {names[1]} {names[0]}")
    assert np.array_equal(cells(gdal.Open("out.tif")), expected)


def test_no_output_replaces_a_tile() -> None:
    before = Path(write_tiles()[0]).read_bytes()
    for source in "tiles", f"{CORNER} tiles.vpc":
        assert run(f"-of GTiff {source} tiles/0.las").returncode == 1
    assert Path("tiles/0.las").read_bytes() == before


@pytest.mark.parametrize("extension", ["las", pytest.param("laz", marks=needs_laszip)])
def test_only_the_tiles_that_the_area_touches_are_read(server: Server, extension: str) -> None:
    names = write_tiles(280, extension)
    Path("whole.las").write_bytes(las_bytes(lattice(280), records=[geo_keys((3072, 0, 1, 32610))]))
    Path("list.txt").write_text("\n".join(f"{server.url}/{name}" for name in names))
    size = Path(names[0]).stat().st_size
    in_degrees = "-t_srs EPSG:4326 -spat -123.0003 36.1442 -123.0001 36.1445"
    for area in CORNER, in_degrees:
        expected = cells(grid(f"{SIZE} {area} whole.las", "whole.tif"))
        for source, most in ("list.txt", size / 4), (f"/vsicurl/{server.url}/tiles.vpc", 0):
            server.sent.clear()
            assert np.array_equal(cells(grid(f"{SIZE} {area} {source}")), expected)
            assert server.sent[names[3]] > size / 2
            assert max(server.sent[name] for name in names[:3]) <= most


def test_a_polygon_spares_the_tiles_within_its_bounds_that_it_misses() -> None:
    Path(write_tiles()[0]).unlink()
    write_package("area.gpkg", {"a": [
        "POLYGON ((499995 3999990,500003 3999990,499995 4000006,499995 3999990))"]})
    assert np.isfinite(cells(grid(f"{SIZE} -clipsrc area.gpkg tiles.vpc"))).all()


def test_wrong_bounds_lose_no_point_of_a_las_file() -> None:
    las = bytearray(las_bytes(lattice(40)))
    for bounds in (0,) * 6, (9, 1) * 3:
        struct.pack_into("<6d", las, 179, *bounds)
        Path("in.las").write_bytes(las)
        assert "from 1" in run(f"{SIZE} -spat 499000 3e6 6e5 5e6 in.las o.tif").stdout


@needs_laszip
def test_only_the_copc_nodes_that_the_area_touches_are_read(server: Server) -> None:
    cloud = lattice(280, 4, 6)
    Path("in.las").write_bytes(las_bytes(cloud, 4, 6))
    size = Path("in.copc.laz").write_bytes(copc_bytes(cloud, 3))
    window = "-txe 499970 499980 -tye 3999940 3999960"
    for flags, is_clipped in ("-spat 499970 3999940 499980 3999960", True), (window, False):
        server.sent.clear()
        assert np.array_equal(cells(grid(f"{SIZE} {flags} {server.url}/in.copc.laz")),
                              cells(grid(f"{SIZE} {flags} in.las", "las.tif")))
        share = server.sent["in.copc.laz"] / size
        assert share < 0.2 if is_clipped else share > 0.95
