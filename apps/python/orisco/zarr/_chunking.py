"""A volume cut into cubes, each the work of one task."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from orisco import _core

Index = tuple[int, ...]


@dataclass(frozen=True)
class Chunking:
    shape: tuple[int, ...]
    side: int

    def indices(self) -> list[Index]:
        return list(np.ndindex(*(-(-size // self.side) for size in self.shape)))

    def ends(self, index: Index) -> list[tuple[int, int]]:
        return [(axis.start, axis.stop) for axis in self.box(index)]

    def core(self, index: Index) -> _core.Box:
        begin, end = np.transpose(self.ends(index))[:, ::-1].tolist()
        return _core.Box(begin, end)

    def box(
        self, index: Index, below: Sequence[int] = (0, 0, 0), above: Sequence[int] = (0, 0, 0)
    ) -> tuple[slice, ...]:
        """With so many more voxels along each axis, as far as the volume goes."""
        return tuple(
            slice(max(i * self.side - low, 0), min((i + 1) * self.side + high, size))
            for i, low, high, size in zip(index, below, above, self.shape, strict=True)
        )
