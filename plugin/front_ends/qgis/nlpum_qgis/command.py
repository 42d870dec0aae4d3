# SPDX-License-Identifier: MIT
"""Runs nlpum_grid for QGIS. As a process of its own, it need not share QGIS's GDAL or Python."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

PROGRAM_SETTING = "NLPUM_PROGRAM"
POLL_SECONDS = 0.05


def find_program() -> str:
    name = ProcessingConfig.getSetting(PROGRAM_SETTING) or "nlpum_grid"
    program = shutil.which(os.path.expanduser(name))
    if program is None:
        raise QgsProcessingException(
            f"Cannot find the program {name}. Install nlpum, or give the path of nlpum_grid in "
            "Settings > Options > Processing > Providers > NL-PUM.")
    return program


def percent_done(output: str) -> float:
    """Reads GDAL's bar, "0...10...20..", in which each number or dot is a step of 2.5%."""
    bar = re.search(r"^0[\d.]*", output, re.MULTILINE)
    return 2.5 * (len(re.findall(r"\d+|\.", bar[0])) - 1) if bar else 0


def run(arguments: list[str], feedback: QgsProcessingFeedback) -> None:
    """Passes on the program's progress, summary and warnings. Raises if it fails or is
    cancelled."""
    command = [find_program(), *arguments]
    feedback.pushCommandInfo(shlex.join(command))
    with tempfile.TemporaryDirectory() as folder:
        # Files, unlike pipes, never fill up, and can be read without waiting.
        output, errors = Path(folder, "output"), Path(folder, "errors")
        with output.open("wb") as stdout, errors.open("wb") as stderr, subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr) as process:
            while process.poll() is None:
                if feedback.isCanceled():
                    process.terminate()
                    raise QgsProcessingException("Cancelled.")
                time.sleep(POLL_SECONDS)
                feedback.setProgress(percent_done(output.read_text(errors="replace")))
        messages = errors.read_text(errors="replace").strip()
        summary = output.read_text(errors="replace").splitlines()
    if process.returncode != 0:
        raise QgsProcessingException(
            messages or f"nlpum_grid ended with status {process.returncode}.")
    for line in messages.splitlines():
        feedback.pushWarning(line)
    for line in summary:
        if not line.startswith("0..."):
            feedback.pushInfo(line)
    feedback.setProgress(100)


def grid(flags: list[str], sources: list[str], output: Path,
         feedback: QgsProcessingFeedback) -> None:
    """Writes in a scratch folder first, which shows whether the flags let a raster be made."""
    try:
        if output.exists() and any(map(output.samefile, filter(os.path.exists, sources))):
            raise QgsProcessingException(f"{output} holds the points. Choose another output file.")
        with tempfile.TemporaryDirectory(prefix="nlpum-", dir=output.parent) as folder:
            run([*flags, *sources, os.path.join(folder, output.name)], feedback)
            files = list(Path(folder).iterdir())
            if not files:
                raise QgsProcessingException("nlpum_grid wrote no raster. Check the further flags.")
            for suffix in (".aux.xml", ".ovr", ".msk"):  # These describe the raster being replaced.
                Path(f"{output}{suffix}").unlink(missing_ok=True)
            for file in files:
                file.replace(output.parent / file.name)
    except OSError as error:
        raise QgsProcessingException(f"Cannot make {output}: {error}") from error
