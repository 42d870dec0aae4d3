# SPDX-License-Identifier: MIT
"""Keeps the peers' rasters, which take most of a run's time and do not change with nlpum."""

import hashlib
import os
from pathlib import Path

import numpy as np

import gridders
from survey import Array, Survey


def default_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "nlpum-benchmark"


def fingerprint(peer: gridders.Gridder) -> bytes:
    """Changes with the peer's settings, its release and the code that calls it."""
    return f"{peer!r} {peer.version()}".encode() + Path(gridders.__file__).read_bytes()


def cached_grid(peer: gridders.Gridder, survey: Survey, folder: Path) -> Array:
    digest = hashlib.sha256(fingerprint(peer) + survey.points.tobytes()).hexdigest()
    path = folder / f"{digest[:32]}-{survey.side}.npy"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        # Renamed once whole, so that an interrupted run leaves no bad entry.
        draft = path.with_suffix(f".{os.getpid()}.npy")
        np.save(draft, gridders.grid(peer, survey))
        draft.replace(path)
    return np.asarray(np.load(path))
