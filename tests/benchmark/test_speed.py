# SPDX-License-Identifier: MIT
"""The speed benchmark runs from end to end. Times vary, so none is asserted."""

import os
import subprocess
import sys
from pathlib import Path

from results_page import BEGIN, END
from speed_tables import SECTIONS
from test_benchmark import FOLDER, PROGRAM


def test_nlpum_only_sections_reach_the_page(tmp_path: Path) -> None:
    page = tmp_path / "page.md"
    page.write_text(BEGIN + END)
    names = ["stages", "simd", "memory"]
    printed = subprocess.check_output(
        [sys.executable, str(FOLDER / "speed.py"), str(PROGRAM), *names, "--scale=0.001",
         f"--page={page}"], text=True)
    assert all(f"### {SECTIONS[name][0]}\n" in printed for name in names)
    assert sorted(page.read_text().splitlines()) == sorted((BEGIN + printed + END).splitlines())


def test_an_unknown_instruction_set_is_refused(tmp_path: Path) -> None:
    (tmp_path / "points.csv").write_text("0,0,1\n1,0,2\n0,1,3\n")
    result = subprocess.run([PROGRAM.resolve(), "points.csv", "cells.tif"], cwd=tmp_path, text=True,
                            env=os.environ | {"NLPUM_SIMD": "mmx"}, capture_output=True)
    assert result.returncode == 1
    assert "NLPUM_SIMD must be avx2 or baseline" in result.stderr
