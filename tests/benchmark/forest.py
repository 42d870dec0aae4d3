# SPDX-License-Identifier: MIT
"""Made-up airborne lidar of a closed forest, which is cheap to make and to grid in any amount."""

import numpy as np

from las import GROUND, TREE, LasFile

DENSITY = 16  # Points to the square metre.
RETURNS = 3
CROWN_WIDTH = 12.5


def forest_tile(side: int) -> LasFile:
    """Each pulse returns from the canopy, a branch and the ground. Copies meet without a step."""
    random, pulses = np.random.default_rng(1), round(side**2 * DENSITY / RETURNS)
    row, column = np.divmod(np.arange(pulses) / pulses**0.5, 1)
    x = side * (column + random.random(pulses) / pulses**0.5) % side
    y = side * (row + random.random(pulses)) / pulses**0.5 % side
    east, north = 2 * np.pi * x / side, 2 * np.pi * y / side
    earth = 100 + side / 50 * (np.sin(east) + np.cos(north) + np.sin(2 * east + 3 * north) / 3)
    crowns = round(side / CROWN_WIDTH)
    canopy = 18 + 2 * np.sin(crowns * east) * np.sin(crowns * north)
    heights = np.column_stack([canopy, canopy * random.uniform(0.2, 0.9, pulses), np.zeros(pulses)])
    z = earth[:, None] + heights + random.normal(0, 0.02, heights.shape)
    return LasFile(np.column_stack([x.repeat(RETURNS), y.repeat(RETURNS), z.ravel()]),
                   np.tile(np.array([TREE, TREE, GROUND], "u1"), pulses),
                   np.tile(np.arange(1, RETURNS + 1, dtype="u1") | RETURNS << 3, pulses))
