"""One volume of an OME-Zarr image."""

import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import zarr
from numpy.typing import NDArray

from orisco import _core, _options
from orisco._volume import require_real
from orisco.zarr._placement import InputError, Placement

#: Of an image whose files cannot be listed, so many small blocks make the fingerprint.
PROBES = 27


@dataclass(frozen=True)
class Source:
    """Sliced as an array. It is small, since each process opens the image for itself."""

    #: Of the finest level's array.
    location: str
    #: Tells it from an earlier image there, which a lasting worker may have opened.
    fingerprint: str
    #: Into all axes of the image, with None along those of space.
    index: tuple[int | None, ...]
    shape: tuple[int, ...]
    dtype: np.dtype[Any]

    def __getitem__(self, box: Sequence[slice]) -> NDArray[Any]:
        spatial = iter(box)
        index = tuple(next(spatial) if chosen is None else chosen for chosen in self.index)
        try:
            return np.asarray(_array(self.location, self.fingerprint)[index])
        except Exception as error:
            raise InputError(f"{self.location} has voxels that cannot be read: {error}") from None


@lru_cache(maxsize=4)
def _array(location: str, _fingerprint: str) -> Any:
    return zarr.open_array(location, mode="r")


class Image:
    """The finest level of a pyramid, and what its metadata say."""

    def __init__(self, location: str) -> None:
        self.location = location if "://" in location else str(Path(location).resolve())
        if Path(location).is_file():
            is_zip = zipfile.is_zipfile(location)
            advice = "unzip it first" if is_zip else "convert it to OME-Zarr"
            raise InputError(f"{location} is a file, and no OME-Zarr folder; {advice}")
        try:
            self._read_metadata()
        except Exception as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise InputError(f"{location} cannot be read as an OME-Zarr image: {cause}") from None
        self._space = [i for i, axis in enumerate(self._axes) if axis["type"] == "space"]
        if len(self._space) != 3 or len(self._axes) != self._finest.ndim:
            raise InputError(f"{location} has {len(self._space)} axes of space, so is no volume")

    def _read_metadata(self) -> None:
        root: Any = zarr.open_group(self.location, mode="r")
        # A container from bioformats2raw holds the image one level down.
        is_container = "multiscales" not in root.attrs.get("ome", root.attrs) and "0" in root
        group = root["0"] if is_container else root
        attributes = group.attrs.get("ome", group.attrs)
        pyramid = attributes["multiscales"][0]
        level = pyramid["datasets"][0]
        self._finest = group[level["path"]]
        self._finest_location = f"{self.location}/{self._finest.path}"
        #: For a result that the image's readers can read too.
        self.version = "0.4" if group.metadata.zarr_format == 2 else "0.5"
        self._axes = [_axis(a) for a in pyramid.get("axes", "tczyx" * (self.version == "0.4"))]
        self._transformations = [
            *(level.get("coordinateTransformations") or ()),
            *(pyramid.get("coordinateTransformations") or ()),
        ]
        channels = (attributes.get("omero") or {}).get("channels") or ()
        self._labels = [str(channel.get("label") or "") for channel in channels]

    def volume(self, channel: str | None = None, time: int | None = None) -> Source:
        """Throws unless the two choose exactly one."""
        require_real(self._finest)
        sizes = self._finest.shape
        counts = {axis["type"]: size for axis, size in zip(self._axes, sizes, strict=True)}
        wanted = {"channel": self._channel_number(channel, counts.get("channel", 1)), "time": time}
        index = [
            None if kind == "space" else self._choice(kind, wanted.pop(kind, None), size)
            for kind, size in zip((axis["type"] for axis in self._axes), sizes, strict=True)
        ]
        for kind, number in wanted.items():
            self._choice(kind, number, 1)
        shape = tuple(sizes[axis] for axis in self._space)
        parts = tuple(index), shape, np.dtype(self._finest.dtype)
        voxels = self._fingerprint(Source(self._finest_location, "", *parts))
        whole = repr((voxels, index, self._axes, self._transformations)).encode()
        return Source(self._finest_location, _core.fingerprint_of_bytes(whole), *parts)

    def placement(self) -> Placement:
        scale, translation = np.ones(len(self._axes)), np.zeros(len(self._axes))
        for fields in self._transformations:
            if not fields.keys() & {"scale", "translation"} and fields.get("type") != "identity":
                raise InputError(f"{self.location} has a transformation that is not supported")
            scale = scale * fields.get("scale", 1)
            translation = translation * fields.get("scale", 1) + fields.get("translation", 0)
        return Placement(
            [self._axes[axis]["name"] for axis in self._space],
            [self._axes[axis].get("unit") for axis in self._space],
            scale[self._space].tolist(),
            translation[self._space].tolist(),
        )

    def _fingerprint(self, source: Source) -> str:
        if "://" not in self.location:
            return _core.fingerprint_of_files([Path(self._finest_location)])
        corners = np.random.default_rng(0).integers(source.shape, size=(PROBES, 3)).tolist()
        blocks = [source[[slice(at, at + 8) for at in corner]].tobytes() for corner in corners]
        return _core.fingerprint_of_bytes(b"".join([repr(source).encode(), *blocks]))

    def _channel_number(self, channel: str | None, count: int) -> int | None:
        if channel is None:
            return None
        # Labels that do not match the channels one to one tell nothing.
        is_label = self._labels.count(channel) == 1 and len(self._labels) == count
        if not (channel.isdecimal() and int(channel) < count):
            return self._labels.index(channel) if is_label else -1
        if is_label and (other := self._labels.index(channel)) != int(channel):
            line = "--channel %s counts from 0; for the channel of that label, give %d"
            _options.log.warning(line, channel, other)
        return int(channel)

    def _choice(self, kind: str, number: int | None, count: int) -> int:
        if (number is None and count == 1) or (number is not None and 0 <= number < count):
            return number or 0
        if kind not in ("channel", "time"):
            raise InputError(f"{self.location} has an axis of the type {kind}, which is not read")
        labels = f" ({', '.join(self._labels)})" if kind == "channel" and any(self._labels) else ""
        what = ("time point" if kind == "time" else kind) + "s" * (count > 1)
        raise ValueError(
            f"{self.location} has {count} {what}{labels}; give --{kind}, from 0 to {count - 1}"
        )


def _axis(stated: Any) -> dict[str, Any]:
    """Early versions give a name alone."""
    axis = {"name": stated} if isinstance(stated, str) else dict(stated)
    usual = {"t": "time", "c": "channel"}.get(axis["name"], "space")
    return axis | {"type": axis.get("type") or usual}
