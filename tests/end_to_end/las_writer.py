# SPDX-License-Identifier: MIT
"""Writes LAS files as the ASPRS specification lays them out."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

POINT_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67]
SCALE = (0.25, 0.5, 0.001)
OFFSET = (500000.0, 4000000.0, -20.0)

Record = tuple[int, bytes]  # An id under LASF_Projection, and its contents.


@dataclass
class Cloud:
    xyz: NDArray[np.int64]  # As stored, before the scale and offset.
    classes: NDArray[np.int64]
    number: NDArray[np.int64]
    returns: NDArray[np.int64]
    withheld: NDArray[np.int64]

    def part(self, chosen: NDArray[np.bool_]) -> "Cloud":
        return Cloud(*(field[chosen] for field in vars(self).values()))


def lattice(side: int, minor: int = 2, point_format: int = 1, seed: int = 0) -> Cloud:
    """Random values and attributes, on a shuffled square lattice around the offset."""
    random, count = np.random.default_rng(seed), side * side
    y, x = np.divmod(random.permutation(count), side)
    z = random.integers(-2**31, 2**31, count)
    is_wide = point_format >= 6
    returns = random.integers(1, 16 if is_wide else 8, count)
    return Cloud(np.column_stack([x - side // 2, y - side // 2, z]),
                 random.choice([1, 2, 9, 130 if is_wide or minor == 0 else 31], count),
                 random.integers(1, returns + 1), returns,
                 random.choice([0, 0, 0, int(minor > 0)], count))


def as_lidar(points: NDArray[np.float64], classes: NDArray[np.int64]) -> Cloud:
    ones = np.ones(len(points), np.int64)
    return Cloud(np.round(points / SCALE).astype(np.int64), classes, ones, ones.copy(), 0 * ones)


def records_of(path: str) -> NDArray[np.uint8]:
    contents = Path(path).read_bytes()
    start, size = struct.unpack_from("<I5xH", contents, 96)
    return np.frombuffer(contents, np.uint8, offset=start).reshape(-1, size)


def point_records(cloud: Cloud, minor: int, point_format: int, size: int) -> bytes:
    # Every bit that the reader should pass over is noise.
    rows = np.random.default_rng(0).integers(0, 256, (len(cloud.xyz), size), dtype=np.uint8)
    rows[:, :12] = cloud.xyz.astype("<i4").view(np.uint8)
    if point_format >= 6:
        rows[:, 14] = cloud.number | cloud.returns << 4
        rows[:, 15] = rows[:, 15] & 0xFB | cloud.withheld << 2
        rows[:, 16] = cloud.classes
    else:
        rows[:, 14] = rows[:, 14] & 0xC0 | cloud.number | cloud.returns << 3
        rows[:, 15] = rows[:, 15] & (0x60 if minor else 0) | cloud.classes | cloud.withheld << 7
    return rows.tobytes()


def pack_records(records: Sequence[Record], length_code: str) -> bytes:
    return b"".join(struct.pack(f"<2x16sH{length_code}32x", b"LASF_Projection", key, len(body))
                    + body for key, body in records)


def las_bytes(cloud: Cloud, minor: int = 2, point_format: int = 1, extra_bytes: int = 0,
              records: Sequence[Record] = (), extended: Sequence[Record] = (),
              wkt_bit: bool = False) -> bytes:
    header = bytearray({3: 235, 4: 375, 5: 393}.get(minor, 227))
    size, count = POINT_BYTES[point_format] + extra_bytes, len(cloud.xyz)
    before = pack_records(records, "H") + (b"\xDD\xCC" if minor == 0 else b"")
    points = point_records(cloud, minor, point_format, size)
    start = len(header) + len(before)
    struct.pack_into("<4s2xH16xBB", header, 0, b"LASF", 16 * wkt_bit, 1, minor)
    struct.pack_into("<HIIBHI", header, 94, len(header), start, len(records), point_format, size,
                     count if point_format < 6 else 0)
    struct.pack_into("<6d", header, 131, *SCALE, *OFFSET)
    if count > 0:
        xyz = cloud.xyz * SCALE + OFFSET
        struct.pack_into("<6d", header, 179, *np.c_[xyz.max(axis=0), xyz.min(axis=0)].ravel())
    if minor >= 4:
        struct.pack_into("<QIQ", header, 235, start + len(points), len(extended), count)
    return bytes(header) + before + points + pack_records(extended, "Q")


def geo_keys(*keys: tuple[int, int, int, int]) -> Record:
    return 34735, np.array([(1, 1, 0, len(keys)), *keys], dtype="<u2").tobytes()
