"""CT of a whole torso or limb, much of which is air. Values are in Hounsfield units."""

import numpy as np

from scenes import clutter
from scenes.canvas import Array, Canvas, Scene, filled
from scenes.vessels import Vessels, sliced_radius

AIR, FAT, MUSCLE = -1000, -100, 50


def _skin(canvas: Canvas) -> Array:
    """The depth below it, on the slices."""
    _, y, x = canvas.coordinates(canvas.shape)
    _, height, width = canvas.extent
    across, flat = width * canvas.uniform(0.33, 0.52), canvas.uniform(1, 1.6)
    depth = across - np.hypot(x - width / 2, flat * (y - height * canvas.uniform(0.42, 0.58)))
    return np.asarray(depth + canvas.uniform(0, 4) * canvas.field(25))


def _organ(canvas: Canvas, smallest: float, largest: float) -> Array:
    centre, radius = canvas.point(0.25), canvas.between(smallest, largest)
    axes = zip(canvas.coordinates(canvas.shape), centre, strict=True)
    squares = sum(((along - at) * canvas.between(0.8, 1.3)) ** 2 for along, at in axes)
    return filled(radius - np.sqrt(squares) + 0.1 * radius * canvas.field(0.4 * radius))


def _tissue(canvas: Canvas, skin: Array) -> Array:
    width = canvas.extent[2]
    tissue = np.full(canvas.shape, FAT, np.float32)

    def paint(cover: Array, level: float) -> None:
        tissue[...] += cover * (level - tissue)

    wall = skin - canvas.between(2, 15)
    cavity = filled(wall - (thickness := canvas.between(4, 14)))
    paint(filled(wall) - cavity, MUSCLE)
    bowel = filled(6 * (canvas.field(canvas.between(7, 14)) - canvas.uniform(0, 1.5)))
    paint(cavity * bowel, canvas.uniform(10, 70))
    for _ in range(canvas.random.integers(2, 6)):
        paint(cavity * _organ(canvas, 16, 0.35 * width), canvas.uniform(40, 170))
    for _ in range(canvas.random.integers(0, 3)):  # Lung, or gas.
        paint(cavity * _organ(canvas, 5, 0.25 * width), canvas.uniform(AIR, -750))
    if canvas.chance(0.6):
        plates = canvas.field(canvas.between(15, 30)) > canvas.uniform(0, 1)
        bone = filled(canvas.between(1, 3) - np.abs(wall - thickness)) * plates
        paint(bone, canvas.between(250, 1000))
    paint(filled(-skin), AIR)
    if canvas.chance(0.6):  # The table.
        y = canvas.coordinates(canvas.shape)[1]
        paint(filled(1.5 - np.abs(y - canvas.uniform(0.85, 0.98) * width)) * (skin < -3), -300)
    return tissue


def torso(canvas: Canvas) -> Scene:
    skin = _skin(canvas)
    tissue = _tissue(canvas, skin)
    paths = Vessels(canvas)
    paths.wiggle, paths.dimming = canvas.between(0.03, 0.2), canvas.uniform(0, 0.2)
    for _ in range(canvas.random.integers(4, 12)):
        paths.tree(canvas.between(2, 8), 1, canvas.between(0.8, 1.6))
    for _ in range(canvas.random.integers(0, 3)):  # The aorta and the vena cava.
        start = np.array([-20, *canvas.point(0.35)[1:], canvas.between(6, 20), 1])
        paths.add(paths.path(start, np.array([1.0, 0, 0]), canvas.extent[0] + 40))
    drawing = paths.draw()
    lateral = canvas.between(0.5, 1.2)
    psf = np.array([np.hypot(lateral, 0.33 * canvas.slice_spacing), lateral, lateral])
    inside, cover = filled(skin - 8), drawing.cover
    contrast = np.maximum(canvas.between(140, 450) - tissue, 40) * inside
    vessels = canvas.imaged(cover * drawing.level, psf) * contrast
    noise = canvas.between(5, 30) * (1 - canvas.uniform(0.3, 0.85) * filled(-skin / 8))
    scan = vessels + canvas.blurred(tissue, psf) + noise * canvas.field(0.8 * lateral)
    scan += clutter.shading(canvas) * canvas.between(1, 10)
    if canvas.chance(0.5):  # Scanners store nothing much below air.
        scan = np.maximum(scan, AIR - canvas.uniform(0, 24))
    truth = canvas.imaged(cover, (psf[0], 0.5, 0.5)) * inside > 0.45
    radius = sliced_radius(canvas, drawing) * (inside > 0)
    return Scene(scan, vessels, truth, radius, canvas.slice_spacing)
