"""The vesselness measure."""

from collections.abc import Sequence
from typing import Any, Literal, TypedDict, Unpack, cast

from numpy.typing import ArrayLike

from orisco import _core, _options
from orisco._images import mark_as_vectors
from orisco._model import ModelLike
from orisco._volume import Volume, Voxels, store

Background = Literal["auto", "keep", "remove"]


class Settings(TypedDict, total=False):
    """The keywords that define the measure."""

    min_radius: _options.Length | None
    max_radius: _options.Length | None
    dark: bool
    window: ArrayLike | None
    noise: float | None
    weights: Sequence[float] | None
    background: Background
    limit: float | None
    contrast: float | None
    degree: int
    hollow: bool
    padding: float | None
    statistics: Sequence[float] | None
    model: ModelLike | None


def core_settings(given: Settings, grid: _core.Grid | None = None) -> _core.VesselnessSettings:
    """The grid is for radii in voxels."""
    radii = {
        name: _options.length(name, word, grid)
        for name in ("min_radius", "max_radius")
        if isinstance(word := given.get(name), str)
    }
    return _core.VesselnessSettings(dict(given) | radii)


def _chosen(given: Settings, settings: _core.VesselnessSettings) -> Settings:
    """Without those that nothing estimates, so that a caller can add them."""
    chosen: Any = {
        name: value
        for name, value in settings.keywords().items()
        if name not in ("contrast", "degree", "hollow")
    }
    return cast(Settings, given | chosen)


def with_seeds(
    given: Settings, scan: _core.Scan, seed: ArrayLike | None, execution: _core.Execution
) -> _core.VesselnessSettings:
    settings = core_settings(given, scan.grid)
    _core.check(settings, scan.grid)
    if given.get("statistics") is not None and given.get("model") is None:
        _options.log.warning("%s", _core.retrained_notice)
    if seed is None:
        return settings
    return _core.with_seeds(settings, scan, _options.points("seed", seed), execution)


def report(function: str, used: _core.VesselnessSettings, grid: _core.Grid) -> None:
    keywords = used.keywords()
    _options.log.info("%s used %s", function, keywords)
    if warning := _core.model_warning(used, grid):
        _options.log.warning("%s", warning)
    if _core.looks_inverted(used):
        look = "brighter" if keywords["dark"] else "darker"
        _options.log.warning(
            "the vessels look %s than their surroundings; try dark=%s", look, not keywords["dark"]
        )


def box_of(region: ArrayLike, grid: _core.Grid) -> _core.Box:
    values = _options.lengths("region", region, 6)
    return _core.box_around(grid, values[:3], values[3:])


def estimate(
    image: Any,
    spacing: ArrayLike | None = None,
    *,
    mask: Any = None,
    seed: ArrayLike | None = None,
    threads: int = 0,
    memory: int | str | None = None,
    **settings: Unpack[Settings],
) -> Settings:
    """The keywords that `vesselness` would choose, from a sample of the image.

    Pass them on to treat other scans alike: `vesselness(other, **estimate(image))`.
    """
    scan = Volume.of(image, spacing).scan(mask)
    execution = _options.execution(threads, memory, None)
    seeded = with_seeds(settings, scan, seed, execution)
    used = _core.complete(seeded, scan, execution)
    if warning := _core.model_warning(used, scan.grid):
        _options.log.warning("%s", warning)
    return _chosen(settings, used)


def vesselness(
    image: Any,
    spacing: ArrayLike | None = None,
    *,
    min_radius: _options.Length | None = None,
    max_radius: _options.Length | None = None,
    dark: bool = False,
    mask: Any = None,
    seed: ArrayLike | None = None,
    region: ArrayLike | None = None,
    window: ArrayLike | None = None,
    noise: float | None = None,
    weights: Sequence[float] | None = None,
    background: Background = "auto",
    limit: float | None = None,
    contrast: float | None = None,
    degree: int = 6,
    hollow: bool = False,
    padding: float | None = None,
    statistics: Sequence[float] | None = None,
    model: ModelLike | None = None,
    radius_map: bool = False,
    direction_map: bool = False,
    threads: int = 0,
    memory: int | str | None = None,
    progress: _options.Progress | None = None,
) -> Any:
    """Turn a scan into a map of its vessels, as float32 in the unit of its contrast.

    What is left unset is estimated from the scan; `estimate` returns those values.

    Args:
        image: A 3D array of any real type and layout, or a nibabel, SimpleITK or itk image.
        spacing: The voxel size along each axis of an array; 1 by default. An image has its own.
        min_radius, max_radius: Of the vessels to find, in the unit of the spacing. Any length
            may be a string such as "12um" or "8vox"; a bare spacing then counts as millimetres.
        dark: Find dark vessels on a bright background.
        mask: Look only where this is not 0. Voxels that are not finite are left out as well.
        seed: Points in vessels, which set the radii and whether vessels are dark. Positions are
            in LPS for an image, and index times spacing for an array.
        region: Compute only a box, given as the three coordinates of its centre and three half
            sizes. The rest becomes 0.
        window: Clamp the intensities to (low, high) first.
        noise: The standard deviation of the noise.
        weights: Of the scales, from the thinnest to the widest. Without `statistics` they select
            the weighted measure, which follows fixed rules, in place of the learned read-out.
        background: "remove" selects that measure, and takes away all that is wider than vessels.
        limit: If finite, selects that measure, and cuts off contrast above this.
        contrast: Map the result to 0..1, with 1 at this contrast.
        degree: The angular degree, from 2 to 16. Higher is sharper in angle, and slower.
        hollow: Fill vessels whose walls alone are stained.
        padding: Leave out the voxels of this value; NaN for none. By default it is recognised.
        statistics: What `estimate` took from a whole scan.
        model: The kind of scan: "general", "ct", "mr", "fluorescence" or "octa"; or a model
            from `learn`, or its file. By default it is chosen from the voxels and the spacing,
            which is then taken to be in millimetres.
        radius_map: Also return each vessel's radius.
        direction_map: Also return each vessel's unit direction, along one more axis.
        threads: 0 uses all cores.
        memory: A bound on the working memory beside input and result, in bytes or as "512M".
        progress: Is called with the share of the work that is done.

    Returns:
        An array or image like the input; with further maps a tuple, in the order above.

    Raises:
        ValueError: If a setting is invalid or does not fit the image.
    """
    given = Settings(
        min_radius=min_radius,
        max_radius=max_radius,
        dark=dark,
        window=window,
        noise=noise,
        weights=weights,
        background=background,
        limit=limit,
        contrast=contrast,
        degree=degree,
        hollow=hollow,
        padding=padding,
        statistics=statistics,
        model=model,
    )
    volume = Volume.of(image, spacing)
    scan = volume.scan(mask)
    box = None if region is None else box_of(region, volume.grid)
    settings = with_seeds(given, scan, seed, _options.execution(threads, memory, None))
    shapes = [()] + [()] * radius_map + [(3,)] * direction_map
    maps = [volume.zeros(*components) for components in shapes]

    def write(box: _core.Box, *pieces: Voxels | None) -> None:
        for target, piece in zip(maps, (p for p in pieces if p is not None), strict=True):
            store(target, box, piece)

    execution = _options.execution(threads, memory, progress)
    used = _core.vesselness(scan, settings, write, execution, radius_map, direction_map, box)
    report("vesselness", used, scan.grid)
    results = tuple(map(volume.like, maps))
    if direction_map:
        mark_as_vectors(results[-1])
    return results if len(results) > 1 else results[0]
