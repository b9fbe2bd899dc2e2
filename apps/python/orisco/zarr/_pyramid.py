"""The result's pyramid."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import zarr

from orisco.zarr._chunking import Chunking, Index
from orisco.zarr._placement import Placement

#: The coarsest level has at most so many voxels along each axis.
SMALLEST = 64


@dataclass(frozen=True)
class Level:
    shape: tuple[int, ...]
    #: How many voxels of the level before it, and of the finest, lie in one of its own.
    step: tuple[int, ...]
    factor: tuple[int, ...]


def levels_of(shape: tuple[int, ...], spacing: list[float]) -> list[Level]:
    """Each halves the finest axes, so that the voxels become more like cubes."""
    levels = [Level(shape, (1, 1, 1), (1, 1, 1))]
    while max((last := levels[-1]).shape) > SMALLEST:
        sizes = np.where(np.array(last.shape) > 1, np.multiply(spacing, last.factor), np.inf)
        step = np.where(sizes < 1.5 * sizes.min(), 2, 1)
        rows = -(-np.array(last.shape) // step), step, step * last.factor
        levels.append(Level(*(tuple(row.tolist()) for row in rows)))
    return levels


def describe(levels: list[Level], placement: Placement, name: str, version: str) -> dict[str, Any]:
    """The attributes that make a group of arrays an OME-Zarr image."""
    scale = np.array(placement.scale)

    def dataset(number: int, level: Level) -> dict[str, Any]:
        shift = (np.array(level.factor) - 1) / 2 * scale
        steps = {"scale": level.factor * scale, "translation": placement.translation + shift}
        return {
            "path": str(number),
            "coordinateTransformations": [{"type": k, k: v.tolist()} for k, v in steps.items()],
        }

    axes = [
        {"name": axis, "type": "space"} | ({"unit": unit} if unit else {})
        for axis, unit in zip(placement.axes, placement.units, strict=True)
    ]
    image = {"name": name, "axes": axes, "datasets": [dataset(*pair) for pair in enumerate(levels)]}
    if version == "0.4":
        return {"multiscales": [image | {"version": version}]}
    return {"ome": {"version": version, "multiscales": [image]}}


def shrink(folder: Path, number: int, level: Level, side: int, index: Index) -> None:
    """Fills a chunk of a level with the means of the level before; of a mask, with its maxima."""
    box = Chunking(level.shape, side).box(index)
    below = tuple(slice(a.start * n, a.stop * n) for a, n in zip(box, level.step, strict=True))
    voxels = np.asarray(zarr.open_array(folder / str(number - 1), mode="r")[below])
    for axis in np.flatnonzero(np.array(level.step) == 2):
        first = np.arange(0, voxels.shape[axis], 2)
        a, b = voxels.take(first, axis), voxels.take(first + 1, axis, mode="clip")
        voxels = (a + b) / 2 if voxels.dtype.kind == "f" else np.maximum(a, b)
    zarr.open_array(folder / str(number), mode="r+")[box] = voxels
