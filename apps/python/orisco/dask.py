"""Vesselness of Dask arrays, for volumes that outgrow a machine. Needs `orisco[dask]`."""

from functools import partial
from typing import Any, Unpack

import dask.array as da
import numpy as np
from dask.array.overlap import ensure_minimum_chunksize, overlap
from dask.delayed import delayed
from distributed import futures_of, worker_client
from numpy.typing import ArrayLike, NDArray

from orisco import _core, _options, _vesselness
from orisco._chunks import ChunkTask
from orisco._overview import overview_of
from orisco._vesselness import Settings, box_of, core_settings
from orisco._volume import (
    Voxels,
    array_grid,
    require_real,
    require_same_shape,
    slices,
)

__all__ = ["estimate", "vesselness"]


def estimate(
    array: Any,
    spacing: ArrayLike | None = None,
    *,
    mask: Any = None,
    seed: ArrayLike | None = None,
    **settings: Unpack[Settings],
) -> Any:
    """As `orisco.estimate`, but delayed. It computes only the chunks that its sample meets."""
    array = _masked(array, mask)
    grid = array_grid(array.shape, spacing)
    checked = core_settings(settings, grid)
    _core.check(checked, grid)
    if settings.get("model") is not None:  # A file is read here, since workers may not reach it.
        settings["model"] = checked.keywords()["model"]
    return delayed(_vesselness.estimate)(_OnDemand(array), spacing, seed=seed, **settings)


def vesselness(
    array: Any,
    spacing: ArrayLike | None = None,
    *,
    mask: Any = None,
    seed: ArrayLike | None = None,
    region: ArrayLike | None = None,
    radius_map: bool = False,
    direction_map: bool = False,
    threads: int = 1,
    memory: int | str | None = None,
    **settings: Unpack[Settings],
) -> Any:
    """As `orisco.vesselness`, but lazy. The result has the array's chunks.

    What is left unset is estimated once, by one task. A first pass over the chunks then shrinks the
    array for the wide scales, so that no overlap depends on those. `threads` and `memory` are for
    each task.
    """
    array = _masked(array, mask)
    chosen = estimate(array, spacing, seed=seed, **settings)
    grid = array_grid(array.shape, spacing)
    bounds = core_settings(settings, grid)
    is_weighted = _core.is_weighted(bounds)
    if is_weighted and seed is not None and settings.get("max_radius") is None:
        raise ValueError("seeds can call for any overlap; also give max_radius")
    depths = _core.overlap(bounds, grid)[::-1]
    # An overlap reaches into the next chunk only, so smaller chunks are merged.
    chunks = tuple(
        ensure_minimum_chunksize(min(depth, sum(sizes)), sizes)
        for depth, sizes in zip(depths, array.chunks, strict=True)
    )
    depths = [depth if len(sizes) > 1 else 0 for depth, sizes in zip(depths, chunks, strict=True)]
    _options.execution(threads, memory, None)
    task = ChunkTask(
        array.shape,
        spacing,
        depths,
        np.s_[:, :, :] if region is None else slices(box_of(region, grid)),
        radius_map,
        direction_map,
        threads,
        memory,
    )
    stacked = da.map_blocks(
        partial(_run_chunk, task),
        overlap(array.rechunk(chunks), dict(enumerate(depths)), "none", allow_rechunk=False),
        chosen,
        None if is_weighted else overview_of(array, spacing, chosen),
        new_axis=3,
        chunks=(*chunks, (task.components,)),
        meta=np.empty((0, 0, 0, 0), np.float32),
        token="vesselness",
    ).rechunk((*array.chunks, -1))
    picks = [0] + [1] * radius_map + [slice(-3, None)] * direction_map
    maps = [stacked[..., pick] for pick in picks]
    return tuple(maps) if len(maps) > 1 else maps[0]


def _masked(array: Any, mask: Any) -> Any:
    _options.refuse_path("array", array)
    _options.refuse_path("mask", mask)
    array = da.asarray(array)
    require_real(array)
    if np.isnan(array.shape).any():
        raise ValueError("the array's shape is unknown; call compute_chunk_sizes() first")
    if mask is None:
        return array
    mask = da.asarray(mask)
    require_same_shape(array.shape, mask)
    mask = mask.rechunk(array.chunks)
    return da.where((mask != 0) & da.isfinite(mask), array.astype(np.float32), np.float32(np.nan))


class _OnDemand:
    """Hides a Dask array from the scheduler, and computes the slices that a task asks for."""

    def __init__(self, array: Any) -> None:
        self.shape = array.shape
        self.dtype = array.dtype
        self._array = array

    def __getitem__(self, index: tuple[slice, ...]) -> Any:
        part = self._array[index]
        if not futures_of(part):
            return part.compute(scheduler="synchronous")
        with worker_client() as client:
            return client.compute(part).result()


def _run_chunk(
    task: ChunkTask,
    block: NDArray[Any],
    settings: Settings,
    bins: Voxels | None,
    block_info: Any = None,
) -> Voxels:
    return task.run(block, block_info[None]["array-location"][:3], settings, bins)
