# SPDX-License-Identifier: MIT
"""Kriges the first days of stations.csv with a drift, and prints the seconds that a day takes.

It runs in a Python that has PyKrige, and saves the first day's cells.
"""

import time

import numpy as np
from pykrige.uk import UniversalKriging

DAYS = 2


def main() -> None:
    table = np.loadtxt("stations.csv", delimiter=",", skiprows=1)
    elevations = np.load("elevations.npy")
    centres = np.arange(len(elevations)) + 0.5
    start = time.perf_counter()
    for day in range(DAYS):
        x, y, _, z = table[table[:, 2] == day].T
        drift = elevations[y.astype(int), x.astype(int)]
        kriging = UniversalKriging(x, y, z, "exponential", drift_terms=["specified"],
                                   specified_drift=[drift])
        cells = kriging.execute("grid", centres, centres, specified_drift_arrays=[elevations])[0]
        if day == 0:
            np.save("kriged.npy", np.asarray(cells))
    print((time.perf_counter() - start) / DAYS)


if __name__ == "__main__":
    main()
