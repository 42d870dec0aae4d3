# SPDX-License-Identifier: MIT
"""Each way to install, run as docs/installing.md writes it."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from doc_recipes import blocks, shell
from program import BUILD, ROOT, cells, grid

CMAKE = Path(os.environ.get("NLPUM_CMAKE", "cmake"))
INSTALL, PACKAGE = blocks("installing.md", "sh")[:2]
FIND_PACKAGE, FETCH_CONTENT = blocks("installing.md", "cmake")


@pytest.fixture
def prefix(tmp_path: Path) -> Path:
    Path("build").symlink_to(BUILD)
    shell(INSTALL, CMAKE.parent)
    return (tmp_path / ".local").rename(tmp_path / "it's a new place")


def check_programs(programs: Path) -> None:
    shell("""nlpum_grid -q -tr 20 20 points.csv program.tif
             nlpum_env gdal_translate -q NLPUM:tr=20,20:points.csv driver.tif
             nlpum_env gdal_grid -q -a nlpum -tr 20 20 points.csv hook.tif
             nlpum_dask -q -workers 1 -tr 20 20 points.csv cluster.tif
             eval "$(nlpum_env)"
             gdal_grid -q -a nlpum -tr 20 20 points.csv profile.tif""", programs)
    expected = cells(grid("-tr 20 20 points.csv"))
    for name in ("program.tif", "driver.tif", "hook.tif", "cluster.tif", "profile.tif"):
        assert np.array_equal(cells(gdal.Open(name)), expected)
    if (BUILD / "laszip").exists():
        check_own_laszip(programs)


def check_own_laszip(programs: Path) -> None:
    """A LASzip that may not outlast the build is installed too, and is the one that is loaded."""
    shutil.copy(ROOT / "sample_rasters/tiles/west.laz", ".")
    shell("""export LD_DEBUG=files LD_DEBUG_OUTPUT=loaded
             nlpum_grid -q -outsize 4 4 west.laz program.tif
             nlpum_env gdalinfo NLPUM:west.laz
             nlpum_dask -q -a nearest -outsize 4 4 west.laz cluster.tif""", programs)
    loaded = [Path(path).resolve() for log in Path().glob("loaded.*")
              for path in re.findall(r"calling init: (.*/liblaszip.*)", log.read_text())]
    assert len(loaded) == 3
    for path in loaded:
        assert path.is_relative_to(programs.parent) and path.with_name("LASzip-NOTICE").exists()


def check_consumer(recipe: str, *options: str) -> None:
    shutil.copytree(Path(__file__).parent / "consumer", "consumer")
    Path("consumer/recipe.cmake").write_text(recipe)
    subprocess.run([CMAKE, "-S", "consumer", "-B", "b", *options], check=True)
    subprocess.run([CMAKE, "--build", "b", "--parallel", "2"], check=True)
    values = [float(word) for word in subprocess.check_output(["b/my_program"]).split()]
    assert values == pytest.approx([2.5, 3.5, 1.5, 2.5], abs=1e-3)


def test_no_binary_looks_for_libraries_in_the_working_folder(prefix: Path) -> None:
    binaries = [BUILD / "nlpum_grid", prefix / "bin/nlpum_grid", *prefix.rglob("*.so"),
                *BUILD.glob("lib/*/*.so"), *BUILD.glob("python/nlpum/*.so")]
    dynamic = subprocess.check_output(["readelf", "--dynamic", *binaries], text=True)
    folders = ":".join(re.findall(r"Library r\w*path: \[(.*)]", dynamic)).split(":")
    assert [folder for folder in folders if not folder.startswith(("/", "$ORIGIN"))] == []


def test_a_laszip_header_may_include_from_its_own_folder(tmp_path: Path) -> None:
    files = {"mock/include/laszip/laszip_api.h": "#include <laszip_common.h>",
             "mock/include/laszip/laszip_common.h": "const int kStatus = 0;",
             "mock/lib/liblaszip.so": "",
             "user/user.cpp": "#include <laszip/laszip_api.h>\nint status() { return kStatus; }",
             "user/CMakeLists.txt": """cmake_minimum_required(VERSION 3.20)
                 project(user CXX)
                 find_package(LASzip MODULE REQUIRED)
                 add_compile_options(${LASzip_COMPILE_OPTIONS})
                 add_library(user STATIC user.cpp)"""}
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n")
    subprocess.run([CMAKE, "-S", "user", "-B", "b", f"-DCMAKE_MODULE_PATH={ROOT}/cmake",
                    f"-DLASzip_ROOT={tmp_path}/mock"], check=True)
    subprocess.run([CMAKE, "--build", "b"], check=True)
    assert Path("b/libuser.a").exists()


def test_a_moved_install_grids(prefix: Path) -> None:
    check_programs(prefix / "bin")


def test_an_outside_project_finds_a_moved_install(prefix: Path) -> None:
    check_consumer(FIND_PACKAGE, f"-DCMAKE_PREFIX_PATH={prefix}")


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_an_outside_project_fetches_the_core_without_gdal(tmp_path: Path) -> None:
    # A repository of its own, so that the files under test need not be committed.
    shutil.copytree(ROOT / "core", "origin/core")
    shutil.copy(ROOT / "CMakeLists.txt", "origin")
    shell("cd origin; git init -q -b main; git add .;"
          "git -c user.name=test -c user.email=test@example.invalid commit -q -m Test")
    check_consumer(FETCH_CONTENT, f"-DNLPUM_URL=file://{tmp_path}/origin",
                   "-DCMAKE_CXX_FLAGS=-O0 -DHWY_COMPILE_ONLY_STATIC",  # The quickest to compile.
                   "-DCMAKE_DISABLE_FIND_PACKAGE_GDAL=ON")


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs dpkg-dev")
@pytest.mark.skipif(not gdal.__file__.startswith("/usr/lib/"), reason="needs Debian's GDAL")
def test_the_debian_package_puts_the_driver_in_the_folder_of_gdal() -> None:
    Path("build").symlink_to(BUILD)
    shell(PACKAGE, CMAKE.parent)
    assert "libgdal" in shell("dpkg-deb --field nlpum_*.deb Depends")
    shell("dpkg-deb --extract nlpum_*.deb root")
    check_programs(Path("root/usr/bin").resolve())

    # The folder that GDAL searches is compiled into its library.
    library = re.findall(r"/\S*/libgdal\.so\S*", Path("/proc/self/maps").read_text())[0]
    folder = re.findall(rb"\0(/usr/[\w/-]*gdalplugins)\0", Path(library).read_bytes())[0].decode()
    assert "Driver: NLPUM" in shell(f"GDAL_DRIVER_PATH=root{folder} gdalinfo NLPUM:points.csv")
