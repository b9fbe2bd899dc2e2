"""OCT angiography."""

import numpy as np

from scenes.canvas import Canvas, Scene
from scenes.vessels import Vessels, sliced_radius


def coherence(canvas: Canvas) -> Scene:
    """OCT angiography: speckle, and tails that flowing blood casts into the depth."""
    paths = Vessels(canvas)
    paths.rise, paths.dimming = canvas.between(0.05, 0.5), canvas.uniform(0, 0.4)
    widest = canvas.between(2, 7)
    for _ in range(canvas.random.integers(1, 5)):
        paths.tree(
            widest * canvas.between(0.5, 1), canvas.between(0.7, 1), canvas.between(0.6, 1.3)
        )
    if canvas.chance(0.3):
        paths.bed(canvas.between(0.8, 1.6), canvas.between(0.002, 0.02), 0.6, 0.2)
    drawing = paths.draw()
    psf = canvas.between(0.4, 1) + np.array([0.3 * canvas.slice_spacing, 0, 0])
    cover, flow = (canvas.imaged(drawing.cover * level, psf) for level in (1, drawing.level))
    radius = sliced_radius(canvas, drawing)
    decay = np.exp(-canvas.slice_spacing / canvas.between(4, 100))
    # The stack may begin below the vessels, and show only their tails.
    slices = canvas.shape[0]
    for z in range(1 - slices if decay > 0.98 and canvas.chance(0.4) else 1, slices):
        radius[z] = np.where(cover[z] < decay * cover[z - 1], radius[z - 1], radius[z])
        cover[z], flow[z] = (np.maximum(v[z], decay * v[z - 1]) for v in (cover, flow))
    grain = np.array([canvas.between(0.3, 2), canvas.between(0.3, 1.1), canvas.between(0.3, 0.9)])
    floor = canvas.between(0.12, 0.55) * canvas.mottle(
        canvas.between(5, 30), canvas.between(0.08, 0.4)
    )
    # Motion brightens whole cross-sections, and the tissue scatters unevenly from beam to beam.
    floor *= canvas.mottle((60, 40, 0.4), canvas.between(0.02, 0.25))
    floor *= canvas.mottle((canvas.between(3, 30), 1, 1), canvas.between(0.03, 0.25))
    speckle = canvas.speckle(grain) ** canvas.uniform(1, 2)
    flow *= canvas.mottle(canvas.between(3, 20), canvas.between(0.03, 0.25))
    if canvas.chance(0.5):
        scan = np.hypot(flow * canvas.mottle(grain, canvas.between(0.03, 0.3)), floor * speckle)
        vessels = np.hypot(flow, floor) - floor
    else:
        scan, vessels = (flow + floor) * (1 + canvas.uniform(0.4, 1) * (speckle - 1)), flow
    return Scene(scan, vessels, cover > 0.42, radius, canvas.slice_spacing)
