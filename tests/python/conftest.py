# SPDX-License-Identifier: MIT
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import pytest

from cluster import Cluster


@pytest.fixture(scope="module")
def cluster(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Cluster]:
    with closing(Cluster(tmp_path_factory.mktemp("cluster"), 2)) as started:
        yield started


@pytest.fixture
def shared(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Path]:
    """Works in a scratch folder, and gives the temporary one, which must end up empty."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CPL_TMPDIR", "shared")
    Path("shared").mkdir()
    yield tmp_path / "shared"
    assert not list((tmp_path / "shared").iterdir())
