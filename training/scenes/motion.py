"""OCT angiography of an animal or an eye that moved."""

from dataclasses import replace

import numpy as np

from scenes.canvas import Canvas, Scene
from scenes.coherence import coherence
from scenes.vessels import Vessels, sliced_radius


def motion(canvas: Canvas) -> Scene:
    """Some cross-sections light up as straight stripes, which outshine the capillaries."""
    scene = coherence(canvas)
    floor = float(np.median(scene.scan))
    paths = Vessels(canvas)
    paths.rise, paths.wiggle = canvas.between(0.03, 0.3), canvas.between(0.1, 0.4)
    paths.bed(canvas.between(1, 2), canvas.between(0.002, 0.015), 1, 0.2)
    drawing = paths.draw()
    cover = canvas.imaged(drawing.cover, (canvas.between(0.8, 2), 0.5, 0.5))
    flow = floor * canvas.between(0.4, 1.3) * cover / max(cover.max(), 0.3) * ~scene.truth
    grain = canvas.random.permutation([canvas.between(25, 90), canvas.between(0.6, 2.5)])
    stripes = canvas.field((canvas.between(8, 60), *grain)) - canvas.uniform(0.3, 1.3)
    light = flow + floor * canvas.between(0.2, 0.9) * np.clip(stripes, 0, 1.2) * ~scene.truth
    return replace(
        scene,
        scan=scene.scan + light * canvas.mottle(0.7, 0.3),
        vessels=scene.vessels + flow,
        truth=scene.truth | (cover > 0.35 * max(cover.max(), 0.3)),
        radius=np.where(scene.radius > 0, scene.radius, sliced_radius(canvas, drawing)),
    )
