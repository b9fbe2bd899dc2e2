"""Passes over the chunks on Dask, which show their progress and survive a kill."""

import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from orisco.zarr._chunking import Index

T = TypeVar("T")


class Passes:
    def __init__(self, client: Any, work: Path, quiet: bool) -> None:
        self._client, self._work, self._quiet = client, work, quiet

    def say(self, line: str, end: str = "\n") -> None:
        if not self._quiet:
            print(line, end=end, flush=True)

    def results(
        self, name: str, task: Callable[..., T], *arguments: Sequence[Any], done: int = 0
    ) -> Iterator[T]:
        """As `map`, in order. So many more were `done` before."""
        futures = deque(self._client.map(task, *arguments, key=name.replace(" ", "-"), pure=False))
        total = done + len(futures)
        while futures:
            result = futures.popleft().result()
            done += 1
            line = f"{name}: {done} of {total} chunks"
            if sys.stdout.isatty():
                self.say("\r" + line, "\n" * (not futures))
            elif 20 * done // total > 20 * (done - 1) // total:
                self.say(line)
            yield result

    def write(self, name: str, task: Callable[[Index], None], indices: list[Index]) -> None:
        """Runs the tasks that no earlier run has finished."""
        markers = self._work / name.replace(" ", "-")
        markers.mkdir(exist_ok=True)
        left = [index for index in indices if not _marker(markers, index).exists()]
        done = len(indices) - len(left)
        if done:
            self.say(f"{name}: {done} of {len(indices)} chunks are finished already")
        deque(self.results(name, partial(_marked, task, markers), left, done=done), maxlen=0)


def _marker(markers: Path, index: Index) -> Path:
    return markers / ".".join(map(str, index))


def _marked(task: Callable[[Index], None], markers: Path, index: Index) -> None:
    task(index)
    _marker(markers, index).touch()
