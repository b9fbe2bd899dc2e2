"""Networks as lists of polylines, and how one is scored against the truth."""

from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np
from harness import Array
from scipy import optimize, spatial
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

#: Each has a row of x, y, z and radius for each point. Lines meet where their ends are equal.
Lines = list[Array]


class Errors(NamedTuple):
    line_f1: float
    centre: float
    radius: float
    length: float
    junction_f1: float
    loops: float
    parts: float


def read(path: Path) -> Lines:
    reader = vtkXMLPolyDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    data = reader.GetOutput()
    columns = data.GetPoints().GetData(), data.GetPointData().GetArray("Radius")
    rows = np.column_stack([vtk_to_numpy(column) for column in columns])
    rows = rows[vtk_to_numpy(data.GetLines().GetConnectivityArray())]
    return np.split(rows, vtk_to_numpy(data.GetLines().GetOffsetsArray())[1:-1])


def distances_along(line: Array) -> Array:
    return np.cumsum(np.linalg.norm(np.diff(line[:, :3], axis=0, prepend=line[:1, :3]), axis=1))


def graph_of(lines: Lines) -> nx.MultiGraph:
    return nx.MultiGraph([(tuple(a[0, :3]), tuple(a[-1, :3]), {"line": a}) for a in lines])


def _dense(lines: Lines) -> Array:
    """Rows a twentieth of a unit apart."""
    rows = []
    for line in lines:
        along = distances_along(line)
        places = np.arange(0, along[-1], 0.05)
        rows.append(np.column_stack([np.interp(places, along, column) for column in line.T]))
    return np.concatenate(rows)


def _topology(lines: Lines) -> tuple[Array, int, int]:
    graph = graph_of(lines)
    parts = nx.number_connected_components(graph)
    junctions = np.reshape([node for node, degree in graph.degree if degree > 2], (-1, 3))
    return junctions, len(lines) - len(graph) + parts, parts


def compare(found: Lines, true: Lines) -> Errors:
    """The unit must be the finest spacing. docs/benchmarks.md defines the figures."""
    ours, theirs = _dense(found), _dense(true)
    truth = spatial.KDTree(theirs[:, :3])
    away, nearest = truth.query(ours[:, :3])
    radii = theirs[nearest, 3]
    hits = away <= np.maximum(1.5, radii / 2)
    missed_by = spatial.KDTree(ours[:, :3]).query(theirs[:, :3])[0]
    recall = np.mean(missed_by <= np.maximum(1.5, theirs[:, 3] / 2))

    junctions, loops, parts = _topology(found)
    true_junctions, true_loops, true_parts = _topology(true)
    reach = np.maximum(3, 1.5 * theirs[truth.query(true_junctions)[1], 3])
    close = spatial.distance.cdist(junctions, true_junctions) <= reach
    pairs = close[optimize.linear_sum_assignment(close, maximize=True)].sum()
    length, true_length = (sum(distances_along(a)[-1] for a in lines) for lines in (found, true))
    return Errors(
        2 * hits.mean() * recall / (hits.mean() + recall),
        float(np.median(away[hits])),
        float(np.median(abs(ours[hits, 3] / radii[hits] - 1))),
        abs(length / true_length - 1),
        2 * pairs / (len(junctions) + len(true_junctions)),
        abs(loops - true_loops),
        abs(parts - true_parts),
    )
