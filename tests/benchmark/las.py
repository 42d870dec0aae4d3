# SPDX-License-Identifier: MIT
"""Writes LAS 1.2 in point format 0, which gives a reader the least to decode besides the points."""

import struct
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from survey import Array

Bytes = NDArray[np.uint8]
RECORD = np.dtype([("xyz", "<i4", 3), ("intensity", "<u2"), ("returns", "u1"), ("class", "u1"),
                   ("unused", "<u4")])
UNCLASSIFIED, GROUND, SHRUB, TREE, BUILDING = 1, 2, 3, 5, 6
ONLY_RETURN = 1 | 1 << 3  # The return's number, and above it the count of its pulse's returns.


class LasFile:
    """Points to the millimetre, packed once however many copies are written."""

    def __init__(self, points: Array, classes: Bytes | int = 0,
                 returns: Bytes | int = ONLY_RETURN) -> None:
        self.records = np.zeros(len(points), RECORD)
        self.records["xyz"] = np.round(1000 * points)
        self.records["returns"], self.records["class"] = returns, classes
        self.bounds = np.array([[axis.max(), axis.min()] for axis in self.records["xyz"].T]) / 1000

    def write(self, path: Path, east: float = 0, north: float = 0) -> None:
        origin = np.array([east, north, 0])
        header = struct.pack("<4s20xBB68xHIIBHI20x12d", b"LASF", 1, 2, 227, 227, 0, 0,
                             RECORD.itemsize, len(self.records), *[0.001] * 3, *origin,
                             *(self.bounds + origin[:, None]).ravel())
        with open(path, "wb") as file:
            file.write(header)
            self.records.tofile(file)
