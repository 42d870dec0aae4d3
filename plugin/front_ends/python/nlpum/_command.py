# SPDX-License-Identifier: MIT
"""nlpum_dask: finds or starts the cluster. All else is nlpum_grid's own code."""

import contextlib
import logging
import os
import signal
import sys
from multiprocessing import resource_tracker

from . import _core
from ._executor import ClientExecutor, Executor

_LOCAL_SETTINGS = {
    # Dask's own value would have each tile's buffers go back to the system.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 8 << 20,
    "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 8 << 20,
    "distributed.worker.profile.enabled": False,
}


class _OwnExecutor(ClientExecutor):
    """Opens its client only once the flags and DEST have been checked."""

    def __init__(self, workers: int, scheduler: str) -> None:
        super().__init__(None, is_remote=bool(scheduler))
        self._workers = workers
        self._scheduler = scheduler

    def start(self, folder: bytes) -> int:
        try:
            from distributed import Client
        except ImportError as error:
            raise RuntimeError(f"{error}; install Dask's distributed (on Debian, "
                               "python3-distributed)") from error
        logging.disable()  # Dask's logs would repeat, with tracebacks, what the error says.
        cluster = self._scheduler or self._start_cluster(os.fsdecode(folder))
        try:
            self._client = self._owned.enter_context(Client(cluster))
        except Exception as error:
            raise RuntimeError(f"cannot reach a scheduler at {cluster} ({error}); check the "
                               "address, or start one with `dask scheduler`") from error
        return super().start(folder)

    def _start_cluster(self, folder: str) -> object:
        import dask
        from distributed import LocalCluster
        dask.config.set({**_LOCAL_SETTINGS, "temporary-directory": folder})
        # The workers inherit both. They end when this process does, and have nothing to add.
        os.environ["PYTHONWARNINGS"] = "ignore"
        resource_tracker.ensure_running()
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            # With no limit, since Dask would count the mapped index, and restart a sound worker.
            return self._owned.enter_context(LocalCluster(
                n_workers=self._workers, threads_per_worker=1, memory_limit=0, host="127.0.0.1",
                dashboard_address="127.0.0.1:0", scheduler_kwargs={"dashboard": False},
                silence_logs=logging.CRITICAL))
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def main() -> int:
    with contextlib.ExitStack() as stack:
        def make_executor(workers: int, scheduler: str) -> Executor:
            return stack.enter_context(contextlib.closing(_OwnExecutor(workers, scheduler)))

        status = _core.run_command([os.fsencode(word) for word in sys.argv[1:]], make_executor)
    return status
