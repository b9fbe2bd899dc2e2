"""The panel that finds vessels."""

from functools import partial

from magicgui import widgets
from napari import layers, viewer

from orisco._napari.layers import RESULTS, LayerData
from orisco._napari.panel import Panel, scan_widgets


class VesselWidget(Panel):
    def __init__(self, napari_viewer: viewer.Viewer) -> None:
        radius = {
            "max": 1e6,
            "step": 0.001,
            "tooltip": "In the unit of the layer's scale; 0 for any.",
        }
        own = [
            *scan_widgets(),
            widgets.FloatSpinBox(name="min_radius", label="Smallest radius", **radius),
            widgets.FloatSpinBox(name="max_radius", label="Largest radius", **radius),
            widgets.ComboBox(choices=list(RESULTS), name="result", label="Result"),
        ]
        super().__init__(napari_viewer, own, "Run")

    def _start(self) -> None:
        scan = self._shown("scan")
        options = self._scan_options(scan)
        for name in "min_radius", "max_radius":
            options[name] = self[name].value * scan.millimetres or None
        self._work(partial(RESULTS[self["result"].value], scan, **options), self._add)

    def _add(self, results: list[LayerData]) -> None:
        for result in results:
            self._viewer.add_layer(layers.Layer.create(*result))
