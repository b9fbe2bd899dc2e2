"""The vesselness of an image, chunk by chunk."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import zarr

from orisco import _core
from orisco._chunks import ChunkTask
from orisco._overview import cells_of_chunk, joined_cells
from orisco._vesselness import Settings, core_settings
from orisco._volume import array_grid
from orisco.zarr._chunking import Chunking, Index
from orisco.zarr._source import Source
from orisco.zarr._tasks import Passes


@dataclass(frozen=True)
class Maps:
    """Each task reads its own overlap, so that no chunk waits in memory for its neighbours."""

    source: Source
    spacing: list[float]
    #: Complete ones.
    settings: Settings
    chunking: Chunking
    #: Where the overview is kept. Tasks map that file, and so read only their part of it.
    overview: Path

    def write_vesselness(self, array: Path, passes: Passes) -> None:
        self._write(partial(self._vesselness, array), passes)

    def write_grades(self, array: Path, threshold: float | None, passes: Passes) -> None:
        """For each voxel, the number of the mask's two thresholds that it is above."""
        self._write(partial(self._grades, array, threshold), passes)

    def rule(self, threshold: float | None) -> _core.MaskRule:
        grid = array_grid(self.source.shape, self.spacing)
        return _core.MaskRule(core_settings(self.settings), threshold, grid)

    def _write(self, task: Any, passes: Passes) -> None:
        indices = self.chunking.indices()
        if not self.overview.exists():
            parts = passes.results("overview", self._cells, indices)
            draft = self.overview.with_stem("draft")
            np.save(draft, joined_cells(parts, self.source.shape, self.spacing, self.settings))
            draft.replace(self.overview)
        passes.write("vesselness", task, indices)

    def _cells(self, index: Index) -> Any:
        block, ends = self.source[self.chunking.box(index)], self.chunking.ends(index)
        return cells_of_chunk(block, ends, self.source.shape, self.spacing, self.settings)

    def _compute(self, index: Index, probability: bool) -> Any:
        shape = self.source.shape
        depths = _core.overlap(core_settings(self.settings), array_grid(shape, self.spacing))[::-1]
        task = ChunkTask(shape, self.spacing, depths, np.s_[:, :, :], probability=probability)
        block = self.source[self.chunking.box(index, depths, depths)]
        cells = np.load(self.overview, mmap_mode="r")
        return task.run(block, self.chunking.ends(index), self.settings, cells)[..., -1]

    def _vesselness(self, array: Path, index: Index) -> None:
        zarr.open_array(array, mode="r+")[self.chunking.box(index)] = self._compute(index, False)

    def _grades(self, array: Path, threshold: float | None, index: Index) -> None:
        values = self._compute(
            index, _core.takes_probability(core_settings(self.settings), threshold)
        )
        low, high = self.rule(threshold).levels
        grades = np.add(values > low, values > high, dtype=np.uint8)
        zarr.open_array(array, mode="r+")[self.chunking.box(index)] = grades
