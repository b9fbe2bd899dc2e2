"""What a microscope makes of the dye."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from scenes import clutter
from scenes.canvas import Array, Canvas
from scenes.vessels import Vessels


class Optics:
    """A point spread function: a core, a halo, and along z often lobes or a tail."""

    def __init__(self, canvas: Canvas, lateral: float, axial: float) -> None:
        self.canvas = canvas
        self.core = np.array([np.hypot(axial, 0.3 * canvas.slice_spacing), lateral, lateral])
        self.halo = canvas.uniform(0.05, 0.55) if canvas.chance(0.8) else 0
        self.spread = canvas.uniform(1.6, 2.6) * np.array([0.7, 1, 1])

    def imaged(self, fine: Array) -> Array:
        sharp = self.canvas.imaged(fine, self.core)
        wider = self.core * np.sqrt(self.spread**2 - 1)
        return np.asarray((1 - self.halo) * sharp + self.halo * self.canvas.blurred(sharp, wider))

    def ghosts(self, image: Array) -> Array:
        """The light that aberrations move along z, to one side or to both."""
        canvas, axial = self.canvas, self.core[0]
        z = (np.arange(len(image))[:, None] - np.arange(len(image))) * canvas.slice_spacing
        spread = np.zeros(z.shape)
        sides = np.where(z > 0, *canvas.random.permutation([1, canvas.between(0.2, 1)]))
        sides = 1 if canvas.chance(0.4) else sides
        if canvas.chance(0.6):
            offset, strength = (axial + 1) * canvas.uniform(2.2, 5), canvas.between(0.03, 0.2)
            for order in 1, 2:
                lobe = np.exp(
                    -np.minimum((2 * (np.abs(z) - order * offset) / (axial + 1)) ** 2, 30)
                )
                spread += sides * lobe / max(lobe[0].sum(), 1) * strength * 0.35 ** (order - 1)
        if canvas.chance(0.6):
            tail = np.exp(-np.minimum(np.abs(z / (axial * canvas.between(2, 7))) ** 1.5, 30))
            spread += sides * tail / max(tail[0].sum(), 1) * canvas.between(0.1, 0.7)
        moved = (spread.astype(np.float32) @ image.reshape(len(image), -1)).reshape(image.shape)
        return canvas.blurred(moved, (0, *self.core[1:] * canvas.between(0.1, 1.2)))


def illumination(canvas: Canvas) -> Array:
    """Light fades with depth, and from place to place."""
    light = canvas.mottle(canvas.between(10, 60), canvas.between(0.04, 0.5))
    if canvas.chance(0.4):
        depth = canvas.coordinates(canvas.shape)[0] / canvas.extent[0]
        light *= canvas.between(1, 12) ** -(depth if canvas.chance(0.9) else 1 - depth)
    return light


def haze(canvas: Canvas, image: Array, optics: Optics) -> Array:
    near = canvas.blurred(image, canvas.between(2.5, 6) * optics.core) * canvas.between(0.02, 0.3)
    far = canvas.blurred(image, canvas.between(6, 25)) * canvas.between(0.01, 0.4)
    return near + far + (optics.ghosts(image) if canvas.chance(0.6) else 0)


def specks(canvas: Canvas, optics: Optics, count: float, largest: float) -> Array:
    """Grains and cells of levels up to about 1, which the blur draws out along z."""
    grains = Vessels(canvas)
    for _ in range(int(count)):
        node = [*canvas.point(0), canvas.between(largest / 2.5, largest), canvas.between(0.15, 1)]
        grains.add(np.array([node, node]))
    drawing = grains.draw()
    image = optics.imaged(drawing.cover * drawing.level)
    return np.asarray(image / max(float(image.max()), 1e-6))


def glow(canvas: Canvas, most: float) -> Array:
    """Of the tissue itself."""
    level = canvas.between(0.003, most) * canvas.mottle(
        canvas.between(8, 40), canvas.between(0.03, 0.5)
    )
    return np.asarray(level * canvas.mottle(canvas.between(1, 5), canvas.between(0.02, 0.25)))


class Recording(NamedTuple):
    scan: Array
    #: What the dye's light was multiplied by, and the level at which it saturated.
    gain: float
    top: float
    noise: Array


def record(canvas: Canvas, light: Array, typical: float, is_processed: bool = False) -> Recording:
    """`typical` is the level of the vessels."""
    if canvas.chance(0.12):
        light = light * clutter.streaks(canvas, canvas.between(0.02, 0.15))
    strength = canvas.between(0.008, 0.4)
    noise = strength * np.sqrt(typical * (light + typical * canvas.between(0.005, 0.5)))
    if strength > 0.04 and canvas.chance(0.5):
        photon = strength**2 * typical
        noise = np.sqrt(light * photon)
        scan = canvas.random.poisson(light / photon).astype(np.float32) * photon
        if canvas.chance(0.4):  # It was denoised.
            scan, noise = canvas.blurred(scan, (0.05, *[canvas.between(0.5, 1.5)] * 2)), noise / 2
    else:
        grain = canvas.between(0.2, 1.5)
        scan = light + noise * canvas.field((grain * canvas.between(0.3, 2), grain, grain))
    if canvas.chance(0.6 if is_processed else 0.15):  # The background was subtracted.
        floor = float(np.median(light))
        scan = np.maximum(
            scan - floor - min(canvas.uniform(0, 3) * np.median(noise), typical / 4), 0
        )
    if canvas.chance(0.04):
        return Recording(clutter.with_outliers(canvas, scan, typical), 1, np.inf, noise)
    if not canvas.chance(0.9 if is_processed else 0.55):
        return Recording(scan, 1, np.inf, noise)
    top = float(np.median(scan)) + typical * canvas.between(0.7, 2 if is_processed else 6)
    return Recording(np.clip(np.rint(scan * 255 / top), 0, 255), 255 / top, top, noise + top / 800)


def outline(canvas: Canvas, light: Array, noise: Array, wall: float) -> Array:
    """Where one would draw the wall in the vessels' light: at this share of the peak of the
    brightest ones, and at a greater share for those that are dimmer or in noise."""
    window = max(2 * round(4 / canvas.slice_spacing) + 1, 3), 9, 9
    peak = ndimage.maximum_filter(light, window) + 1e-9
    some = light[::2, ::2, ::2]
    top = float(np.quantile(some[some >= 0.1 * some.max()], 0.9)) + 1e-9
    level = wall * top * np.maximum(peak / top, 0.02) ** 0.45
    return np.asarray(light > np.maximum(level, np.minimum(1.5 * noise, 0.45 * peak)))
