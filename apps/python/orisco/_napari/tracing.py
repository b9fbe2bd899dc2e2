"""The panel that follows one vessel through the points of a layer."""

from functools import partial

from magicgui import widgets
from napari import layers, viewer

import orisco
from orisco._napari.panel import Panel, scan_widgets
from orisco._napari.shown import Shown


class TraceWidget(Panel):
    def __init__(self, napari_viewer: viewer.Viewer) -> None:
        clicks = widgets.create_widget(annotation=layers.Points, name="points", label="Points")
        super().__init__(napari_viewer, [*scan_widgets(), clicks], "Trace")
        self["status"].value = "Add two or more points along the vessel, in a points layer."

    def _start(self) -> None:
        scan, clicks = self._shown("scan"), self["points"].value
        if clicks is None or clicks.ndim < 3 or len(clicks.data) < 2:
            raise ValueError("add two or more points first")
        points = scan.places_of(clicks)
        options = self._scan_options(scan)
        compute = partial(orisco.trace, scan.voxels, points, scan.spacing_in_mm, **options)
        self._work(compute, partial(self._show, scan))

    def _show(self, scan: Shown, lumen: orisco.Lumen) -> None:
        line = scan.layer(
            "points",
            lumen.points / scan.spacing_in_mm,
            name=f"{scan.name} lumen",
            size=1.5,
            features=lumen.table,
            face_color="diameter",
            face_colormap="turbo",
            border_width=0,
            metadata={"lumen": lumen},
        )
        self._viewer.add_layer(line)
        figures = (
            "length {length:.4g} mm, narrowest {narrowest_diameter:.3g} mm, "
            "a stenosis of {stenosis_by_diameter:.0f}% by diameter"
        )
        self._say("; ".join([figures.format(**lumen.summary), *lumen.warnings]))
