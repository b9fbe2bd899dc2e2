"""Draws stages.png and stenosis.png from phantoms. Run scripts/test first."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
import orisco
from matplotlib import pyplot
from PIL import Image

HERE = Path(__file__).resolve().parent
PROGRAM = HERE.parents[1] / "build/bin/orisco"


def phantom(path: Path, options: str) -> Any:
    subprocess.run([PROGRAM, "phantom", path, "--quiet", *options.split()], check=True)
    return nibabel.load(path)


def shrink(path: Path) -> None:
    Image.open(path).convert("RGB").quantize(96, Image.Quantize.MAXCOVERAGE).save(
        path, optimize=True
    )


def stages(folder: Path) -> None:
    scan = phantom(folder / "mesh.nii", "--kind mesh --size 90 90 36 --noise 30").get_fdata()
    score = orisco.score(scan, directions=np.eye(3), part="real", resolution=2)
    volumes = {
        "Scan": scan,
        "Score along ↕": score.values[0, 0],
        "Score along ↔": score.values[0, 1],
        "Vesselness": orisco.vesselness(scan),
        "Mask": orisco.segment(scan),
        "Network": scan,
    }
    figure, panels = pyplot.subplots(2, 3, figsize=(8, 5.8), layout="constrained")
    for panel, (title, volume) in zip(panels.flat, volumes.items(), strict=True):
        panel.imshow(volume.max(axis=2), cmap="gray")
        panel.set(title=title, xticks=[], yticks=[])
    network = orisco.centerlines(scan)
    for number in range(len(network.edges)):
        panels[1, 2].plot(*network.points[network.branch(number)].T[1::-1], color="tab:red")
    figure.savefig(HERE / "stages.png")
    shrink(HERE / "stages.png")


def stenosis(folder: Path) -> None:
    scan, plot = folder / "stenosis.nii", HERE / "stenosis.png"
    image = phantom(scan, "--kind stenosis --size 96 96 96 --min-radius 2 --max-radius 5 --noise 8")
    points = orisco.centerlines(image).points
    clicks = map(str, ["--point", *points[8], "--point", *points[-9]])
    subprocess.run([PROGRAM, "trace", scan, folder / "l.vtp", "--plot", plot, *clicks], check=True)
    shrink(plot)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        stages(Path(name))
        stenosis(Path(name))
