"""Capillary beds, the wide vessels at the brain's surface, and neurites."""

import numpy as np

from scenes.canvas import Array, Canvas, Scene, filled
from scenes.fluorescence import microscope
from scenes.fluorescence.microscope import Optics
from scenes.vessels import Drawing, Vessels, sliced_radius, stained_walls

#: Those who label stacks draw the wall where about this share of a bright vessel's peak is left.
WALL = 0.085


def _optics(canvas: Canvas) -> Optics:
    lateral = canvas.between(0.45, 1.5)
    return Optics(canvas, lateral, min(lateral * canvas.between(1, 5.5), 5.5))


def _capillaries(vessels: Vessels, level: float, share: float) -> None:
    canvas = vessels.canvas
    vessels.wiggle, vessels.beading = canvas.between(0.06, 0.6), canvas.between(0.02, 0.2)
    vessels.bed(canvas.between(1, 3.2), share, level, canvas.between(0.1, 0.6))


def _roughened(canvas: Canvas, drawing: Drawing) -> Drawing:
    if canvas.chance(0.5):
        roughness = canvas.between(0.03, 0.15) * np.minimum(drawing.radius, 8)
        drawing.depth += roughness * canvas.field(canvas.between(1.5, 5), canvas.fine)
    return drawing


def _typical(vessels: Array, cover: Array) -> float:
    return max(float(np.median(vessels[cover >= 0.4 * cover.max()])), 1e-4)


def _cells_in_the_blood(canvas: Canvas) -> Array:
    """The factor by which they mottle the dye, or streak it as they flow while it is scanned."""
    grain = canvas.between(0.7, 3)
    streaks = (grain, grain / 2, grain * canvas.between(1, 4)) if canvas.chance(0.5) else grain
    return canvas.mottle(streaks, canvas.between(0.02, 0.3))


def bed(canvas: Canvas) -> Scene:
    """Capillaries and the small trees that feed them."""
    paths = Vessels(canvas)
    paths.dimming = canvas.uniform(-0.1, 0.6)
    paths.rise = canvas.between(0.3, 1) if canvas.chance(0.6) else 1
    if canvas.chance(0.06):
        paths.bundle(canvas.between(1.3, 3), 1)
    else:
        _capillaries(paths, canvas.between(0.3, 1.2), canvas.between(0.002, 0.06))
        paths.wiggle = canvas.between(0.03, 0.2)
        for _ in range(canvas.random.integers(0, 4)):
            paths.tree(canvas.between(2.5, 10), canvas.between(0.6, 2), canvas.between(1, 2.5))
    drawing, optics = _roughened(canvas, paths.draw()), _optics(canvas)
    light, dye = microscope.illumination(canvas), drawing.cover * drawing.level
    cover, vessels = optics.imaged(drawing.cover), optics.imaged(dye) * light
    hollow = canvas.chance(0.08)
    signal = optics.imaged(dye * stained_walls(canvas, drawing)) * light if hollow else vessels
    signal = signal * _cells_in_the_blood(canvas)
    typical = _typical(vessels, cover)
    stray = microscope.glow(canvas, 0.4) * light ** canvas.uniform(0.3, 1)
    if canvas.chance(0.35):
        grains = microscope.specks(canvas, optics, canvas.between(3, 80), canvas.between(1.2, 4))
        stray += grains * canvas.between(0.1, 1)
    stray = typical * stray + microscope.haze(canvas, signal, optics)
    made = microscope.record(canvas, signal + stray, typical)
    # Under a long blur, a vessel is not taken to be as deep as it looks.
    sharper = canvas.imaged(drawing.cover, np.minimum(optics.core, (2.6, 9, 9)))
    near = canvas.blurred(sharper, (0.05, 1.6, 1.6)) > 0.012
    truth = microscope.outline(canvas, vessels, made.noise, WALL) & near
    shown = np.minimum(vessels, 2 * made.top) * made.gain
    radius = sliced_radius(canvas, drawing)
    return Scene(made.scan, shown, truth, radius, canvas.slice_spacing, hollow=hollow)


def _pial_vessels(canvas: Canvas) -> Vessels:
    """Wide ones in the first slices, which may cut them, and capillaries below."""
    paths = Vessels(canvas)
    paths.dimming, paths.rise = canvas.uniform(-0.15, 0.3), canvas.between(0.05, 0.5)
    paths.wiggle, paths.beading = canvas.between(0.02, 0.2), canvas.between(0.01, 0.06)
    widest = min(canvas.extent[2] * canvas.between(0.06, 0.24), 52)
    for number in range(canvas.random.integers(1, 5)):
        radius = widest * canvas.between(0.25, 1) ** min(number, 1)
        squash = canvas.between(1, 2) if canvas.chance(0.4) else 1
        level = canvas.between(0.7, 1.4)
        if canvas.chance(0.3):
            point = canvas.point(0.2) * (0, 1, 1) + (radius * canvas.uniform(0, 1.2), 0, 0)
            paths.add(paths.through(point, radius, level, canvas.extent[2]), squash)
        else:
            paths.tree(radius, level, canvas.between(2, 8), squash, canvas.chance(0.75))
    if canvas.chance(0.7):
        paths.rise = canvas.between(0.3, 1)
        _capillaries(paths, canvas.between(0.3, 1.3), canvas.between(0.001, 0.02))
    return paths


def _leaked_dye(canvas: Canvas, cover: Array) -> Array:
    """It spreads under the surface, from the vessels or over a whole side, around dark cells."""
    depth = canvas.coordinates(canvas.shape)[0]
    leak = np.exp(-depth / canvas.between(6, 70)) * canvas.between(0.15, 0.8)
    if canvas.chance(0.4):
        leak = leak * np.minimum(3 * canvas.blurred(cover, (3, *[canvas.between(6, 25)] * 2)), 1)
    elif canvas.chance(0.6):
        region = canvas.field((200, *[canvas.between(30, 80)] * 2)) - canvas.uniform(-0.5, 0.8)
        leak = leak * filled(region * canvas.between(0.7, 4))
    grain = canvas.between(2, 7)
    leak = leak * canvas.mottle(
        (grain * canvas.between(0.7, 2), grain, grain), canvas.between(0.08, 0.3)
    )
    if canvas.chance(0.6):
        leak *= 1 - canvas.uniform(0.2, 0.7) * filled(2 * (canvas.field(canvas.between(2, 4)) - 1))
    return np.asarray(leak * (1 - cover))


def surface(canvas: Canvas) -> Scene:
    """Blood shades what lies below it, and the plasma at the wall may outshine the core."""
    drawing, optics = _roughened(canvas, _pial_vessels(canvas).draw()), _optics(canvas)
    optics.core[0] = min(optics.core[0], max(3, 0.7 * canvas.slice_spacing))
    dye, cover = drawing.cover * drawing.level, optics.imaged(drawing.cover)
    even = optics.imaged(dye)
    if canvas.chance(0.5):
        rim = filled(canvas.between(1.5, 5) - drawing.depth) * (drawing.radius > 7)
        dye = dye * (1 + canvas.between(0.1, 0.9) * rim)
    blood = np.cumsum(canvas.blurred(cover, (0, *[canvas.between(0.5, 4)] * 2)), axis=0)
    shade = np.exp(-blood * canvas.slice_spacing / canvas.between(15, 120))
    shade = np.maximum(shade, canvas.between(0.02, 0.2))
    light = microscope.illumination(canvas) ** canvas.uniform(0.2, 0.8) * shade
    # A wide vessel lights up the tissue above and beside it.
    scattered = canvas.blurred(even, canvas.between(2, 7) * np.array([2, 1, 1]))
    scattered *= canvas.between(0.03, 0.45)
    vessels = (even + scattered) * light
    eddies = canvas.mottle(canvas.between(2.5, 10), canvas.between(0.02, 0.18))
    signal = (optics.imaged(dye) * eddies * _cells_in_the_blood(canvas) ** 0.6 + scattered) * light
    stray = microscope.glow(canvas, 0.15)
    leak = _leaked_dye(canvas, cover) if canvas.chance(0.45) else np.zeros(())
    stray += leak
    if canvas.chance(0.35):
        grains = microscope.specks(canvas, optics, canvas.between(5, 120), canvas.between(1.5, 5))
        stray += grains * canvas.between(0.2, 1.1) * (1 - cover)
    typical = float(np.quantile(vessels[cover >= 0.4 * cover.max()], 0.7)) + 1e-4
    stray = stray * light + canvas.between(0.1, 0.6) * microscope.haze(canvas, signal, optics)
    made = microscope.record(canvas, signal + stray, typical)
    truth = microscope.outline(canvas, vessels, np.maximum(made.noise, 0.7 * leak * light), WALL)
    truth &= canvas.blurred(cover, (4, 2.5, 2.5)) > 0.02
    # Where a vessel's own shadow leaves nothing to see, nothing is asked.
    judged = (cover < 0.5) | truth
    shown = np.minimum(vessels, 2 * made.top) * made.gain
    radius = sliced_radius(canvas, drawing)
    return Scene(made.scan, shown, truth, radius, canvas.slice_spacing, judged=judged)


def neurites(canvas: Canvas) -> Scene:
    """A few beaded fibres in an empty stack. They are thinner than the blur, which makes ribbons of
    them, so the mask should undo some of that."""
    paths = Vessels(canvas)
    paths.beading, paths.dimming = canvas.between(0.1, 0.35), canvas.uniform(0, 0.6)
    paths.rise, paths.wiggle = canvas.between(0.4, 1), canvas.between(0.08, 0.4)
    for _ in range(canvas.random.integers(1, 3)):
        paths.tree(canvas.between(1.3, 3), canvas.between(0.6, 1), canvas.between(0.6, 1))
    nodes = np.vstack(paths.segments)[:, :5]
    for node in nodes[canvas.random.random(len(nodes)) < canvas.between(0.005, 0.1)]:
        bouton = node * (1, 1, 1, 0, 1) + (0, 0, 0, canvas.between(2, 4.5), 0)
        paths.add(np.stack([bouton, bouton]))
    drawing, lateral = paths.draw(), canvas.between(0.6, 1.6)
    optics = Optics(canvas, lateral, min(lateral * canvas.between(2, 5), 6.5))
    dye = drawing.cover * drawing.level * canvas.mottle(canvas.between(2, 8), 0.25, canvas.fine)
    light = microscope.illumination(canvas) ** 0.6
    cover, vessels = optics.imaged(drawing.cover), optics.imaged(dye) * light
    typical = _typical(vessels, cover) * canvas.between(0.5, 1)
    stray = microscope.glow(canvas, 0.12)
    if canvas.chance(0.7):
        grains = microscope.specks(canvas, optics, canvas.between(5, 300), canvas.between(1, 2.5))
        stray += grains * canvas.between(0.05, 0.6)
    stray = typical * stray + microscope.haze(canvas, vessels, optics)
    made = microscope.record(canvas, vessels + stray, typical, is_processed=True)
    undone = np.array([max(0.5 * optics.core[0], 0.5 * canvas.slice_spacing), 1, 1])
    fibres = canvas.imaged(drawing.cover * drawing.level**0.5, undone)
    truth = microscope.outline(canvas, fibres**0.7, np.zeros(()), 3.3 * WALL)
    shown = np.minimum(canvas.imaged(dye, 0.65 * optics.core) * light, 2 * made.top) * made.gain
    return Scene(made.scan, shown, truth, sliced_radius(canvas, drawing), canvas.slice_spacing)
