"""The volume that a layer shows, and new layers in its place."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from napari import layers
from numpy.typing import NDArray
from scipy import ndimage

from orisco import _core

#: In degrees. Less is rounding.
MOST_SHEAR = 0.25


@dataclass(frozen=True)
class Shown:
    """It is taken on napari's thread, for use on another."""

    name: str
    voxels: Any
    #: From its indices to its three axes of the world, as a 4 by 4 matrix.
    affine: NDArray[np.float64]
    #: Those axes, counted back from the last as -1.
    axes: list[int]
    #: The viewer's position and the units, along the world's axes from the first of those on.
    position: NDArray[np.float64]
    units: tuple[Any, ...]

    @staticmethod
    def of(layer: Any, dims: Any) -> "Shown":
        """Along the three axes that the viewer shows in 3D, at its position along any others."""
        if layer.ndim < 3 or getattr(layer, "rgb", False):
            raise ValueError(f"{layer.name} is no volume of grey values")
        axes = sorted([a - dims.ndim for a in dims.order if a - dims.ndim >= -layer.ndim][-3:])
        voxels = layer.data[0] if layer.multiscale else layer.data
        index = np.clip(np.rint(layer.world_to_data(dims.point)), 0, np.array(voxels.shape) - 1)
        index[axes] = 0
        if layer.ndim > 3:
            picks = [slice(None) if a in axes else int(index[a]) for a in range(-layer.ndim, 0)]
            voxels = voxels[tuple(picks)]
        origin = np.array(layer.data_to_world(index))
        ends = np.array([layer.data_to_world(index + step) for step in np.eye(layer.ndim)[axes]])
        # Rounded, since the difference leaves a trace of the origin in the last digits.
        steps = np.vectorize(lambda step: float(f"{step:.9g}"))((ends - origin).T[axes])
        affine = np.block([[steps, origin[axes, None]], [0, 0, 0, 1]])
        return Shown(layer.name, voxels, affine, axes, origin[axes[0] :], layer.units[axes[0] :])

    @property
    def millimetres(self) -> NDArray[np.float64]:
        """In the unit of each of its axes. One that is no length counts as a millimetre."""
        return np.array([_core.millimetres(str(self.units[axis])) or 1.0 for axis in self.axes])

    @property
    def spacing_in_mm(self) -> NDArray[np.float64]:
        """Throws if the axes are sheared, which would make every length wrong."""
        steps = self.affine[:3, :3] * self.millimetres[:, None]
        spacing: NDArray[np.float64] = np.linalg.norm(steps, axis=0)
        cosines = (steps / spacing).T @ (steps / spacing) - np.eye(3)
        if not (shear := np.degrees(np.arcsin(np.abs(cosines).max()))) <= MOST_SHEAR:
            raise ValueError(f"{self.name} has a shear of {shear:.0f} degrees; deskew its voxels")
        return spacing

    def labels_on(self, scan: "Shown") -> Any:
        """On the scan's voxels, where the viewer shows them."""
        if self.axes != scan.axes:
            raise ValueError(f"{self.name} does not lie along the axes of {scan.name}")
        to_own = np.linalg.solve(self.affine, scan.affine)
        if self.voxels.shape == scan.voxels.shape and np.allclose(to_own, np.eye(4), atol=1e-4):
            return self.voxels
        shape = scan.voxels.shape
        labels = ndimage.affine_transform(
            np.asarray(self.voxels), to_own, output_shape=shape, order=0, mode="grid-constant"
        )
        if not labels.any():
            raise ValueError(f"{self.name} marks nothing where {scan.name} lies")
        return labels

    def places_of(self, points: Any) -> NDArray[np.float64]:
        """Those of a points layer, as the library takes them for these voxels."""
        if points.ndim < -self.axes[0]:
            raise ValueError(f"{points.name} does not lie along the axes of {self.name}")
        world = [(*np.take(points.data_to_world(point), self.axes), 1) for point in points.data]
        indices = np.linalg.solve(self.affine, np.reshape(world, (-1, 4)).T)[:3].T
        return np.asarray(indices * self.spacing_in_mm)

    def layer(self, kind: str, data: NDArray[Any], **look: Any) -> Any:
        """A new one in this place, from voxels of this shape or coordinates in their indices."""
        count = len(self.position)
        axes = [axis + count for axis in self.axes]
        if kind in ("image", "labels"):
            data = np.expand_dims(data, [axis for axis in range(count) if axis not in axes])
        else:
            data = data @ np.eye(count)[axes]
        affine = np.eye(count + 1)
        affine[np.ix_(axes, axes)], affine[:-1, -1] = self.affine[:3, :3], self.position
        if np.array_equal(affine[:-1, :-1], np.diag(np.diag(affine)[:-1])):
            look |= {"scale": np.diag(affine)[:-1], "translate": self.position}
        else:
            look["affine"] = affine
        return layers.Layer.create(data, look | {"units": self.units}, kind)
