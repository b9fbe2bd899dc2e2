"""A network's figures for each label of an atlas that is read in chunks."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orisco import _core
from orisco._chunks import Block
from orisco._network_files import UNITS
from orisco._volume import scan_of
from orisco.zarr._chunking import Chunking, Index
from orisco.zarr._labels import Labels, Masked
from orisco.zarr._placement import Placement
from orisco.zarr._request import Request
from orisco.zarr._tasks import Passes

UNSEARCHED = -1


def atlas_table(
    network: _core.Network,
    request: Request,
    padding: float | None,
    chunking: Chunking,
    passes: Passes,
) -> str:
    """As CSV."""
    assert request.atlas is not None
    placement, indices = request.placement, chunking.indices()
    places = _core.places_to_label(network)
    voxels = (places[:, placement.physical_axes] - placement.origin) / placement.spacing
    owners = np.ravel_multi_index(
        tuple(np.rint(voxels).astype(int).T // chunking.side), np.add(indices[-1], 1), mode="clip"
    )
    order = np.argsort(owners, kind="stable")
    shares = np.split(order, np.searchsorted(owners[order], range(1, len(indices))))

    task = partial(_label, request.atlas, request.scan, placement, padding, chunking)
    labels = np.empty(len(places), np.intc)
    volumes: dict[int, float] = {}
    results = passes.results("atlas", task, indices, [places[share] for share in shares])
    for share, (own_labels, own_volumes) in zip(shares, results, strict=True):
        labels[share] = own_labels
        volumes |= {label: volumes.get(label, 0) + more for label, more in own_volumes.items()}
    return network.atlas_table(labels, volumes, UNITS[placement.table_unit])


def _label(
    atlas: Labels,
    scan: Masked,
    placement: Placement,
    padding: float | None,
    chunking: Chunking,
    index: Index,
    places: NDArray[np.float64],
) -> tuple[Any, dict[int, float]]:
    box, grid = chunking.box(index), placement.grid(chunking.shape)
    if scan.is_outside(box):
        return np.full(len(places), UNSEARCHED), {}
    start = np.multiply(index, chunking.side)
    labels, values = (scan_of(grid, Block(image[box], start)) for image in (atlas, scan))
    searched = _core.where_searched(labels, values, padding)
    return _core.labels_at(_core.cropped(searched, chunking.core(index)), places)
