"""CT angiography: diseased arteries in plain tissue, and those at the base of the skull."""

import numpy as np

from scenes.canvas import Array, Canvas, Scene
from scenes.ct import skeleton
from scenes.ct.patient import AIR, FAT, Patient


def _course(patient: Patient, radius: float, level: float) -> tuple[Array, Array]:
    """A path near the middle, in short steps, and each node's distance along it from there."""
    canvas, vessels = patient.canvas, patient.vessels
    heading = canvas.direction()
    if canvas.chance(0.5):
        heading = np.array([1, 0, 0]) + canvas.between(0.02, 0.4) * heading
    node, length = np.array([*canvas.point(0.35), radius, level]), 0.8 * float(canvas.extent.max())
    path = np.vstack(
        [vessels.path(node, -heading, length)[:0:-1], vessels.path(node, heading, length)]
    )
    places = np.linspace(0, len(path) - 1, 3 * len(path))
    path = np.transpose([np.interp(places, np.arange(len(path)), column) for column in path.T])
    return path, np.linspace(-length, length, len(path))


def _bump(along: Array, length: float) -> Array:
    return np.asarray(np.cos(np.pi * np.clip(along / length, -0.5, 0.5)) ** 2)


def _aneurysm(patient: Patient, level: float) -> None:
    """A spindle of the aorta, sometimes within a clot."""
    canvas = patient.canvas
    path, along = _course(patient, patient.mm(7, 14), level)
    widest = min(patient.mm(14, 38), 0.33 * float(canvas.extent[2]))
    path[:, 3] += max(widest - path[0, 3], 0) * _bump(along, widest * canvas.uniform(2.2, 5))
    if canvas.chance(0.3):
        clot = patient.strands()
        clot.add(path * (1, 1, 1, 1.4, 1) + (*0.25 * widest * canvas.direction(), 0, 0))
        patient.paint(clot.draw().depth, canvas.uniform(30, 60))
    patient.vessels.add(path)


def _sac(patient: Patient, level: float) -> None:
    canvas = patient.canvas
    path, _ = _course(patient, patient.mm(1.2, 3.5), level)
    sac = path[len(path) // 2].copy()
    size = min(patient.mm(3, 17), 0.3 * float(canvas.extent.min()))
    side = np.cross(path[-1, :3] - path[0, :3], canvas.direction())
    sac[:3] += side / np.linalg.norm(side) * (size + 0.5 * sac[3]) * canvas.uniform(0.1, 1) ** 0.4
    sac[3] = size
    patient.vessels.add(path)
    patient.vessels.add(np.stack([sac, sac]))


def _narrowing(patient: Patient, level: float) -> None:
    """A stenosis, or an occlusion."""
    canvas = patient.canvas
    path, along = _course(patient, patient.mm(1.3, 6), level)
    if canvas.chance(0.25):
        gap = path[0, 3] + patient.mm(0.5, 5)
        patient.vessels.add(path[along < -gap])
        patient.vessels.add(path[along > gap])
        return
    path[:, 3] *= 1 - canvas.uniform(0, 0.85) * _bump(along, patient.mm(5, 25))
    patient.vessels.add(path)


def _body(patient: Patient) -> None:
    """A limb or a neck, in fat and with air around it."""
    canvas = patient.canvas
    _, y, x = canvas.coordinates(canvas.shape)
    half = canvas.extent[2] / 2
    skin = half * canvas.uniform(0.88, 1.3) - np.hypot(
        (y - half) * canvas.uniform(1, 1.2), x - half
    )
    patient.paint(half * canvas.between(0.03, 0.2) - skin, FAT + canvas.uniform(-10, 20))
    patient.paint(-skin, AIR)


def diseased(canvas: Canvas) -> Scene:
    subject = canvas.random.choice(
        ["aneurysm", "sac", "narrowing", "aorta"], p=[0.3, 0.3, 0.25, 0.15]
    )
    voxel = (
        canvas.between(0.6, 1.4) if subject in ("aneurysm", "aorta") else canvas.between(0.3, 0.9)
    )
    patient = Patient(canvas, voxel, canvas.uniform(20, 70) if canvas.chance(0.8) else FAT)
    if canvas.chance(0.5):
        patient.paint(8 * (patient.lobes - canvas.uniform(0, 1)), canvas.uniform(-100, 90))
    if canvas.chance(0.6):
        _body(patient)
    level, vessels = canvas.between(180, 560), patient.vessels
    vessels.wiggle = canvas.between(0.005, 0.15)
    if subject == "aorta":
        vessels.add(_course(patient, patient.mm(6, 20), level)[0])
    else:
        {"aneurysm": _aneurysm, "sac": _sac, "narrowing": _narrowing}[subject](patient, level)
    vessels.wiggle = canvas.between(0.03, 0.3)
    for _ in range(canvas.random.integers(0, 3)):
        vessels.tree(patient.mm(1.2, 4), level * canvas.uniform(0.6, 1), patient.mm(0.6, 1.2))
    if canvas.chance(0.35 if voxel > 0.6 else 0):
        skeleton.spine(patient, canvas.point(0.05), patient.mm(13, 22))
    if canvas.chance(0.3):
        skeleton.long_bones(patient, 2.5, 12)
    return patient.scan()


def head(canvas: Canvas) -> Scene:
    patient = Patient(canvas, canvas.between(0.3, 0.75), canvas.uniform(28, 45))
    patient.tissue += canvas.between(1, 7) * patient.lobes
    vessels, level = patient.vessels, canvas.between(190, 520)
    vessels.wiggle, vessels.dimming = canvas.between(0.1, 0.4), canvas.uniform(0, 0.3)
    for _ in range(canvas.random.integers(1, 5)):
        vessels.tree(patient.mm(0.9, 2.8), level * canvas.uniform(0.85, 1), patient.mm(0.4, 0.7))
    for _ in range(canvas.random.integers(0, 3)):  # Veins and sinuses.
        vein = max(level * canvas.uniform(0.35, 0.8), 110)
        vessels.tree(patient.mm(0.8, 4.5), vein, patient.mm(0.5, 0.8), canvas.between(1, 2))
    if canvas.chance(0.2):
        _sac(patient, level)
    if canvas.chance(0.75):
        skeleton.skull_base(patient)
    if canvas.chance(0.5):
        skeleton.long_bones(patient, 1.5, 5)
    return patient.scan()
