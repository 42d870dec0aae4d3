# SPDX-License-Identifier: MIT
"""The benchmark runs from end to end, and its measures mean what docs/accuracy.md says."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from cases import make_case
from lidar import town
from measures import measure
from results_page import BEGIN, END

FOLDER = Path(__file__).resolve().parent
PROGRAM = Path(os.environ.get("NLPUM_BUILD", FOLDER.parents[1] / "build")) / "nlpum_grid"


def test_a_tiny_case_reaches_the_page(tmp_path: Path) -> None:
    page = tmp_path / "page.md"
    page.write_text(f"above\n{BEGIN}stale\n{END}below\n")
    printed = subprocess.check_output(
        [sys.executable, str(FOLDER / "accuracy.py"), str(PROGRAM), "franke", "--side=64",
         "--peer=nearest", "--peer=linear", f"--cache={tmp_path}", f"--page={page}"], text=True)
    name, ratio, peer = printed.splitlines()[-1].strip("| ").split(" | ")[:3]
    assert (name, peer) == ("`franke`", "linear")
    assert 0 < float(ratio) < 1
    assert page.read_text() == f"above\n{BEGIN}{printed}{END}below\n"
    assert len(list(tmp_path.glob("*.npy"))) == 2


def test_ringing_and_smear_are_told_apart() -> None:
    case = make_case("cliffs", "arc", seed=1, side=64)
    assert case.steps is not None
    too_high = measure(case, case.truth + 0.25 * case.steps.level)
    assert (too_high.smear, too_high.overshoot) == (0, pytest.approx(0.25))
    too_low = measure(case, case.truth - 0.25 * case.steps.level)
    assert too_low.smear and too_low.overshoot == pytest.approx(0)
    shifted = measure(case, case.truth - 2)
    assert (shifted.rms, shifted.mean) == pytest.approx((2, 2))


def test_labelled_clouds_are_measured_in_either_convention(tmp_path: Path) -> None:
    points, classes, _ = town(20000)
    np.savetxt(tmp_path / "classes.txt", np.c_[points, classes])
    np.savetxt(tmp_path / "isprs.txt", np.c_[points, classes != 2])
    printed = subprocess.check_output(
        [sys.executable, str(FOLDER / "labelled_clouds.py"), str(PROGRAM), str(tmp_path),
         "--headings=2", "--no-peer"], text=True)
    first, second = (line.split(" | ")[1:] for line in printed.splitlines()[2:])
    assert first == second and float(first[0]) < 0.2 and float(first[2][:-1]) < 1
