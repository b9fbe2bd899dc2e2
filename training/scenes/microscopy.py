"""Optical stacks: vessels on a dark floor, where nearly all that is bright is vessel."""

import numpy as np
from scipy import ndimage

from scenes import clutter
from scenes.canvas import Array, Canvas, Scene, filled
from scenes.vessels import Drawing, Vessels, sliced_radius, stained_walls


def _vessels(canvas: Canvas, kind: str) -> Drawing:
    """Wide vessels, a bed of capillaries, or both; or a few neurites."""
    vessels = Vessels(canvas)
    vessels.dimming, vessels.beading = canvas.uniform(-0.1, 0.6), canvas.between(0.02, 0.2)
    vessels.rise = canvas.between(0.3, 1) if canvas.chance(0.6) else 1
    thinnest, spread = canvas.between(0.8, 3.2), canvas.between(0.1, 0.8)
    if kind in ("bed", "both"):
        level, vessels.wiggle = canvas.between(0.2, 1.2), canvas.between(0.1, 0.6)
        vessels.bed(thinnest, canvas.between(0.004, 0.07), level, spread)
    if kind == "neurites":
        vessels.beading = canvas.between(0.1, 0.35)
        for _ in range(canvas.random.integers(1, 4)):
            vessels.tree(canvas.between(1.2, 3.5), canvas.between(0.5, 1), 0.6)
        return vessels.draw()
    widest = (
        thinnest * 2.5 if kind == "bed" else min(canvas.extent[2] * canvas.between(0.04, 0.22), 50)
    )
    vessels.wiggle, vessels.beading = canvas.between(0.03, 0.2), canvas.between(0.02, 0.1)
    at_surface = kind != "bed" and canvas.chance(0.4)
    vessels.rise *= 0.4 if at_surface else 1
    for number in range(canvas.random.integers(1, 6)):
        radius = widest * canvas.between(0.3, 1) ** min(number, 1)
        squash = canvas.between(1, 2) if radius > 5 and canvas.chance(0.4) else 1
        vessels.tree(
            radius, np.exp(0.6 * spread * canvas.random.normal()), thinnest, squash, at_surface
        )
    return vessels.draw()


def _illumination(canvas: Canvas, cover: Array) -> Array:
    """On the slices. Light fades with depth, most of all in and under blood, and at the sides."""
    light = canvas.mottle(canvas.between(8, 50), canvas.between(0.05, 0.6))
    if canvas.chance(0.5):
        light *= canvas.between(1, 25) ** -(canvas.coordinates(canvas.shape)[0] / canvas.extent[0])
    if canvas.chance(0.5):
        blood = np.cumsum(canvas.blurred(cover, (0, 3, 3)), axis=0) * canvas.slice_spacing
        least = canvas.between(0.05, 0.4)
        light *= least + (1 - least) * np.exp(-blood / canvas.between(10, 60))
    return np.asarray(light[::-1] if canvas.chance(0.05) else light, np.float32)


def _visible_extent(canvas: Canvas, cover: Array, vessels: Array, noise: Array) -> Array:
    """Where one would draw the wall: the further down the blur, the more a vessel shows."""
    window = max(2 * round(3 / canvas.slice_spacing) + 1, 3), 7, 7
    share = cover / np.clip(ndimage.maximum_filter(cover, window), 0.15, 1)
    peak = ndimage.maximum_filter(vessels, window) + 1e-9
    wall = np.clip(0.24 * (np.median(peak[share > 0.5]) / peak) ** 0.4, 0.1, 0.6)
    return np.asarray(share > np.maximum(wall, np.minimum(1.5 * noise / peak, 0.45)))


def _stray_light(canvas: Canvas, vessels: Array, psf: Array, typical: float) -> Array:
    """Haze around the vessels, the tissue's own glow, leaked dye, and cells."""
    stray = canvas.blurred(vessels, canvas.between(3, 6) * psf) * canvas.between(0.02, 0.3)
    stray += canvas.blurred(vessels, canvas.between(6, 25)) * canvas.between(0.01, 0.4)
    if canvas.chance(0.4):  # Aberrations smear light along the axis, often to one side, in lobes.
        shift = round(psf[0] * canvas.uniform(-4, 4) / canvas.slice_spacing)
        tail = canvas.blurred(vessels, psf * (canvas.between(0.5, 4), 1, 1))
        slices = np.clip(np.arange(len(tail)) + shift, 0, len(tail) - 1)
        stray += tail[slices] * canvas.between(0.04, 0.3)
    glow = canvas.between(0.003, 0.35) * canvas.mottle(
        canvas.between(8, 40), canvas.between(0.05, 0.5)
    )
    if canvas.chance(0.08):
        leak = canvas.imaged(filled(clutter.organ(canvas)), canvas.between(3, 12))
        glow += canvas.between(0.15, 1.2) * leak
    if canvas.chance(0.12):  # The membranes at the surface hold dye too.
        below = canvas.coordinates(canvas.shape)[0] / canvas.between(3, 15)
        glow += (
            canvas.between(0.1, 1) * np.exp(-(np.minimum(below, 5) ** 2)) * canvas.mottle(40, 0.8)
        )
    glow *= canvas.mottle(canvas.between(1, 5), canvas.between(0.02, 0.25))
    if canvas.chance(0.2):
        cells = clutter.blobs(canvas, canvas.between(2, 40), canvas.between(1.5, 6))
        glow += canvas.imaged(cells.brightness, psf) * canvas.between(0.08, 0.7)
    return np.asarray(stray + typical * glow)


def _with_haze(canvas: Canvas, vessels: Array, stray: Array) -> Array:
    """On a dark floor, most stray light comes from vessels that are shaded or out of focus. So the
    map keeps a part of it."""
    haze = canvas.blurred(vessels + stray, 1.5) - np.quantile(stray[::2, ::2, ::2], 0.2)
    return np.asarray(0.6 * vessels + 0.4 * np.maximum(haze, 0))


def fluorescence(canvas: Canvas) -> Scene:
    """Two-photon, confocal and light-sheet stacks."""
    kind = canvas.random.choice(["wide", "both", "bed", "neurites"], p=[0.2, 0.42, 0.28, 0.1])
    drawing = _vessels(canvas, kind)
    if canvas.chance(0.5):
        roughness = canvas.between(0.03, 0.15) * np.minimum(drawing.radius, 8)
        drawing.depth += roughness * canvas.field(canvas.between(1.5, 5), canvas.fine)
    lateral = canvas.between(0.45, 1.5)
    axial = np.hypot(
        lateral * canvas.between(1, 3.2), canvas.slice_spacing * canvas.between(0.2, 0.6)
    )
    psf = np.array([min(axial, max(3.5, 0.7 * canvas.slice_spacing)), lateral, lateral])
    halo, spread = canvas.uniform(0, 0.55), canvas.uniform(1.6, 2.6) * np.array([0.8, 1, 1])

    def imaged(fine: Array) -> Array:
        return (1 - halo) * canvas.imaged(fine, psf) + halo * canvas.imaged(fine, spread * psf)

    cover = imaged(drawing.cover)
    light = _illumination(canvas, cover)
    dye = drawing.cover * drawing.level
    vessels = imaged(dye) * light
    hollow = canvas.chance(0.08)
    signal = imaged(dye * stained_walls(canvas, drawing)) * light if hollow else vessels
    # Blood cells and uneven staining.
    signal = signal * canvas.mottle(canvas.between(0.7, 3), canvas.between(0.03, 0.35))
    typical = float(np.median(vessels[cover >= 0.4 * cover.max()]))
    stray = _stray_light(canvas, signal / light, psf, typical / float(np.median(light)))
    stray *= light ** canvas.uniform(0.3, 1)
    scan = signal + stray
    if canvas.chance(0.12):
        scan *= clutter.streaks(canvas, canvas.between(0.02, 0.15))

    strength = canvas.between(0.008, 0.45)
    noise = strength * np.sqrt(typical * (scan + typical * canvas.between(0.005, 0.5)))
    if strength > 0.1 and canvas.chance(0.5):
        photon = strength**2 * typical
        noise = np.sqrt(scan * photon)
        scan = canvas.random.poisson(scan / photon).astype(np.float32) * photon
    else:
        scan += noise * canvas.field(canvas.between(0.2, 1.3))
    if kind == "neurites":  # They are thinner than the blur, so the map should undo some of that.
        shown = canvas.imaged(dye, np.maximum(0.65 * psf, (0.3 * canvas.slice_spacing, 0, 0)))
        shown *= light
    else:
        shown = _with_haze(canvas, vessels, stray)
    is_processed = 1 if kind == "neurites" else 0
    if canvas.chance(0.2 + is_processed):  # The background was subtracted.
        cut = float(np.median(scan) + canvas.uniform(0, 2.5) * np.median(noise))
        scan = np.maximum(scan - min(cut, float(np.median(stray)) + 0.3 * typical), 0)
    if canvas.chance(0.5 + is_processed):  # Eight bits, which may saturate.
        top = float(np.quantile(scan[::2, ::2, ::2], 0.999)) * canvas.between(0.35, 2)
        top = max(top, float(np.median(scan)) + typical)
        scan = np.clip(np.rint(scan * 255 / top), 0, 255)
        vessels, shown = (np.minimum(values / top, 2) * 255 for values in (vessels, shown))
        noise = noise * 255 / top + 0.3
    truth = _visible_extent(canvas, cover, vessels, noise)
    radius = sliced_radius(canvas, drawing)
    return Scene(scan, shown, truth, radius, canvas.slice_spacing, hollow=hollow)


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
