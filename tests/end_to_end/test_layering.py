# SPDX-License-Identifier: MIT
"""Folders include only those below them, and the core stays free of GDAL, files and printing."""

import re
from pathlib import Path

from program import ROOT

FORBIDDEN = re.compile(
    r'#\s*include\s*[<"](gdal|ogr|cpl_|.*plugin/|(iostream|fstream|filesystem|cstdio|stdio.h)>)')

# From the bottom up. A folder may include those on earlier lines, and none on its own line.
LAYERS = """
core/include/nlpum
core/base
core/water/geometry
core/water/level core/footprint
core/water core/water/find
core/line core/index core/ground core/top core/values
core/adaptive/common core/paper
core/adaptive/cover core/channel core/stream
core/adaptive/fit core/adaptive/input
core/adaptive/patch core/adaptive/stencil
core/adaptive/cliff
core/adaptive/region
core/adaptive/gap
core/adaptive/breakline
core/adaptive/patch_set
core/adaptive/blend core/adaptive/cliff_lines
core/adaptive/validation
core/adaptive
core/surface
core/out_of_core
plugin/platform
plugin/support
plugin/options
plugin/workspace
plugin/cloud
plugin/read/common plugin/model
plugin/read/las plugin/read/text plugin/read/tiles plugin/write
plugin/read/drawing plugin/read/formats plugin/write/preview
plugin/read/gdal plugin/read/lines
plugin/read
plugin/filter/surface
plugin/filter
plugin/layout
plugin/delivery plugin/value_model
plugin/job
plugin/front_ends/driver
plugin/front_ends/cli plugin/front_ends/hook
plugin/front_ends/python
"""
LEVELS = {ROOT / folder: level for level, line in enumerate(LAYERS.splitlines())
          for folder in line.split()}


def sources(*folders: str) -> list[Path]:
    found = [path for folder in folders for path in (ROOT / folder).rglob("*.[ch]pp")]
    assert found
    return found


def included_folders(source: Path) -> set[Path]:
    return {next(ROOT / top / name for top in ("core", "core/include", "plugin")
                 if (ROOT / top / name).exists()).parent
            for name in re.findall(r'^#include "(.*)"', source.read_text(), re.MULTILINE)
            if "/" in name}


def test_a_folder_includes_only_those_below_it() -> None:
    edges = {(source, folder) for source in sources("core", "plugin")
             for folder in included_folders(source) - {source.parent}}
    assert edges
    assert [edge for edge in edges if LEVELS[edge[1]] >= LEVELS[edge[0].parent]] == []


def test_the_plugin_includes_only_the_internal_interface_of_the_core() -> None:
    private = {name for source in sources("plugin")
               for name in re.findall(r'^#include "(.*)"', source.read_text(), re.MULTILINE)
               if (ROOT / "core" / name).exists()}
    assert private == {"base/extent.hpp", "base/parallel.hpp", "ground/ground.hpp",
                       "channel/channels.hpp", "stream/streams.hpp",
                       "out_of_core/out_of_core.hpp", "top/top.hpp",
                       "water/find/find.hpp", "water/given.hpp", "water/waters.hpp",
                       "base/interpolator.hpp",
                       *(f"footprint/{name}.hpp" for name in ("footprint", "seam", "squares")),
                       *(f"values/{name}.hpp" for name in
                         "directions learn restored sample scale trend zeros".split())}


def test_the_core_includes_no_gdal_or_io_header() -> None:
    assert [path for path in sources("core") if FORBIDDEN.search(path.read_text())] == []


def test_the_pattern_finds_the_gdal_headers_of_the_program() -> None:
    assert FORBIDDEN.search((ROOT / "plugin/support/gdal.hpp").read_text())


def test_system_calls_are_made_in_one_folder() -> None:
    system = re.compile(r'#include <(sys/.*|unistd.h|fcntl.h|malloc.h|csignal)>|"/proc/')
    assert {path.parent for path in sources("core", "plugin")
            if system.search(path.read_text())} == {ROOT / "plugin/platform"}
