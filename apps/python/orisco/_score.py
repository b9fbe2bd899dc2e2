"""Orientation scores, out and back."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from orisco import _core, _options
from orisco._volume import Volume, Voxels, scan_of, store


@dataclass(eq=False)
class Score:
    """What `score` returns. Edit `values`, or replace them, before you `reconstruct`."""

    #: [scale, direction, *axes of the image's array]. Harmonics are [0, coefficient, *axes].
    values: NDArray[Any]
    #: What the wavelets do not cover. None unless the score is complex or real.
    remainder: Voxels | None
    #: One of each antipodal pair: in LPS for an image, and along the axes for an array.
    directions: NDArray[np.float64]
    #: Of the directions, in a sum over the sphere. They add up to 1.
    weights: NDArray[np.float64]
    _settings: _core.ScoreSettings = field(repr=False)
    _source: Volume = field(repr=False)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def to_image(self) -> Any:
        """An image or array like the input, with one more axis for the volumes of a score file."""
        return self._source.like(np.stack(self._volumes(), axis=-1, dtype=np.float32))

    def _volumes(self) -> list[NDArray[Any]]:
        """Views [z, y, x], in the core's order."""
        volumes = [volume for scale in self.values for volume in scale]
        if np.iscomplexobj(self.values):
            volumes = [part for volume in volumes for part in (volume.real, volume.imag)]
        if self.remainder is not None:
            volumes.append(self.remainder)
        return [volume.T if self._source.transposed else volume for volume in volumes]


def _allocate(settings: _core.ScoreSettings, source: Volume, is_complex: bool) -> Score:
    layout = _core.Layout(settings)
    shape = source.voxels.shape
    size = 4 * layout.volumes * math.prod(shape)
    if size > _core.available_memory():
        raise ValueError(
            f"the score has {layout.volumes} volumes and takes {_core.format_size(size)}, more "
            "than is free; fewer directions or scales, or part='real' shrink it"
        )
    count = (layout.volumes - layout.has_remainder) // (2 if is_complex else 1)
    values = np.empty(
        (layout.scales, count // layout.scales, *shape), np.complex64 if is_complex else np.float32
    )
    remainder = source.zeros().T if source.transposed else source.zeros()
    return Score(
        values.swapaxes(2, 4) if source.transposed else values,
        remainder if layout.has_remainder else None,
        np.array([direction.unit for direction in settings.directions]),
        np.array([direction.weight for direction in settings.directions]),
        settings,
        source,
    )


def score(
    image: Any,
    spacing: ArrayLike | None = None,
    *,
    directions: int | ArrayLike = 42,
    part: Literal["complex", "real", "imaginary", "magnitude"] = "complex",
    harmonics: bool = False,
    profile: Literal["all-scale", "multi-scale"] = "all-scale",
    scales: int | None = None,
    band: ArrayLike | None = None,
    resolution: _options.Length | None = None,
    alpha: float | None = None,
    beta: float | None = None,
    eta: float | None = None,
    delta: float | None = None,
    flatten: bool = True,
    cap: Literal["heat", "bump", "point"] = "heat",
    cap_width: float | None = None,
    degree: int | None = None,
    series_order: int | None = None,
    threads: int = 0,
    memory: int | str | None = None,
    progress: _options.Progress | None = None,
) -> Score:
    """Lift a scan to its orientation score: the real part shows lines, the imaginary part edges.

    `directions` is a count to spread over the sphere, or a list of vectors. With `harmonics` the
    real part comes as even spherical harmonics in MRtrix3's convention. The keywords from
    `profile` to `series_order` design the wavelets, as the options of `orisco wavelets` do.
    The rest is as in `vesselness`.
    """
    source = Volume.of(image, spacing)
    settings = _core.ScoreSettings()
    if resolution is not None:
        settings.resolution = _options.length("resolution", resolution, source.grid)
    settings.part = _options.choice("part", part, _core.Part.__members__)
    if harmonics:
        if part not in ("complex", "real"):
            raise ValueError("harmonics holds the real part, so it does not go with this part")
        settings.part = _core.Part.__members__["harmonics"]
    if isinstance(directions, int | np.integer):
        settings.directions = _core.even_directions(int(directions))
    else:
        settings.directions = _core.weigh_directions(_options.points("a direction", directions))

    family = settings.family
    family.profile = _options.choice("profile", profile, _core.Profile.__members__)
    family.alpha, family.beta, family.eta, family.delta = alpha, beta, eta, delta
    family.flatten = flatten
    family.series_order = series_order
    family.scales = family.scales if scales is None else scales
    family.degree = family.degree if degree is None else degree
    family.cap.shape = _options.choice("cap", cap, _core.Shape.__members__)
    family.cap.width = family.cap.width if cap_width is None else cap_width
    if band is not None:
        family.low_peak, family.high_peak = _options.numbers("band", band, 2)

    scan = source.scan()
    result = _allocate(settings, source, part == "complex" and not harmonics)
    volumes = result._volumes()
    _core.score(
        scan,
        settings,
        lambda index, box, piece: store(volumes[index], box, piece),
        _options.execution(threads, memory, progress),
    )
    return result


def reconstruct(
    score: Score,
    *,
    method: Literal["summation", "least-squares"] = "summation",
    remainder: bool = True,
    threads: int = 0,
    memory: int | str | None = None,
    progress: _options.Progress | None = None,
) -> Any:
    """Turn a complex or real score back into an array or image like the one it was made from.

    Summation inverts an unchanged score. After edits, least squares finds the image whose score is
    nearest. Without the `remainder`, the result holds only what the wavelets cover.
    """
    if not isinstance(score, Score):
        raise ValueError(f"this {type(score).__name__} is not a score that Orisco made")
    least_squares = _options.choice("method", method, {"summation": False, "least-squares": True})
    source = score._source
    volumes = score._volumes()
    if any(volume.shape != source.voxels.shape for volume in volumes):
        raise ValueError("the score's volumes no longer have the shape of its image")
    result = source.zeros()
    _core.reconstruct(
        [scan_of(source.grid, volume) for volume in volumes],
        score._settings,
        least_squares,
        remainder,
        partial(store, result),
        _options.execution(threads, memory, progress),
    )
    return source.like(result)
