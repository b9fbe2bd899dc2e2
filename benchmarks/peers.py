"""Other vesselness filters, each with fixed settings and with the best that the truth can find."""

import json
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import reduce

import numpy as np
from cases import Case, Scores
from harness import ITK_PEER, SKIMAGE_PEER, THREADS, WORK, Array, load, run, voxels
from scipy import ndimage

#: In finest spacings. The fixed range is that from 1 to 4.
SIGMAS = 2 ** np.arange(-0.5, 2.6, 0.5)
FIXED = slice(1, 6)
NAMES = "ITK Frangi", "ITK Sato", "Jerman", "skimage frangi", "skimage sato", "Gaussian"

#: A peer, one of its settings, and its map at one scale.
Response = tuple[str, int, Array]


def jerman(largest: Array, second: Array, tau: float) -> Array:
    """Jerman et al. (IEEE TMI 2016), for bright vessels."""
    l2, l3 = -second, -largest
    rho = np.maximum(l3, tau * l3.max())
    ratio = np.where((l2 > 0) & (l3 > 0), np.minimum(l2 / rho, 0.5), 0)
    return np.asarray(27 * ratio**2 * (1 - ratio) / (1 + ratio) ** 3, np.float32)


def _hessian_responses(case: Case, image: Array, sigma: float) -> Iterator[Response]:
    gammas = 5, np.ptp(image) / 2
    run(ITK_PEER, "scale", case.path, WORK / "scale.nii", sigma, *gammas)
    largest, second, sato, *frangis = np.split(voxels(WORK / "scale.nii"), 5, axis=2)
    yield "ITK Sato", 0, sato
    for setting, tau in enumerate((0.5, 1)):
        yield "ITK Frangi", setting, frangis[setting]
        yield "Jerman", setting, jerman(largest, second, tau)


def _skimage_response(name: str, sigma: float) -> Response:
    target = WORK / f"{name}.npy"
    run(*SKIMAGE_PEER, name, WORK / "image.npy", target, sigma)
    return f"skimage {name}", 0, np.asfortranarray(np.load(target))


def _search(case: Case) -> dict[str, dict[str, Scores]]:
    image = voxels(case.path)
    spacing = np.array(load(case.path).header.get_zooms())
    np.save(WORK / "image.npy", image)
    maps: dict[tuple[str, int], list[Array]] = defaultdict(list)
    blurs = []
    for sigma in SIGMAS:
        with ThreadPoolExecutor(THREADS) as pool:
            responses = list(pool.map(_skimage_response, ("frangi", "sato"), (sigma, sigma)))
        responses += _hessian_responses(case, image, sigma * spacing.min())
        for name, setting, response in responses:
            maps[name, setting].append(response)
        blurred = ndimage.gaussian_filter(image, sigma * spacing.min() / spacing)
        blurs.append(case.score(blurred - np.median(blurred[case.regions > 0])))

    fixed, tuned = defaultdict(list), defaultdict(list)
    fixed["Gaussian"], tuned["Gaussian"] = [blurs[2]], blurs
    for (name, _), scales in maps.items():
        fixed[name].append(case.score(reduce(np.fmax, scales[FIXED])))
        for first, best in enumerate(scales):
            for scale in scales[first:]:
                best = np.fmax(best, scale)
                tuned[name].append(case.score(best))
    return {name: {"fixed": max(fixed[name]), "tuned": max(tuned[name])} for name in NAMES}


def scores(case: Case) -> dict[str, dict[str, Scores]]:
    """By peer, then "fixed" or "tuned". The search is slow, so its result is kept on disk."""
    kept = WORK / f"{case.path.name}.peers.json"
    if not kept.exists():
        kept.write_text(json.dumps(_search(case)))
    return {
        name: {kind: Scores(*values) for kind, values in kinds.items()}
        for name, kinds in json.loads(kept.read_text()).items()
    }
