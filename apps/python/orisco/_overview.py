"""The first pass over a Dask array, which shrinks it for the read-out's wide scales."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np
from dask.delayed import delayed
from dask.graph_manipulation import clone
from distributed import futures_of
from numpy.typing import ArrayLike, NDArray

from orisco import _core, _options
from orisco._vesselness import Settings, core_settings
from orisco._volume import Voxels, array_grid, scan_of, slices

#: Where a chunk begins and ends along each axis.
Ends = Sequence[tuple[int, int]]
#: Where some bins lie in the overview, and their sums as [values or shares, z, y, x].
_Part = tuple[tuple[slice, ...], Voxels]


def overview_of(array: Any, spacing: ArrayLike | None, settings: Any) -> Any:
    """Delayed: the sums of all bins, for settings that are delayed too."""
    # With keys of its own this pass reads the chunks anew, so none is held for the second one.
    blocks = (array if futures_of(array) else clone(array)).to_delayed().ravel()
    boxes = product(*(pairwise(np.cumsum((0, *sizes)).tolist()) for sizes in array.chunks))
    parts = [
        delayed(bins_of_chunk)(block, box, array.shape, spacing, settings)
        for block, box in zip(blocks, boxes, strict=True)
    ]
    return delayed(joined_bins)(parts, array.shape, spacing, settings)


def as_scans(bins: Voxels) -> tuple[_core.Scan, _core.Scan]:
    # Only their voxels are read, and a grid must not be flat.
    grid = array_grid(tuple(max(size, 2) for size in bins.shape[1:]), None)
    return scan_of(grid, bins[0]), scan_of(grid, bins[1])


def bins_of_chunk(
    block: NDArray[Any],
    ends: Ends,
    shape: tuple[int, ...],
    spacing: ArrayLike | None,
    settings: Settings,
) -> list[_Part]:
    """What one chunk adds to the bins that it meets; nothing if it is empty."""
    begin, end = np.transpose(ends)
    parts: list[_Part] = []

    def read(box: _core.Box, target: Voxels) -> None:
        corner = np.array(box.begin[::-1])
        low = np.maximum(corner, begin)
        high = np.maximum(np.minimum(box.end[::-1], end), low)
        voxels = np.asanyarray(block[tuple(map(slice, low - begin, high - begin))], np.float32)
        target[...] = np.nan
        target[tuple(map(slice, low - corner, high - corner))] = np.ma.filled(voxels, np.nan)

    if block.size:
        _core.sum_bins(
            _core.Scan(array_grid(shape, spacing), read),
            core_settings(settings),
            _core.Box(begin[::-1].tolist(), end[::-1].tolist()),
            lambda box, values, shares: parts.append((slices(box), np.stack([values, shares]))),
            _options.execution(1, None, None),
        )
    return parts


def joined_bins(
    parts: Iterable[list[_Part]],
    shape: tuple[int, ...],
    spacing: ArrayLike | None,
    settings: Settings,
) -> Voxels:
    size = _core.overview_size(core_settings(settings), array_grid(shape, spacing))
    bins = np.zeros((2, *size[::-1]), np.float32)
    for of_chunk in parts:
        for where, sums in of_chunk:
            bins[:, *where] += sums
    return bins
