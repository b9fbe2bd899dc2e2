"""Between the caller's arrays or images and the core's scans."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orisco import _core, _images, _options

Voxels = NDArray[np.float32]


def slices(box: _core.Box) -> tuple[slice, ...]:
    """A box as an index into [z, y, x]."""
    return tuple(map(slice, box.begin[::-1], box.end[::-1]))


def store(target: Any, box: _core.Box, piece: Voxels) -> None:
    target[slices(box)] = piece


def scan_of(grid: _core.Grid, voxels: Any) -> _core.Scan:
    """`voxels` is anything that can be sliced as [z, y, x]."""

    def read(box: _core.Box, target: Voxels) -> None:
        target[...] = np.ma.filled(np.asanyarray(voxels[slices(box)], dtype=np.float32), np.nan)

    return _core.Scan(grid, read)


def array_grid(shape: tuple[int, ...], spacing: Any, *, transposed: bool = False) -> _core.Grid:
    """The grid of an array, whose axes are also those of physical space.

    The core's x is the array's last axis, or its first if `transposed`.
    """
    if len(shape) != 3:
        raise ValueError(f"the image is {len(shape)}D, not a volume")
    steps = 1 if spacing is None else spacing
    steps = _options.lengths("spacing", np.full(3, steps) if np.ndim(steps) == 0 else steps, 3)
    order = 1 if transposed else -1
    return _core.Grid(shape[::order], steps[::order], np.eye(3)[::order].tolist(), (0, 0, 0))


def unit_of(image: Any, spacing: Any) -> str:
    """That of the command line's tables: "um" where the voxel size is given in it, else "mm"."""
    words = [word for word in np.asarray(spacing, object).ravel() if isinstance(word, str)]
    finest = min((_core.parse_length(word, "spacing", None)[1] for word in words), default=1)
    is_fine = _images.unit_of(image) == "micron" if spacing is None else finest <= 1e-3
    return "um" if is_fine else "mm"


def require_real(voxels: Any) -> None:
    if np.dtype(voxels.dtype).kind not in "biuf":
        raise ValueError(f"the voxels must be real numbers, not {voxels.dtype}")


@dataclass(frozen=True)
class Volume:
    """What the caller gave, with the axis that is fastest in memory last."""

    voxels: Any
    grid: _core.Grid
    #: Whether the caller's own array has its axes in the opposite order.
    transposed: bool
    #: Turns [z, y, x] or [z, y, x, component] into what the caller gave.
    like: Callable[[NDArray[Any]], Any]
    is_image: bool = False

    @staticmethod
    def of(image: Any, spacing: Any = None) -> "Volume":
        _options.refuse_path("image", image)
        if parts := _images.take_apart(image):
            require_real(parts.voxels)
            steps = parts.spacing if spacing is None else _options.lengths("spacing", spacing, 3)
            axes = parts.direction.T.tolist()
            grid = _core.Grid(parts.voxels.shape[::-1], list(steps), axes, parts.origin.tolist())
            return Volume(parts.voxels, grid, hasattr(image, "affine"), parts.like, True)
        array = image if hasattr(image, "dtype") else np.asarray(image)
        require_real(array)
        has_strides = isinstance(array, np.ndarray) and array.ndim == 3
        transposed = has_strides and abs(array.strides[0]) < abs(array.strides[2])
        grid = array_grid(array.shape, spacing, transposed=transposed)
        like = partial(np.swapaxes, axis1=0, axis2=2) if transposed else np.asarray
        return Volume(array.T if transposed else array, grid, transposed, like)

    @property
    def follows_the_grid(self) -> bool:
        """Whether the caller counts the axes as the core does, from x to z."""
        return self.is_image or self.transposed

    @property
    def is_fortran_array(self) -> bool:
        return self.transposed and not self.is_image

    def scan(self, mask: Any = None, *, warns: bool = True) -> _core.Scan:
        scan = scan_of(self.grid, self.voxels)
        if mask is None:
            return scan
        placed = self.placed(mask, "mask")
        if warns and _core.looks_like_vessels(placed):
            _options.log.warning(
                "the mask looks like the vessels themselves, which leaves no background to find "
                "them against; mask is for an organ, and centerlines(from_mask=True) traces vessels"
            )
        return _core.masked(scan, placed)

    def zeros(self, *components: int) -> Voxels:
        return np.zeros((*self.voxels.shape, *components), np.float32)

    def placed(self, mask: Any, name: str) -> _core.Scan:
        """An image of labels on this grid, by its geometry; or an array of this shape."""
        _options.refuse_path(name, mask)
        if _images.take_apart(mask):
            own = Volume.of(mask).scan()
            try:
                placed, notice = _core.place_mask(own, self.grid)
            except ValueError as error:
                raise ValueError(f"the {name} {error}") from None
            if notice:
                _options.log.warning("the %s %s", name, notice)
            return placed
        mask = mask if hasattr(mask, "dtype") else np.asarray(mask)
        require_same_shape(self.voxels.shape[:: -1 if self.transposed else 1], mask, name)
        return scan_of(self.grid, np.asarray(mask).T if self.transposed else mask)


def require_same_shape(shape: tuple[int, ...], mask: Any, name: str = "mask") -> None:
    if mask.shape != shape:
        raise ValueError(f"the {name} has the shape {mask.shape}, but the image {shape}")
