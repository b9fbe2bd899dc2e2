"""The connected parts of a mask that is held in chunks.

Each chunk is labelled with one more plane along each axis. Any two voxels that touch then lie in
one block, and a part that goes on in another block shares voxels with it.
"""

import io
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import zarr
from numpy.typing import NDArray
from scipy import ndimage, sparse

from orisco import _core, _options
from orisco.zarr._chunking import Chunking, Index
from orisco.zarr._tasks import Passes

Numbers = NDArray[np.int64]


@dataclass(frozen=True)
class Parts:
    #: An array of bytes, and the two levels that they are compared with.
    evidence: Path
    levels: tuple[int, ...]
    chunking: Chunking
    #: For what passes from one task to the next.
    work: Path

    def write_mask(self, mask: Path, rule: _core.MaskRule, passes: Passes) -> None:
        """Of the parts that the rule keeps."""
        indices = self.chunking.indices()
        passes.write("parts", self._survey, indices)
        if not self._file("kept", indices[-1]).exists():
            self._decide(rule, passes)
        passes.write("mask", partial(self._write, mask), indices)

    def is_empty(self) -> bool:
        return not any(self._load("kept", index)["kept"].any() for index in self.chunking.indices())

    def _file(self, kind: str, index: Index) -> Path:
        return self.work / f"{kind}-{'.'.join(map(str, index))}.npz"

    def _load(self, kind: str, index: Index) -> Any:
        return np.load(self._file(kind, index))

    def _save(self, kind: str, index: Index, **arrays: Any) -> None:
        content = io.BytesIO()
        np.savez(content, **arrays)
        _options.write_whole(self._file(kind, index), content.getvalue())

    def _labelled(self, index: Index) -> tuple[NDArray[Any], NDArray[Any], int]:
        box = self.chunking.box(index, above=(1, 1, 1))
        evidence = np.asarray(zarr.open_array(self.evidence, mode="r")[box])
        if not (likely := evidence > self.levels[0]).any():
            return evidence, likely.view(np.uint8), 0
        labels, count = ndimage.label(likely, np.ones((3, 3, 3)))
        return evidence, labels, count

    def _survey(self, index: Index) -> None:
        """Keeps the sums for each label, and the labels of the voxels that others may hold too."""
        evidence, labels, count = self._labelled(index)
        side = self.chunking.side
        on_faces = labels > 0
        on_faces[1:side, 1:side, 1:side] = False
        places = np.argwhere(on_faces) + np.multiply(index, side)
        self._save(
            "survey",
            index,
            voxels=np.bincount(labels[:side, :side, :side].ravel(), minlength=count + 1),
            sure=np.bincount(labels[evidence > self.levels[1]], minlength=count + 1),
            places=np.ravel_multi_index(tuple(places.T), self.chunking.shape),
            labels=labels[on_faces],
        )

    def _links(self, index: Index) -> dict[Index, Numbers]:
        """For each chunk below, the pairs of this block's labels and its own that share a voxel."""
        own, links = dict(self._load("survey", index)), {}
        for below in product(*({i, max(i - 1, 0)} for i in index)):
            if below != index:
                other = self._load("survey", below)
                _, i, j = np.intersect1d(own["places"], other["places"], True, True)
                links[below] = np.unique([own["labels"][i], other["labels"][j]], axis=1)
        return links

    def _decide(self, rule: _core.MaskRule, passes: Passes) -> None:
        indices = self.chunking.indices()
        sums = [
            np.stack([survey["voxels"], survey["sure"]])
            for survey in (self._load("survey", index) for index in indices)
        ]
        starts = np.cumsum([0, *(part.shape[1] for part in sums)])
        first = dict(zip(indices, starts, strict=False))
        pairs = [np.empty((2, 0), np.int64)]
        for index, links in zip(
            indices, passes.results("links", self._links, indices), strict=True
        ):
            pairs += [ends + np.c_[[first[index], first[other]]] for other, ends in links.items()]
        edges = np.hstack(pairs)
        graph = sparse.coo_array((np.ones(edges.shape[1]), tuple(edges)), (starts[-1],) * 2)
        part = sparse.csgraph.connected_components(graph, directed=False)[1]
        voxels, sure = (np.bincount(part, row) for row in np.hstack(sums))
        kept = rule.keeps(voxels.astype(np.int64), sure > 0)[part]
        for index, own in zip(indices, np.split(kept, starts[1:-1]), strict=True):
            self._save("kept", index, kept=own)

    def _write(self, mask: Path, index: Index) -> None:
        side = self.chunking.side
        labels = self._labelled(index)[1][:side, :side, :side]
        voxels = self._load("kept", index)["kept"].astype(np.uint8)[labels]
        zarr.open_array(mask, mode="r+")[self.chunking.box(index)] = voxels
