"""Trains the models on random scenes, and rewrites the files that the library compiles in."""

import argparse
import inspect
import multiprocessing
import zlib
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import asdict, replace
from functools import cache as memoised
from pathlib import Path

import cache
import collect
import export
import fit
import numpy as np
from kinds import KINDS, SIZES, Kind
from recipes import BASE, GATE, MODELS, Recipe

SCENES_PER_TASK = 20


def _random(*causes: object) -> np.random.Generator:
    return np.random.default_rng([zlib.crc32(str(cause).encode()) for cause in causes])


@memoised
def _library_fingerprint(intensities: str) -> list[float]:
    """Changes with what the library computes from a scene, but not with its last bits."""
    rods = replace(KINDS["rods"], sizes=(1, 0, 0, 0, 0))
    seen = collect.examples(rods.make, intensities, np.random.default_rng(1))
    return [round(float(np.abs(seen[name], dtype=float).mean()), 3) for name in sorted(seen)]


@memoised
def scene_folder(name: str, seed: int) -> Path:
    kind = KINDS[name]
    grids = asdict(kind) | {"draw": kind.draw.__name__, "count": None, "of": SIZES}
    code = (
        cache.code_of(kind.draw.__module__),
        cache.code_of("collect"),
        inspect.getsource(Kind.make),
    )
    return cache.path_for(name, seed, grids, code, _library_fingerprint(kind.intensities))


def scene_paths(name: str, seed: int) -> list[Path]:
    return [scene_folder(name, seed) / f"{number}.npz" for number in range(KINDS[name].count)]


def write_scenes(name: str, seed: int, paths: list[Path]) -> None:
    kind = KINDS[name]
    for path in paths:
        arrays = collect.examples(kind.make, kind.intensities, _random(seed, name, path.stem))
        with cache.writing(path) as draft:
            np.savez(draft, allow_pickle=False, **arrays)


def weights_path(name: str, recipe: Recipe, seed: int, start: Path | None) -> Path:
    scenes = [(scene_folder(kind, seed).name, KINDS[kind].count) for kind in recipe.shares]
    causes = (
        scenes,
        recipe.shares,
        recipe.stages,
        start and (start.name, GATE),
        cache.code_of("fit"),
    )
    return cache.path_for(name, seed, *causes).with_suffix(".npz")


def write_weights(
    path: Path, recipe: Recipe, scenes: list[list[Path]], seed: int, start: Path | None
) -> None:
    """Only a model that starts from another gets a gate."""
    paths = [path for of_kind in scenes for path in of_kind]
    counts = list(map(len, scenes))
    shares = np.repeat(np.divide(list(recipe.shares.values()), counts), counts)
    examples, random = fit.Examples(paths, shares.tolist()), np.random.default_rng(seed)
    weights = fit.initial_weights(random) if start is None else dict(np.load(start))
    weights = fit.fit(examples, weights, recipe.stages, random)
    if start is not None:
        weights = fit.fit_gate(examples, weights, GATE, random)
    with cache.writing(path) as draft:
        np.savez(draft, allow_pickle=False, **weights)


class Training:
    """Does on a pool of processes what the cache lacks."""

    def __init__(self, pool: ProcessPoolExecutor, seed: int) -> None:
        self.pool, self.seed = pool, seed
        self.running: dict[object, list[Future[None]]] = {}

    def draw(self, recipe: Recipe) -> None:
        for kind in recipe.shares:
            if kind not in self.running:
                missing = [path for path in scene_paths(kind, self.seed) if not path.exists()]
                self.running[kind] = [
                    self.pool.submit(write_scenes, kind, self.seed, missing[i:][:SCENES_PER_TASK])
                    for i in range(0, len(missing), SCENES_PER_TASK)
                ]

    def wait_for(self, *works: object) -> None:
        for work in works:
            for task in self.running.get(work, []):
                task.result()

    def fit(self, name: str, recipe: Recipe, start: Path | None) -> Path:
        path = weights_path(name, recipe, self.seed, start)
        if not path.exists():
            self.draw(recipe)
            self.wait_for(start, *recipe.shares)
            print(f"fitting {name}", flush=True)
            scenes = [scene_paths(kind, self.seed) for kind in recipe.shares]
            task = self.pool.submit(write_weights, path, recipe, scenes, self.seed, start)
            self.running[path] = [task]
        return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="*", choices=list(MODELS), default=list(MODELS))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--processes", type=int, default=2, help="each may take 9 GB of memory")
    arguments = parser.parse_args()

    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(arguments.processes, context) as pool:
        training = Training(pool, arguments.seed)
        base = training.fit("base", BASE, None)
        for name in arguments.models:
            training.draw(MODELS[name])
        paths = {name: training.fit(name, MODELS[name], base) for name in arguments.models}
        training.wait_for(base)
        for name, path in paths.items():
            training.wait_for(path)
            recipe = MODELS[name]
            (intensities,) = {KINDS[kind].intensities for kind in recipe.shares}
            target = export.BUILT_IN / f"{name}.json"
            target.write_text(
                export.text(name, intensities, recipe.mask_levels, dict(np.load(path)))
            )
            print(f"wrote {target}; build again to use it", flush=True)


if __name__ == "__main__":
    main()
