"""Other ways to find vessels, with fixed settings and with the best that the truth can find."""

import json
from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from pathlib import Path

import diplib
import nibabel
import numpy as np
from cases import Case, Scores
from harness import ITK_PEER, SKIMAGE_PEER, WORK, Array, run, voxels
from scipy import ndimage

#: In finest spacings. The fixed range is that from 1 to 4. Real scans also get the wide ones.
SIGMAS = 2 ** np.arange(-0.5, 2.6, 0.5)
WIDE_SIGMAS = 8, 16
FIXED = slice(1, 6)
#: RORPO's paths, in voxels. The fixed setting is the second.
LENGTHS = 10, 20, 40
#: scikit-image ignores the spacing, so it is left out for the real scans.
FOR_REAL_SCANS = "Threshold", "ITK Frangi", "ITK Sato", "Jerman", "RORPO"
NAMES = *FOR_REAL_SCANS, "skimage frangi", "skimage sato"

#: A peer, one of its settings, and its map at one scale.
Response = tuple[str, int, Array]


def jerman(largest: Array, second: Array, tau: float) -> Array:
    """Jerman et al. (IEEE TMI 2016), for bright vessels."""
    l2, l3 = -second, -largest
    rho = np.maximum(l3, tau * l3.max())
    ratio = np.where((l2 > 0) & (l3 > 0), np.minimum(l2 / rho, 0.5), 0)
    return np.asarray(27 * ratio**2 * (1 - ratio) / (1 + ratio) ** 3, np.float32)


def _hessian_responses(path: Path, image: Array, sigma: float) -> Iterator[Response]:
    gammas = 5, np.ptp(image) / 2
    run(ITK_PEER, "scale", path, WORK / "scale.nii", sigma, *gammas)
    largest, second, sato, *frangis = np.split(voxels(WORK / "scale.nii"), 5, axis=2)
    yield "ITK Sato", 0, sato
    for setting, tau in enumerate((0.5, 1)):
        yield "ITK Frangi", setting, frangis[setting]
        yield "Jerman", setting, jerman(largest, second, tau)


def _skimage_responses(sigma: float) -> Iterator[Response]:
    for name in "frangi", "sato":
        run(*SKIMAGE_PEER, name, WORK / "image.npy", WORK / "response.npy", sigma)
        yield f"skimage {name}", 0, np.asfortranarray(np.load(WORK / "response.npy"))


def _rorpo(image: Array, length: int) -> Array:
    """Merveille et al. (IEEE TPAMI 2018)."""
    return np.asfortranarray(diplib.RORPOLineDetector(np.ascontiguousarray(image), length))


def _ranges(case: Case, scales: list[Array]) -> Iterator[Scores]:
    """Of the maximum over each range of scales."""
    for first, best in enumerate(scales):
        for scale in scales[first:]:
            best = np.fmax(best, scale)
            yield case.score(best)


def _search(case: Case) -> dict[str, dict[str, Scores]]:
    image, spacing, finest = case.image, case.spacing, case.spacing.min()
    np.save(WORK / "image.npy", image)
    nibabel.save(nibabel.Nifti1Image(image, np.diag([*spacing, 1])), WORK / "image.nii")
    maps: dict[tuple[str, int], list[Array]] = defaultdict(list)
    for sigma in [*SIGMAS, *(WIDE_SIGMAS if case.is_real else ())]:
        responses = list(_hessian_responses(WORK / "image.nii", image, sigma * finest))
        if not case.is_real:
            responses += _skimage_responses(sigma)
        for name, setting, response in responses:
            maps[name, setting].append(response)

    fixed: dict[str, list[Scores]] = defaultdict(list)
    tuned: dict[str, list[Scores]] = defaultdict(list)
    for (name, _), scales in maps.items():
        fixed[name].append(case.score(reduce(np.fmax, scales[FIXED])))
        tuned[name] += _ranges(case, scales)
    paths = [_rorpo(image, length) for length in LENGTHS]
    fixed["RORPO"], tuned["RORPO"] = [case.score(paths[1])], list(_ranges(case, paths))
    for sigma in 0, *SIGMAS:
        blurred = ndimage.gaussian_filter(image, sigma * finest / spacing)
        tuned["Threshold"].append(case.score(blurred - np.median(blurred[case.regions > 0])))
    fixed["Threshold"] = [tuned["Threshold"][3]]
    return {name: {"fixed": max(fixed[name]), "tuned": max(tuned[name])} for name in fixed}


def scores(case: Case) -> dict[str, dict[str, Scores]]:
    """By peer, then "fixed" or "tuned". The search is slow, so its result is kept on disk."""
    kept = WORK / f"{case.path.name}.tuned.json"
    if not kept.exists():
        kept.write_text(json.dumps(_search(case)))
    return {
        name: {kind: Scores(*values) for kind, values in kinds.items()}
        for name, kinds in json.loads(kept.read_text()).items()
    }
