"""One vessel that fills much of the scan, which only the widest levels see whole."""

import numpy as np

from scenes.canvas import Canvas, Scene
from scenes.vessels import Vessels, sliced_radius


def giant(canvas: Canvas) -> Scene:
    vessels, side = Vessels(canvas.sliced()), float(canvas.extent[2])
    vessels.wiggle = canvas.between(0.003, 0.1)
    heading = np.eye(3)[canvas.random.choice(3, p=[0.6, 0.2, 0.2])]
    heading = heading + canvas.between(0.02, 0.6) * canvas.direction()
    node = np.array([*canvas.point(0.38), min(side * canvas.uniform(0.17, 0.33), 48), 1])
    for sign in 1, -1:
        vessels.add(vessels.path(node, sign * heading, 1.5 * canvas.extent.max()))
    drawing = vessels.draw()
    lumen = canvas.imaged(drawing.cover, canvas.between(0.2, 1.2))
    scan = lumen + canvas.between(0.01, 0.25) * canvas.field(0)
    radius = sliced_radius(canvas, drawing)
    # Each voxel of so wide a vessel weighs little, and organs that look like it weigh much.
    return Scene(scan, lumen, lumen >= 0.5, radius, canvas.slice_spacing, weight=8)
