"""The mask of the vessels."""

from functools import partial
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from orisco import _core, _options
from orisco._vesselness import Settings, box_of, report, with_seeds
from orisco._volume import Volume, store


def segment(
    image: Any,
    spacing: ArrayLike | None = None,
    *,
    mask: Any = None,
    seed: ArrayLike | None = None,
    region: ArrayLike | None = None,
    threshold: float | None = None,
    probability: bool = False,
    threads: int = 0,
    memory: int | str | None = None,
    progress: _options.Progress | None = None,
    **settings: Unpack[Settings],
) -> Any:
    """Turn a scan into a mask of its vessels, as uint8: 1 in vessels, else 0.

    It takes the keywords of `vesselness`, but for the further maps, and these:

    Args:
        threshold: Keep the voxels above this vesselness. By default the probability decides.
        probability: Also return how sure it is, from 0 to 1, that each voxel is vessel.

    Returns:
        An array or image like the input; with the probability a tuple.

    Raises:
        ValueError: If a setting is invalid or does not fit the image.
    """
    volume = Volume.of(image, spacing)
    scan = volume.scan(mask)
    labels = np.zeros(volume.voxels.shape, np.uint8)
    chances = volume.zeros() if probability else None
    used, voxels = _core.segment(
        scan,
        with_seeds(settings, scan, seed, _options.execution(threads, memory, None)),
        threshold,
        partial(store, labels),
        None if chances is None else partial(store, chances),
        None if region is None else box_of(region, volume.grid),
        _options.execution(threads, memory, progress),
    )
    report("segment", used, scan.grid)
    if voxels == 0:
        advice = f"dark={not used.keywords()['dark']}, a mask of the organ, or a low threshold"
        _options.log.warning("no vessels stand out, so the mask is empty; try %s", advice)
    return volume.like(labels) if chances is None else (volume.like(labels), volume.like(chances))
