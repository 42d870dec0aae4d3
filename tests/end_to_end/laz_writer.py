# SPDX-License-Identifier: MIT
"""Compresses LAS with the LASzip that the build found, and lays COPC files out around that."""

import ctypes
import os
import struct
import tempfile
from pathlib import Path

import numpy as np

from las_writer import OFFSET, SCALE, Cloud, las_bytes

LASZIP = os.environ.get("NLPUM_LASZIP", "")
VARIABLE = 2**32 - 1  # The chunk size of a file whose chunks differ in size.


def compressed(las: bytes, chunk_points: int = 50_000) -> bytes:
    library = ctypes.CDLL(LASZIP)

    def call(name: str, *arguments: object) -> None:
        assert getattr(library, f"laszip_{name}")(*arguments) == 0, name

    reader, writer, header, point = (ctypes.c_void_p() for _ in range(4))
    count = struct.unpack_from("<Q", las, 247) if las[25] >= 4 else struct.unpack_from(
        "<I", las, 107)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_bytes(las)
        call("create", ctypes.byref(reader))
        call("create", ctypes.byref(writer))
        call("open_reader", reader, f"{folder}/in".encode(), ctypes.byref(ctypes.c_int()))
        call("get_header_pointer", reader, ctypes.byref(header))
        call("get_point_pointer", reader, ctypes.byref(point))
        call("set_header", writer, header)
        call("request_native_extension", writer, 1)
        call("set_chunk_size", writer, ctypes.c_uint32(chunk_points))
        call("open_writer", writer, f"{folder}/out".encode(), 1)
        for _ in range(count[0]):
            call("read_point", reader)
            call("set_point", writer, point)
            call("write_point", writer)
        for handle, close in (reader, "close_reader"), (writer, "close_writer"):
            call(close, handle)
            call("destroy", handle)
        return Path(folder, "out").read_bytes()


def points_start(laz: bytes) -> int:
    return int(struct.unpack_from("<I", laz, 96)[0])


def table_start(laz: bytes) -> int:
    return int(struct.unpack_from("<Q", laz, points_start(laz))[0])


def laszip_record(laz: bytes) -> int:
    """Where the contents of the LASzip record start."""
    return laz.index(b"laszip encoded") + 52


def copc_bytes(cloud: Cloud, level: int = 2) -> bytes:
    """Puts every 50th point in the root and the rest at `level`, with one page for each quadrant.

    The chunk table has only its count, since the octree says where the chunks are.
    """
    xy = cloud.xyz[:, :2] * SCALE[:2] + OFFSET[:2]
    low, side = xy.min(axis=0), np.ptp(xy, axis=0).max() * 1.001
    cell = ((xy - low) / side * 2**level).astype(int)
    in_root = np.arange(len(xy)) % 50 == 0
    nodes = {(0, 0, 0): in_root} | {(level, x, y): ~in_root & (cell == (x, y)).all(axis=1)
                                    for x, y in np.unique(cell[~in_root], axis=0)}
    whole = compressed(las_bytes(cloud, 4, 6), VARIABLE)
    info = struct.pack("<2x16sHH32x", b"copc", 1, 160) + bytes(160)
    out = bytearray(whole[:375] + info + whole[375:points_start(whole)] + bytes(8))
    start = len(out) - 8
    pages: dict[tuple[int, int, int], bytes] = {}
    for (depth, x, y), chosen in nodes.items():
        laz = compressed(las_bytes(cloud.part(chosen), 4, 6), VARIABLE)
        chunk = laz[points_start(laz) + 8:table_start(laz)]
        page = (1, x >> level - 1, y >> level - 1) if depth else (0, 0, 0)
        pages[page] = pages.get(page, b"") + struct.pack(
            "<4iQ2i", depth, x, y, 0, len(out), len(chunk), chosen.sum())
        out += chunk
    struct.pack_into("<Q", out, start, len(out))
    out += struct.pack("<2I", 0, len(nodes))
    struct.pack_into("<2I", out, 96, start, 2)
    struct.pack_into("<QI", out, 235, len(out), 1)
    root = pages.pop((0, 0, 0))
    out += struct.pack("<2x16sHQ32x", b"copc", 1000, 32 * (len(nodes) + len(pages)))
    for key, entries in pages.items():
        root += struct.pack("<4iQ2i", *key, 0, len(out), len(entries), -1)
        out += entries
    struct.pack_into("<5d2Q", out, 375 + 54, *(low + side / 2), 0, side / 2, 1, len(out), len(root))
    return bytes(out + root)
