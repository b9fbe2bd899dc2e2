"""One vessel between points."""

from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from orisco import _core, _options
from orisco._vesselness import Settings, report, with_seeds
from orisco._volume import Volume


@dataclass(frozen=True, eq=False, repr=False)
class Lumen:
    """A vessel's cross-sections, about a voxel apart. Lengths are in the unit of the spacing.

    For an image, positions are in LPS. For an array they are its indices times the spacing.
    """

    #: [section, 3].
    points: NDArray[np.float64]
    #: [section, 32, 3]: points on the wall, all around. They are the centre where no lumen is.
    walls: NDArray[np.float64]
    #: Measurements by name, each with a value for each section. `pandas.DataFrame` takes it.
    table: dict[str, NDArray[np.float64]]
    #: The figures of the whole vessel. The stenoses are in percent.
    summary: dict[str, float]
    #: They were logged too.
    warnings: list[str]

    def __repr__(self) -> str:
        return f"<Lumen of {len(self.points)} sections>"


def trace(
    image: Any,
    points: ArrayLike,
    spacing: ArrayLike | None = None,
    *,
    mask: Any = None,
    seed: ArrayLike | None = None,
    threads: int = 0,
    memory: int | str | None = None,
    progress: _options.Progress | None = None,
    **settings: Unpack[Settings],
) -> Lumen:
    """Follow one vessel through points, and measure its lumen along the way.

    It takes the keywords of `segment` that describe the scan.

    Args:
        points: Two or more, anywhere in the lumen and in order. They are placed as `seed` is.

    Raises:
        ValueError: If a point lies outside the image or in no vessel, or a setting is invalid.
    """
    scan = Volume.of(image, spacing).scan(mask)
    clicks = _options.points("points", points)
    execution = _options.execution(threads, memory, None)
    used = _core.complete(with_seeds(settings, scan, seed, execution), scan, execution)
    report("trace", used, scan.grid)
    lumen = Lumen(**_core.trace(scan, used, clicks, _options.execution(threads, memory, progress)))
    for warning in lumen.warnings:
        _options.log.warning("%s", warning)
    return lumen
