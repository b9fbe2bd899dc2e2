"""MR angiography of a head: a bright brain, fat nearly as bright as blood, and saturation."""

import numpy as np

from scenes import clutter
from scenes.canvas import Array, Canvas, Scene, filled
from scenes.vessels import Vessels, sliced_radius


def _vessels(canvas: Canvas) -> Vessels:
    """Their level is 1 where the flow is fastest. In thin and slow vessels, blood saturates."""
    vessels = Vessels(canvas)
    vessels.wiggle, vessels.beading = canvas.between(0.08, 0.4), canvas.between(0.01, 0.08)
    vessels.dimming = canvas.uniform(0.05, 0.5)
    widest = canvas.between(2.2, 9)
    for number in range(canvas.random.integers(1, 5)):
        radius = max(widest * canvas.between(0.3, 1) ** min(number, 1), 1.4)
        vessels.tree(radius, canvas.between(0.6, 1), canvas.between(0.8, 1.4))
    if canvas.chance(0.3):  # A sinus.
        path = vessels.through(
            canvas.point(0.1), canvas.between(4, 10), canvas.between(0.45, 1), 100
        )
        vessels.add_flattened(path, canvas.between(1, 2.2))
    if canvas.chance(0.15):
        vessels.with_lesions(vessels.through(canvas.point(0.2), canvas.between(1.5, 6), 1, 100))
    return vessels


def _fat(canvas: Canvas, tissue: Array, depth: Array, level: float) -> None:
    """In lobes and strands, between darker septa and muscles."""
    lobes = np.abs(canvas.field(canvas.between(2, 6))) - canvas.between(0.08, 0.7)
    fat = level * canvas.mottle(canvas.between(1.2, 4), canvas.between(0.04, 0.2))
    tissue += filled(np.minimum(depth, 4 * lobes)) * (fat - tissue)


def _tissue(canvas: Canvas, brain: float) -> tuple[Array, Array]:
    """And the depth below the brain's surface."""
    slices = canvas.sliced()
    radius = canvas.extent[2] * canvas.between(0.4, 2)
    centre = canvas.point(0.2) + canvas.direction() * radius * canvas.uniform(0, 0.9)
    depth = clutter.ellipsoid(slices, centre, radius) + canvas.uniform(0, 4) * canvas.field(10)
    tissue = brain * canvas.mottle(canvas.between(3, 10), canvas.between(0.02, 0.1))
    # Fluid in the sulci and cisterns leaves ridges of brain between them.
    sulci = canvas.between(0.05, 0.4) - np.abs(canvas.field(canvas.between(4, 10)))
    fluid = brain * canvas.uniform(0.25, 0.8)
    tissue += filled(np.minimum(7 * sulci, canvas.between(5, 60) - depth)) * (fluid - tissue)
    tissue += filled(-depth) * (brain * canvas.uniform(0.05, 0.5) - tissue)
    fat = min(brain * canvas.between(1.1, 2.6), 0.85)
    below = depth + canvas.between(3, 10)
    if canvas.chance(0.5):  # The marrow of the skull.
        _fat(canvas, tissue, canvas.between(1, 2.5) - np.abs(below), fat * canvas.uniform(0.5, 1))
    below += canvas.between(3, 8)
    scalp = canvas.between(3, 40)
    tissue += filled(-below) * (brain * canvas.uniform(0.6, 1) - tissue)
    _fat(canvas, tissue, -below, fat)
    if canvas.chance(0.3):  # An orbit, or the pituitary.
        orbit = clutter.ellipsoid(slices, canvas.point(0.1), canvas.between(6, 25))
        _fat(canvas, tissue, orbit, fat)
    return tissue * filled(below + scalp), depth


def resonance(canvas: Canvas) -> Scene:
    brain = canvas.between(0.08, 0.45)
    tissue, depth = _tissue(canvas, brain)
    drawing = _vessels(canvas).draw()
    blood = drawing.level
    if canvas.chance(0.6):  # Flow is slower at the wall.
        slower = np.exp(-3 * np.maximum(drawing.depth, 0) / (drawing.radius + 1))
        blood = blood * (1 - canvas.uniform(0, 0.45) * slower)
    lateral = canvas.between(0.5, 1.5)
    psf = np.array([np.hypot(lateral, 0.35 * canvas.slice_spacing), lateral, lateral])
    across = 0.29 * max(canvas.slice_spacing - 1, 0.1), 0.05, 0.05
    share = canvas.imaged(drawing.cover, across) * filled(depth + canvas.between(3, 40))
    blood = canvas.imaged(drawing.cover * blood, across) / np.maximum(share, 1e-3)
    contrast = np.minimum(blood, 1) * (1 - brain) * canvas.mottle(12, canvas.between(0.03, 0.25))
    vessels = canvas.blurred(share * np.maximum(brain + contrast - tissue, 0.3 * contrast), psf)
    scan = canvas.blurred(tissue, psf) + vessels
    if canvas.chance(0.4):  # The reconstruction rings.
        scan += canvas.between(0.2, 1) * (scan - canvas.blurred(scan, 1.3 * psf))
    scan *= canvas.mottle(50, canvas.between(0.02, 0.2))
    if canvas.chance(0.5):  # The slabs of a time-of-flight scan.
        scan *= canvas.mottle((canvas.between(1.5, 6), 200, 200), canvas.between(0.02, 0.1))
    noise, grain = brain * canvas.between(0.04, 0.22), lateral * canvas.between(0.4, 1.1)
    scan = np.hypot(scan + noise * canvas.field(grain), noise * canvas.field(grain))
    if canvas.chance(0.4):
        top = brain + (1 - brain) * canvas.uniform(0.35, 0.9)
        vessels = np.maximum(np.minimum(vessels, top - canvas.blurred(tissue, psf)), 0.3 * vessels)
        scan = np.minimum(scan, top)
    inside = depth > canvas.uniform(-12, 2)
    mask = inside if canvas.chance(0.35) and inside.mean() > 0.1 else None
    truth = canvas.blurred(share, np.minimum(psf, 0.7)) > 0.4
    return Scene(scan, vessels, truth, sliced_radius(canvas, drawing), canvas.slice_spacing, mask)
