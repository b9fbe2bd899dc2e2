"""The panel, and the thread that it runs."""

import threading
from typing import Any

from magicgui import widgets
from napari import layers, viewer
from napari.qt.threading import create_worker
from qtpy.QtCore import QTimer

from orisco import _core
from orisco._napari.layers import RESULTS, LayerData, Shown


class _CancelledError(Exception):
    pass


class VesselWidget(widgets.Container):  # type: ignore[misc]
    def __init__(self, napari_viewer: viewer.Viewer) -> None:
        radius = {
            "max": 1e6,
            "step": 0.001,
            "tooltip": "In the unit of the layer's scale; 0 for any.",
        }
        super().__init__(
            widgets=[
                widgets.create_widget(annotation=layers.Image, name="scan", label="Scan"),
                widgets.create_widget(
                    annotation=layers.Labels | None, name="mask", label="Only within"
                ),
                widgets.ComboBox(choices=list(RESULTS), name="result", label="Result"),
                widgets.ComboBox(choices=["auto", *_core.model_names], name="model", label="Model"),
                widgets.CheckBox(name="dark", text="Dark vessels"),
                widgets.CheckBox(name="hollow", text="Hollow vessels"),
                widgets.FloatSpinBox(name="min_radius", label="Smallest radius", **radius),
                widgets.FloatSpinBox(name="max_radius", label="Largest radius", **radius),
                widgets.PushButton(name="run", text="Run"),
                widgets.PushButton(name="cancel", text="Cancel", enabled=False),
                widgets.ProgressBar(name="progress", label="Progress", max=100),
                widgets.Label(name="status", label=""),
            ]
        )
        self._viewer = napari_viewer
        self._cancelled = threading.Event()
        self._share = 0.0
        self._timer = QTimer(self.native)
        self._timer.timeout.connect(self._show_progress)
        self["status"].native.setWordWrap(True)
        self["run"].clicked.connect(self._start)
        self["cancel"].clicked.connect(lambda: self._cancelled.set())
        self.native.destroyed.connect(self._cancelled.set)

    def _start(self) -> None:
        try:
            scan, options = self._request()
        except ValueError as error:
            self._fail(error)
            return
        self._cancelled.clear()
        self._share = 0
        self._set_running(True)
        self["status"].value = ""
        compute = RESULTS[self["result"].value]
        handlers = {"returned": self._add, "errored": self._fail, "finished": self._finish}
        create_worker(compute, scan, progress=self._follow, _connect=handlers, **options)

    def _request(self) -> tuple[Shown, dict[str, Any]]:
        if self["scan"].value is None:
            raise ValueError("open a scan first")
        position = self._viewer.dims.point
        scan = Shown.of(self["scan"].value, position)
        options = {name: self[name].value for name in ("model", "dark", "hollow")}
        options |= {name: self[name].value * scan.millimetres or None for name in ("min_radius", "max_radius")}
        if self["mask"].value is not None:
            options["mask"] = Shown.of(self["mask"].value, position).voxels
        return scan, options

    def _follow(self, share: float) -> None:
        """On the worker's thread."""
        if self._cancelled.is_set():
            raise _CancelledError("cancelled")
        self._share = share

    def _show_progress(self) -> None:
        self["progress"].value = round(100 * self._share)

    def _add(self, results: list[LayerData]) -> None:
        for result in results:
            self._viewer.add_layer(layers.Layer.create(*result))

    def _fail(self, error: Exception) -> None:
        cause = str(error) or type(error).__name__
        self["status"].value = f"{cause[0].upper()}{cause[1:]}."

    def _finish(self) -> None:
        self._show_progress()
        self._set_running(False)

    def _set_running(self, running: bool) -> None:
        self["run"].enabled, self["cancel"].enabled = not running, running
        if running:
            self._timer.start(100)
        else:
            self._timer.stop()
