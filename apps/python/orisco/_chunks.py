"""The vesselness of one chunk of a large array."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from orisco import _core, _options
from orisco._overview import Ends, as_scans
from orisco._vesselness import Settings, core_settings
from orisco._volume import Voxels, array_grid, scan_of


@dataclass(frozen=True)
class Block:
    """Part of an array, indexed as the whole. Beyond the overlap it repeats its faces."""

    voxels: NDArray[Any]
    start: NDArray[np.int64]

    def __getitem__(self, index: tuple[slice, ...]) -> NDArray[Any]:
        begin = np.array([axis.start for axis in index]) - self.start
        size = np.array([axis.stop - axis.start for axis in index])
        first = np.clip(begin, 0, np.array(self.voxels.shape) - 1)
        inside = self.voxels[tuple(map(slice, first, np.maximum(begin + size, first + 1)))]
        before = np.clip(first - begin, 0, size - inside.shape)
        after = size - inside.shape - before
        padded = before.any() or after.any()
        return np.pad(inside, np.transpose([before, after]), "edge") if padded else inside


@dataclass(frozen=True)
class ChunkTask:
    """Computes a chunk as a region of the whole array, so that all chunks share their grids."""

    shape: tuple[int, ...]
    spacing: ArrayLike | None
    depths: list[int]
    region: tuple[slice, ...]
    radius_map: bool = False
    direction_map: bool = False
    threads: int = 1
    memory: int | str | None = None
    probability: bool = False

    @property
    def components(self) -> int:
        return 1 + self.radius_map + 3 * self.direction_map + self.probability

    def run(
        self, block: NDArray[Any], ends: Ends, settings: Settings, bins: Voxels | None
    ) -> Voxels:
        """The maps along a last axis, from a block that holds the chunk and its overlap."""
        begin, end = np.transpose(ends)
        result = np.zeros((*(end - begin), self.components), np.float32)
        low, high, _ = np.transpose(list(map(slice.indices, self.region, self.shape)))
        low, high = np.maximum(low, begin), np.minimum(high, end)
        if (low >= high).any():
            return result

        def write(box: _core.Box, *pieces: Voxels | None) -> None:
            within = tuple(map(slice, box.begin[::-1] - begin, box.end[::-1] - begin))
            maps = [piece.reshape(*piece.shape[:3], -1) for piece in pieces if piece is not None]
            np.concatenate(maps, axis=3, out=result[within])

        voxels = Block(block, np.maximum(begin - self.depths, 0))
        _core.vesselness(
            scan_of(array_grid(self.shape, self.spacing), voxels),
            core_settings(settings),
            write,
            _options.execution(self.threads, self.memory, None),
            self.radius_map,
            self.direction_map,
            _core.Box(low[::-1].tolist(), high[::-1].tolist()),
            fit_tiles=True,
            bins=None if bins is None else as_scans(bins),
            probability=self.probability,
        )
        return result
