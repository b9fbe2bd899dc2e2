"""Bones, each of cortex around marrow that is as bright as a vessel."""

import numpy as np

from scenes.canvas import Array
from scenes.ct.patient import AIR, Patient


def _marrow(patient: Patient) -> Array:
    return patient.textured(patient.canvas.between(90, 340), patient.canvas.between(6, 70))


def spine(patient: Patient, centre: Array, radius: float) -> None:
    """Along z, with its arches towards greater y. Between the vertebrae lie discs."""
    canvas = patient.canvas
    if not patient.is_in_view(centre, 3.5 * radius):
        return
    z, y, x = canvas.coordinates(canvas.shape)
    lean, pitch = canvas.random.normal(0, 0.1, 2), radius * canvas.uniform(1.4, 2.1)
    y, x = y - centre[1] - lean[0] * (z - centre[0]), x - centre[2] - lean[1] * (z - centre[0])
    phase = canvas.uniform(0, pitch)
    level = np.abs((z + phase + canvas.uniform(-0.25, 0.25) * y) % pitch - pitch / 2)
    waist = 1 - canvas.uniform(0, 0.18) * np.cos(np.pi * level / pitch)
    column = radius * waist - np.hypot(y, x / canvas.uniform(1, 1.3))
    column += canvas.uniform(0, 0.06) * radius * patient.lobes
    patient.paint(column, patient.textured(canvas.uniform(40, 110), 10))
    body = np.minimum(column, pitch * canvas.uniform(0.37, 0.44) - level)
    patient.bone(body, canvas.between(220, 900), _marrow(patient))

    arches = patient.strands()
    canal, thickness = 0.55 * radius, patient.mm(2.5, 5.5)
    for height in np.arange(-phase - pitch / 2, canvas.extent[0] + pitch, pitch):
        middle = np.array([height, *centre[1:] + lean * (height - centre[0])])

        def add(*offsets: tuple[float, float, float], middle: Array = middle) -> None:
            points = middle + np.array(offsets)
            arches.add(np.column_stack([points, np.tile([thickness, 1], (len(points), 1))]))

        back = radius + 2 * canal
        for side in -1, 1:
            foot = 0, radius + canal, side * (canal + thickness)
            add((0, 0.7 * radius, side * 0.7 * radius), foot, (0.3 * pitch, back, 0))
            add(foot, (0, back, side * (canal + 1.3 * radius)))
        add((0.3 * pitch, back, 0), (0.6 * pitch, back + 1.4 * radius, 0))
    patient.bone(arches.draw().depth, canvas.between(300, 1200), _marrow(patient))


def ribs(patient: Patient, below_wall: Array) -> None:
    """Where that depth is 0. In front some go on as cartilage, which has specks of calcium."""
    canvas = patient.canvas
    z, y, _ = canvas.coordinates(canvas.shape)
    pitch, half = patient.mm(22, 36), patient.mm(2.5, 6)
    along = (z + canvas.uniform(-0.7, 0.7) * y + canvas.uniform(0, pitch)) % pitch - pitch / 2
    depth = half - np.hypot(below_wall, along / canvas.uniform(1, 2))
    if canvas.chance(0.35):
        depth += patient.mm(0.5, 2.5)
        patient.paint(depth, patient.textured(canvas.uniform(70, 170), 15))
        depth = np.minimum(depth, 3 * (patient.texture - canvas.uniform(0.5, 3)))
    patient.bone(depth, canvas.between(280, 1300), _marrow(patient))


def long_bones(patient: Patient, smallest: float, largest: float) -> None:
    """Round or flat, of radii in millimetres."""
    canvas, bones = patient.canvas, patient.strands()
    for _ in range(canvas.random.integers(1, 4)):
        radius = patient.mm(smallest, largest)
        path = bones.through(canvas.point(0), radius, 1, radius * canvas.between(1, 15))
        squash = canvas.between(1, 4) if canvas.chance(0.5) else 1
        bones.add_flattened(path * (1, 1, 1, squash**0.7, 1), squash)
    marrow = _marrow(patient) - (200 if canvas.chance(0.15) else 0)
    patient.bone(bones.draw().depth, canvas.between(480, 1500), marrow)


def skull_base(patient: Patient) -> None:
    """Bone on one side, which is folded around cells of air or marrow, and thin plates of it."""
    canvas = patient.canvas
    z, y, x = canvas.coordinates(canvas.shape)
    normal, point = canvas.direction(), canvas.point(0.15)
    side = normal[0] * (z - point[0]) + normal[1] * (y - point[1]) + normal[2] * (x - point[2])
    grain = patient.mm(3, 9)
    folds = canvas.field(grain)
    depth = 0.4 * side + canvas.uniform(0.4, 1.2) * grain * folds
    patient.bone(depth, canvas.between(260, 1400), _marrow(patient))
    if canvas.chance(0.6):
        cells = np.minimum(depth - patient.mm(0.4, 2), 6 * (patient.lobes - canvas.uniform(-1, 1)))
        patient.paint(cells, AIR)
    if canvas.chance(0.5):
        plates = patient.mm(0.2, 1) - np.abs(depth + patient.mm(2, 10))
        plates = np.minimum(plates, 6 * (patient.lobes - canvas.uniform(-0.5, 1)))
        patient.bone(plates, canvas.between(400, 1000), 400)
