# SPDX-License-Identifier: MIT
"""-max_memory changes where the points are kept, and nothing else."""

import os
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

from program import PROGRAM, cells, grid, refusal, wait_until
from scale_cases import CASES, outcome, write_inputs

CAP = "-max_memory 100K"


@pytest.fixture(autouse=True)
def spill(monkeypatch: pytest.MonkeyPatch) -> None:
    Path("spill").mkdir()
    monkeypatch.setenv("CPL_TMPDIR", "spill")


@pytest.mark.parametrize("name", CASES)
def test_buckets_give_the_same_files_and_leave_none(name: str) -> None:
    write_inputs(CASES[name])
    expected = outcome(PROGRAM, CASES[name])
    os.utime("spill", (0, 0))
    assert outcome(PROGRAM, f"{CAP} {CASES[name]}") == expected
    assert os.stat("spill").st_mtime > 0 and not os.listdir("spill")


@pytest.mark.parametrize("layout", [
    "TILED=NO", "BLOCKYSIZE=100", "TILED=YES -co BLOCKXSIZE=512 -co BLOCKYSIZE=512"])
def test_blocks_that_span_tiles_are_written_once(layout: str) -> None:
    write_inputs("even.csv")
    flags = f"-outsize 1100 300 -co COMPRESS=DEFLATE -co {layout} even.csv"
    assert np.array_equal(cells(grid(f"{CAP} {flags}", "a.tif")), cells(grid(flags, "b.tif")))
    assert os.path.getsize("a.tif") == os.path.getsize("b.tif")


def test_the_paper_method_spills_its_arrays() -> None:
    lattice = np.random.default_rng(1).integers(0, 100_000, (380_000, 2))
    np.savetxt("in.xyz", np.column_stack([lattice, lattice.sum(axis=1) % 7]), "%d")
    flags = "-a nlpum:method=paper -txe 0 400 -tye 0 400 -outsize 4 4 in.xyz"
    os.utime("spill", (0, 0))
    assert np.array_equal(cells(grid(f"-max_memory 64M {flags}", "a.tif")), cells(grid(flags)))
    assert not os.listdir("spill")
    os.rmdir("spill")
    assert "spill: cannot keep" in refusal(f"-max_memory 64M {flags}")


def test_the_folder_is_needed_only_above_the_cap() -> None:
    write_inputs("even.csv")
    os.rmdir("spill")
    grid("-outsize 9 9 even.csv", "free.tif")
    message = refusal(f"{CAP} even.csv")
    assert "spill: cannot keep" in message and "CPL_TMPDIR" in message


# The first fails while the points are read, and the second while their index is put together.
@pytest.mark.parametrize("most_bytes", [10_000, 200_000])
def test_a_full_temporary_disk_is_a_clear_error(most_bytes: int) -> None:
    write_inputs("even.csv")
    message = refusal(f"{CAP} -outsize 140 140 even.csv", preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_FSIZE, (most_bytes, most_bytes)))
    assert "cannot keep" in message and "CPL_TMPDIR" in message
    assert not os.listdir("spill")


@pytest.mark.parametrize("arguments, words", [
    ("spoilt.csv", "line 9001"), ("-a nlpum:duplicates=error repeats.csv", "duplicates")])
def test_bad_points_are_refused_as_in_memory(arguments: str, words: str) -> None:
    write_inputs(arguments)
    message = refusal(f"{CAP} {arguments}")
    assert words in message and message == refusal(arguments)
    assert not os.listdir("spill")


def test_ctrl_c_removes_the_buckets() -> None:
    write_inputs("even.csv")
    with subprocess.Popen([PROGRAM, *f"{CAP} -outsize 9000 9000 even.csv out.tif".split()]) as run:
        wait_until(lambda: any(Path("spill").glob("*/*")))
        run.send_signal(signal.SIGINT)
    assert run.returncode == -signal.SIGINT
    assert sorted(os.listdir()) == ["even.csv", "spill"] and not os.listdir("spill")
