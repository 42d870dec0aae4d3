# SPDX-License-Identifier: MIT
"""nlpum_dask writes and says what nlpum_grid does, whatever becomes of its workers."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import psutil
import pytest
from osgeo import gdal

from cluster import Cluster
from program import BUILD, PROGRAM, cells, grid, refusal, wait_until
from scale_cases import CASES, outcome, write_inputs

DASK = BUILD / "nlpum_dask"
LONG_JOB = "-bands value,slope -outsize 1500 1500 even.csv"

pytest_plugins = ["cluster"]
pytestmark = pytest.mark.usefixtures("shared")


def start(arguments: str) -> "subprocess.Popen[str]":
    return subprocess.Popen([DASK, "-q", *arguments.split(), "out.tif"], stderr=subprocess.PIPE,
                            text=True, start_new_session=True)


def is_writing() -> bool:
    return any(path.stat().st_size > 1e6 for path in Path().glob("*/out.tif"))


@pytest.mark.parametrize("name", CASES)
def test_a_cluster_gives_the_same_files(name: str, cluster: Cluster) -> None:
    write_inputs(CASES[name])
    before = cluster.tasks_done()
    assert outcome(DASK, f"-scheduler {cluster.address} {CASES[name]}") == outcome(
        PROGRAM, CASES[name])
    assert all(count > before[worker] for worker, count in cluster.tasks_done().items())


def test_local_workers_give_the_same_files() -> None:
    job = CASES["several_tiles"]
    write_inputs(job)
    assert outcome(DASK, f"-workers 2 {job}") == outcome(PROGRAM, job)


def test_workers_write_the_same_tiles(cluster: Cluster) -> None:
    write_inputs("even.csv")
    job = "-q -tr 1 1 -tiles 40 -of COG -a nlpum:mask=footprint even.csv".split()
    subprocess.run([DASK, "-scheduler", cluster.address, *job, "theirs"], check=True)
    subprocess.run([PROGRAM, *job, "ours"], check=True)
    theirs, ours = ({path.name: path.read_bytes() for path in Path(folder).glob("*.tif")}
                    for folder in ("theirs", "ours"))
    assert len(ours) > 3 and theirs == ours


def test_many_small_sources_take_few_tasks(cluster: Cluster) -> None:
    names = [f"{i}.xyz" for i in range(300)]
    for i, name in enumerate(names):
        Path(name).write_text(f"{i} 0 1\n{i} 1 {i % 7}\n{i} 2 3\n")
    before = sum(cluster.tasks_done().values())
    job = "-a nlpum:radius=2 -txe 0 300 -tye -20 20 -tr 1 1 " + " ".join(names)
    assert outcome(DASK, f"-scheduler {cluster.address} {job}") == outcome(PROGRAM, job)
    assert sum(cluster.tasks_done().values()) - before < 300


def test_by_default_there_is_a_worker_for_each_core_of_the_affinity() -> None:
    code = ("import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]);"
            "from nlpum import _core, _executor;"
            "print(_executor.Executor().start(b''));"
            "_core.run_command([b'in.csv', b'out.tif'], lambda workers, _: print(workers))")
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout.split() == ["1", "1"]


def test_workers_use_the_instructions_of_each_job(cluster: Cluster) -> None:
    write_inputs("even.csv")
    for limit in ["--config NLPUM_SIMD baseline", ""]:
        job = f"{limit} -outsize 90 90 even.csv"
        assert outcome(DASK, f"-scheduler {cluster.address} {job}") == outcome(PROGRAM, job)


@pytest.mark.skipif("avx2" not in Path("/proc/cpuinfo").read_text(), reason="needs AVX2")
def test_workers_with_older_processors_are_told_of_once(monkeypatch: pytest.MonkeyPatch,
                                                        tmp_path: Path) -> None:
    job = "-outsize 90 90 even.csv"
    write_inputs(job)
    with monkeypatch.context() as older:
        older.setenv("NLPUM_SIMD", "baseline")
        cluster = Cluster(tmp_path, 1)
    with closing(cluster), start(f"-scheduler {cluster.address} {job}") as run:
        message = run.communicate(timeout=300)[1]
    assert run.returncode == 0
    assert "set NLPUM_SIMD to baseline" in message and message.count("\n") == 1
    difference = cells(gdal.Open("out.tif")) - cells(grid(job, "alone.tif"))
    assert 0 < np.abs(difference).max() < 1e-5


def test_the_shared_folder_is_by_default_that_of_dest(cluster: Cluster) -> None:
    write_inputs("even.csv")
    del os.environ["CPL_TMPDIR"]
    with start(f"-scheduler {cluster.address} {LONG_JOB}") as run:
        wait_until(lambda: any(Path().glob("nlpum-*/[0-9]*")))
        run.terminate()
    assert sorted(os.listdir()) == ["even.csv", "shared"]


@pytest.mark.parametrize("stage", ["bucketing", "tiles"])
def test_a_killed_worker_changes_nothing(stage: str, tmp_path: Path) -> None:
    write_inputs(LONG_JOB)
    with closing(Cluster(tmp_path, 2)) as cluster:
        with start(f"-scheduler {cluster.address} -max_memory 100K {LONG_JOB}") as run:
            wait_until(is_writing if stage == "tiles" else
                       lambda: any(Path("shared").glob("*/*")))
            assert not Path("out.tif").exists()
            cluster.workers[0].kill()
            assert run.communicate(timeout=300)[1] == ""
    assert run.returncode == 0
    assert np.array_equal(cells(gdal.Open("out.tif")), cells(grid(LONG_JOB, "alone.tif")))


def test_a_lost_scheduler_is_a_clear_error(tmp_path: Path) -> None:
    write_inputs(LONG_JOB)
    os.environ["DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT"] = "5s"
    try:
        with closing(Cluster(tmp_path, 1)) as cluster:
            with start(f"-scheduler {cluster.address} {LONG_JOB}") as run:
                wait_until(is_writing)
                cluster.client.close()
                cluster.scheduler.kill()
                message = run.communicate(timeout=300)[1]
    finally:
        del os.environ["DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT"]
    assert run.returncode == 1 and not Path("out.tif").exists()
    assert message.startswith("nlpum_dask: error: lost the cluster") and message.count("\n") == 1


def test_ctrl_c_ends_local_workers_and_leaves_nothing() -> None:
    write_inputs("even.csv")
    with start("-workers 2 -outsize 9000 9000 even.csv") as run:
        wait_until(is_writing)
        assert len(psutil.Process(run.pid).children()) >= 2
        os.killpg(run.pid, signal.SIGINT)
        # The pipe stays open for as long as any worker lives.
        assert run.communicate(timeout=60)[1] == "nlpum_dask: error: stopped by a signal\n"
    assert run.returncode == -signal.SIGINT
    assert sorted(os.listdir()) == ["even.csv", "shared"]


@pytest.mark.parametrize("arguments", [
    "spoilt.csv", "missing.csv", "-a nlpum:duplicates=error repeats.csv", "-tr 0 0 even.csv"])
def test_errors_are_those_of_nlpum_grid(arguments: str, cluster: Cluster) -> None:
    write_inputs(arguments)
    message = refusal(f"-scheduler {cluster.address} {arguments}", program=DASK)
    assert message.replace("nlpum_dask", "nlpum_grid").replace(f"{Path.cwd()}/", "") == refusal(
        arguments)


@pytest.mark.parametrize("flags, words", [
    ("-workers 0", "-workers"), ("-workers 2 -scheduler tcp://127.0.0.1:1", "give only one"),
    ("-wrokers 2", "-workers")])
def test_bad_cluster_flags_are_refused(flags: str, words: str) -> None:
    assert words in refusal(f"{flags} even.csv", program=DASK)


def test_an_address_with_no_scheduler_is_a_clear_error(monkeypatch: pytest.MonkeyPatch) -> None:
    write_inputs("even.csv")
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "1s")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        message = refusal(f"-scheduler {address} even.csv", program=DASK)
    assert f"cannot reach a scheduler at {address}" in message


def test_other_methods_run_alone_with_a_warning() -> None:
    job = "-a nearest -outsize 9 9 even.csv"
    write_inputs(job)
    shared_out = outcome(DASK, job)
    assert shared_out["out.tif"] == outcome(PROGRAM, job)["out.tif"]
    assert b"only the default method" in shared_out["stderr"]
