"""What the panels share: work on a thread, with its progress, its failure and a way to cancel."""

import threading
from collections.abc import Callable
from typing import Any

from magicgui import widgets
from napari import layers, viewer
from napari.qt.threading import create_worker
from qtpy.QtCore import QTimer
from qtpy.QtWidgets import QSizePolicy

from orisco import _core
from orisco._napari.shown import Shown


class _CancelledError(Exception):
    pass


def paragraph(name: str) -> Any:
    """A text that takes as many lines as it needs."""
    # An empty caption would show the name.
    text = widgets.Label(name=name, label=" ")
    text.native.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)
    text.native.setWordWrap(True)
    return text


def scan_widgets() -> list[Any]:
    return [
        widgets.create_widget(annotation=layers.Image, name="scan", label="Scan"),
        widgets.create_widget(annotation=layers.Labels | None, name="mask", label="Only within"),
        widgets.ComboBox(choices=["auto", *_core.model_names], name="model", label="Model"),
        widgets.FileEdit(
            name="model_file", label="Or a model file", filter="*.json", nullable=True
        ),
        widgets.CheckBox(name="dark", text="Dark vessels"),
        widgets.CheckBox(name="hollow", text="Hollow vessels"),
    ]


class Panel(widgets.Container):  # type: ignore[misc]
    """It has the scan_widgets() among its own."""

    def __init__(self, napari_viewer: viewer.Viewer, own: list[Any], action: str) -> None:
        super().__init__(
            widgets=[
                *own,
                widgets.PushButton(name="run", text=action),
                widgets.PushButton(name="cancel", text="Cancel", enabled=False),
                widgets.ProgressBar(name="progress", label="Progress", max=100),
                paragraph("status"),
            ]
        )
        self._viewer = napari_viewer
        self._cancelled = threading.Event()
        self._share = 0.0
        self._timer = QTimer(self.native)
        self._timer.timeout.connect(self._show_progress)
        self["run"].clicked.connect(lambda: self._try(self._start))
        self["cancel"].clicked.connect(lambda: self._cancelled.set())
        self.native.destroyed.connect(self._cancelled.set)

    def _start(self) -> None:
        """What the main button does."""
        raise NotImplementedError

    def _try(self, action: Callable[[], None]) -> None:
        try:
            action()
        except (ValueError, OSError, ImportError) as error:
            self._say(error)

    def _shown(self, name: str) -> Shown:
        if self[name].value is None:
            raise ValueError("open a scan first" if name == "scan" else f"choose the {name} first")
        return Shown.of(self[name].value, self._viewer.dims)

    def _scan_options(self, scan: Shown) -> dict[str, Any]:
        options = {name: self[name].value for name in ("model", "dark", "hollow")}
        if self["model_file"].value is not None:
            options["model"] = self["model_file"].value
        if self["mask"].value is not None:
            options["mask"] = self._shown("mask").labels_on(scan)
        return options

    def _work(self, compute: Callable[..., Any], show: Callable[[Any], None]) -> None:
        """`compute` gets the keyword `progress`, and `show` its result."""
        self._cancelled.clear()
        self._share = 0
        self._set_running(True)
        self["status"].value = ""
        handlers = {"returned": show, "errored": self._say, "finished": self._finish}
        create_worker(compute, progress=self._follow, _connect=handlers)

    def _follow(self, share: float) -> None:
        """On the worker's thread."""
        if self._cancelled.is_set():
            raise _CancelledError("cancelled")
        self._share = share

    def _show_progress(self) -> None:
        self["progress"].value = round(100 * self._share)

    def _say(self, news: object) -> None:
        line = str(news) or type(news).__name__
        self["status"].value = f"{line[0].upper()}{line[1:]}."

    def _finish(self) -> None:
        self._show_progress()
        self._set_running(False)

    def _set_running(self, running: bool) -> None:
        self["run"].enabled, self["cancel"].enabled = not running, running
        if running:
            self._timer.start(100)
        else:
            self._timer.stop()
