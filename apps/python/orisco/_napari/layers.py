"""From napari's layers to volumes, and from results back to layers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

import orisco
from orisco import _core

#: The data, the keywords and the type of a new layer.
LayerData = tuple[Any, dict[str, Any], str]


@dataclass(frozen=True)
class Shown:
    """The volume that a layer shows. It is taken on napari's thread, for use on another."""

    name: str
    voxels: Any
    spacing: NDArray[np.float64]
    #: The keywords that put a new layer in the same place.
    placement: dict[str, Any]
    #: The length of the spacing's unit. One that is no length counts as a millimetre.
    millimetres: float
    #: From indices to the world, as a 4 by 4 matrix.
    affine: NDArray[np.float64]

    @staticmethod
    def of(layer: Any, position: tuple[float, ...]) -> "Shown":
        """Along any axes before the last three, it is the one at the viewer's position."""
        if layer.ndim < 3 or getattr(layer, "rgb", False):
            raise ValueError(f"{layer.name} is no volume of grey values")
        voxels = layer.data[0] if layer.multiscale else layer.data
        if layer.ndim > 3:
            index = np.rint(layer.world_to_data(position)[:-3]).astype(int)
            voxels = voxels[tuple(np.clip(index, 0, np.array(voxels.shape[:-3]) - 1).tolist())]
        origin = np.array(layer.data_to_world(np.zeros(layer.ndim))[-3:])
        ends = np.array([layer.data_to_world(step)[-3:] for step in np.eye(layer.ndim)[-3:]])
        # Rounded, since the difference leaves a trace of the origin in the last digits.
        steps = np.vectorize(lambda step: float(f"{step:.9g}"))((ends - origin).T)
        affine = np.block([[steps, origin[:, None]], [0, 0, 0, 1]])
        placement: dict[str, Any] = {"units": layer.units[-3:]}
        if np.array_equal(steps, np.diag(np.diag(steps))):
            placement |= {"scale": np.diag(steps), "translate": origin}
        else:
            placement["affine"] = affine
        unit = _core.millimetres(str(layer.units[-1])) or 1
        return Shown(layer.name, voxels, np.linalg.norm(steps, axis=0), placement, unit, affine)

    def labels_on(self, scan: "Shown") -> Any:
        """On the scan's voxels, where the viewer shows them."""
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

    @property
    def spacing_in_mm(self) -> NDArray[np.float64]:
        """For the library, which chooses the model by it."""
        return self.spacing * self.millimetres


def vesselness(scan: Shown, **options: Any) -> list[LayerData]:
    values = orisco.vesselness(scan.voxels, scan.spacing_in_mm, **options)
    look = {"name": f"{scan.name} vesselness", "colormap": "magma", "blending": "additive"}
    return [(values, scan.placement | look, "image")]


def mask(scan: Shown, **options: Any) -> list[LayerData]:
    labels = orisco.segment(scan.voxels, scan.spacing_in_mm, **options)
    if not labels.any():
        raise ValueError("no vessels stand out; try dark vessels, or a mask of the organ")
    return [(labels, scan.placement | {"name": f"{scan.name} vessels"}, "labels")]


def network(scan: Shown, **options: Any) -> list[LayerData]:
    """As vectors, of which napari draws far more than of paths."""
    found = orisco.centerlines(scan.voxels, scan.spacing_in_mm, **options)
    if len(found.edges) == 0:
        raise ValueError("no vessels were found; try dark vessels, or a mask of the organ")
    points = found.points / scan.spacing_in_mm
    starts = np.delete(np.arange(len(points)), found.offsets[1:] - 1)
    branch = np.searchsorted(found.offsets, starts, "right") - 1
    features = {"radius": found.radii[starts], "branch": branch}
    features |= {f"branch_{name}": values[branch] for name, values in found.table.items()}
    lines = {
        "name": f"{scan.name} network",
        "features": features,
        "edge_color": "radius",
        "edge_colormap": "turbo",
        "vector_style": "line",
        "metadata": {"network": found},
    }
    nodes = {"name": f"{scan.name} junctions", "size": 3}
    junctions = found.nodes[np.array(found.node_kinds) == "junction"] / scan.spacing_in_mm
    segments = np.stack([points[starts], points[starts + 1] - points[starts]], axis=1)
    return [
        (segments, scan.placement | lines, "vectors"),
        (junctions, scan.placement | nodes, "points"),
    ]


RESULTS: dict[str, Callable[..., list[LayerData]]] = {
    "Vesselness map": vesselness,
    "Vessel mask": mask,
    "Network": network,
}
