"""CT and MR: vessels within tissue, among organs, bone and air."""

import numpy as np

from scenes import clutter
from scenes.canvas import Array, Canvas, Scene, filled
from scenes.vessels import Drawing, Vessels, sliced_radius


def _vessels(canvas: Canvas) -> Drawing:
    vessels = Vessels(canvas)
    vessels.wiggle, vessels.beading = canvas.between(0.02, 0.2), canvas.between(0.01, 0.08)
    vessels.dimming = canvas.uniform(0, 0.45)
    widest = canvas.between(4 if canvas.is_large else 1.8, max(canvas.extent[2] / 5, 4))
    thinnest = canvas.between(0.6, 1.6)
    for number in range(0 if canvas.chance(0.04) else canvas.random.integers(1, 5)):
        radius = widest * canvas.between(0.25, 1) ** min(number, 1)
        vessels.tree(max(radius, 1.2), canvas.between(0.7, 1.2), thinnest)
    if canvas.chance(0.15):
        vessels.with_lesions(vessels.through(canvas.point(0.2), canvas.between(1.5, 6), 1, 100))
    return vessels.draw()


def _tissue(canvas: Canvas, strength: float) -> Array:
    """On the fine planes, in units of the vessels' contrast."""
    tissue = np.zeros(canvas.fine, np.float32)
    for _ in range(canvas.random.integers(0, 4)):
        shape = clutter.plate(canvas) if canvas.chance(0.3) else clutter.organ(canvas)
        level = strength * canvas.between(0.1, 1.2) * (1 if canvas.chance(0.55) else -1)
        tissue += filled(shape) * (level - tissue)
    if canvas.chance(0.35):  # Folds of fluid or fat, which leave ridges of tissue between them.
        folds = np.abs(canvas.field(canvas.between(3, 10), canvas.fine))
        depth = min(strength, 1.5) * canvas.between(0.1, 0.9)
        tissue -= depth * filled(8 * (canvas.between(0.08, 0.4) - folds))
    if canvas.chance(0.25):
        lesions = clutter.blobs(canvas, canvas.between(1, 15), canvas.between(3, 12))
        tissue += (
            lesions.brightness
            * strength
            * canvas.between(0.3, 1.5)
            * (1 if canvas.chance(0.6) else -1)
        )
    return tissue


def _body(canvas: Canvas) -> Array:
    """An organ that fills much of the scan."""
    radius = canvas.extent[2] * canvas.uniform(0.36, 0.72)
    grain = canvas.between(5, 15)
    lobes = canvas.between(0.02, 0.3) * grain * canvas.field(grain, canvas.fine)
    return np.asarray(clutter.ellipsoid(canvas, canvas.point(0.35), radius) + lobes)


def organ(canvas: Canvas) -> Scene:
    """An even organ with faint vessels, beside fat, lung and ribs whose edges are far stronger."""
    body = _body(canvas)
    drawing = _vessels(canvas)
    drawing.depth = np.minimum(drawing.depth, body + canvas.uniform(-4, 1))
    tissue = filled(-body) * -canvas.between(1, 8)
    if canvas.chance(0.75):
        lung = np.minimum(clutter.organ(canvas), -body - max(canvas.uniform(-5, 5), 0))
        tissue -= filled(lung) * canvas.between(6, 25)
    if canvas.chance(0.5):
        lesions = clutter.blobs(canvas, canvas.between(1, 4), canvas.between(6, 14)).brightness
        tissue += lesions * filled(body) * canvas.between(0.7, 7) * canvas.random.choice([1, 1, -1])
    width, gap = canvas.between(2.5, 8), canvas.between(0.5, 8)
    along = canvas.coordinates(canvas.fine)[canvas.random.integers(3)]
    period = width * canvas.uniform(3, 6)
    ribs = width - np.hypot(body + width + gap, along % period - period / 2)
    if canvas.chance(0.7):
        tissue += filled(ribs) * (canvas.between(6, 25) - tissue)
    lateral = canvas.between(0.25, 1)
    psf = np.array([np.hypot(lateral, 0.3 * max(canvas.slice_spacing - 1, 0)), lateral, lateral])
    vessels = canvas.imaged(drawing.cover * drawing.level ** canvas.uniform(0, 1), psf)
    noise = canvas.between(0.1, 0.6) * canvas.field(lateral * canvas.uniform(0, 1))
    scan = vessels + canvas.imaged(tissue, psf) + noise
    truth = canvas.imaged(drawing.cover, (psf[0], 0.3, 0.3)) > 0.45
    # Ribs are tubes too, so nothing is asked of them.
    judged = canvas.imaged(filled(ribs + 2), 0.3) < 0.1
    radius = sliced_radius(canvas, drawing)
    return Scene(scan, vessels, truth, radius, canvas.slice_spacing, judged=judged)


def tomography(canvas: Canvas) -> Scene:
    drawing = _vessels(canvas)
    noise = canvas.between(0.025, 0.8)
    # Vessels that are faint against the noise are so against bone and air, too.
    tissue = _tissue(canvas, canvas.between(0.3, 1.2 + 12 * noise))
    setting = canvas.random.choice(
        ["open", "body", "masked", "stripped"], p=[0.2, 0.38, 0.29, 0.13]
    )
    body = _body(canvas)
    if setting != "open":
        drawing.depth = np.minimum(drawing.depth, body + canvas.uniform(-5, 3))
        outside = -canvas.between(0.3, 1.5 + 40 * noise)
        if canvas.chance(0.5):
            bone = filled(canvas.between(1, 4) - np.abs(body + canvas.uniform(4, 9)))
            tissue += bone * (canvas.between(0.3, 2 + 60 * noise) - outside)
        if setting != "stripped" or canvas.chance(0.5):
            tissue += filled(-body) * outside
        if setting != "stripped" and canvas.chance(0.4):  # Lung, on one side.
            lung = np.minimum(clutter.organ(canvas), -body - canvas.uniform(0, 8))
            tissue -= filled(lung) * canvas.between(3, 25)
    blood = drawing.level * canvas.mottle(
        canvas.between(5, 30), canvas.between(0.02, 0.25), canvas.fine
    )
    if canvas.chance(0.3):  # Flow is slower at the wall.
        blood *= 1 - canvas.uniform(0, 0.5) * np.exp(
            -3 * np.maximum(drawing.depth, 0) / (drawing.radius + 1)
        )
    # Blood displaces the tissue, and is as bright wherever it runs.
    contrast = np.maximum(blood - np.maximum(tissue, -0.7 * blood), 0.6 * blood)
    lateral = canvas.between(0.35, 1.4) if canvas.chance(0.9) else canvas.between(1.4, 2.2)
    psf = np.array([np.hypot(lateral, 0.33 * canvas.slice_spacing), lateral, lateral])
    vessels = canvas.imaged(drawing.cover * contrast, psf)
    scan = (
        vessels + canvas.imaged(tissue, psf) + clutter.shading(canvas) * canvas.between(0.02, 0.8)
    )
    scan += canvas.field(canvas.between(1.5, 6)) * canvas.between(0.005, 0.1)
    if canvas.chance(0.15):  # The coil sees less towards one end.
        along = canvas.coordinates(canvas.shape)[canvas.random.integers(3)]
        sensitivity = canvas.between(1.5, 5) ** -((along / along.max()) ** 3)
        scan, vessels = (scan + 0.2) * sensitivity, vessels * sensitivity
    if canvas.chance(0.15):  # The slabs of a time-of-flight scan.
        scan += canvas.field((canvas.between(1, 6), 200, 200)) * canvas.between(0.02, 0.12)
    grain = lateral * canvas.between(0.4, 1.2)
    unevenness = canvas.mottle(30, canvas.between(0.02, 0.3))
    scan += noise * unevenness * canvas.field((grain * canvas.between(0.5, 1.2), grain, grain))
    if noise < 0.25 and canvas.chance(0.3):
        top = float(np.median(scan)) + canvas.uniform(0.5, 1)
        vessels = np.maximum(
            np.minimum(vessels, top - canvas.blurred(scan - vessels, 2)), 0.5 * vessels
        )
        scan = np.minimum(scan, top)

    mask = None
    inside = canvas.imaged(body, 0.3) > canvas.uniform(-1.2, 2.5)
    if setting == "masked":
        mask = inside
    elif setting == "stripped":
        if canvas.chance(0.5):
            sulci = np.abs(canvas.field(canvas.between(3, 7))) < canvas.uniform(0.1, 0.35)
            inside &= ~sulci | (canvas.imaged(body, 0.3) > canvas.uniform(4, 14))
        scan = inside * (scan - np.median(scan[inside]) + canvas.between(0.4, 3) + 3 * noise)
        vessels *= inside
    truth = canvas.imaged(drawing.cover, np.minimum(psf, (psf[0], 0.5, 0.5))) > 0.45
    truth &= inside | (setting != "stripped")
    return Scene(scan, vessels, truth, sliced_radius(canvas, drawing), canvas.slice_spacing, mask)
