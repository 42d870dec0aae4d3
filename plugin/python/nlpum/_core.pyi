# SPDX-License-Identifier: MIT
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Array = NDArray[np.float64]
_Settings = list[tuple[str, str]]

version: str

class Surface:
    def __init__(self, x: _Array, y: _Array, z: _Array, settings: _Settings) -> None: ...
    def evaluate(self, x: _Array, y: _Array) -> list[_Array]: ...

def grid(
    x: _Array, y: _Array, z: _Array, settings: _Settings
) -> tuple[NDArray[Any], tuple[float, float, float, float, float, float]]: ...
