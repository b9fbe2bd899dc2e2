"""The brain's surface after its barrier has opened: wide vessels are not the brightest thing."""

import numpy as np

from scenes.canvas import Array, Canvas, Scene, filled
from scenes.fluorescence import microscope
from scenes.fluorescence.stacks import WALL
from scenes.vessels import Vessels, sliced_radius


def _vessels(canvas: Canvas) -> Vessels:
    paths = Vessels(canvas.sliced())
    paths.dimming, paths.rise = canvas.uniform(-0.15, 0.15), canvas.between(0.04, 0.3)
    paths.wiggle, paths.beading = canvas.between(0.02, 0.15), canvas.between(0.01, 0.06)
    widest = min(canvas.extent[2] * canvas.uniform(0.07, 0.22), 55)
    for number in range(canvas.random.integers(1, 4)):
        radius, squash = widest * canvas.between(0.3, 1) ** min(number, 1), canvas.between(1, 2.5)
        if canvas.chance(0.5):
            point = canvas.point(0.25) * (0, 1, 1) + (radius * canvas.uniform(-0.2, 0.6), 0, 0)
            paths.add(paths.through(point, radius, 1, canvas.extent[2]), squash)
        else:
            paths.tree(radius, 1, canvas.between(5, 12), squash, True)
    if canvas.chance(0.75):
        paths.rise, paths.wiggle = canvas.between(0.3, 1), canvas.between(0.1, 0.4)
        paths.bed(canvas.between(2, 3.5), canvas.between(0.001, 0.008), canvas.between(0.8, 3), 0.4)
    return paths


def _pool(canvas: Canvas) -> Array:
    """It fills the top of the stack, or a side of it, where it reaches ever deeper."""
    z, y, x = canvas.coordinates(canvas.shape)
    if canvas.chance(0.4):
        return np.asarray(np.exp(-z / canvas.between(10, 70)) * canvas.uniform(0.2, 0.8))
    turn, half = canvas.uniform(0, 7), canvas.extent[2] / 2
    side = (y - half) * np.cos(turn) + (x - half) * np.sin(turn) - half * canvas.uniform(0, 0.7)
    below = z - canvas.between(0.1, 1) * side + canvas.between(1, 6) * canvas.field(12)
    return np.asarray(filled(-below / canvas.between(4, 20)) * canvas.between(0.4, 2.2))


def leaks(canvas: Canvas) -> Scene:
    drawing = _vessels(canvas).draw()
    lateral = canvas.between(0.6, 1.3)
    psf = np.hypot(canvas.between(1.5, 4), 0.3 * canvas.slice_spacing), lateral, lateral
    cover = canvas.blurred(drawing.cover, psf)
    shade = np.exp(-np.cumsum(cover, axis=0) * canvas.slice_spacing / canvas.between(22, 90))
    light = canvas.blurred(shade, (0, 1, 1)) * canvas.mottle(60, canvas.between(0.05, 0.3))
    vessels = canvas.blurred(drawing.cover * drawing.level, psf) * light
    rim = filled(3 - drawing.depth) * (drawing.radius > 7) * canvas.between(0.02, 0.6)
    grain = canvas.between(0.7, 2)
    cells = canvas.mottle((1, *canvas.random.permutation([grain, 4 * grain])), 0.08)

    leak = _pool(canvas)
    if canvas.chance(0.5):  # Tufts of dye cling to the walls.
        near = canvas.blurred(cover, (2, *[canvas.between(8, 20)] * 2))
        tufts = filled(3 * (4 * near + canvas.field(canvas.between(2.5, 6)) - 1.7))
        leak = np.maximum(leak, tufts * canvas.uniform(0.3, 0.9))
    leak = leak * canvas.mottle((5, *[canvas.between(2, 6)] * 2), canvas.between(0.04, 0.25))
    leak *= 1 - canvas.uniform(0, 0.6) * filled(2 * (canvas.field(canvas.between(2, 5)) - 1.3))
    stray = leak * (1 - cover) * light + microscope.glow(canvas, 0.2)
    signal = vessels * (1 + canvas.blurred(rim, psf)) * cells + stray
    scan = signal + canvas.between(0.02, 0.12) * np.sqrt(signal) * canvas.field((0, 0.7, 0.7))
    truth = (cover > 0.3) & (vessels > WALL)
    radius, judged = sliced_radius(canvas, drawing), (cover < 0.3) | truth
    return Scene(scan, vessels, truth, radius, canvas.slice_spacing, judged=judged, weight=2)
