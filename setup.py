# SPDX-License-Identifier: MIT
"""Lets pip build the Python package. CMake compiles it, so the flags and cells are the same."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        # A kept folder would remember the paths of an earlier Python.
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["cmake", "-S", str(ROOT), "-B", folder,
                            f"-DPython_EXECUTABLE={sys.executable}",
                            f"-Dpybind11_DIR={pybind11.get_cmake_dir()}"], check=True)
            subprocess.run(["cmake", "--build", folder, "--target", "nlpum_python",
                            "--parallel", jobs], check=True)
            target = Path(self.get_ext_fullpath(extension.name))
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(Path(folder, "python", "nlpum", target.name), target)
            for file in Path(folder).glob("laszip/*"):  # See cmake/laszip.cmake.
                shutil.copy(file, target.parent)


setup(
    version=re.findall(r"project\(nlpum VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    packages=["nlpum"],
    package_dir={"": "plugin/front_ends/python"},
    package_data={"nlpum": ["py.typed", "*.pyi"]},
    ext_modules=[Extension("nlpum._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build-python"}},  # "build" is CMake's.
)
