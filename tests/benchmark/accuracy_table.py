# SPDX-License-Identifier: MIT
"""The Markdown table of nlpum's errors over its peers'."""

import math
import statistics
from dataclasses import dataclass
from itertools import groupby

from measures import Errors

HEADINGS = ["Case", "RMS", "Best peer", "Mean", "Best peer", "Smear", "Overshoot"]


@dataclass(frozen=True)
class Result:
    group: str
    name: str
    ours: Errors
    peers: dict[str, Errors]

    def best_peer(self, measure: str) -> str:
        def error(peer: str) -> float:
            value = float(getattr(self.peers[peer], measure))
            return math.inf if math.isnan(value) else value
        return min(self.peers, key=error)

    def ratio(self, measure: str) -> float:
        best = self.peers[self.best_peer(measure)]
        return float(getattr(self.ours, measure) / getattr(best, measure))


def line(cells: list[str]) -> str:
    return "| " + " | ".join(cells + [""] * (len(HEADINGS) - len(cells))) + " |\n"


def case_line(result: Result) -> str:
    cells = [f"`{result.name}`"]
    for measure in ("rms", "mean"):
        ratio = f"{result.ratio(measure):.2f}"
        cells += [f"**{ratio}**" if float(ratio) > 1 else ratio, result.best_peer(measure)]
    ours, linear = result.ours, result.peers.get("linear")
    if ours.smear is not None:
        cells += [f"{ours.smear / linear.smear:.2f}" if linear and linear.smear else "",
                  f"{ours.overshoot:.0%}"]
    return line(cells)


def group_line(group: str, results: list[Result]) -> str:
    rms, mean = (statistics.geometric_mean(result.ratio(measure) for result in results)
                 for measure in ("rms", "mean"))
    return line([f"*{group}*", f"*{rms:.2f}*", "", f"*{mean:.2f}*"])


def table(results: list[Result]) -> str:
    lines = [line(HEADINGS), "|---|--:|---|--:|---|--:|--:|\n"]
    for group, members in groupby(results, lambda result: result.group):
        cases = list(members)
        lines += [group_line(group, cases), *map(case_line, cases)]
    return "".join(lines)
