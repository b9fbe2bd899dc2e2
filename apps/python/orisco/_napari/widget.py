"""The panel that finds vessels."""

from functools import partial
from typing import Any

from magicgui import widgets
from napari import layers, viewer

from orisco import Network
from orisco._napari.panel import Panel, paragraph, scan_widgets
from orisco._napari.results import RESULTS, Result
from orisco._napari.shown import Shown

SUMMARY = (
    "Length: {total_length:.5g} mm\n"
    "Length density: {length_density:.4g} mm/mm³\n"
    "Volume fraction: {volume_fraction:.2%}\n"
    "Branches: {branches}, junctions: {junctions}\n"
    "Free ends: {free_ends}, loops: {loops}, parts: {parts}"
)


class VesselWidget(Panel):
    def __init__(self, napari_viewer: viewer.Viewer) -> None:
        radius = {
            "max": 1e6,
            "step": 0.001,
            "tooltip": "In the unit of the layer's scale; 0 for any.",
        }
        threshold = "The vesselness from which a voxel is vessel; 0 lets the probability decide."
        own = [
            *scan_widgets(),
            widgets.FloatSpinBox(name="min_radius", label="Smallest radius", **radius),
            widgets.FloatSpinBox(name="max_radius", label="Largest radius", **radius),
            widgets.FloatSpinBox(
                name="threshold", label="Threshold", max=1e9, step=0.001, tooltip=threshold
            ),
            widgets.create_widget(
                annotation=layers.Labels | None, name="vessels", label="Corrected mask"
            ),
            widgets.create_widget(annotation=layers.Points | None, name="root", label="Roots"),
            widgets.ComboBox(choices=list(RESULTS), name="result", label="Result"),
        ]
        super().__init__(napari_viewer, own, "Run")
        file = partial(widgets.FileEdit, mode="w", nullable=True)
        self.extend(
            [
                paragraph("summary"),
                file(name="network_file", label="Network file", filter="*.vtp *.graphml *.swc"),
                file(name="table_file", label="Table file", filter="*.csv *.parquet"),
                widgets.PushButton(name="save", text="Save the network and the table"),
            ]
        )
        self["save"].clicked.connect(lambda: self._try(self._save))
        self._network: Network | None = None
        self._unit = "mm"

    def _start(self) -> None:
        scan, compute = self._shown("scan"), RESULTS[self["result"].value]
        options = self._scan_options(scan) | self._result_options(scan)
        for name in "min_radius", "max_radius":
            options[name] = self[name].value * scan.millimetres[-1] or None
        self._work(partial(compute, scan, **options), partial(self._show, scan))

    def _result_options(self, scan: Shown) -> dict[str, Any]:
        """Those that only the mask or the network takes."""
        if self["result"].value == "Vesselness map":
            return {}
        options = {"threshold": self["threshold"].value or None}
        if self["result"].value == "Network" and self["vessels"].value is not None:
            options["vessels"] = self._shown("vessels").labels_on(scan)
        if self["result"].value == "Network" and self["root"].value is not None:
            options["root"] = scan.places_of(self["root"].value)
        return options

    def _show(self, scan: Shown, result: Result) -> None:
        for kind, data, look in result.layers:
            self._viewer.add_layer(scan.layer(kind, data, **look))
        if result.network is not None:
            self._network = result.network
            self._unit = "um" if scan.millimetres[-1] <= 1e-3 else "mm"
            has_unit = str(scan.units[-1]) != "pixel"
            note = "" if has_unit else "\nThe layer has no unit, so its scale counts as mm."
            self["summary"].value = SUMMARY.format(**result.network.summary) + note

    def _save(self) -> None:
        paths = [path for name in ("network_file", "table_file") if (path := self[name].value)]
        if self._network is None or not paths:
            raise ValueError("find a network first, and name a file")
        for path in paths:
            self._network.save(path, self._unit)
        self._say(f"wrote {' and '.join(map(str, paths))}")
