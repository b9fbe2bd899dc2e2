"""Plain shapes on a plain background, from free of noise to buried in it."""

import numpy as np

from scenes import clutter
from scenes.canvas import Array, Canvas, Scene, filled
from scenes.vessels import Drawing, Vessels, sliced_radius, stained_walls


def _vessels(canvas: Canvas, hollow: bool) -> Drawing:
    vessels = Vessels(canvas)
    vessels.wiggle = canvas.between(0.002, 0.2)
    is_wide = canvas.chance(0.65 if canvas.is_large else 0.2)
    widest = canvas.extent[2] * canvas.uniform(0.07, 0.27) if is_wide else canvas.between(1.5, 7)
    if hollow:
        widest = max(widest, canvas.between(2, 13))
    if not hollow and canvas.chance(0.03):
        vessels.bundle(canvas.between(1.3, 3), 1)
        return vessels.draw()
    if canvas.chance(0.3 if is_wide else 0.42):
        thinnest = max(widest * canvas.between(0.08, 0.4), canvas.between(0.4, 1.2))
        for number in range(canvas.random.integers(1, 4)):
            vessels.tree(widest * canvas.between(0.4, 1) ** min(number, 1), 1, thinnest)
        return vessels.draw()
    spread = canvas.between(0.3, 3) if canvas.chance(0.22) else 0
    dim = canvas.between(0.012, 0.2) if canvas.chance(0.16) else 1
    lesions = 0.7 if canvas.chance(0.4) else 0
    crossing = canvas.point(0.3)
    is_alone = is_wide and canvas.chance(0.35)
    for number in range(1 if is_alone else int(canvas.between(1, 35))):
        radius = canvas.between(1, min(widest, 8)) if number else widest
        level = float(np.exp(np.clip(spread * canvas.random.normal(), -2, 2)))
        level = level if dim == 1 else dim ** (number % 2)
        point = crossing if canvas.chance(0.15) else canvas.point(0)
        if canvas.chance(0.1):  # Along a face.
            point = point * (0, 1, 1)
        path = vessels.through(point if number else crossing, radius, level, 1.2 * canvas.extent[2])
        if canvas.chance(lesions) and radius < 8:
            vessels.with_lesions(path)
        elif radius > 3 and not hollow and canvas.chance(0.22):  # As a vein that has collapsed.
            squash = canvas.between(1.3, 4)
            vessels.add_flattened(path * (1, 1, 1, squash ** (0.6 if radius < 9 else 0), 1), squash)
        else:
            vessels.add(path[len(path) // 2 :] if canvas.chance(0.1) else path)
    return vessels.draw()


def _heart(canvas: Canvas) -> tuple[Drawing, Array]:
    """Thin vessels over a chamber that is as bright as they are, and that chamber."""
    vessels, centre = Vessels(canvas), canvas.point(0.1)
    radius = max(canvas.extent[2] * canvas.between(0.2, 0.5), 16)
    for _ in range(canvas.random.integers(2, 7)):
        width = canvas.between(1.2, 4)
        vessels.around(centre, radius + width + canvas.uniform(1.5, 10), width)
    z, y, x = (c - at for c, at in zip(canvas.coordinates(canvas.fine), centre, strict=True))
    return vessels.draw(), filled(radius - np.sqrt(z**2 + y**2 + x**2)) * canvas.uniform(0.8, 1.2)


def _look_alikes(canvas: Canvas, cover: Array, chance: float) -> clutter.Blobs:
    """Balls, plates and organs, about as bright as the vessels."""
    others, sacs = np.zeros((2, *canvas.fine), np.float32)
    if canvas.chance(1.3 * chance):
        largest = canvas.between(3, 13)
        others, sacs = clutter.blobs(canvas, canvas.between(1, 25 if largest < 8 else 5), largest)
    for shape, often in (clutter.plate, 1.4), (clutter.organ, 0.7):
        for _ in range(canvas.random.integers(1, 4) if canvas.chance(often * chance) else 0):
            others = np.maximum(others, filled(shape(canvas)) * canvas.uniform(0.75, 1.2))
    others *= 1 - cover
    for _ in range(canvas.random.integers(1, 4) if canvas.chance(chance) else 0):
        others += filled(clutter.organ(canvas)) * canvas.between(
            0.3, 1.5 if canvas.chance(0.7) else 6
        )
    return clutter.Blobs(others, sacs)


def _noisy(canvas: Canvas, scan: Array, faintest: float) -> Array:
    kind = canvas.random.choice(
        ["none", "white", "grainy", "photons", "speckle"], p=[0.14, 0.52, 0.11, 0.11, 0.12]
    )
    if kind == "white":
        strength = canvas.between(0.4, 1.9) if canvas.chance(0.55) else canvas.between(0.02, 0.4)
        return np.asarray(scan + faintest * strength * canvas.field(0))
    if kind == "grainy":
        return np.asarray(
            scan + faintest * canvas.between(0.03, 0.5) * canvas.field(canvas.between(0.5, 1.8))
        )
    lit = scan - scan.min() + canvas.between(0.02 if kind == "photons" else 0.1, 0.7)
    if kind == "photons":
        return np.asarray(
            canvas.random.poisson(lit / (photon := canvas.between(0.0005, 0.3))) * photon
        )
    if kind == "speckle":  # Of the intensity, or of the amplitude, or compressed further.
        power = min(canvas.uniform(0.8, 2.8), 2)
        return np.asarray(lit * canvas.speckle(canvas.between(0.4, 1.2)) ** power)
    return scan


def geometry(canvas: Canvas) -> Scene:
    hollow = canvas.chance(0.16)
    is_empty, chamber = canvas.chance(0.12), np.zeros(())
    if is_empty:
        drawing = Vessels(canvas).draw()
    elif canvas.chance(0.06):
        drawing, chamber = _heart(canvas)
    else:
        drawing = _vessels(canvas, hollow)
    blur = canvas.between(0.2, 0.7) if canvas.chance(0.88) else canvas.between(0.7, 2.2)
    psf = np.array([np.hypot(blur, 0.29 * (canvas.slice_spacing - 1)), blur, blur])
    cover = drawing.cover
    share = canvas.imaged(cover, (0.29 * max(canvas.slice_spacing - 1, 0.1), 0, 0))
    truth, radius = share >= 0.5, sliced_radius(canvas, drawing)
    vessels = signal = canvas.imaged(cover * drawing.level, psf)
    if hollow:
        signal = canvas.imaged(cover * drawing.level * stained_walls(canvas, drawing), psf)
    elif canvas.chance(0.1):  # Blood cells that keep the tracer out.
        cells = canvas.field(canvas.between(1, 2.5)) > canvas.uniform(0.3, 1.2)
        signal = signal * (1 - canvas.uniform(0.3, 0.8) * cells)
    others, sacs = _look_alikes(canvas, cover, 0.3 if is_empty else 0.15)
    scan = signal + canvas.imaged(np.maximum(others, chamber), psf)
    if canvas.chance(0.3):
        scan += clutter.shading(canvas) * canvas.between(0.3, 5)
    if canvas.chance(0.07):
        scan = (scan + canvas.between(0.3, 2)) * clutter.streaks(canvas, canvas.between(0.02, 0.07))
    if canvas.chance(0.16):
        fading = canvas.between(2, 25) ** -(canvas.coordinates(canvas.shape)[0] / canvas.extent[0])
        scan, vessels = (scan + canvas.between(0.02, 1)) * fading, vessels * fading
    faintest = float(np.quantile(vessels[truth], 0.4)) ** 0.5 if truth.any() else 1
    if truth.any() and np.ptp(drawing.level[drawing.level > 0]) > 0.1:
        faintest = 0.4 * float(drawing.level[drawing.level > 0].min())
    clean, scan = scan, _noisy(canvas, scan, faintest)
    # In noise a thin vessel keeps each voxel that it grazes, or its mask would fall to pieces.
    noisiness = min(float(np.std(scan - clean)) / faintest / 0.35, 1) ** 2
    truth = share >= 0.5 - 0.47 * noisiness * np.clip((3.4 - radius) / 1.7, 0.1, 1)
    if canvas.chance(0.14):
        floor = float(np.median(scan)) + canvas.uniform(-0.1, 0.1)
        top = canvas.uniform(0.45, 1.5)
        scan, vessels = np.clip(scan - floor, 0, top), np.minimum(vessels, top)
    elif not hollow and canvas.chance(0.04):  # All else was set to 0.
        scan, vessels = truth * (1 + canvas.between(0.02, 0.2) * canvas.field(0)), truth * 1.0
        sacs = np.zeros_like(sacs)
    elif canvas.chance(0.05):
        scan = clutter.with_outliers(canvas, scan, 1)
    sacs = canvas.imaged(sacs, 0.3) > 0.5
    return Scene(scan, vessels, truth, radius, canvas.slice_spacing, hollow=hollow, sacs=sacs)
