"""Thin vessels that wind so tightly that their turns look like one wide vessel from afar."""

import numpy as np

from scenes.canvas import Canvas, Scene
from scenes.vessels import Vessels, sliced_radius


def coils(canvas: Canvas) -> Scene:
    vessels = Vessels(canvas)
    for _ in range(canvas.random.integers(1, 4)):
        radius = canvas.between(1, 3)
        swing, pitch = radius * canvas.uniform(1.4, 4), radius * canvas.between(4.5, 14)
        along = np.arange(-0.5, 0.5, 1 / 60) * 6 * pitch
        turn = 2 * np.pi * along / pitch
        # From a helix to a meander in a plane.
        across = swing * np.sin(turn), swing * min(canvas.uniform(0, 2), 1) * np.cos(turn)
        frame = np.linalg.qr(
            np.eye(3) + canvas.between(0.02, 5) * canvas.random.normal(size=(3, 3))
        )[0]
        points = canvas.point(0.25) + np.column_stack([*across, along]) @ frame
        vessels.add(np.column_stack([points, np.tile([radius, 1], (len(points), 1))]))
    drawing = vessels.draw()
    across_slices = 0.29 * max(canvas.slice_spacing - 1, 0.1), 0, 0
    lumen = canvas.imaged(drawing.cover, np.hypot(across_slices, canvas.between(0.3, 1)))
    scan = lumen + canvas.between(0.015, 0.2) * canvas.field(0)
    truth = canvas.imaged(drawing.cover, across_slices) >= 0.5
    return Scene(scan, lumen, truth, sliced_radius(canvas, drawing), canvas.slice_spacing)
