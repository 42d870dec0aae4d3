# SPDX-License-Identifier: MIT
"""Real limits and signals. Whatever happens, the earlier DEST stays whole."""

import ctypes
import os
import resource
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

from las_writer import las_bytes, lattice
from program import HAS_NETCDF, BUILD, PROGRAM, grid, refusal, run, write_plane

EARLIER = "an earlier raster"
LONG_RUN = "-outsize 40000 40000 -ot Byte -co COMPRESS=DEFLATE plane.csv"
MEGABYTE = 1 << 20

limits_memory = pytest.mark.skipif(
    "NLPUM_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text(),
    reason="AddressSanitizer needs terabytes of address space")


@pytest.fixture(autouse=True)
def points(in_scratch_folder: None) -> None:
    write_plane()


def limits(sizes: dict[int, int]) -> Callable[[], None]:
    def apply() -> None:
        for kind, size in sizes.items():
            resource.setrlimit(kind, (size, size))
    return apply


def files() -> list[str]:
    return sorted(os.listdir())


@contextmanager
def running(arguments: str, ignored: int = 0) -> Iterator["subprocess.Popen[str]"]:
    def prepare() -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_IGN if number == ignored else signal.SIG_DFL)

    Path("out.tif").write_text(EARLIER)
    with subprocess.Popen([str(PROGRAM), *arguments.split(), "out.tif"], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          preexec_fn=prepare) as process:
        try:
            yield process
        finally:
            process.kill()
    assert Path("out.tif").read_text() == EARLIER


def wait_for_writing(process: "subprocess.Popen[str]") -> None:
    # os.walk, unlike glob, bears a folder that vanishes under it.
    while not any("out.tif" in names for folder, _, names in os.walk(".") if folder != "."):
        assert process.poll() is None
        time.sleep(0.005)


@pytest.mark.parametrize("flags, dest", [
    ("", "out.tif"), ("-co COMPRESS=DEFLATE", "out.tif"), ("-of COG", "out.tif"),
    ("-of AAIGrid", "out.grid"), ("", "out.img"), ("-of ENVI", "out.dat"),
    ("-ot Float32", "out.gpkg"), ("-of XYZ", "out.cells"),
    pytest.param("", "out.nc", marks=pytest.mark.skipif(not HAS_NETCDF, reason="needs netCDF"))])
def test_a_disk_that_fills_early_or_at_the_very_end(flags: str, dest: str) -> None:
    arguments = f"-outsize 300 270 {flags} plane.csv"
    assert run(f"{arguments} {dest}").returncode == 0
    size = Path(dest).stat().st_size
    for room in (size // 3, size - 50):
        message = refusal(arguments, dest, preexec_fn=limits({resource.RLIMIT_FSIZE: room}))
        assert f"cannot write {dest}" in message


def test_a_full_standard_output() -> None:
    with open("/dev/full", "w") as full:
        result = subprocess.run([str(PROGRAM), "-outsize", "4", "4", "plane.csv", "/vsistdout/"],
                                stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1 and "cannot write /vsistdout/" in result.stderr


def test_an_unwritable_folder_is_refused_before_the_reading() -> None:
    def obey_permissions() -> None:
        drop_capability, override_permissions = 24, 1  # PR_CAPBSET_DROP, CAP_DAC_OVERRIDE
        ctypes.CDLL(None).prctl(drop_capability, override_permissions, 0, 0, 0)

    Path("locked").mkdir(0o555)
    if subprocess.run(["test", "-w", "locked"], preexec_fn=obey_permissions).returncode == 0:
        pytest.skip("this user can write anywhere")
    Path("bad.csv").write_text("x,y,z\n1,2,three\n")
    result = run("bad.csv locked/out.tif", preexec_fn=obey_permissions)
    assert result.returncode == 1
    assert "cannot write locked/out.tif: Permission denied" in result.stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGABRT])
def test_a_signal_while_writing_leaves_nothing_behind(number: int) -> None:
    with running(LONG_RUN) as process:
        wait_for_writing(process)
        process.send_signal(number)
        _, message = process.communicate(timeout=60)
    assert process.returncode == -number
    assert ("stopped by a signal" in message) == (number in (signal.SIGINT, signal.SIGTERM))
    assert files() == ["out.tif", "plane.csv"]


def test_ctrl_c_stops_a_run_that_waits_for_its_points() -> None:
    os.mkfifo("pipe")
    with running("pipe") as process, open("pipe", "w"):
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == -signal.SIGINT
    assert files() == ["out.tif", "pipe", "plane.csv"]


def test_a_hangup_is_ignored_under_nohup() -> None:
    with running(LONG_RUN, ignored=signal.SIGHUP) as process:
        wait_for_writing(process)
        process.send_signal(signal.SIGHUP)
        process.terminate()
        assert process.wait(timeout=60) == -signal.SIGTERM


def test_what_a_kill_leaves_does_not_hinder_the_next_run() -> None:
    with running(LONG_RUN) as process:
        wait_for_writing(process)
    assert process.returncode == -signal.SIGKILL
    assert grid("-outsize 4 4 plane.csv").RasterXSize == 4


@limits_memory
def test_more_points_than_memory() -> None:
    count = 200_000_000
    header = bytearray(las_bytes(lattice(1), point_format=0))
    header[107:111] = count.to_bytes(4, "little")
    Path("huge.las").write_bytes(header)
    os.truncate("huge.las", len(header) + 20 * (count - 1))  # Sparse: it takes no disk.
    assert "out of memory" in refusal(
        "huge.las", preexec_fn=limits({resource.RLIMIT_AS: 2000 * MEGABYTE}),
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})


@limits_memory
def test_no_memory_for_the_threads() -> None:
    Path("out.tif").write_text(EARLIER)
    result = run("-outsize 2000 2000 plane.csv out.tif",
                 preexec_fn=limits({resource.RLIMIT_AS: 2000 * MEGABYTE}),
                 env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "GDAL_NUM_THREADS": "4",
                      "OMP_STACKSIZE": "1G"})
    assert result.returncode == 1 and "Thread creation failed" in result.stderr
    assert files() == ["out.tif", "plane.csv"]
    assert Path("out.tif").read_text() == EARLIER
