"""One run of the program, from its arguments to the finished pyramid."""

import logging
from argparse import Namespace
from dataclasses import asdict
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from distributed import Client

import orisco
from orisco import _core, _options
from orisco._vesselness import Settings, core_settings
from orisco._volume import array_grid
from orisco.zarr._chunking import Chunking
from orisco.zarr._maps import Maps
from orisco.zarr._parts import Parts
from orisco.zarr._pyramid import Level, describe, levels_of, shrink
from orisco.zarr._source import Image, Source, length
from orisco.zarr._target import Target
from orisco.zarr._tasks import Passes


def run(arguments: Namespace) -> None:
    _check(arguments)
    is_remote = "://" in arguments.source
    image = Image(arguments.source if is_remote else str(Path(arguments.source).resolve()))
    source = image.volume(arguments.channel, arguments.time)
    placement = image.placement(arguments.spacing)
    spacing = image.spacing(placement)
    given = _given_settings(arguments, median(spacing))
    _core.check(core_settings(given), array_grid(source.shape, spacing))
    request = {name: getattr(arguments, name) for name in ("command", "threshold", "chunk")}
    request |= asdict(placement) | given | asdict(source) | {"dtype": str(source.dtype)}
    target = Target(Path(arguments.target).resolve(), request, image.version)

    with _client(arguments) as client:
        passes = Passes(client, target.work, arguments.quiet)
        if target.notes.get("finished"):
            target.tidy()
            passes.say(f"{arguments.target} is finished already")
            return
        levels = levels_of(source.shape, spacing)
        if "settings" not in target.notes:
            settings = _estimate(source, spacing, given, arguments.threads)
            _begin(target, levels, placement.axes, arguments)
            target.note(settings=settings)
        if "model" not in target.notes["settings"]:
            raise FileExistsError(f"{arguments.target} was begun with other weights; remove it")
        settings = target.notes["settings"] | {
            "model": given.get("model", target.notes["settings"]["model"])
        }
        passes.say(f"using the model {arguments.model or settings['model']}")
        passes.say(f"using the settings in {Path(arguments.target, 'orisco.json')}")
        chunking = Chunking(source.shape, arguments.chunk)
        maps = Maps(source, spacing, settings, chunking, target.work / "overview.npy")
        if arguments.command == "vesselness":
            maps.write_vesselness(target.folder / "0", passes)
        else:
            _segment(maps, target, arguments.threshold, passes)
        for number, level in enumerate(levels[1:], 1):
            task = partial(shrink, target.folder, number, level, arguments.chunk)
            passes.write(f"level {number}", task, Chunking(level.shape, arguments.chunk).indices())
        name = "vesselness" if arguments.command == "vesselness" else "vessel mask"
        target.finish(describe(levels, placement, name, image.version))
        passes.say(f"wrote {arguments.target}")


def _check(arguments: Namespace) -> None:
    if arguments.chunk < 16:
        raise ValueError(f"--chunk must be at least 16, not {arguments.chunk}")
    if arguments.threads < 0:
        raise ValueError("--threads must not be negative")
    if arguments.threshold is not None and arguments.command != "segment":
        raise ValueError("--threshold is for segment")
    if arguments.threshold is not None and not arguments.threshold > 0:
        raise ValueError("--threshold must be above 0")
    if "://" in arguments.target:
        raise ValueError(f"{arguments.target} is no folder; results go to a file system")


def _given_settings(arguments: Namespace, voxel: float) -> Settings:
    def radius(option: str, word: str | None) -> float | None:
        return None if word is None else length(option, word, voxel)

    given = Settings(
        min_radius=radius("min-radius", arguments.min_radius),
        max_radius=radius("max-radius", arguments.max_radius),
        dark=arguments.dark,
        hollow=arguments.hollow,
    )
    model = core_settings(Settings(model=arguments.model)).keywords()["model"]
    return given if model is None else given | Settings(model=model)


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


def _estimate(source: Source, spacing: list[float], given: Settings, threads: int) -> Settings:
    settings = orisco.estimate(source, spacing, threads=threads, **given)
    if _core.looks_inverted(core_settings(settings)):
        look, option = ("brighter", "without --dark") if given["dark"] else ("darker", "--dark")
        _options.log.warning("the vessels look %s than their surroundings; try %s", look, option)
    return settings


def _begin(target: Target, levels: list[Level], axes: list[str], arguments: Namespace) -> None:
    target.note()
    is_mask = arguments.command == "segment"
    add = partial(
        target.add_array, side=arguments.chunk, dtype="u1" if is_mask else "f4", axes=axes
    )
    for number, level in enumerate(levels):
        add(target.folder / str(number), level.shape)
    if is_mask:
        add(target.work / "grades", levels[0].shape)


def _segment(maps: Maps, target: Target, threshold: float | None, passes: Passes) -> None:
    parts = Parts(target.work / "grades", maps.chunking, target.work)
    maps.write_grades(parts.grades, threshold, passes)
    parts.write_mask(target.folder / "0", maps.rule(threshold), passes)
    if parts.is_empty():
        _options.log.warning("no vessels stand out, so the mask is empty; try a low --threshold")
