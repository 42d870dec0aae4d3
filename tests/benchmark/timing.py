# SPDX-License-Identifier: MIT
"""The wall-clock time and peak memory of a gridder's whole processes."""

import re
import time
from dataclasses import dataclass
from pathlib import Path

from gridders import Gridder, call
from survey import Survey

STAGE_LINE = re.compile(r"NLPUM: (.+): ([\d.]+) s$", re.MULTILINE)


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    stages: dict[str, float]  # The seconds that nlpum_grid reports.
    raster: Path


def time_run(gridder: Gridder, survey: Survey, folder: Path, settings: dict[str, str]) -> Timing:
    """`settings` are added to the environment."""
    steps: dict[tuple[str, ...], tuple[float, float]] = {}
    memory, log = folder / "memory.txt", folder / "debug.txt"
    environment = [f"{key}={value}" for key, value in settings.items()]

    def caller(command: list[str], directory: Path) -> None:
        start = time.perf_counter()
        # GNU time measures, because a child of this process would inherit its peak memory.
        call(["env", *environment, "time", "-f%M", f"-o{memory}", *command], directory, log)
        # A repeated step replaces the last, so a peer does not pay for finding its radius.
        steps[tuple(command[:2])] = time.perf_counter() - start, int(memory.read_text()) * 1024e-6

    raster = gridder.run(survey, folder, caller)
    seconds, megabytes = zip(*steps.values())
    stages = {name: float(value) for name, value in STAGE_LINE.findall(log.read_text())}
    return Timing(sum(seconds), max(megabytes), stages, raster)
