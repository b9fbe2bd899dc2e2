"""Denoising that keeps vessels and their crossings."""

from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from orisco import _core, _options
from orisco._volume import Volume, store


def enhance(
    image: Any,
    spacing: ArrayLike | None = None,
    *,
    strength: float = 1,
    noise: float | None = None,
    threads: int = 0,
    memory: int | str | None = None,
    progress: _options.Progress | None = None,
) -> Any:
    """Take the noise from a scan, and keep its vessels and its intensities.

    A `strength` of 0 changes nothing, and above 1 faint structures start to go. `noise` is the
    noise's standard deviation; by default it is estimated. The rest is as in `vesselness`.
    """
    volume = Volume.of(image, spacing)
    result = volume.zeros()
    execution = _options.execution(threads, memory, progress)
    noise = _core.enhance(volume.scan(), strength, noise, partial(store, result), execution)
    _options.log.info("enhance used noise=%s", noise)
    return volume.like(result)
