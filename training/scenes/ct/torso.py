"""Part of an abdomen or a chest, in any phase of the contrast agent."""

from typing import NamedTuple

import numpy as np

from scenes.canvas import Array, Canvas, Scene, filled
from scenes.ct import skeleton
from scenes.ct.patient import AIR, FAT, LUNG, Patient


class Phase(NamedTuple):
    artery: float
    portal_vein: float
    vena_cava: float
    liver: float
    kidney: float


def _phase(canvas: Canvas) -> Phase:
    if canvas.chance(0.06):
        return Phase(45, 45, 45, 55, 35)
    if canvas.chance(0.3):
        artery, vein = canvas.between(210, 550), canvas.between(60, 170)
        kidney = min(artery * canvas.uniform(0.4, 0.75), 260)
        return Phase(artery, vein, vein * canvas.uniform(0.6, 1), canvas.uniform(55, 90), kidney)
    artery = canvas.between(130, 250)
    vein = artery * canvas.uniform(0.9, 1.12)
    liver = min(vein * canvas.uniform(0.52, 0.78), 150)
    cava = max(artery * canvas.uniform(0.62, 0.98), 110)
    return Phase(artery, vein, cava, liver, artery * canvas.uniform(0.9, 1.35))


def _near(patient: Patient, reach: float) -> Array:
    """A point within so many voxels of the view."""
    return np.asarray(patient.canvas.point(0) + patient.canvas.direction() * reach)


def _wall(patient: Patient, centre: Array) -> tuple[Array, Array]:
    """Paints muscle, air and the table. Returns the depth below the skin, and in the cavity."""
    canvas = patient.canvas
    _, y, x = canvas.coordinates(canvas.shape)
    front, flat = patient.mm(85, 135), canvas.uniform(1.1, 1.5)
    skin = (
        front - np.hypot(y - centre[1], (x - centre[2]) / flat) + patient.mm(0.5, 2) * patient.lobes
    )
    muscle = skin - patient.mm(4, 30)
    cavity = muscle - patient.mm(8, 22) - np.maximum(y - centre[1], 0) * canvas.uniform(0, 0.3)
    marbling = 6 * (np.abs(canvas.field((patient.mm(8, 20), *[patient.mm(2, 5)] * 2))) - 0.12)
    patient.paint(np.minimum(np.minimum(muscle, -cavity), marbling), canvas.uniform(35, 70))
    patient.paint(patient.mm(1, 2) - skin, canvas.uniform(0, 50))
    patient.paint(-skin, AIR)
    table = patient.mm(0.5, 2) - np.abs(np.abs(skin + patient.mm(15, 30)) - patient.mm(4, 10))
    patient.paint(np.minimum(table, y - centre[1] - 0.5 * front), canvas.uniform(-400, 500))
    patient.closed = filled(4 - skin)
    return skin, cavity


def _muscles(patient: Patient, room: Array) -> None:
    canvas, muscles = patient.canvas, patient.strands()
    for _ in range(canvas.random.integers(0, 4)):
        start = np.array([-30, *canvas.point(0)[1:], patient.mm(4, 22), 1])
        path = muscles.path(start, np.array([1, *canvas.random.normal(0, 0.2, 2)]), 300)
        muscles.add_flattened(path, canvas.between(1, 2.5))
    patient.paint(
        np.minimum(muscles.draw().depth, room), patient.textured(canvas.uniform(40, 75), 10)
    )


def _bowel(patient: Patient, room: Array, phase: Phase) -> None:
    """Loops with a wall that takes up the agent. They hold fluid, gas and stool, or nothing."""
    canvas = patient.canvas
    for _ in range(canvas.random.integers(0, 4)):
        loops = patient.strands()
        loops.wiggle, loops.beading = canvas.between(0.3, 0.9), 0.2
        for _ in range(canvas.random.integers(1, 4)):
            loops.add(loops.through(canvas.point(0), patient.mm(6, 20), 1, patient.mm(30, 120)))
        depth = np.minimum(loops.draw().depth + patient.mm(0.3, 1) * patient.texture, room)
        wall = phase.liver * canvas.uniform(0.7, 1.35)
        patient.paint(depth, patient.textured(wall, 45))
        if canvas.chance(0.7):
            lumen = depth - patient.mm(2, 6)
            patient.paint(lumen, patient.textured(canvas.uniform(5, 50), 15))
            if canvas.chance(0.6):
                gas = patient.lobes + canvas.uniform(0, 1.5) * patient.texture
                patient.paint(np.minimum(lumen, 4 * (gas - canvas.uniform(-0.5, 1.5))), AIR)


def _kidney(patient: Patient, room: Array, phase: Phase) -> None:
    """Its cortex is as bright as blood, around darker pyramids and the fat of the hilum."""
    canvas, size = patient.canvas, patient.mm(20, 30)
    centre = canvas.point(0.1)
    depth = np.minimum(patient.blob(centre, size * np.array([2, 1, 1.15]), 0.04), room)
    patient.paint(depth + 2, FAT)
    patient.paint(depth, patient.textured(phase.kidney, 10))
    pyramids = 5 * (canvas.field(patient.mm(3, 5)) + canvas.uniform(-0.2, 0.6))
    medulla = phase.kidney * canvas.uniform(0.45, 0.9)
    patient.paint(np.minimum(depth - patient.mm(4, 8), pyramids), medulla)
    hilum = centre + size * 0.4 * canvas.direction() * (0.2, 1, 1)
    patient.paint(
        patient.blob(hilum, size * np.array([1, 0.35, 0.55]), 0.3), canvas.uniform(-80, 10)
    )


def _liver(patient: Patient, room: Array, phase: Phase, size: float) -> Array:
    canvas = patient.canvas
    centre = _near(patient, size * canvas.uniform(0, 0.8))
    depth = np.minimum(patient.blob(centre, size * np.array([1.1, 0.9, 1.2]), 0.04), room)
    level = phase.liver + canvas.between(1, 7) * patient.lobes
    patient.paint(depth, level + canvas.between(1.5, 8) * patient.texture)
    for _ in range(canvas.random.integers(0, 4) if canvas.chance(0.5) else 0):
        lesion = patient.blob(canvas.point(0), [patient.mm(4, 30)] * 3, 0.12)
        change = canvas.uniform(-80, -15) if canvas.chance(0.8) else canvas.uniform(10, 45)
        patient.paint(np.minimum(lesion, depth) / 2, patient.textured(phase.liver + change, 30))
    return depth


def _organs(patient: Patient, room: Array, phase: Phase) -> None:
    canvas = patient.canvas
    if canvas.chance(0.4):  # The pancreas.
        gland = patient.strands()
        gland.add(gland.through(canvas.point(0.1), patient.mm(9, 17), 1, patient.mm(25, 60)))
        depth = gland.draw().depth + patient.mm(0.5, 1.2) * patient.texture + 2 * patient.lobes
        patient.paint(
            np.minimum(depth, room), patient.textured(phase.liver * canvas.uniform(0.8, 1.3), 25)
        )
    if canvas.chance(0.3):  # The spleen.
        radii = patient.mm(25, 50) * np.array([1.2, 0.6, 1])
        level = phase.liver * canvas.uniform(1, 1.3)
        patient.paint(np.minimum(patient.blob(_near(patient, 20), radii), room), level)
    if canvas.chance(0.7):
        _kidney(patient, room, phase)


def _trees(patient: Patient, phase: Phase, count: int, widest: float) -> None:
    canvas, vessels = patient.canvas, patient.vessels
    vessels.wiggle, vessels.beading = canvas.between(0.04, 0.25), canvas.between(0.01, 0.07)
    vessels.dimming = canvas.uniform(0, 0.12)
    for _ in range(count):
        level = phase.portal_vein if canvas.chance(0.65) else phase.artery
        squash = canvas.between(1, 1.7) if canvas.chance(0.3) else 1
        radius = patient.mm(1.6, widest)
        vessels.tree(radius, level * canvas.uniform(0.9, 1.05), patient.mm(0.8, 1.4), squash)


def _great_vessels(patient: Patient, aorta: Array, radius: float, phase: Phase) -> Array:
    """Returns the depth within the fat that surrounds the aorta."""
    canvas, vessels = patient.canvas, patient.vessels
    vessels.wiggle, vessels.beading = canvas.between(0.01, 0.06), 0.02
    beside = np.array([0, canvas.uniform(-0.8, 0.3), canvas.random.choice([-1, 1])])
    cava = aorta + beside * (radius + patient.mm(12, 24))
    for start, size, level, squash in (
        (aorta, radius, phase.artery, 1),
        (cava, patient.mm(10, 16), phase.vena_cava, canvas.between(1.1, 2.4)),
    ):
        heading = np.array([1, *canvas.random.normal(0, 0.06, 2)])
        node, length = np.array([*start, size, level]), canvas.extent[0]
        path = np.vstack(
            [vessels.path(node, -heading, length)[:0:-1], vessels.path(node, heading, length)]
        )
        vessels.add_flattened(path, squash)
        for _ in range(canvas.random.integers(0, 4)):
            root = path[canvas.random.integers(len(path))] * (1, 1, 1, canvas.uniform(0.2, 0.45), 1)
            vessels.add(vessels.path(root, canvas.direction() - (0, 0.8, 0), patient.mm(30, 100)))
    _, y, x = canvas.coordinates(canvas.shape)
    return np.asarray(radius + patient.mm(0.5, 6) - np.hypot(y - aorta[1], x - aorta[2]))


def torso(canvas: Canvas) -> Scene:
    voxel = canvas.between(0.55, 1) if canvas.chance(0.7) else canvas.between(1, 1.7)
    patient, phase = Patient(canvas, voxel, FAT), _phase(canvas)
    patient.tissue += canvas.uniform(-10, 25) + canvas.between(3, 15) * patient.texture
    aorta, radius = canvas.point(0.2), patient.mm(7.5, 15)
    if canvas.chance(0.45):  # The view lies towards the body's wall.
        aorta = aorta + canvas.direction() * (0, 1, 1.4) * patient.mm(70, 150)
    skin, cavity = _wall(patient, aorta - (0, patient.mm(1, 20), 0))
    vertebra = patient.mm(14, 22)
    column = aorta + np.array(
        [0, radius + vertebra + patient.mm(0.5, 5), canvas.uniform(-1, 1) * radius]
    )
    _, y, x = canvas.coordinates(canvas.shape)
    room = np.minimum(
        cavity, np.hypot(np.minimum(y - column[1], 0), x - column[2]) - 1.3 * vertebra
    )
    _muscles(patient, skin)
    room = np.minimum(room, -_great_vessels(patient, aorta, radius, phase))
    is_chest = canvas.chance(0.25)
    if not is_chest:
        _bowel(patient, room, phase)
        _organs(patient, room, phase)
    if canvas.chance(0.45):
        _liver(patient, room, phase, patient.mm(45, 90))
    if is_chest:
        size = patient.mm(50, 110)
        lung = np.minimum(patient.blob(_near(patient, 0.5 * size), [size] * 3, 0.04), room)
        patient.paint(lung, patient.textured(LUNG + canvas.uniform(-60, 100), 30))
    _trees(patient, phase, int(canvas.random.integers(2, 7)), 7)
    skeleton.spine(patient, column, vertebra)
    if cavity.min() < 10:
        skeleton.ribs(patient, cavity + patient.mm(2, 7))
    if canvas.chance(0.15):
        skeleton.long_bones(patient, 5, 16)
    return patient.scan()


def liver(canvas: Canvas) -> Scene:
    """Its inside, often under a mask. Most of its vessels are faint."""
    patient, phase = Patient(canvas, canvas.between(0.55, 1.1), FAT), _phase(canvas)
    if canvas.chance(0.4):
        patient.paint(8 * patient.lobes, canvas.uniform(30, 70) if canvas.chance(0.5) else LUNG)
    patient.plaque = 0
    depth = _liver(patient, np.full((), np.inf), phase, patient.mm(45, 110))
    _trees(patient, phase, int(canvas.random.integers(1, 5)), 9)
    drawing = patient.vessels.draw()
    if canvas.chance(0.4):  # Fat and bile ducts run beside the wide veins.
        near = canvas.imaged(
            np.where(drawing.radius > 3.5 / patient.voxel, drawing.depth, -3), 0.05
        )
        patient.paint(np.minimum(near + 2, 4 * patient.lobes), canvas.uniform(-20, 70))
    inside = depth > canvas.uniform(-1.5, 2)
    return patient.scan(drawing, inside if canvas.chance(0.7) and inside.mean() > 0.1 else None)
