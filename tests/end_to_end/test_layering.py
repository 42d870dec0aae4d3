# SPDX-License-Identifier: MIT
"""The core stays free of GDAL, files and printing."""

import re

from program import ROOT

FORBIDDEN = re.compile(
    r'#\s*include\s*[<"](gdal|ogr|cpl_|.*plugin/|(iostream|fstream|filesystem|cstdio|stdio.h)>)')


def test_the_core_includes_no_gdal_or_io_header() -> None:
    sources = [path for path in (ROOT / "core").rglob("*") if path.suffix in (".cpp", ".hpp", ".h")]
    assert sources
    assert [path for path in sources if FORBIDDEN.search(path.read_text())] == []


def test_the_pattern_finds_the_gdal_headers_of_the_program() -> None:
    assert FORBIDDEN.search((ROOT / "plugin/support/gdal.hpp").read_text())
