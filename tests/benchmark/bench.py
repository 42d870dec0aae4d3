# SPDX-License-Identifier: MIT
"""Runs the speed cases, staging and timing each only once however many tables show it."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path

from gridders import PEERS, Nlpum, staged
from survey import Survey
from timing import Timing, time_run
from workloads import Workload

REPEATS = 3
ENOUGH_SECONDS = 4  # Noise matters less to a long run.


def repeats() -> Iterator[int]:
    """Counts the runs of one command, which are fewer if it is slow."""
    start = time.perf_counter()
    for run in range(REPEATS):
        yield run
        if time.perf_counter() - start > ENOUGH_SECONDS:
            return


@dataclass
class Bench:
    program: Path
    scale: float
    all_peers: bool
    cleanup: ExitStack
    staging: dict[Workload, tuple[Survey, Path]] = field(default_factory=dict)
    timings: dict[tuple[Workload, str, str], Timing] = field(default_factory=dict)

    def stage(self, work: Workload) -> tuple[Survey, Path]:
        if work not in self.staging:
            survey = work.survey()
            self.staging[work] = survey, self.cleanup.enter_context(staged(survey, "%.3f"))
        return self.staging[work]

    def peer(self, name: str, work: Workload) -> Timing:
        print(f"{work}: {name}", file=sys.stderr)
        return time_run(PEERS[name], *self.stage(work), {})

    def ours(self, work: Workload, method: str = "adaptive", **settings: str) -> Timing:
        """The best time and the worst memory. The raster lasts until the next run on this work."""
        key = work, method, str(settings)
        if key not in self.timings:
            print(f"{work}: {method}", *settings.values(), file=sys.stderr)
            gridder = Nlpum(self.program, f"nlpum:method={method}")
            survey, folder = self.stage(work)
            runs = [time_run(gridder, survey, folder, settings | {"CPL_DEBUG": "NLPUM"})
                    for _ in repeats()]
            self.timings[key] = replace(min(runs, key=lambda run: run.seconds),
                                        megabytes=max(run.megabytes for run in runs))
        return self.timings[key]
