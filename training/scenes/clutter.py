"""What is bright but no vessel. Shapes are depths on the fine planes, positive inside."""

from typing import NamedTuple

import numpy as np

from scenes.canvas import Array, Canvas
from scenes.vessels import Vessels


def _turned(canvas: Canvas, centre: Array, shape: tuple[int, ...]) -> list[Array]:
    """The coordinates along three random axes through a centre."""
    axes = np.linalg.qr(canvas.random.normal(size=(3, 3)))[0].astype(np.float32)
    z, y, x = (c - np.float32(at) for c, at in zip(canvas.coordinates(shape), centre, strict=True))
    return [a * z + b * y + c * x for a, b, c in axes]


def ellipsoid(canvas: Canvas, centre: Array, radius: float) -> Array:
    """Never long enough to pass for a vessel."""
    u, v, w = _turned(canvas, centre, canvas.fine)
    squares = u**2 + (v * canvas.uniform(1, 1.25)) ** 2 + (w * canvas.between(0.9, 1.5)) ** 2
    return np.asarray(radius - np.sqrt(squares))


def organ(canvas: Canvas) -> Array:
    """Round, or so large that only one side of it shows; often lobed."""
    side = float(canvas.extent[2])
    if canvas.chance(0.5):
        depth = ellipsoid(canvas, canvas.point(0), max(side * canvas.between(0.12, 0.5), 16))
    else:
        radius = side * canvas.between(0.5, 3)
        depth = ellipsoid(canvas, canvas.point(0.1) + 0.9 * radius * canvas.direction(), radius)
    if canvas.chance(0.6):
        grain = canvas.between(5, 15)
        depth += canvas.uniform(0.05, 0.35) * grain * canvas.field(grain, canvas.fine)
    return depth


def plate(canvas: Canvas) -> Array:
    """A flat disk, or the shell of an organ."""
    half = canvas.between(0.7, 4)
    if canvas.chance(0.4):
        return np.asarray(half - np.abs(organ(canvas)))
    u, v, w = _turned(canvas, canvas.point(0.1), canvas.fine)
    return np.asarray(np.minimum(half - np.abs(u), canvas.between(14, 80) - np.hypot(v, w)))


class Blobs(NamedTuple):
    #: Around 1.
    brightness: Array
    #: The cover of those that are large enough to be an aneurysm.
    sacs: Array


def blobs(canvas: Canvas, count: float, largest: float) -> Blobs:
    balls = Vessels(canvas)
    balls.balls(count, max(largest / 4, 1), largest)
    drawing = balls.draw()
    cover = drawing.cover
    return Blobs(cover * drawing.level ** canvas.uniform(0, 1), cover * (drawing.radius > 4.5))


def shading(canvas: Canvas) -> Array:
    """On the slices, and of order 1: a ramp, a smooth field, or glows that may be long."""
    if canvas.chance(0.2):
        if canvas.chance(0.5):
            along = canvas.coordinates(canvas.shape)[canvas.random.integers(3)]
            return np.broadcast_to(along / along.max(), canvas.shape)
        return np.asarray(
            _turned(canvas, canvas.point(), canvas.shape)[0] / float(canvas.extent[2])
        )
    if canvas.chance(0.4):
        return 0.4 * canvas.field(canvas.between(10, 40))
    glows = np.zeros(canvas.shape, np.float32)
    for _ in range(canvas.random.integers(1, 4)):
        axes = _turned(canvas, canvas.point(0.2), canvas.shape)
        glows += np.exp(-np.minimum(sum((u / canvas.between(14, 70)) ** 2 for u in axes), 20))
    return glows


def with_outliers(canvas: Canvas, scan: Array, contrast: float) -> Array:
    """With hot voxels, or with a few beads that outshine vessels of this contrast."""
    if canvas.chance(0.5):
        hot = canvas.random.random(scan.shape, np.float32) < canvas.between(1e-4, 6e-3)
        return np.asarray(scan + hot * np.float32(contrast * canvas.between(2, 300)))
    beads = Vessels(canvas)
    beads.balls(canvas.between(1, 4), 2, 8)
    glare = canvas.imaged(beads.draw().cover, canvas.between(0.4, 1.2))
    return np.asarray(scan + glare * contrast * canvas.between(3, 100))


def streaks(canvas: Canvas, strength: float) -> Array:
    """The factor by which shadows streak a light sheet."""
    width = canvas.between(0.8, 2.5)
    return canvas.mottle((width * canvas.between(1, 2), width, canvas.between(30, 100)), strength)
