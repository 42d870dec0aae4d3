# SPDX-License-Identifier: MIT
"""Made-up airborne lidar of a plain town in the hills, which is cheap to make and to grid."""

import numpy as np
from numpy.typing import NDArray

from survey import Array
from workloads import ground

DENSITY = 4  # Points to the square metre.


def town(count: int) -> tuple[Array, NDArray[np.uint8], int]:
    """The points in the order of a scan, their classes, and the side of their square in metres.

    Each plot of 40 m has a house and a tree, through which a third of the pulses pass.
    """
    random, side = np.random.default_rng(1), round((count / DENSITY)**0.5)
    line, along = np.divmod(np.arange(count) / count**0.5, 1)
    x = np.clip(side * along + random.normal(0, 0.1, count), 0, side)
    y = np.clip(line / DENSITY**0.5 + random.normal(0, 0.1, count), 0, side)
    width = max(side, 4000)  # The hills would be too steep in less.
    earth = ground(x / width, y / width) + random.normal(0, 0.03, count)
    u, v = x % 40, y % 40
    roof = ground((x - u + 10) / width, (y - v + 8) / width) + 9 - 0.5 * abs(v - 8)
    is_roof = (abs(u - 10) < 8) & (abs(v - 8) < 5) & (roof > earth)
    crown = 18 - 0.1 * ((u - 26)**2 + (v - 27)**2)
    is_tree = (crown > 8) & (random.random(count) < 2 / 3)
    z = np.where(is_roof, roof, earth + is_tree * (crown - random.exponential(0.7, count)))
    return np.column_stack([x, y, z]), np.select([is_roof, is_tree], [6, 5], 2).astype("u1"), side
