# SPDX-License-Identifier: MIT
"""The scale benchmark runs from end to end. Times vary, so none is asserted."""

import subprocess
import sys

from test_benchmark import FOLDER, PROGRAM


def test_every_mode_is_compared_with_the_run_in_memory() -> None:
    printed = subprocess.check_output(
        [sys.executable, FOLDER / "scale.py", PROGRAM.parent, "--scale=0.0002"],
        text=True)
    assert printed.count("| yes |") == 9 and "of the three runs above" in printed
