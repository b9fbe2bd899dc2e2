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


def _aneurysm(canvas: Canvas) -> Drawing:
    """A sac in the middle of the scene, on a vessel or around it."""
    vessels = Vessels(canvas)
    vessels.wiggle = canvas.between(0.002, 0.1)
    radius, point = canvas.between(1.8, 6), canvas.point(0.35)
    path = vessels.through(point, radius, 1, canvas.extent.max())
    middle, size = len(path) // 2, min(radius * canvas.uniform(1.6, 3.6), radius + 9)
    side = np.cross(path[middle + 1, :3] - path[middle, :3], canvas.direction())
    away = (size + 0.8 * radius) * canvas.uniform(0, 1) ** 0.4
    sac = np.array([*point + away * side / np.linalg.norm(side), size, 1])
    vessels.add(path)
    vessels.add(np.stack([sac, sac]))
    return vessels.draw()


def calibration(canvas: Canvas) -> Scene:
    subject = canvas.random.choice(
        ["tubes", "aneurysm", "balls", "ramp", "plate", "organ"],
        p=[0.48, 0.28, 0.07, 0.09, 0.04, 0.04],
    )
    count = (2 if canvas.chance(0.2) else 1) if subject == "tubes" else 0
    drawing = _aneurysm(canvas) if subject == "aneurysm" else _tubes(canvas, count)
    psf = np.array([0.29 * max(canvas.slice_spacing - 1, 0.1), 0, 0]) + canvas.between(0.05, 0.8)
    scan = vessels = canvas.imaged(drawing.cover, psf)
    sacs = None
    if subject == "balls":
        balls = clutter.blobs(canvas, canvas.between(1, 5), canvas.between(3, 12))
        scan, sacs = canvas.imaged(balls.brightness, psf), canvas.imaged(balls.sacs, psf) > 0.5
    elif subject == "ramp":
        slopes = canvas.direction() * (canvas.random.random(3) < 0.7) + (0, 0, 1e-3)
        z, y, x = (s * c for s, c in zip(slopes, canvas.coordinates(canvas.shape), strict=True))
        scan = z + y + x
        scan = scan / np.ptp(scan)
    elif subject in ("plate", "organ"):
        shape = clutter.plate if subject == "plate" else clutter.organ
        scan = canvas.imaged(filled(shape(canvas)), psf)
    if canvas.chance(0.9 if subject == "aneurysm" else 0.5):
        scan = scan + canvas.between(0.015, 0.25) * canvas.field(0)
    radius = sliced_radius(canvas, drawing)
    return Scene(scan, vessels, vessels >= 0.5, radius, canvas.slice_spacing, sacs=sacs)
