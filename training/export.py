"""Writes weights as the list of numbers that the library compiles in, and reads them back."""

from pathlib import Path

import numpy as np
from model import LAYERS, Weights

COMPILED = Path(__file__).resolve().parents[1] / "src/vessel/readout/weights.inc"


def write(weights: Weights, path: Path = COMPILED) -> None:
    lines = [
        "// Written by training/run. Each layer has a row for each input, and one for the bias."
    ]
    for name in LAYERS:
        lines.append(f"// {name}")
        lines += [",".join(f"{value:.5f}F" for value in row) + "," for row in weights[name]]
    path.write_text("\n".join(lines) + "\n")


def read(path: Path = COMPILED) -> Weights:
    weights = {}
    for section in path.read_text().split("\n// ")[1:]:
        name, *rows = section.splitlines()
        weights[name] = np.array([row.split("F,")[:-1] for row in rows], np.float32)
    return weights
