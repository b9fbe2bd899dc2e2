"""The network of the vessels."""

import copy
import io
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from orisco import _core, _options
from orisco._network_files import UNITS, file_bytes
from orisco._vesselness import Settings, box_of, report, with_seeds
from orisco._volume import Volume, unit_of


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Vessels as a graph, which may have loops. Lengths are in the unit of the spacing.

    For an image, positions are in LPS. For an array they are its indices times the spacing.
    """

    #: [node, 3].
    nodes: NDArray[np.float64]
    #: "junction", "free", "border", or "ring" where a lone closed branch starts.
    node_kinds: list[str]
    #: [branch, 2]: the nodes at each branch's first and last point.
    edges: NDArray[np.int64]
    #: [point, 3], branch after branch.
    points: NDArray[np.float64]
    radii: NDArray[np.float64]
    #: Whether a point lies in a gap that was closed.
    bridged: NDArray[np.bool_]
    #: Branch i has the points from offsets[i] up to offsets[i + 1].
    offsets: NDArray[np.int64]
    #: Measurements by name, each with a value for each branch.
    table: dict[str, NDArray[np.float64]]
    #: The figures of the whole network.
    summary: dict[str, float]
    #: The point spread that the radii were fitted with, as the keyword `blur`.
    blur: tuple[float, ...] | None = None
    #: With `atlas` or `layers`: the summary for each label.
    regions: dict[int, dict[str, float]] | None = None

    def __repr__(self) -> str:
        return f"<Network of {len(self.edges)} branches and {len(self.nodes)} nodes>"

    def branch(self, number: int) -> slice:
        """An index into `points`, `radii` and `bridged`."""
        number = range(len(self.edges))[number]
        return slice(self.offsets[number], self.offsets[number + 1])

    def save(self, path: str | PathLike[str], unit: str | None = None) -> None:
        """Writes a file as the command line does, by the path's ending.

        The lines go to .vtp, .graphml or .swc, the table to .csv or .parquet, and the summary to
        .json. A bare spacing counts as millimetres. `unit` is "mm" or "um", for the last three; by
        default it is "um" where the voxel size was given in that.
        """
        network, own_unit = self._traced()
        _options.write_whole(path, file_bytes(network, Path(path), unit or own_unit))

    def to_pandas(self, unit: str | None = None) -> Any:
        """The command line's table as a `pandas.DataFrame`, with the unit in its columns' names."""
        import pandas

        network, own_unit = self._traced()
        table = network.branch_table(_options.choice("unit", unit or own_unit, UNITS))
        return pandas.read_csv(io.StringIO(table))

    def _traced(self) -> tuple[_core.Network, str]:
        version, packed, unit = vars(self).get("_origin", (None, b"", ""))
        if version != _core.version:
            raise ValueError("this needs a network as this version's centerlines() returned it")
        return _core.Network.unpacked(packed), unit

    def to_networkx(self) -> Any:
        """A `networkx.MultiGraph` whose edge keys are the branches' numbers.

        Nodes have a `position` and a `kind`; edges have the table's values, `points` and `radii`.
        """
        import networkx

        graph = networkx.MultiGraph()
        for number, (position, kind) in enumerate(zip(self.nodes, self.node_kinds, strict=True)):
            graph.add_node(number, position=position, kind=kind)
        for number, (first, last) in enumerate(self.edges.tolist()):
            row = {name: float(values[number]) for name, values in self.table.items()}
            own = self.branch(number)
            graph.add_edge(
                first, last, number, points=self.points[own], radii=self.radii[own], **row
            )
        return graph


def centerlines(
    image: Any,
    spacing: ArrayLike | None = None,
    *,
    from_mask: bool = False,
    min_length: _options.Length = 0,
    vessels: Any = None,
    root: ArrayLike | None = None,
    atlas: Any = None,
    layers: _options.Length | None = None,
    blur: ArrayLike | None = None,
    mask: Any = None,
    seed: ArrayLike | None = None,
    region: ArrayLike | None = None,
    threshold: float | None = None,
    threads: int = 0,
    memory: int | str | None = None,
    progress: _options.Progress | None = None,
    **settings: Unpack[Settings],
) -> Network:
    """Turn a scan into a measured network of its vessels.

    It takes the keywords of `segment`, but for `probability`, and these:

    Args:
        from_mask: The image is a mask of the vessels: its voxels above 0, or above `threshold`.
        min_length: Also drop the end branches and the parts that are shorter than this.
        vessels: A mask of the vessels that you have corrected. It gives the lines, and the image
            the radii.
        root: Points in vessels, placed as `seed`. The table then has each branch's `tree`,
            `parent`, `generation` and `root_distance`; NaN where there is none.
        atlas: Labels, for each of which `regions` gets a summary.
        layers: In its place: layers of this thickness, along an array's first axis or an image's
            slices.
        blur: The standard deviations of the point spread function along the axes, for the radii.

    Raises:
        ValueError: If a setting is invalid or does not fit the image.
    """
    volume = Volume.of(image, spacing)
    scan = volume.scan(mask, warns=not from_mask)
    box = None if region is None else box_of(region, volume.grid)
    order = 1 if volume.follows_the_grid else -1
    shortest = _options.length("min_length", min_length, volume.grid)
    tracing = _core.CenterlineSettings(
        threshold,
        shortest,
        box,
        None if vessels is None else volume.placed(vessels, "mask of the vessels"),
        None if blur is None else _options.lengths("blur", blur, 3, volume.grid)[::order],
        [] if root is None else _options.points("root", root),
    )
    labels = _labels(volume, atlas, layers)
    used = None
    if not from_mask:
        execution = _options.execution(threads, memory, None)
        used = _core.complete(with_seeds(settings, scan, seed, execution), scan, execution)
        report("centerlines", used, scan.grid)
    elif settings or seed is not None:
        raise ValueError(f"{min(settings, default='seed')} has no meaning with from_mask")
    found = _core.centerlines(scan, used, tracing, _options.execution(threads, memory, progress))
    fields = found.fields()
    fields["blur"] = fields["blur"] and tuple(fields["blur"][::order])
    if labels is not None:
        padding = None if used is None else used.keywords()["padding"]
        fields["regions"] = found.regions(labels, scan, padding, box)
    for tree in np.flatnonzero(np.logical_not(found.roots_are_near())):
        _options.log.warning("root %d lies in no vessel; its tree starts on the nearest", tree)
    if len(fields["edges"]) == 0:
        cause = f"reach min_length, {shortest:g}" if shortest else "were found"
        _options.log.warning("no vessels %s, so the network is empty", cause)
    network = Network(**fields)
    # No field, so that a copy with other arrays cannot be saved with these.
    vars(network)["_origin"] = _core.version, found.packed(), unit_of(image, spacing)
    return network


def _labels(volume: Volume, atlas: Any, layers: _options.Length | None) -> _core.Scan | None:
    if layers is None:
        return None if atlas is None else volume.placed(atlas, "atlas")
    if atlas is not None:
        raise ValueError("give atlas or layers, not both")
    thickness = _options.length("layers", layers, volume.grid)
    return _core.layers_of(volume.grid, thickness, 0 if volume.is_fortran_array else 2)


def in_unit(network: Network, millimetres: float) -> Network:
    """One that was traced in millimetres, in a unit of that length. It saves the same files."""
    powers = _core.powers_of_length

    def scaled(figures: Any) -> Any:
        return {
            name: value / millimetres ** powers[name] if powers[name] else value
            for name, value in figures.items()
        }

    result = copy.copy(network)
    vars(result).update(
        {name: vars(network)[name] / millimetres for name in ("nodes", "points", "radii")},
        table=scaled(network.table),
        summary=scaled(network.summary),
        blur=network.blur and tuple(width / millimetres for width in network.blur),
    )
    return result
