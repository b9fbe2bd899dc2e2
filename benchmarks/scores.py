"""The speed of the score, and the quality of enhancement."""

import numpy as np
import orisco
from harness import (
    ITK_PEER,
    ORISCO,
    THREADS,
    WORK,
    Array,
    measure,
    phantom,
    print_costs,
    print_table,
    run,
    save,
    voxels,
)
from scipy import ndimage


def against_convolution() -> None:
    scan = phantom("score", "--size 96 96 96 --noise 30")
    run(ORISCO, "wavelets", WORK / "kernels.nii", "--quiet")
    kernel = save("kernel.nii", voxels(WORK / "kernels.nii")[..., 0])
    # 81 antipodal pairs have a real and an imaginary kernel each. ITK writes one result only.
    options = "--directions", 162, "--threads", THREADS, "--quiet"
    commands = {
        "ITK, 162 convolutions": (ITK_PEER, "convolve", scan, WORK / "out.nii", kernel, 162),
        "Orisco, 162 directions": (ORISCO, "score", scan, WORK / "out.nii", *options),
    }
    print_costs("Score of 96 x 96 x 96", measure(commands, 2))


def enhancement(name: str, options: str) -> list[str]:
    options += " --size 64 64 64 --seed 1001"
    clean = voxels(phantom(f"{name}_clean", options))
    path = phantom(f"{name}_noisy", options + " --noise 30")
    noisy, junctions = voxels(path), voxels(WORK / f"{name}_noisy_regions.nii") == 3

    def psnr(image: Array) -> float:
        return float(10 * np.log10(100**2 / np.mean((image - clean) ** 2)))

    def diffused(iterations: int, conductance: float) -> Array:
        run(ITK_PEER, "diffuse", path, WORK / "out.nii", iterations, conductance)
        return voxels(WORK / "out.nii")

    blurs = (ndimage.gaussian_filter(noisy, sigma) for sigma in np.arange(0.6, 2.5, 0.1))
    diffusions = (diffused(n, c) for n in (10, 15, 20, 30, 45, 70) for c in (0.7, 1.5, 3, 6, 12))
    results = orisco.enhance(noisy), max(blurs, key=psnr), max(diffusions, key=psnr)
    kept = (result[junctions].sum() / clean[junctions].sum() for result in results)
    return [name, *(f"{psnr(r):.1f} dB, {k:.0%}" for r, k in zip(results, kept, strict=True))]


def main() -> None:
    against_convolution()
    print_table(
        "Enhancement: PSNR, and the contrast kept at junctions",
        ["Phantom", "Orisco", "Best Gaussian", "Best curvature diffusion"],
        [enhancement("crossings", "--kind crossing --max-radius 3"), enhancement("tree", "")],
    )
