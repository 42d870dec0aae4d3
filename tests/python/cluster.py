# SPDX-License-Identifier: MIT
"""A real scheduler and worker processes on the loopback address, started as a user would."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import pytest
from distributed import Client

from program import wait_until


class Cluster:
    """The workers have another working folder, and no nlpum on their path."""

    def __init__(self, folder: Path, workers: int) -> None:
        self._folder = folder
        self.scheduler = self._start("scheduler", "--port=0", "--scheduler-file=address.json")
        card = folder / "address.json"
        wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        self.address: str = json.loads(card.read_text())["address"]
        self.workers = [self._start("worker", self.address, "--nthreads=1", "--no-nanny")
                        for _ in range(workers)]
        self.client = Client(self.address, set_as_default=False)
        self.client.wait_for_workers(workers, timeout=120)

    def _start(self, role: str, *flags: str) -> "subprocess.Popen[bytes]":
        environment = {**os.environ, "PYTHONPATH": "", "TMPDIR": str(self._folder)}
        return subprocess.Popen(
            [sys.executable, "-m", f"distributed.cli.dask_{role}", *flags, "--host=127.0.0.1",
             "--no-dashboard", "--dashboard-address=127.0.0.1:0"],
            cwd=self._folder, env=environment, stderr=subprocess.DEVNULL)

    def tasks_done(self) -> dict[int, int]:
        """By the process id of each worker."""
        counts = self.client.run(
            lambda dask_worker: (os.getpid(), dask_worker.state.executed_count))
        return dict(counts.values())

    def close(self) -> None:
        self.client.close()
        for process in [*self.workers, self.scheduler]:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Cluster]:
    with closing(Cluster(tmp_path_factory.mktemp("cluster"), 2)) as started:
        yield started


@pytest.fixture
def shared(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Path]:
    """Works in a scratch folder, and gives the temporary one, which must end up empty."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CPL_TMPDIR", "shared")
    Path("shared").mkdir()
    yield tmp_path / "shared"
    assert not list((tmp_path / "shared").iterdir())
