# SPDX-License-Identifier: MIT
"""-max_memory changes where the points are kept, and nothing else."""

import os
import resource
from pathlib import Path

import numpy as np
import pytest

from program import cells, grid, refusal

# Over 8 MB of points, in few enough cells to be quick.
FLAGS = "-txe 0 40 -tye 0 40 -outsize 20 20 in.xyz"


@pytest.fixture(autouse=True)
def points() -> None:
    lattice = np.random.default_rng(1).integers(0, 100_000, (380_000, 2)).tolist()
    Path("in.xyz").write_text("".join(f"{x / 100} {y / 100} {x // 2000 + y % 7}\n"
                                      for x, y in lattice))
    Path("spill").mkdir()


def test_spilled_points_give_the_same_cells_and_leave_no_file() -> None:
    environment = os.environ | {"CPL_TMPDIR": "spill"}
    capped = cells(grid(f"-max_memory 64M {FLAGS}", "capped.tif", env=environment))
    assert np.array_equal(capped, cells(grid(FLAGS)))
    assert not list(Path("spill").iterdir())


def test_the_folder_is_needed_only_above_the_cap() -> None:
    environment = os.environ | {"CPL_TMPDIR": "missing"}
    grid(FLAGS, "free.tif", env=environment)
    message = refusal(f"-max_memory 64M {FLAGS}", env=environment)
    assert "missing: cannot keep" in message and "CPL_TMPDIR" in message


def test_a_full_temporary_disk_is_a_clear_error() -> None:
    def limit_files() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))

    message = refusal(f"-max_memory 64M {FLAGS}", env=os.environ | {"CPL_TMPDIR": "spill"},
                      preexec_fn=limit_files)
    assert "spill: cannot keep" in message
    assert not list(Path("spill").iterdir())
