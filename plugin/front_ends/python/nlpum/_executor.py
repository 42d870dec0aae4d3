# SPDX-License-Identifier: MIT
"""Carries a job's tasks to Dask's workers, and their replies back in order.

Both are opaque bytes. Points never travel this way: tasks pass them on through a shared folder.
"""

import asyncio
import contextlib
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from . import _core

# Replies are taken in order, so the others need work to do while the oldest task runs.
_TASKS_PER_THREAD = 4
_SECONDS_BETWEEN_COUNTS = 2


def on_worker(name: str) -> Callable[[bytes], bytes]:
    """A function of _core that a worker can unpickle even if the package is not on its path."""
    place = str(Path(__file__).parents[1])

    def nlpum_task(message: bytes) -> bytes:
        import importlib
        import sys
        if place not in sys.path:
            sys.path.append(place)
        reply: bytes = getattr(importlib.import_module("nlpum._core"), name)(message)
        return reply

    return nlpum_task


class Executor:
    """What cluster.cpp calls. This one runs the tasks on threads of this process."""

    is_remote = False

    def __init__(self) -> None:
        self._pending: deque[Any] = deque()
        self._owned = contextlib.ExitStack()
        self._cores = _core.usable_cores()

    def start(self, folder: bytes) -> int:
        self._pool = ThreadPoolExecutor(self._threads())
        self._owned.enter_context(self._pool)
        return self._threads()

    def has_room(self) -> bool:
        return len(self._pending) < _TASKS_PER_THREAD * self._threads()

    def send(self, message: bytes) -> None:
        self._pending.append(self._pool.submit(_core.answer, message))

    def receive(self) -> bytes:
        reply: bytes = self._pending.popleft().result()
        return reply

    def close(self) -> None:
        with self._owned:
            while self._pending:
                self._pending.pop().cancel()

    def _threads(self) -> int:
        return self._cores


class ClientExecutor(Executor):
    """Runs them on a distributed.Client's workers. Dask repeats the tasks of one that is lost."""

    def __init__(self, client: Any, is_remote: bool) -> None:
        super().__init__()
        self.is_remote = is_remote
        self._client = client
        self._count = 0
        self._counted = -float("inf")

    def start(self, folder: bytes) -> int:
        if not self._client.nthreads():
            _core.warn("the scheduler has no workers yet; waiting for one")
            self._client.wait_for_workers(1)
        return self._threads()

    def send(self, message: bytes) -> None:
        with _explained():
            self._pending.append(self._client.submit(on_worker("answer"), message, pure=False))

    def receive(self) -> bytes:
        with _explained():
            return super().receive()

    def close(self) -> None:
        self._pending.clear()  # A future that is dropped is cancelled.
        super().close()

    def _threads(self) -> int:
        if time.monotonic() > self._counted + _SECONDS_BETWEEN_COUNTS:  # Workers come and go.
            with _explained():
                self._count = max(sum(self._client.nthreads().values()), 1)
            self._counted = time.monotonic()
        return self._count


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    """A task's own errors come back in its reply, so whatever is raised is the cluster's."""
    from distributed import KilledWorker
    try:
        yield
    except KilledWorker as error:
        raise RuntimeError("several workers died on one task; give them more memory, "
                           "or lower -max_memory") from error
    except (ImportError, AttributeError) as error:
        raise RuntimeError(f"a worker cannot load nlpum ({error}); install the same build on "
                           "every machine") from error
    except (Exception, asyncio.CancelledError) as error:
        raise RuntimeError(f"lost the cluster ({error!r}); check that its scheduler is running"
                           ) from error
