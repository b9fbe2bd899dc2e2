"""What the arguments ask for, checked before any work."""

from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path

from orisco import _core, _options
from orisco._network_files import NETWORK_ENDINGS, TABLE_ENDINGS, require_ending
from orisco._vesselness import Settings, core_settings
from orisco.zarr._labels import Labels, Masked
from orisco.zarr._placement import Placement
from orisco.zarr._source import Image

#: By their names in the arguments. The others leave the result as it is.
SCAN_OPTIONS = "model", "min_radius", "max_radius", "dark", "hollow", "blur"
NETWORK_OPTIONS = "from_mask", "min_length", "root", "blur"
OTHER_OPTIONS = "channel", "time", "spacing", "threshold", "chunk"
#: What centerlines may write beside its network.
FURTHER_OUTPUTS = {"table": TABLE_ENDINGS, "summary": (".json",), "atlas_table": TABLE_ENDINGS}


@dataclass(frozen=True)
class Request:
    scan: Masked
    placement: Placement
    #: Of OME-Zarr.
    version: str
    settings: Settings
    atlas: Labels | None
    record: _core.Record

    @staticmethod
    def of(arguments: Namespace) -> "Request":
        _check(arguments)
        image = Image(arguments.source)
        source = image.volume(arguments.channel, arguments.time)
        stated = image.placement()
        placement = stated if arguments.spacing is None else stated.with_spacing(arguments.spacing)
        placement.check_units(arguments.source)
        grid = placement.grid(source.shape)
        settings = _given_settings(arguments, grid)
        _core.check(core_settings(settings), grid)

        inputs = {"scan": (image.location, source.fingerprint)}
        labels: dict[str, Labels] = {}
        for name in "mask", "atlas":
            if location := getattr(arguments, name):
                labels[name] = Labels.open(location, stated, source.shape)
                inputs[name] = labels[name].source.location, labels[name].source.fingerprint
        options = {
            name.replace("_", "-"): _as_typed(value)
            for name in (*SCAN_OPTIONS, *NETWORK_OPTIONS, *OTHER_OPTIONS)
            if _is_given(value := getattr(arguments, name))
        }
        if isinstance(model := settings.get("model"), _core.Model):
            # It is known again by its weights, wherever its file lies.
            weights = _core.fingerprint_of_bytes(model.json().encode())
            inputs["model"] = str(Path(options.pop("model")).resolve()), weights
        record = _core.Record(arguments.command, inputs, options)
        scan = Masked(source, labels.get("mask"))
        return Request(scan, placement, image.version, settings, labels.get("atlas"), record)


def outputs_of(arguments: Namespace) -> dict[str, Path]:
    """The files of centerlines, by their names in the arguments."""
    names = ("target", *FURTHER_OUTPUTS)
    return {name: Path(path) for name in names if (path := getattr(arguments, name))}


def _is_given(value: object) -> bool:
    return value is not None and value is not False


def _as_typed(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(_as_typed, value))
    return "" if value is True else str(value)


def _refuse(arguments: Namespace, names: tuple[str, ...], cause: str) -> None:
    for name in names:
        if _is_given(getattr(arguments, name)):
            raise ValueError(f"--{name.replace('_', '-')} {cause}")


def _check(arguments: Namespace) -> None:
    if arguments.chunk < 16:
        raise ValueError(f"--chunk must be at least 16, not {arguments.chunk}")
    if arguments.threads < 0:
        raise ValueError("--threads must not be negative")
    if arguments.command == "vesselness":
        _refuse(arguments, ("threshold",), "is for segment and centerlines")
    if arguments.threshold is not None and not arguments.threshold > 0:
        raise ValueError("--threshold must be above 0")
    if "://" in arguments.target:
        raise ValueError(f"{arguments.target} is no local path; results go to a file system")
    if arguments.command == "centerlines":
        _check_network(arguments)
    else:
        _refuse(arguments, (*NETWORK_OPTIONS, *FURTHER_OUTPUTS, "atlas"), "is for centerlines")


def _check_network(arguments: Namespace) -> None:
    if arguments.from_mask:
        _refuse(arguments, SCAN_OPTIONS, "is for scans, and has no meaning with --from-mask")
    if bool(arguments.atlas) != bool(arguments.atlas_table):
        raise ValueError("--atlas-table goes with --atlas; give both")
    outputs = outputs_of(arguments)
    for name, path in outputs.items():
        if require_ending(path, *FURTHER_OUTPUTS.get(name, NETWORK_ENDINGS)) == ".parquet":
            import pyarrow  # noqa: F401 (its lack must show before the work)
        if path.is_dir() or not path.resolve().parent.is_dir():
            raise FileNotFoundError(f"{path} cannot be written: it is a folder, or lies in none")
    if len({path.resolve() for path in outputs.values()}) < len(outputs):
        raise ValueError("one file is named for two outputs")


def _given_settings(arguments: Namespace, grid: _core.Grid) -> Settings:
    def radius(option: str, word: str | None) -> float | None:
        return None if word is None else _options.length(option, word, grid)

    given = Settings(
        min_radius=radius("--min-radius", arguments.min_radius),
        max_radius=radius("--max-radius", arguments.max_radius),
        dark=arguments.dark,
        hollow=arguments.hollow,
    )
    model = core_settings(Settings(model=arguments.model)).keywords()["model"]
    return given if model is None else given | Settings(model=model)
