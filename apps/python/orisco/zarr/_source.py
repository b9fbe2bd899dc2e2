"""One volume of an OME-Zarr image."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import ngff_zarr
import numpy as np
import zarr
from numpy.typing import NDArray

from orisco import _core, _options
from orisco._volume import require_real


class InputError(Exception):
    """The image is missing, damaged or unfit."""


@dataclass(frozen=True)
class Placement:
    """Of the voxels' centres, along three axes, each in its own unit."""

    axes: list[str]
    units: list[str | None]
    scale: list[float]
    translation: list[float]


@dataclass(frozen=True)
class Source:
    """Sliced as an array. It is small, since each process opens the image for itself."""

    location: str
    #: Into all axes of the image, with slices along those of space.
    index: tuple[int | None, ...]
    shape: tuple[int, ...]
    dtype: np.dtype[Any]

    def __getitem__(self, box: Sequence[slice]) -> NDArray[Any]:
        spatial = iter(box)
        index = tuple(next(spatial) if chosen is None else chosen for chosen in self.index)
        try:
            voxels = _pyramid(self.location).images[0].data[index]
            return np.asarray(voxels.compute(scheduler="synchronous"))
        except Exception as error:
            raise InputError(f"{self.location} has voxels that cannot be read: {error}") from None


@lru_cache(maxsize=1)
def _pyramid(location: str) -> Any:
    try:
        return ngff_zarr.from_ngff_zarr(location)
    except Exception as error:
        raise InputError(f"{location} cannot be read as an OME-Zarr image: {error}") from None


class Image:
    """The finest level of a pyramid, and what its metadata say."""

    def __init__(self, location: str) -> None:
        self._location = location
        self._pyramid = _pyramid(location)
        self._finest = self._pyramid.images[0]
        types = {"t": "time", "c": "channel"} | dict(self._finest.axes_types or {})
        self._types = {axis: types.get(axis, "space") for axis in self._finest.dims}
        self._space = [axis for axis, kind in self._types.items() if kind == "space"]
        if len(self._space) != 3:
            raise InputError(f"{location} has {len(self._space)} axes of space, so is no volume")

    def volume(self, channel: str | None, time: int | None) -> Source:
        """Throws unless the two choose exactly one."""
        data = self._finest.data
        require_real(data)
        sizes = dict(zip(self._finest.dims, data.shape, strict=True))
        wanted = {"channel": self._channel_number(channel), "time": time}
        index = [
            None if kind == "space" else self._choice(kind, wanted.pop(kind, None), sizes[axis])
            for axis, kind in self._types.items()
        ]
        for kind, number in wanted.items():
            self._choice(kind, number, 1)
        shape = tuple(sizes[axis] for axis in self._space)
        return Source(self._location, tuple(index), shape, data.dtype)

    def placement(self, spacing: Sequence[str] | None) -> Placement:
        """A spacing, along x, y and z, replaces the image's own."""
        dims = list(self._finest.dims)
        scale = np.array([self._finest.scale[axis] for axis in dims], float)
        translation = np.array([self._finest.translation[axis] for axis in dims], float)
        for fields in self._shared_transformations():
            if not fields.keys() & {"scale", "translation"}:
                raise InputError(f"{self._location} has a transformation that is not supported")
            scale *= fields.get("scale", 1)
            translation = translation * fields.get("scale", 1) + fields.get("translation", 0)
        kept = [dims.index(axis) for axis in self._space]
        units = [(self._finest.axes_units or {}).get(axis) for axis in self._space]
        scale, translation = scale[kept], translation[kept]
        if spacing is not None:
            order = self._space if set(self._space) == set("xyz") else "zyx"
            given = [length("spacing", spacing["xyz".index(axis)]) for axis in order]
            scale, units = np.array(given) / 1e-3, ["micrometer"] * 3
            translation = np.zeros(3)
        return Placement(self._space, units, scale.tolist(), translation.tolist())

    def spacing(self, placement: Placement) -> list[float]:
        """In millimetres."""
        if not any(placement.units):
            _options.log.warning("%s states no unit, so it is taken as mm", self._location)
            return placement.scale
        units = [_core.millimetres(unit or "") or 0 for unit in placement.units]
        if not all(units):
            raise InputError(f"{self._location} has the units {placement.units}; give --spacing")
        return [step * unit for step, unit in zip(placement.scale, units, strict=True)]

    @property
    def version(self) -> str:
        """For a result that the image's readers can read too."""
        return "0.4" if self._group.metadata.zarr_format == 2 else "0.5"

    @cached_property
    def _group(self) -> Any:
        try:
            group = zarr.open_group(self._location, mode="r")
            # A container from bioformats2raw holds the image one level down.
            return group if "multiscales" in _ome_attributes(group) else group["0"]
        except Exception as error:
            raise InputError(f"{self._location} cannot be read as a Zarr group: {error}") from None

    def _shared_transformations(self) -> list[dict[str, Any]]:
        """Those for all levels, which ngff-zarr drops as it reads."""
        pyramid = _ome_attributes(self._group)["multiscales"][0]
        return list(pyramid.get("coordinateTransformations") or ())

    @property
    def _labels(self) -> list[str]:
        omero = self._pyramid.metadata.omero
        return [channel.label or "" for channel in omero.channels] if omero else []

    def _channel_number(self, channel: str | None) -> int | None:
        if channel is None or channel.isdecimal():
            return None if channel is None else int(channel)
        return self._labels.index(channel) if self._labels.count(channel) == 1 else -1

    def _choice(self, kind: str, number: int | None, count: int) -> int:
        if (number is None and count == 1) or (number is not None and 0 <= number < count):
            return number or 0
        if kind not in ("channel", "time"):
            raise InputError(f"{self._location} has an axis of the type {kind}, which is not read")
        labels = f" ({', '.join(self._labels)})" if kind == "channel" and any(self._labels) else ""
        what = ("time point" if kind == "time" else kind) + "s" * (count > 1)
        raise ValueError(
            f"{self._location} has {count} {what}{labels}; give --{kind}, from 0 to {count - 1}"
        )


def _ome_attributes(group: Any) -> Any:
    return group.attrs.get("ome", group.attrs)


def length(option: str, word: str, voxel: float | None = None) -> float:
    """In millimetres, as the orisco program takes it."""
    if match := re.fullmatch(r"(\d*\.?\d+(?:e[-+]?\d+)?) *(\D*)", word):
        unit = voxel if match[2] == "vox" else _core.millimetres(match[2] or "mm")
        if unit is not None:
            return float(match[1]) * unit
    raise ValueError(f"--{option} takes a number, with or without a unit such as um, not {word!r}")
