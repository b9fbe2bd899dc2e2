"""Single shapes with little or no noise, which pin down what the map means."""

import numpy as np

from scenes import clutter
from scenes.canvas import Canvas, Scene, filled
from scenes.vessels import Drawing, Vessels, sliced_radius


def _tubes(canvas: Canvas, count: int) -> Drawing:
    """Nearly straight, and often along an axis."""
    vessels = Vessels(canvas)
    vessels.wiggle = canvas.between(0.001, 0.04)
    side = float(canvas.extent[2])
    radius = side * canvas.uniform(0.1, 0.25) if canvas.chance(0.4) else canvas.between(1.2, 9)
    point = canvas.point(0.3)
    for _ in range(count):
        heading = vessels.heading()
        if canvas.chance(0.4):
            heading = np.eye(3)[canvas.random.integers(3)] + canvas.between(0.001, 0.2) * heading
        node = np.array([*point, radius, 1])
        for sign in 1, -1:
            vessels.add(vessels.path(node, sign * heading, 1.5 * canvas.extent.max()))
    return vessels.draw()


def calibration(canvas: Canvas) -> Scene:
    subject = canvas.random.choice(["tubes", "ramp", "plate", "organ"], p=[0.74, 0.14, 0.06, 0.06])
    drawing = _tubes(canvas, (2 if canvas.chance(0.2) else 1) if subject == "tubes" else 0)
    psf = np.array([0.29 * max(canvas.slice_spacing - 1, 0.1), 0, 0]) + canvas.between(0.05, 0.6)
    scan = vessels = canvas.imaged(drawing.cover, psf)
    if subject == "ramp":
        slopes = canvas.direction() * (canvas.random.random(3) < 0.7) + (0, 0, 1e-3)
        scan = sum(s * c for s, c in zip(slopes, canvas.coordinates(canvas.shape), strict=True))
        scan = scan / np.ptp(scan)
    elif subject != "tubes":
        shape = clutter.plate if subject == "plate" else clutter.organ
        scan = canvas.imaged(filled(shape(canvas)), psf)
    if canvas.chance(0.5):
        scan = scan + canvas.between(0.01, 0.25) * canvas.field(0)
    radius = sliced_radius(canvas, drawing)
    return Scene(scan, vessels, vessels >= 0.5, radius, canvas.slice_spacing)
