"""What each model learns from, and for how long."""

from dataclasses import dataclass

from fit import Stage


@dataclass(frozen=True)
class Recipe:
    #: How much of the examples comes from each kind of scene.
    shares: dict[str, int]
    stages: tuple[Stage, ...]
    #: Of the probability, for the mask.
    mask_levels: tuple[float, float] = 0.4, 0.85


def _refining(steps: int) -> tuple[Stage, ...]:
    """With jitter, for rules that hold on any scene; with little, for precision; for the radius."""
    return (
        Stage(steps * 5 // 10, 4e-3, 0.7, 4),
        Stage(steps * 4 // 10, 2e-3, 0.15, 8),
        Stage(steps // 10, 4e-4, 0.1, 16),
    )


PLAIN = {"geometry": 17, "tomography": 6, "organ": 5, "calibration": 6, "rods": 6, "trunk": 7}
#: The general model gets the scans whose files do not tell their kind.
OF_INSTRUMENTS = {"resonance": 2, "bed": 2, "surface": 1, "neurites": 1, "coherence": 1}
#: All models start from this one, which knows shapes and noise.
BASE = Recipe(PLAIN, (Stage(130_000, 6e-3, 1, 4),))
GATE = Stage(5000, 6e-3, 0.5, 0)

MODELS = {
    "ct": Recipe(
        {"torso": 55, "liver": 14, "diseased": 17, "head": 14}, _refining(70_000), (0.5, 0.99)
    ),
    "fluorescence": Recipe(
        {
            "bed": 34,
            "surface": 20,
            "leaks": 14,
            "neurites": 14,
            "geometry": 5,
            "rods": 6,
            "trunk": 3,
        },
        _refining(60_000),
        (0.3, 0.85),
    ),
    "general": Recipe(
        PLAIN | OF_INSTRUMENTS | {"geometry": 30, "giant": 3, "coils": 2},
        _refining(90_000),
        (0.4, 0.8),
    ),
    "mr": Recipe(
        {"resonance": 10, "tomography": 4, "geometry": 3, "trunk": 2},
        _refining(25_000),
        (0.65, 0.97),
    ),
    "octa": Recipe({"coherence": 10, "geometry": 2}, _refining(20_000), (0.8, 0.97)),
}
