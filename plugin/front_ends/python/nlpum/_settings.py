# SPDX-License-Identifier: MIT
"""Turns keyword arguments into the text that the table of options reads."""

import numpy as np


def settings(options: dict[str, object]) -> list[tuple[str, str]]:
    return [(name, _text(value)) for name, value in options.items() if value is not None]


def _text(value: object) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()  # A float32 would print as another number than it holds.
    if isinstance(value, (tuple, list)):
        return ",".join(_text(item) for item in value)
    if isinstance(value, bool):
        return "on" if value else "off"
    return str(value)
