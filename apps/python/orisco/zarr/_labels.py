"""A mask or an atlas on a scan's voxels, and the scan within a mask."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orisco import _options
from orisco.zarr._placement import InputError, Placement
from orisco.zarr._source import Image, Source


@dataclass(frozen=True)
class Labels:
    """Sliced as the scan is. Each voxel has the label at its centre, or 0 beyond the labels."""

    source: Source
    #: For each of the scan's axes: the labels' axis, and the scan's steps and origin in its voxels.
    axes: list[int]
    steps: list[float]
    starts: list[float]
    shape: tuple[int, ...]

    @staticmethod
    def open(location: str, scan: Placement, shape: tuple[int, ...]) -> "Labels":
        """`scan` is the placement that the scan's own metadata give."""
        image = Image(location)
        try:
            source = image.volume()
        except ValueError:
            raise InputError(f"{location} holds several volumes; give labels of one") from None
        own = image.placement()
        axes = [own.physical_axes.index(axis) for axis in scan.physical_axes]
        if not any(own.units) or not any(scan.units):
            own = replace(own, units=[scan.units[axes.index(axis)] for axis in range(3)])
        spacing, origin = np.array(own.spacing)[axes], np.array(own.origin)[axes]
        sizes = np.array(source.shape)[axes]
        steps, starts = scan.spacing / spacing, (scan.origin - origin) / spacing
        if tuple(sizes) == shape and own.scale == [1, 1, 1] and not any(own.translation):
            steps, starts = np.ones(3), np.zeros(3)  # It has lost its geometry.
        labels = Labels(source, axes, steps.tolist(), starts.tolist(), shape)
        covered = np.prod([labels._nearest(axis, slice(None))[1].mean() for axis in range(3)])
        if covered == 0:
            raise InputError(f"{location} lies wholly outside the scan; check its scale and unit")
        if covered < 0.5:
            line = "%s covers %.2g%% of the scan, and counts as 0 beyond"
            _options.log.warning(line, location, 100 * covered)
        return labels

    def __getitem__(self, box: Sequence[slice]) -> NDArray[Any]:
        nearest = [self._nearest(axis, part) for axis, part in enumerate(box)]
        labels = np.zeros([len(within) for _, within in nearest], self.source.dtype)
        if all(within.any() for _, within in nearest):
            spans = [slice(at.min(), at.max() + 1) for at, _ in nearest]
            block = self.source[[spans[self.axes.index(axis)] for axis in range(3)]]
            block = block.transpose(self.axes)
            for axis, (at, _) in enumerate(nearest):
                block = block.take(at - at.min(), axis)
            runs = [np.flatnonzero(within)[[0, -1]] for _, within in nearest]
            labels[tuple(slice(first, last + 1) for first, last in runs)] = block
        return labels

    def _nearest(self, axis: int, part: slice) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
        """The labels' indices for those of the scan's that lie within them, and which those are."""
        indices = np.arange(*part.indices(self.shape[axis]))
        # A centre on a border between two labels must not go by the rounding.
        at = np.floor(self.starts[axis] + self.steps[axis] * indices + 0.5 + 1e-6).astype(np.int64)
        within = (at >= 0) & (at < self.source.shape[self.axes[axis]])
        return at[within], within


@dataclass(frozen=True)
class Masked:
    """A scan that is NaN outside its mask, if it has one. What lies outside is not read."""

    source: Source
    mask: Labels | None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.source.shape

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.source.dtype if self.mask is None else np.dtype(np.float32)

    def is_outside(self, box: Sequence[slice]) -> bool:
        return self.mask is not None and not _is_inside(self.mask[box]).any()

    def __getitem__(self, box: Sequence[slice]) -> NDArray[Any]:
        if self.mask is None:
            return self.source[box]
        inside = _is_inside(self.mask[box])
        voxels = np.full(inside.shape, np.nan, np.float32)
        if inside.any():
            np.copyto(voxels, self.source[box], "unsafe", inside)
        return voxels


def _is_inside(labels: NDArray[Any]) -> NDArray[np.bool_]:
    return np.asarray((labels != 0) & np.isfinite(labels))
