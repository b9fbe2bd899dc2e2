"""One run of the program, from its arguments to its results."""

import logging
from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import Any

from distributed import Client

import orisco
from orisco import _core, _options
from orisco._network_files import file_bytes, table_bytes
from orisco._vesselness import Settings, core_settings
from orisco.zarr._atlas import atlas_table
from orisco.zarr._chunking import Chunking
from orisco.zarr._maps import Maps
from orisco.zarr._network import Found, Tracing
from orisco.zarr._parts import Parts
from orisco.zarr._pyramid import describe, levels_of, shrink
from orisco.zarr._request import Request, outputs_of
from orisco.zarr._target import Target
from orisco.zarr._tasks import Passes


def run(arguments: Namespace) -> None:
    job = _Job(arguments, Request.of(arguments))
    if job.is_finished():
        job.target.tidy()
        Passes(None, job.target.work, arguments.quiet).say(
            f"{arguments.target} is finished already"
        )
        return
    job.begin()
    with _client(arguments) as client:
        passes = Passes(client, job.target.work, arguments.quiet)
        if not arguments.from_mask:
            passes.say(f"using the model {arguments.model or job.settings['model']}")
            passes.say(f"using the settings in {job.name / 'orisco.json'}")
        if arguments.command == "centerlines":
            job.write_network(passes)
        else:
            job.write_image(passes)


class _Job:
    def __init__(self, arguments: Namespace, request: Request) -> None:
        self._arguments, self._request = arguments, request
        self._is_network = arguments.command == "centerlines"
        #: Of the run's folder. A network is a file, so its record lies beside it.
        self.name = Path(arguments.target + ".orisco" * self._is_network)
        self.target = Target(self.name.resolve(), request.record, request.version)
        self._chunking = Chunking(request.scan.shape, arguments.chunk)
        self._tracing = Tracing.of(arguments, request, self._chunking, self.target.work)

    def is_finished(self) -> bool:
        """Throws if the folder holds other work, which would be lost."""
        target = self.target
        if self._is_network and target.is_finished:
            return not target.difference and target.settings.get("outputs") == self._outputs()
        if target.difference:
            raise FileExistsError(
                f"{self.name} is of {target.difference}; remove it, or give another name"
            )
        return target.is_finished

    def begin(self) -> None:
        if self.target.is_finished or not self.target.is_begun:
            threads = self._arguments.threads
            self.target.begin(
                {} if self._arguments.from_mask else _estimate(self._request, threads)
            )
        self.target.work.mkdir(exist_ok=True)

    @property
    def settings(self) -> Settings:
        recorded: Settings = self.target.settings
        return recorded | Settings(model=self._request.settings.get("model", recorded["model"]))

    def write_image(self, passes: Passes) -> None:
        folder, side = self.target.folder, self._arguments.chunk
        is_mask = self._arguments.command == "segment"
        levels = levels_of(self._request.scan.shape, self._request.placement.spacing)
        for number, level in enumerate(levels):
            self._add_array(folder / str(number), level.shape, "u1" if is_mask else "f4")
        if not is_mask:
            self._maps().write_vesselness(folder / "0", passes)
        elif self._segment(folder / "0", passes).is_empty():
            _options.log.warning(
                "no vessels stand out, so the mask is empty; try a low --threshold"
            )
        for number, level in enumerate(levels[1:], 1):
            task = partial(shrink, folder, number, level, side)
            passes.write(f"level {number}", task, Chunking(level.shape, side).indices())
        name = "vessel mask" if is_mask else "vesselness"
        self.target.describe(describe(levels, self._request.placement, name, self._request.version))
        self.target.finish()
        passes.say(f"wrote {self._arguments.target}")

    def write_network(self, passes: Passes) -> None:
        found = None
        if not self._arguments.from_mask:
            mask = self.target.work / "vessels"
            self._add_array(mask, self._chunking.shape, "u1")
            evidence = self._segment(mask, passes).evidence
            found = Found(self.settings, mask, None if self._arguments.threshold else evidence)
        network = self._tracing.network(found, passes, self._arguments.threads)
        unit = self._request.placement.table_unit
        for name, path in outputs_of(self._arguments).items():
            if name == "atlas_table":
                padding = None if found is None else found.settings.get("padding")
                table = atlas_table(network, self._request, padding, self._chunking, passes)
                _options.write_whole(path, table_bytes(table, path))
            else:
                _options.write_whole(path, file_bytes(network, path, unit))
            passes.say(f"wrote {path}")
        self.target.finish(outputs=self._outputs())

    def _outputs(self) -> dict[str, str | None]:
        """The fingerprint of each file, if it is there."""
        return {
            str(path.resolve()): _core.fingerprint_of_files([path]) if path.is_file() else None
            for path in outputs_of(self._arguments).values()
        }

    def _add_array(self, path: Path, shape: tuple[int, ...], dtype: str) -> None:
        self.target.add_array(path, shape, self._chunking.side, dtype, self._request.placement.axes)

    def _maps(self) -> Maps:
        scan, spacing = self._request.scan, self._request.placement.spacing
        return Maps(scan, spacing, self.settings, self._chunking, self.target.work / "overview.npy")

    def _segment(self, mask: Path, passes: Passes) -> Parts:
        maps, threshold = self._maps(), self._arguments.threshold
        work = self.target.work
        parts = Parts(work / "evidence", maps.byte_levels(threshold), self._chunking, work)
        self._add_array(parts.evidence, self._chunking.shape, "u1")
        maps.write_evidence(parts.evidence, threshold, passes)
        parts.write_mask(mask, maps.rule(threshold), passes)
        return parts


def _client(arguments: Namespace) -> Any:
    # A task's failure comes back as an exception, and needs no report of its own.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    if arguments.scheduler:
        return Client(arguments.scheduler)
    # The work releases the GIL, and threads end with this process.
    return Client(
        processes=False,
        n_workers=1,
        threads_per_worker=arguments.threads or None,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _estimate(request: Request, threads: int) -> Settings:
    given = request.settings
    settings = orisco.estimate(request.scan, request.placement.spacing, threads=threads, **given)
    if _core.looks_inverted(core_settings(settings)):
        look, option = ("brighter", "without --dark") if given["dark"] else ("darker", "--dark")
        _options.log.warning("the vessels look %s than their surroundings; try %s", look, option)
    return settings
