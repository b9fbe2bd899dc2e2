"""The vesselness of an image, chunk by chunk."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import zarr

from orisco import _core
from orisco._chunks import ChunkTask
from orisco._overview import bins_of_chunk, joined_bins
from orisco._vesselness import Settings, core_settings
from orisco._volume import array_grid
from orisco.zarr._chunking import Chunking, Index
from orisco.zarr._labels import Masked
from orisco.zarr._tasks import Passes


@dataclass(frozen=True)
class Maps:
    """Each task reads its own overlap, so that no chunk waits in memory for its neighbours."""

    source: Masked
    spacing: list[float]
    #: Complete ones.
    settings: Settings
    chunking: Chunking
    #: Where the overview is kept. Tasks map that file, and so read only their part of it.
    overview: Path

    def write_vesselness(self, array: Path, passes: Passes) -> None:
        self._write(partial(self._vesselness, array), passes)

    def write_evidence(self, array: Path, threshold: float | None, passes: Passes) -> None:
        """The probability in 255ths; with a threshold, 1 where the vesselness is above it."""
        self._write(partial(self._evidence, array, threshold), passes)

    def byte_levels(self, threshold: float | None) -> tuple[int, ...]:
        """The mask's two levels, for that evidence."""
        return (0, 0) if threshold else tuple(round(255 * x) for x in self.rule(None).levels)

    def rule(self, threshold: float | None) -> _core.MaskRule:
        grid = array_grid(self.source.shape, self.spacing)
        return _core.MaskRule(core_settings(self.settings), threshold, grid)

    def _write(self, task: Any, passes: Passes) -> None:
        indices = self.chunking.indices()
        if not self.overview.exists():
            parts = passes.results("overview", self._bins, indices)
            draft = self.overview.with_stem("draft")
            np.save(draft, joined_bins(parts, self.source.shape, self.spacing, self.settings))
            draft.replace(self.overview)
        passes.write("vesselness", partial(self._if_inside, task), indices)

    def _if_inside(self, task: Any, index: Index) -> None:
        if not self.source.is_outside(self.chunking.box(index)):
            task(index)

    def _bins(self, index: Index) -> Any:
        if self.source.is_outside(self.chunking.box(index)):
            return []
        block, ends = self.source[self.chunking.box(index)], self.chunking.ends(index)
        return bins_of_chunk(block, ends, self.source.shape, self.spacing, self.settings)

    def _compute(self, index: Index, probability: bool) -> Any:
        shape = self.source.shape
        depths = _core.overlap(core_settings(self.settings), array_grid(shape, self.spacing))[::-1]
        task = ChunkTask(shape, self.spacing, depths, np.s_[:, :, :], probability=probability)
        block = self.source[self.chunking.box(index, depths, depths)]
        bins = np.load(self.overview, mmap_mode="r")
        return task.run(block, self.chunking.ends(index), self.settings, bins)[..., -1]

    def _vesselness(self, array: Path, index: Index) -> None:
        zarr.open_array(array, mode="r+")[self.chunking.box(index)] = self._compute(index, False)

    def _evidence(self, array: Path, threshold: float | None, index: Index) -> None:
        values = self._compute(index, threshold is None)
        evidence = _core.evidence_bytes(values) if threshold is None else values > threshold
        zarr.open_array(array, mode="r+")[self.chunking.box(index)] = evidence.astype(np.uint8)
