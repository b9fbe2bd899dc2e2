"""Checks of the keywords that several functions share."""

import logging
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from orisco import _core

T = TypeVar("T")
Progress = Callable[[float], object]

log = logging.getLogger("orisco")


def choice(name: str, given: str, values: Mapping[str, T]) -> T:
    if given not in values:
        raise ValueError(f"{name} takes one of {', '.join(values)}, not {given!r}")
    return values[given]


def numbers(name: str, given: Any, count: int) -> list[float]:
    values = np.asarray(given, dtype=float).ravel()
    if values.size != count:
        raise ValueError(f"{name} takes {count} numbers, not {values.size}")
    return [float(value) for value in values]


def points(name: str, given: Any) -> list[list[float]]:
    """One point, or a list of them."""
    return [numbers(name, row, 3) for row in np.atleast_2d(given)]


def execution(threads: int, memory: int | str | None, progress: Progress | None) -> _core.Execution:
    budget = 0 if memory is None else _core.parse_size(str(memory))
    return _core.Execution(threads, budget, progress)
