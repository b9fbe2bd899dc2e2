"""Simple scenes in great number. Each is one example only to the wide levels, which need many."""

from dataclasses import replace

import numpy as np

from scenes import clutter
from scenes.canvas import Array, Canvas, Scene, filled
from scenes.vessels import Drawing, Vessels, sliced_radius


def _rods(canvas: Canvas) -> Drawing:
    """Straight, as users draw them for a test: often along an axis, and through voxels' centres."""
    vessels, step = Vessels(canvas), np.array([canvas.slice_spacing, 1, 1])
    for _ in range(1 if canvas.chance(0.6) else canvas.random.integers(2, 5)):
        radius = canvas.between(1.2, max(canvas.extent[2] / 5, 5))
        point, heading = canvas.point(0.3 if canvas.chance(0.6) else 0.1), canvas.direction()
        if canvas.chance(0.5):
            heading = heading * (canvas.random.permutation(3) < canvas.random.integers(1, 3))
        if canvas.chance(0.6):
            point = (point // step + 0.5) * step
        if radius < 6 and canvas.chance(0.25):  # In the first slices.
            point[0], heading = radius * canvas.uniform(0, 1.3), canvas.direction() * (0.02, 1, 1)
        ends = point + np.outer([-1, 1], heading / np.linalg.norm(heading)) * canvas.extent.sum()
        squash = canvas.between(1.3, 4) if 2 < radius < 7 and canvas.chance(0.3) else 1
        vessels.add_flattened(np.column_stack([ends, [radius * squash**0.7] * 2, [1, 1]]), squash)
    return vessels.draw()


def _trunk(canvas: Canvas) -> Drawing:
    """A wide vessel, bare or with thin branches."""
    vessels, side = Vessels(canvas), float(canvas.extent[2])
    vessels.wiggle = canvas.between(0.003, 0.25)
    radius = min(side * canvas.uniform(0.07, 0.3), 50)
    heading = canvas.direction()
    if canvas.chance(0.5):
        heading = np.eye(3)[canvas.random.integers(3)] + canvas.between(0.02, 0.4) * heading
    node = np.array([*canvas.point(0.3), radius, 1])
    for sign in 1, -1:
        vessels.add(vessels.path(node, sign * heading, 1.5 * canvas.extent.max()))
    vessels.wiggle = canvas.between(0.003, 0.2)
    for _ in range(int(canvas.between(1, 14)) if canvas.chance(0.65) else 0):
        root = node[:3] + heading * side * canvas.uniform(-0.4, 0.4)
        start = np.array([*root, canvas.between(1, max(radius / 3, 1.5)), 1])
        vessels.add(vessels.path(start, canvas.direction(), side))
    return vessels.draw()


def _bulk(canvas: Canvas) -> tuple[Drawing, Array]:
    """Thin vessels, and what is as wide as a trunk but no tube."""
    vessels = Vessels(canvas)
    for _ in range(canvas.random.integers(0, 7)):
        vessels.add(vessels.through(canvas.point(0), canvas.between(1, 4), 1, canvas.extent[2]))
    side = float(canvas.extent[2])
    if canvas.chance(0.7):
        depth = clutter.ellipsoid(
            canvas, canvas.point(0.2), max(side * canvas.between(0.15, 0.5), 17)
        )
    else:
        along = canvas.coordinates(canvas.fine)[axis := canvas.random.integers(3)]
        middle = canvas.extent[axis] * max(canvas.uniform(-0.5, 0.7), 0)
        depth = canvas.between(3, side / 4) - np.abs(along - middle) + np.zeros(canvas.fine)
    return vessels.draw(), filled(depth) * canvas.between(0.4, 2.5)


def _imaged(canvas: Canvas, drawing: Drawing, tissue: Array, clean: float) -> Scene:
    """`clean` is the chance of a scan without noise."""
    across = 0.29 * max(canvas.slice_spacing - 1, 0.1) if canvas.chance(0.75) else 0.05
    blur = 0.05 if canvas.chance(0.5) else canvas.between(0.3, 1)
    psf = np.hypot((across, 0, 0), blur)
    vessels = canvas.imaged(drawing.cover, psf)
    truth = canvas.imaged(drawing.cover, (across, 0, 0)) >= 0.5
    if blur < 0.1 and canvas.chance(0.4):
        vessels = truth.astype(np.float32)
    scan = vessels + canvas.imaged(tissue, psf)
    if canvas.chance(0.17):  # Light fades with depth, and its noise with it.
        along = canvas.coordinates(canvas.shape)[axis := canvas.random.integers(3)]
        fading = canvas.between(3, 30) ** -(along / canvas.extent[axis])
        photon = canvas.between(0.0002, 0.01)
        scan = photon * canvas.random.poisson((scan + canvas.between(0.01, 0.6)) * fading / photon)
        vessels = vessels * fading
    elif not canvas.chance(clean):
        scan = scan + canvas.between(0.015, 0.35) * canvas.field(0)
    radius = sliced_radius(canvas, drawing)
    cores = drawing.depth > drawing.radius - 0.8
    axes = canvas.imaged(cores & (drawing.radius > 0), 0.05) > 0.4
    return Scene(scan, vessels, truth, radius, canvas.slice_spacing, axes=axes)


def rods(canvas: Canvas) -> Scene:
    return _imaged(canvas, _rods(canvas), np.zeros(canvas.fine), clean=0.45)


def trunk(canvas: Canvas) -> Scene:
    if canvas.chance(0.3):
        drawing, tissue = _bulk(canvas)
        return _imaged(canvas, drawing, tissue * (1 - drawing.cover), clean=0.1)
    # Else a trunk's voxel would weigh next to nothing against one of an organ that looks like it.
    return replace(_imaged(canvas, _trunk(canvas), np.zeros(canvas.fine), clean=0.1), weight=4)
