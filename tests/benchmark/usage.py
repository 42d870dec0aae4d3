# SPDX-License-Identifier: MIT
"""What a command and its worker processes take of the machine."""

import contextlib
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

SECONDS_BETWEEN_LOOKS = 0.2


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float  # The peak resident memory of the largest process.
    disk_megabytes: float  # The most that was seen in the temporary folder.
    own_cpu: float
    children_cpu: float


def watch(command: list[str | Path], scratch: Path) -> Usage:
    scratch.mkdir()
    report = scratch.with_suffix(".txt")
    disk = 0
    cpu: dict[int, float] = {}
    # GNU time measures, because a child of this process would inherit its peak memory.
    with subprocess.Popen(["time", "-f%e %M %U %S", f"-o{report}", *command],
                          env=os.environ | {"CPL_TMPDIR": str(scratch)}) as timer:
        while timer.poll() is None:
            time.sleep(SECONDS_BETWEEN_LOOKS)
            with contextlib.suppress(psutil.NoSuchProcess, FileNotFoundError):
                for program in psutil.Process(timer.pid).children():
                    cpu |= {child.pid: sum(child.cpu_times()[:2]) for child in program.children()}
                disk = max(disk, sum(512 * file.stat().st_blocks for file in scratch.glob("*/*")))
    if timer.returncode:
        sys.exit(f"{command[0]} failed")
    scratch.rmdir()
    seconds, kilobytes, user, system = map(float, report.read_text().split())
    children = sum(cpu.values())
    return Usage(seconds, kilobytes * 1024e-6, disk * 1e-6, user + system - children, children)
