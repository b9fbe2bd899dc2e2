"""A run's folder, with its record and what it has done so far."""

import json
import math
import shutil
from pathlib import Path
from typing import Any

import zarr
from numpy.typing import DTypeLike

from orisco import _core
from orisco._vesselness import Settings


def _as_json(value: Any) -> Any:
    """JSON has no infinity, so that becomes a word."""
    if isinstance(value, list | tuple):
        return list(map(_as_json, value))
    if isinstance(value, _core.Model):
        return value.name
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _from_json(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_from_json, value))
    return float(value) if value in ("inf", "-inf", "nan") else value


class Target:
    """It becomes an image only when it is whole, so no viewer shows half a result."""

    def __init__(self, folder: Path, record: _core.Record, version: str) -> None:
        """Throws if the folder holds anything but a run of Orisco's."""
        self.folder = folder
        self.work = folder / "orisco-work"
        self._record = record
        self._format: Any = 2 if version == "0.4" else 3
        self._path = folder / "orisco.json"
        self._draft = folder / ".orisco.json.part"
        self._earlier: _core.Record | None = None
        if self._path.is_file():
            self._earlier = _core.Record.from_json(self._path.read_text(errors="replace"))
            if self._earlier is None:
                raise FileExistsError(
                    f"{folder} has no record of what made it; remove it, or give another name"
                )
        elif folder.exists() and (folder.is_file() or set(folder.iterdir()) - {self._draft}):
            raise FileExistsError(f"{folder} exists already; remove it, or give another name")

    @property
    def is_begun(self) -> bool:
        return self._earlier is not None

    @property
    def is_finished(self) -> bool:
        return self._earlier is not None and self._earlier.is_finished

    @property
    def difference(self) -> str:
        """From what the folder's run was made of; empty if there is none."""
        return "" if self._earlier is None else self._record.difference(self._earlier)

    @property
    def settings(self) -> Any:
        """As begin() got them, but with a learned model's name for itself."""
        recorded = json.loads((self._earlier or self._record).settings)
        return {name: _from_json(value) for name, value in recorded.items()}

    def begin(self, settings: Settings) -> None:
        self.tidy()
        self._record.settings = json.dumps({k: _as_json(v) for k, v in settings.items()})
        self._save(self._record)

    def add_array(
        self, path: Path, shape: tuple[int, ...], side: int, dtype: DTypeLike, axes: list[str]
    ) -> None:
        """For tasks of that side, of which no two then write to one file. An earlier one stays."""
        if any((path / name).exists() for name in (".zarray", "zarr.json")):
            return
        stored = 128 if side % 128 == 0 else side
        layout: dict[str, Any] = (
            {"chunk_key_encoding": {"name": "v2", "separator": "/"}}
            if self._format == 2
            else {"dimension_names": axes}
        )
        zarr.create_array(
            path,
            shape=shape,
            chunks=tuple(min(stored, size) for size in shape),
            dtype=dtype,
            zarr_format=self._format,
            overwrite=True,
            **layout,
        )

    def describe(self, attributes: dict[str, Any]) -> None:
        group = zarr.open_group(self.folder, mode="a", zarr_format=self._format)
        group.update_attributes(attributes)

    def finish(self, **facts: Any) -> None:
        """The facts join the settings."""
        assert self._earlier is not None
        self._earlier.settings = json.dumps(json.loads(self._earlier.settings) | facts)
        self._earlier.is_finished = True
        self._save(self._earlier)
        self.tidy()

    def tidy(self) -> None:
        shutil.rmtree(self.work, ignore_errors=True)

    def _save(self, record: _core.Record) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        self._draft.write_text(record.json())
        self._draft.replace(self._path)
        self._earlier = record
