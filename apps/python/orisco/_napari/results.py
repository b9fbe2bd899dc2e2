"""What the panel can find in a scan. Each runs on a thread, and leaves the layers to napari's."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

import orisco
from orisco._napari.shown import Shown
from orisco._network import in_unit


@dataclass(frozen=True)
class Result:
    #: The arguments of Shown.layer.
    layers: list[tuple[str, NDArray[Any], dict[str, Any]]]
    network: orisco.Network | None = None


def vesselness(scan: Shown, **options: Any) -> Result:
    values = orisco.vesselness(scan.voxels, scan.spacing_in_mm, **options)
    look = {"name": f"{scan.name} vesselness", "colormap": "magma", "blending": "additive"}
    return Result([("image", values, look)])


def mask(scan: Shown, **options: Any) -> Result:
    labels = orisco.segment(scan.voxels, scan.spacing_in_mm, **options)
    if not labels.any():
        raise ValueError("no vessels stand out; try dark vessels, or a mask of the organ")
    return Result([("labels", labels, {"name": f"{scan.name} vessels"})])


def network(scan: Shown, **options: Any) -> Result:
    """As vectors, of which napari draws far more than of paths. Lengths are in the layer's unit."""
    found = orisco.centerlines(scan.voxels, scan.spacing_in_mm, **options)
    if len(found.edges) == 0:
        raise ValueError("no vessels were found; try dark vessels, or a mask of the organ")
    shown = in_unit(found, scan.millimetres[-1])
    points = found.points / scan.spacing_in_mm
    starts = np.delete(np.arange(len(points)), found.offsets[1:] - 1)
    branch = np.searchsorted(found.offsets, starts, "right") - 1
    features = {"radius": shown.radii[starts], "branch": branch}
    features |= {f"branch_{name}": values[branch] for name, values in shown.table.items()}
    lines = {
        "name": f"{scan.name} network",
        "features": features,
        "edge_color": "radius",
        "edge_colormap": "turbo",
        "vector_style": "line",
        "metadata": {"network": shown},
    }
    nodes = {"name": f"{scan.name} junctions", "size": 3}
    junctions = found.nodes[np.array(found.node_kinds) == "junction"] / scan.spacing_in_mm
    segments = np.stack([points[starts], points[starts + 1] - points[starts]], axis=1)
    return Result([("vectors", segments, lines), ("points", junctions, nodes)], found)


RESULTS: dict[str, Callable[..., Result]] = {
    "Vesselness map": vesselness,
    "Vessel mask": mask,
    "Network": network,
}
