# SPDX-License-Identifier: MIT
"""Both ways to install the package give one that runs the recipe in docs/python.md."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from program import BUILD, ROOT

RECIPES = dict(re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL))
CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def check_package(python: str, place: Path, **variables: str) -> None:
    code = RECIPES["python"] + "print(nlpum.__file__)"
    *lines, path = subprocess.check_output([python, "-c", code], cwd=ROOT, text=True,
                                           env=CLEAN | variables).splitlines()
    assert lines == re.findall(r"  # (.*)", RECIPES["python"])
    assert Path(path).is_relative_to(place)
    assert {"py.typed", "_core.pyi"} <= set(os.listdir(Path(path).parent))


def test_pip_installs_from_a_checkout(tmp_path: Path) -> None:
    checkout = tmp_path / "checkout"
    shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "build", "build-*"))
    subprocess.run(["sh", "-ec", RECIPES["sh"]], cwd=checkout, check=True, env=CLEAN | {
        "HOME": str(tmp_path),
        "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
        "PIP_NO_INDEX": "1",
        "LASzip_ROOT": os.path.dirname(os.path.dirname(os.environ["NLPUM_LASZIP"])),
        "CMAKE_GENERATOR": "Ninja",  # It names objects from the top of the build.
        "CMAKE_CXX_COMPILER_LAUNCHER": str(Path(__file__).with_name("reuse_object"))})
    shutil.rmtree(checkout)
    check_package(str(tmp_path / "nlpum-venv/bin/python"), tmp_path / "nlpum-venv")
    assert b"-scheduler" in subprocess.check_output(
        [tmp_path / "nlpum-venv/bin/nlpum_dask", "--help"], env=CLEAN)
    package = next(tmp_path.glob("nlpum-venv/lib/*/site-packages/nlpum"))
    assert {path.name for path in BUILD.glob("laszip/*")} <= set(os.listdir(package))


@pytest.mark.parametrize("prefix", ["/usr", "/usr/local", "/home/.local"])
def test_cmake_installs_where_python_looks(prefix: str, tmp_path: Path) -> None:
    subprocess.run([os.environ["NLPUM_CMAKE"], "--install", str(BUILD / "plugin/front_ends/python"),
                    "--prefix", prefix], check=True, env=CLEAN | {"DESTDIR": str(tmp_path)})
    searched = subprocess.check_output(
        [sys.executable, "-c", "import site; print(*site.getsitepackages(), site.USER_SITE)"],
        env=CLEAN | {"HOME": "/home"}, text=True).split()
    if not any(folder.startswith(f"{prefix}/lib") for folder in searched):
        pytest.skip(f"this Python does not search {prefix}")
    check_package(sys.executable, tmp_path,
                  PYTHONPATH=":".join(f"{tmp_path}{folder}" for folder in searched))
