#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Halves each tuned constant of core/adaptive in turn, and shows what that costs in accuracy."""

import argparse
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np

from cases import GROUPS, Case, make_case
from gridders import Gridder, GridderError, Nlpum, call, read_cells, staged
from measures import measure

ROOT = Path(__file__).resolve().parents[2]
CONSTANT = re.compile(r"^constexpr (double|float|int|std::size_t) (k\w+) = ([^;]+);", re.MULTILINE)
READER = """#pragma once
#include <cstdlib>
#ifndef NLPUM_ABLATED
#define NLPUM_ABLATED(name, value) \\
  (std::getenv("NLPUM_" name) ? std::atof(std::getenv("NLPUM_" name)) * (value) : (value))
#endif
"""


def is_needed_by_compiler(name: str, code: str) -> bool:
    """Whether the constant sizes an array or a template, or a constant expression uses it."""
    return bool(re.search(rf"[\w>]<[^;()<>]*\b{name}\b[^;()<>]*>|\[{name}\]"
                          rf"|(constexpr[^;{{]*=|static_assert)[^;]*\b{name}\b", code))


def made_variable(header: str, code: str) -> tuple[str, list[str]]:
    """The header with constants that the variables NLPUM_<name> multiply, and their names."""
    names = []

    def variable(match: re.Match[str]) -> str:
        kind, name, value = match.groups()
        if is_needed_by_compiler(name, code):
            return match[0]
        names.append(name)
        return f'inline const auto {name} = static_cast<{kind}>(NLPUM_ABLATED("{name}", {value}));'

    return CONSTANT.sub(variable, header).replace("#pragma once\n", READER), names


def build_variable_program(folder: Path) -> tuple[Path, list[str]]:
    """Builds nlpum_grid from a copy of the sources, which stay as they are."""
    source = folder / "source"
    for part in ("cmake", "core", "plugin"):
        shutil.copytree(ROOT / part, source / part, dirs_exist_ok=True)
    for path in filter(Path.is_file, ROOT.iterdir()):
        shutil.copy2(path, source)
    code = "".join(path.read_text() for path in (ROOT / "core").rglob("*pp"))
    names = []
    for path in sorted((source / "core/adaptive").glob("*/constants.hpp")):
        original = ROOT / path.relative_to(source)
        text, found = made_variable(original.read_text(), code)
        path.write_text(text)
        shutil.copystat(original, path)  # So that a second run need not compile again.
        names += found
    for command in (["-S", str(source), "-B", str(folder), "-G", "Ninja"],
                    ["--build", str(folder), "--target", "nlpum_grid"]):
        subprocess.run(["cmake", *command], check=True, stdout=subprocess.DEVNULL)
    return folder / "nlpum_grid", names


def errors(program: Gridder, cases: list[Case], setting: list[str]) -> list[float]:
    """Each case's mean absolute error. A bad setting may fail or never end, which gives NaN."""
    found = []
    for case in cases:
        with staged(case.survey) as folder:
            try:
                raster = program.run(case.survey, folder, lambda command, where: call(
                    ["env", *setting, "timeout", "20", *command], where))
            except GridderError:
                return [np.nan] * len(cases)
            found.append(measure(case, read_cells(raster)).mean)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="constant", help="such as kStepCost (default: all)")
    add("--factor", type=float, default=0.5,
        help="0 or a huge one switches most rules off (default: 0.5)")
    add("--seeds", type=int, default=2, help="how many to draw each case with (default: 2)")
    add("--build", type=Path, default=ROOT / "build-ablation", help="(default: %(default)s)")
    arguments = parser.parse_intermixed_args()
    path, names = build_variable_program(arguments.build)
    if unknown := set(arguments.names) - set(names):
        parser.error(f"cannot vary {', '.join(sorted(unknown))}; choose from {', '.join(names)}")

    groups = {group: [make_case(group, name, seed + 1, 256)
                      for name in GROUPS[group] for seed in range(arguments.seeds)]
              for group in GROUPS}
    usual = {group: errors(Nlpum(path), cases, []) for group, cases in groups.items()}
    print(f"The change of the mean error in each group, with a constant times {arguments.factor}:")
    print(f"{'':26}" + "".join(f"{group:>9}" for group in groups) + f"{'worst':>9}")
    for name in arguments.names or names:
        setting = [f"NLPUM_{name}={arguments.factor}"]
        logs = [np.log(errors(Nlpum(path), cases, setting)) - np.log(usual[group])
                for group, cases in groups.items()]
        changes = [*(each.mean() for each in logs), np.concatenate(logs).max()]
        print(f"{name:26}" + "".join(f"{np.expm1(log):>+9.1%}" for log in changes), flush=True)


if __name__ == "__main__":
    main()
