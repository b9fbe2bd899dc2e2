"""Checks of the keywords that several functions share."""

import logging
import uuid
from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from statistics import median
from typing import Any, TypeVar

import numpy as np

from orisco import _core

T = TypeVar("T")
#: A number in the unit of the spacing, or a string such as "12um", "0.5mm" or "8vox".
Length = float | str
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


def length(name: str, given: Length, grid: _core.Grid | None = None) -> float:
    """With a grid, it may be in voxels."""
    if not isinstance(given, str):
        return float(given)
    return _core.parse_length(given, name, None if grid is None else median(grid.spacing))[0]


def lengths(name: str, given: Any, count: int, grid: _core.Grid | None = None) -> list[float]:
    values = [length(name, value, grid) for value in np.asarray(given, object).ravel()]
    return numbers(name, values, count)


def points(name: str, given: Any) -> list[list[float]]:
    """One point, or a list of them."""
    return [lengths(name, row, 3) for row in np.atleast_2d(np.asarray(given, object))]


def refuse_path(name: str, given: Any) -> None:
    if isinstance(given, str | bytes | PathLike):
        raise ValueError(
            f"the {name} is given as a path; open its file first, as with nibabel.load, "
            "SimpleITK.ReadImage or tifffile.imread"
        )


def write_whole(path: str | PathLike[str], content: bytes) -> None:
    """A failure leaves an earlier file as it was."""
    path = Path(path)
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def execution(threads: int, memory: int | str | None, progress: Progress | None) -> _core.Execution:
    budget = 0 if memory is None else _core.parse_size(str(memory))
    return _core.Execution(threads, budget, progress)
