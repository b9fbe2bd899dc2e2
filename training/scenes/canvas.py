"""A grid to draw a random scene on. Arrays are [z, y, x], and lengths are in steps along x."""

from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


@dataclass
class Scene:
    """A scan, and what the read-out should make of it."""

    scan: Array
    #: The vessels alone, without noise.
    vessels: Array
    truth: Array
    #: The radius of the nearest vessel; 0 far from any.
    radius: Array
    slice_spacing: float
    mask: Array | None = None
    hollow: bool = False
    #: Balls that would be aneurysms if a vessel touched them.
    sacs: Array | None = None
    #: The voxels on the vessels' axes, if they deserve more examples than their number earns.
    axes: Array | None = None
    #: The voxels to learn from; all, if unset.
    judged: Array | None = None
    #: Against other scenes.
    weight: float = 1
    #: The step along x in millimetres, where the model knows of it.
    voxel: float = 1
    #: The scan without its noise, where the model does not see values in proportion.
    clean: Array | None = None


def gaussian_matrix(targets: Array, count: int, sigma: float) -> Array:
    """Rows of weights for a mirrored line, at positions and with a width in its samples."""
    sources = np.arange(count)
    images = np.stack([sources, -1 - sources, 2 * count - 1 - sources])[:, None]
    exponent = -0.5 * ((images - targets[:, None]) / max(sigma, 0.05)) ** 2
    exponent -= exponent.max(axis=(0, 2), keepdims=True)
    # Tiny weights would become denormal numbers, which are slow.
    weights = np.where(exponent > -12, np.exp(exponent), 0).sum(axis=0)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True), np.float32)


def transformed(volume: Array, matrices: list[Array]) -> Array:
    """With a matrix applied along each axis."""
    along_z, along_y, along_x = matrices
    planes = along_z @ volume.reshape(len(volume), -1).astype(np.float32, copy=False)
    return np.asarray(along_y @ (planes.reshape(-1, *volume.shape[1:]) @ along_x.T))


class Canvas:
    """Shapes are drawn on `fine` planes about a step apart, which `imaged` merges into slices."""

    def __init__(
        self, random: np.random.Generator, slice_spacing: float, voxels: float, flatness: float
    ) -> None:
        self.random = random
        self.slice_spacing = slice_spacing
        flatness *= min(slice_spacing, 1 / slice_spacing) ** -0.7
        side = (voxels * flatness * slice_spacing) ** (1 / 3)
        slices = max(round(side / flatness / slice_spacing), 2)
        self.shape = (slices, round(side), round(side))
        self.planes_per_slice = max(round(slice_spacing), 1)
        self.fine = (slices * self.planes_per_slice, *self.shape[1:])
        self.extent = np.array(self.shape) * (slice_spacing, 1, 1)

    def sliced(self) -> "Canvas":
        """The same, but its shapes are drawn on the slices: quicker, for those that are wide."""
        twin = copy(self)
        twin.planes_per_slice, twin.fine = 1, self.shape
        return twin

    @property
    def is_large(self) -> bool:
        return bool(np.prod(self.shape) > 4e5)

    def between(self, low: float, high: float) -> float:
        """Evenly spread in its logarithm."""
        return float(np.exp(self.random.uniform(np.log(low), np.log(high))))

    def uniform(self, low: float, high: float) -> float:
        return float(self.random.uniform(low, high))

    def chance(self, probability: float) -> bool:
        return bool(self.random.random() < probability)

    def direction(self) -> Array:
        vector = self.random.normal(size=3)
        return np.asarray(vector / np.linalg.norm(vector))

    def point(self, margin: float = 0.05) -> Array:
        return np.asarray(self.extent * self.random.uniform(margin, 1 - margin, 3))

    def coordinates(self, shape: tuple[int, ...]) -> list[Array]:
        """Of the voxels' centres along z, y and x, ready to be broadcast."""
        return [
            ((index + 0.5) * length / count).astype(np.float32)
            for index, length, count in zip(
                np.indices(shape, sparse=True), self.extent, shape, strict=True
            )
        ]

    def blurred(self, volume: Array, sigma: ArrayLike, shape: tuple[int, ...] = ()) -> Array:
        """Onto a grid of another shape, if one is given."""
        sigmas = np.broadcast_to(sigma, 3) * np.array(volume.shape) / self.extent
        sizes = zip(volume.shape, shape or volume.shape, sigmas, strict=True)
        return transformed(
            volume,
            [gaussian_matrix((np.arange(m) + 0.5) * n / m - 0.5, n, s) for n, m, s in sizes],
        )

    def imaged(self, fine: Array, psf: ArrayLike) -> Array:
        return self.blurred(fine, psf, self.shape)

    def field(self, grain: ArrayLike, shape: tuple[int, ...] = ()) -> Array:
        """Gaussian noise of deviation 1, correlated over a length."""
        shape = shape or self.shape
        matrices = []
        for count, sigma in zip(shape, np.array(shape) / self.extent * grain, strict=True):
            step = max(sigma, 1)
            knots = int(count / step) + 7
            matrix = gaussian_matrix(np.arange(count) / step + 3, knots, sigma / step)
            matrices.append(matrix / np.linalg.norm(matrix, axis=1, keepdims=True))
        white = self.random.standard_normal([m.shape[1] for m in matrices], np.float32)
        return transformed(white, matrices)

    def mottle(self, grain: ArrayLike, strength: float, shape: tuple[int, ...] = ()) -> Array:
        """A positive factor that varies around 1."""
        return np.asarray(np.exp(strength * self.field(grain, shape)))

    def speckle(self, grain: ArrayLike) -> Array:
        """The amplitude of a field of random phases, with a mean of 1."""
        return np.asarray(0.8 * np.hypot(self.field(grain), self.field(grain)))


def filled(depth: Array) -> Array:
    """The share of a voxel inside a surface, from how deep inside its centre lies."""
    return np.asarray(np.clip(depth + 0.5, 0, 1))
