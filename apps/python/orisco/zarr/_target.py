"""The result's folder, which also holds what an unfinished run has done."""

import hashlib
import json
import shutil
from pathlib import Path
from typing import Any

import zarr
from numpy.typing import DTypeLike

from orisco import _core


def _recorded(model: _core.Model) -> str:
    """A learned model is known again by its weights, wherever its file lies."""
    return f"{model.name} {hashlib.sha256(model.json().encode()).hexdigest()[:16]}"


class Target:
    """It becomes an image only when it is whole, so no viewer shows half a result."""

    def __init__(self, folder: Path, request: dict[str, Any], version: str) -> None:
        """Throws if the folder holds anything but the work on the same request."""
        self.folder = folder
        self.work = folder / "unfinished"
        self._request = json.loads(json.dumps(request, default=_recorded))
        self._format: Any = 2 if version == "0.4" else 3
        self._record = folder / "orisco.json"
        #: What the run has settled so far.
        self.notes: dict[str, Any] = {}
        if self._record.exists():
            recorded = json.loads(self._record.read_text())
            if recorded.pop("request") != self._request:
                raise FileExistsError(f"{folder} is of another image or other options; remove it")
            self.notes = recorded
        elif folder.exists() and (folder.is_file() or set(folder.iterdir()) - {self.work}):
            raise FileExistsError(f"{folder} exists already; remove it, or give another name")

    def note(self, **settled: Any) -> None:
        self.notes |= settled
        self.work.mkdir(parents=True, exist_ok=True)
        draft = self.work / self._record.name
        draft.write_text(
            json.dumps({"request": self._request} | self.notes, indent=2, default=_recorded)
        )
        draft.replace(self._record)

    def add_array(
        self, path: Path, shape: tuple[int, ...], side: int, dtype: DTypeLike, axes: list[str]
    ) -> None:
        """For tasks of that side, of which no two then write to one file."""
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

    def finish(self, attributes: dict[str, Any]) -> None:
        zarr.open_group(self.folder, mode="a", zarr_format=self._format).update_attributes(
            attributes
        )
        self.note(finished=True)
        self.tidy()

    def tidy(self) -> None:
        shutil.rmtree(self.work, ignore_errors=True)
