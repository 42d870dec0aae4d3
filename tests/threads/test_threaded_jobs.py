# SPDX-License-Identifier: MIT
"""nlpum_grid reads, filters, indexes and writes on three threads as it does on one."""

from pathlib import Path

import numpy as np
import pytest

from las_writer import las_bytes, lattice
from program import cells, grid, plane, refusal

SMALL = "-outsize 2 2"


@pytest.fixture(autouse=True)
def with_points(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """The text and LAS files each fill several of their reader's blocks of 256 KiB."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CPL_TMPDIR", str(tmp_path))
    x, y = np.random.default_rng(1).uniform(0, 10, (2, 12000)).round(1)  # Many are repeats.
    np.savetxt("many.xyz", np.column_stack([x, y, plane(x, y)]))
    Path("many.las").write_bytes(las_bytes(lattice(40), extra_bytes=500))
    Path("large.las").write_bytes(las_bytes(lattice(600)))
    y, x = np.divmod(np.arange(100.0), 10)
    np.savetxt("few.xyz", np.column_stack([x, y, np.sin(x / 3) * y]))


@pytest.mark.parametrize("arguments", [
    f"{SMALL} -s_srs EPSG:4326 -t_srs EPSG:3857 -a nlpum:duplicates=median many.xyz",
    f"{SMALL} -max_memory 100K many.xyz",
    f"{SMALL} many.las",
    f"{SMALL} -max_memory 100K -a maximum large.las",  # Its arrays are mapped from files.
    "-outsize 3100 1 -bands value,slope,distance -a nlpum:mask=hull:outliers=reject few.xyz",
])
def test_three_threads_give_the_cells_of_one(arguments: str) -> None:
    three, one = (cells(grid(f"--config GDAL_NUM_THREADS {count} {arguments}", f"{count}.tif"))
                  for count in (3, 1))
    np.testing.assert_array_equal(three, one)


def test_a_bad_line_stops_all_the_readers_threads() -> None:
    lines = Path("many.xyz").read_text().splitlines()
    lines[9000] = "1 2 three"
    Path("many.xyz").write_text("\n".join(lines))
    assert "line 9001" in refusal(f"--config GDAL_NUM_THREADS 3 {SMALL} many.xyz")
