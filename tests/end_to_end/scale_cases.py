# SPDX-License-Identifier: MIT
"""Jobs that must give the same files in memory, in buckets and on a cluster.

Each has points enough for several of the smallest buckets, and reaches a stage that works on them.
"""

import gzip
import re
import shlex
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from las_writer import las_bytes, lattice
from layers import write_package
from laz_writer import LASZIP, compressed, copc_bytes
from program import PROGRAM, Array
from scenes import Scene, box, crowns, highest, rolling
from water_scenes import Waterside, bridge, falling_east, river

COUNT = 12_000
GRID = "-txe 0 100 -tye 0 100 -outsize 60 50"


def _save(name: str, x: Array, y: Array, noise: float = 0.0) -> None:
    random = np.random.default_rng(2)
    z = 3 * np.sin(x / 9) + np.cos(y / 7) + 10 * (x + 0.3 * y > 60)
    z += random.normal(0, noise, len(x))
    z[::997] += 500 * noise
    np.savetxt(name, np.column_stack([x, y, z, random.uniform(0.01, 0.3, len(x))]), "%.6f", ",",
               header="x,y,z,sd", comments="")


def _even() -> Path:
    write_inputs("even.csv")
    return Path("even.csv")


def _spoil(name: str) -> None:
    lines = _even().read_text().splitlines()
    lines[9000], lines[11000] = "1,2,deep,4", "1,2,nan,4"
    Path(name).write_text("\n".join(lines))


def _writers() -> dict[str, Callable[[str], object]]:
    x, y = np.random.default_rng(1).uniform(0, 100, (2, COUNT))
    shrink = np.where(np.arange(COUNT) < 200, 1, 0.02)
    wells = [f"POINT Z ({a} {b} {a * b % 7})" for a, b in zip(x[:5000], y)]
    outside_holes = np.hypot(x % 40 - 25, y % 50 - 20) > 11
    contours = [f"LINESTRING Z (0 {3 * z} {z},40 {3 * z + z % 2} {z},100 {2 * z} {z})"
                for z in range(34)]
    return {
        "even.csv": lambda name: _save(name, x, y),
        "noisy.csv": lambda name: _save(name, x, y, 0.05),
        "few.csv": lambda name: _save(name, x[:2500], y[:2500], 0.05),
        "corner.csv": lambda name: _save(name, x * shrink, y * shrink),
        "tracks.csv": lambda name: _save(name, x, 20 * np.round(y / 20) + np.sin(x / 5)),
        "few_tracks.csv": lambda name: _save(name, x[:2500], 20 * np.round(y[:2500] / 20), 0.05),
        "holes.csv": lambda name: _save(name, x[outside_holes], y[outside_holes], 0.05),
        "contours.gpkg": lambda name: write_package(name, {"c": contours}),
        "repeats.csv": lambda name: _save(name, x.round(), y.round(), 0.05),
        "stray.csv": lambda name: _save(name, np.append(x, 1e7), np.append(y, 1e7), 0.05),
        "pacific.csv": lambda name: _save(name, (x / 10 + 355) % 360 - 180, y / 10 + 50),
        "spoilt.csv": _spoil,
        "packed.csv.gz": lambda name: Path(name).write_bytes(gzip.compress(_even().read_bytes())),
        "a.las": lambda name: Path(name).write_bytes(las_bytes(lattice(110))),
        "b.las": lambda name: Path(name).write_bytes(las_bytes(lattice(90, 4, 6, seed=1), 4, 6)),
        "a.laz": lambda name: Path(name).write_bytes(compressed(las_bytes(lattice(240)), 9000)),
        "b.laz": lambda name: Path(name).write_bytes(copc_bytes(lattice(90, 4, 6, seed=1))),
        "woods.xyz": lambda name: np.savetxt(name, Scene(rolling, highest(
            crowns(rolling, 150, 640), box(510, 500, 90, 70, 60)), 640, 0.06, 0.3).points(1)[0]),
        "river.xyz": lambda name: np.savetxt(name, Waterside(
            river, falling_east, deck=bridge, size=600 + 130j, density=0.25).points()[0]),
        "two.gpkg": lambda name: write_package(name, {"a": wells[:3000], "b": wells[2000:]}),
        "line.gpkg": lambda name: write_package(name, {"l": ["LINESTRING Z (30 -5 2,45 105 4)"]}),
        "area.gpkg": lambda name: write_package(name, {"a": ["POLYGON ((5 5,95 20,40 95,5 5))"]}),
        "dem.tif": lambda name: subprocess.run(
            [PROGRAM, "-q", "-outsize", "110", "90", _even(), name], check=True),
    }


CASES = {
    "several_tiles": "-outsize 530 270 even.csv",
    "cloud_optimised": "-of COG -ot Float32 -outsize 520 40 even.csv",
    "crowded_cells": "-outsize 9 9 noisy.csv",
    "corner": f"{GRID} corner.csv",
    "tracks": f"{GRID} tracks.csv",
    "holes": "-txe -30 130 -tye -30 130 -outsize 300 60 holes.csv",
    "contour_lines": f"{GRID} contours.gpkg",
    "one_cell_holds_all": "-outsize 20 20 stray.csv",
    "stray_point": f"{GRID} stray.csv",
    "auto_size": "-tr auto noisy.csv",
    "bands": "-bands value,error,slope,aspect,curvature,cliff,distance -outsize 24 20 even.csv",
    "masks": f"{GRID} -a nlpum:radius=6:mask=hull:max=11 -cutline area.gpkg tracks.csv",
    "faults": f"{GRID} -faults line.gpkg even.csv",
    "breaklines": f"{GRID} -breaklines line.gpkg even.csv",
    "drainage": f"{GRID} -channels line.gpkg -streams line.gpkg -bands value,error few_tracks.csv",
    "noise_field": f"{GRID} -noise_field sd repeats.csv",
    "noise_in_crowded_cells": f"{GRID} -noise_field sd -bands value,error,distance corner.csv",
    "noise_in_one_cell": "-outsize 20 20 -noise_field sd stray.csv",
    "mean_of_repeats": f"{GRID} repeats.csv",
    "median_of_repeats": f"{GRID} -a nlpum:duplicates=median repeats.csv",
    "outliers": f"{GRID} -a nlpum:outliers=reject -residuals OUT/r.csv few.csv",
    "side_files": "-outsize 24 20 -validate -cliff_lines OUT/c.geojson -preview OUT/p.png even.csv",
    "validated_tracks": f"{GRID} -validate -noise_field sd -residuals OUT/r.csv few_tracks.csv",
    "date_line": "-a_srs EPSG:4326 -outsize 50 50 pacific.csv",
    "reprojected": "-s_srs EPSG:28992 -t_srs EPSG:3857 -outsize 50 50 even.csv",
    "clipped": f"{GRID} -clipsrc area.gpkg -z_multiply -1 even.csv",
    "skipped_lines": f"{GRID} -skipfailures spoilt.csv packed.csv.gz",
    "lidar": "-class 2,9 -outsize 50 50 a.las b.las",
    "ground": "-surface ground -classified OUT/c.las -outsize 60 50 woods.xyz",
    "height": "-surface height -outsize 60 50 woods.xyz",
    "water": "-surface height -bands value,water -water_outlines OUT/w.csv -tr 5 5 river.xyz",
    "water_polygons": f"{GRID} -water area.gpkg -bands value,slope even.csv",
    "ground_classes": f"{GRID} -surface ground a.las noisy.csv",
    "superseded": f"{GRID} -supersede -a nlpum:mask=footprint few_tracks.csv holes.csv",
    "layers": f"{GRID} -l a -l b two.gpkg",
    "raster": "-like dem.tif dem.tif",
}
if LASZIP:
    CASES["laz"] = "-class 2 -spat 499980 3999950 500030 3999990 -outsize 50 50 a.laz b.laz"


def write_inputs(arguments: str) -> None:
    for name, write in _writers().items():
        if name in arguments.split():
            write(name)


def outcome(program: Path, arguments: str) -> dict[str, bytes]:
    """All that a run prints and writes. OUT stands for an empty folder."""
    Path("OUT").mkdir()
    result = subprocess.run([program, *shlex.split(arguments), "OUT/out.tif"], capture_output=True,
                            timeout=300)
    assert result.returncode == 0, result.stderr
    files = {path.name: path.read_bytes() for path in Path("OUT").iterdir()}
    Path("OUT").rename(tempfile.mkdtemp(dir="."))
    # A recent GDAL ends the progress bar of a slow run with its time.
    return files | {"stdout": re.sub(rb"done in [\d:]+", b"done", result.stdout),
                    "stderr": result.stderr.replace(program.name.encode(), b"")}
