"""The network of an image, chunk by chunk. src/network/chunks does the work."""

import json
from argparse import Namespace
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import zarr

from orisco import _core, _options
from orisco._chunks import Block
from orisco._vesselness import Settings, core_settings
from orisco._volume import scan_of, slices
from orisco.zarr._chunking import Chunking, Index
from orisco.zarr._labels import Masked
from orisco.zarr._placement import Placement
from orisco.zarr._request import Request
from orisco.zarr._tasks import Passes

#: A wide vessel that was cut short shows its whole width only in the larger box.
MOST_TRIES = 3


@dataclass(frozen=True)
class Found:
    """A scan's vessels, as arrays of bytes."""

    settings: Settings
    mask: Path
    #: In 255ths; none if the mask came from a threshold.
    probability: Path | None


@dataclass(frozen=True)
class Tracing:
    scan: Masked
    placement: Placement
    chunking: Chunking
    #: For what passes from one task to the next.
    work: Path
    threshold: float | None
    min_length: float
    blur: list[float] | None
    roots: list[list[float]]

    @staticmethod
    def of(arguments: Namespace, request: Request, chunking: Chunking, work: Path) -> "Tracing":
        """Throws if an option is invalid."""
        grid = request.placement.grid(chunking.shape)
        blur = arguments.blur and _options.lengths("--blur", arguments.blur, 3, grid)
        tracing = Tracing(
            request.scan,
            request.placement,
            chunking,
            work,
            arguments.threshold,
            _options.length("--min-length", arguments.min_length or 0, grid),
            blur and [blur[axis] for axis in request.placement.physical_axes[::-1]],
            _options.points("--root", arguments.root) if arguments.root else [],
        )
        _core.check_tracing(tracing._settings, grid)
        return tracing

    def network(self, found: Found | None, passes: Passes, threads: int) -> _core.Network:
        """Without what was found in it, the scan is a mask."""
        execution = _options.execution(threads, None, None)
        passes.write("lines", partial(self._trace, found), self.chunking.indices())
        indices = [i for i in self.chunking.indices() if self._file("facts", i).exists()]
        sample = _core.OpticsSample(self._grid, self._settings)
        for index in indices:
            sample.add(self._file("profiles", index).read_bytes())
        searched = sum(self._facts(index)["searched"] for index in indices)
        optics = sample.fit(execution)

        passes.write("radii", partial(self._measure, found, searched, optics), indices)
        seams = _core.Seams(self._grid, searched, optics)
        for index in indices:
            seams.add(self._file("piece", index).read_bytes())
        network = seams.network(self._settings, execution)
        self._report(network, passes)
        return network

    @property
    def _grid(self) -> _core.Grid:
        return self.placement.grid(self.chunking.shape)

    @property
    def _settings(self) -> _core.CenterlineSettings:
        options = self.threshold, self.min_length, None, None, self.blur, self.roots
        return _core.CenterlineSettings(*options)

    def _file(self, kind: str, index: Index) -> Path:
        return self.work / f"{kind}-{'.'.join(map(str, index))}"

    def _facts(self, index: Index) -> Any:
        return json.loads(self._file("facts", index).read_text())

    def _chunk(self, found: Found | None, index: Index, box: _core.Box) -> _core.Chunk:
        def held(voxels: Any) -> _core.Scan:
            return scan_of(self._grid, Block(voxels, np.array(box.begin[::-1])))

        def read(array: Path) -> Any:
            return zarr.open_array(array, mode="r")[slices(box)]

        core, scan = self.chunking.core(index), held(self.scan[slices(box)])
        if found is None:
            return _core.Chunk(core, box, scan, None, None, None)
        probability = None if found.probability is None else held(read(found.probability))
        settings, mask = core_settings(found.settings), held(read(found.mask))
        return _core.Chunk(core, box, scan, settings, mask, probability)

    def _trace(self, found: Found | None, index: Index) -> None:
        if self.scan.is_outside(self.chunking.box(index)):
            return
        wanted = _core.box_around_core(self.chunking.core(index), self._grid)
        for _ in range(MOST_TRIES):
            box = wanted
            wanted, searched, lines, profiles = self._chunk(found, index, box).trace(self._settings)
            if slices(wanted) == slices(box):
                break
        facts = json.dumps({"box": [box.begin, box.end], "searched": searched}).encode()
        for kind, content in {"lines": lines, "profiles": profiles, "facts": facts}.items():
            _options.write_whole(self._file(kind, index), content)

    def _measure(self, found: Found | None, searched: int, optics: bytes, index: Index) -> None:
        chunk = self._chunk(found, index, _core.Box(*self._facts(index)["box"]))
        lines = self._file("lines", index).read_bytes()
        piece = chunk.measure(self._settings, lines, searched, optics)
        _options.write_whole(self._file("piece", index), piece)

    def _report(self, network: _core.Network, passes: Passes) -> None:
        summary = json.loads(network.summary_json(1))
        passes.say(
            "total length {total_length_mm:g} mm, branches {branches}, junctions {junctions}, "
            "free ends {free_ends}, loops {loops}, parts {parts}".format(**summary)
        )
        for tree in np.flatnonzero(np.logical_not(network.roots_are_near())):
            _options.log.warning("root %d lies in no vessel; its tree starts on the nearest", tree)
        if summary["branches"] == 0:
            cause = (
                f"reach --min-length, {self.min_length:g} mm" if self.min_length else "were found"
            )
            _options.log.warning("no vessels %s, so the network is empty", cause)
