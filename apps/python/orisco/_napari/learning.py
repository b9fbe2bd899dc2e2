"""The panel that learns from strokes, round after round."""

import zlib
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from magicgui import widgets
from napari import layers, viewer
from numpy.typing import NDArray

from orisco import _core, _options
from orisco._learn import as_model
from orisco._model import Model
from orisco._napari.panel import Panel, scan_widgets
from orisco._napari.shown import Shown
from orisco._vesselness import Settings, core_settings
from orisco._volume import Volume, store

#: What the score of a voxel takes while it is kept, with the probability and the mask.
BYTES_PER_VOXEL = 60
STROKE_COLOURS = {None: "transparent", 1: "lime", 2: "dodgerblue"}


class Rounds:
    """Keeps the score of the last scan, for as long as its voxels and options stay the same."""

    def __init__(self) -> None:
        self._key: object = None
        self._tutor: _core.Tutor | None = None

    def run(
        self, scan: Shown, strokes: Any, options: dict[str, Any], progress: Callable[[float], None]
    ) -> tuple[Model, NDArray[np.uint8]]:
        def part(begin: float, end: float) -> _core.Execution:
            return _options.execution(
                0, None, lambda share: progress(begin + share * (end - begin))
            )

        voxels = np.ascontiguousarray(scan.voxels)
        volume = Volume.of(voxels, scan.spacing_in_mm)
        mask = options.pop("mask", None)
        settings = core_settings(Settings(**options))  # type: ignore[typeddict-item]
        model = settings.keywords()["model"]
        key = (
            [
                None if a is None else zlib.crc32(np.ascontiguousarray(a).data)
                for a in (voxels, mask)
            ],
            voxels.shape,
            tuple(scan.spacing_in_mm),
            options | {"model": model.json() if isinstance(model, _core.Model) else model},
        )
        scored = 0.0
        if self._tutor is None or key != self._key:
            self._tutor, scored = None, 0.6
            if (needed := BYTES_PER_VOXEL * voxels.size) > _core.available_memory():
                size = _core.format_size(needed)
                raise ValueError(f"this needs {size} of memory; crop the scan, or use orisco learn")
            seen = volume.scan(mask)
            completed = _core.complete(settings, seen, part(0, 0.05))
            self._tutor, self._key = _core.Tutor(seen, completed, part(0.05, scored)), key
        fitted = (1 + scored) / 2
        labels = volume.placed(strokes, "layer of strokes")
        learned = as_model(self._tutor.learn(labels, scan.name, part(scored, fitted)))
        found = np.zeros(voxels.shape, np.uint8)
        self._tutor.segment(learned, partial(store, found), part(fitted, 1))
        return learned, found


class LearnWidget(Panel):
    def __init__(self, napari_viewer: viewer.Viewer) -> None:
        own = [
            *scan_widgets(),
            widgets.PushButton(name="paint", text="New layer of strokes"),
            widgets.create_widget(annotation=layers.Labels | None, name="strokes", label="Strokes"),
        ]
        super().__init__(napari_viewer, own, "Learn")
        self.append(
            widgets.FileEdit(
                name="target", label="Model file", mode="w", filter="*.json", nullable=True
            )
        )
        self.append(widgets.PushButton(name="save", text="Save the model"))
        self["status"].value = "Paint vessels with label 1, and background with label 2."
        self["paint"].clicked.connect(lambda: self._try(self._add_strokes))
        self["save"].clicked.connect(lambda: self._try(self._save))
        self._rounds = Rounds()
        self._model: Model | None = None
        self._result: Any = None

    def _add_strokes(self) -> None:
        scan = self._shown("scan")
        look = {"name": f"{scan.name} strokes", "colormap": STROKE_COLOURS, "opacity": 1}
        layer = scan.layer("labels", np.zeros(scan.voxels.shape, np.uint8), **look)
        self._viewer.add_layer(layer)
        layer.mode, layer.brush_size = "paint", 2
        self.reset_choices()
        self["strokes"].value = layer

    def _start(self) -> None:
        scan = self._shown("scan")
        # A copy, since the user may paint on meanwhile.
        strokes = np.array(self._shown("strokes").labels_on(scan))
        run = partial(self._rounds.run, scan, strokes, self._scan_options(scan))
        self._work(run, partial(self._show, scan))

    def _show(self, scan: Shown, result: tuple[Model, NDArray[np.uint8]]) -> None:
        self._model, mask = result
        strokes = self["strokes"].value
        if self._result in self._viewer.layers:
            self._viewer.layers.remove(self._result)
        look = {"name": f"{scan.name} learned vessels", "opacity": 0.4}
        self._result = scan.layer("labels", mask, **look)
        # Below the strokes, which stay the layer that is painted on.
        self._viewer.layers.insert(self._viewer.layers.index(strokes), self._result)
        self._viewer.layers.selection.active = strokes
        report = self._model.report
        assert report is not None
        self._say(
            report["warning"]
            or f"Dice on held-out strokes: {report['dice_before']:.2f} before, "
            f"{report['dice_after']:.2f} after"
        )

    def _save(self) -> None:
        if self._model is None or self["target"].value is None:
            raise ValueError("learn first, and name the model file")
        self._model.save(self["target"].value)
        self._say(f"wrote {self['target'].value}")
