"""Trains the read-out on random scenes, and rewrites the weights that the library compiles in."""

import argparse
import multiprocessing
from pathlib import Path

import collect
import export
import fit
import scenes

#: Scenes are kept here, so that a stopped run goes on. Empty it after changing how they are made.
CACHE = Path(__file__).resolve().parents[1] / "build/training"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--share", type=float, default=1, help="of the usual number of scenes")
    parser.add_argument("--steps", type=int, default=220_000)
    arguments = parser.parse_args()

    folder = CACHE / f"seed-{arguments.seed}"
    folder.mkdir(parents=True, exist_ok=True)
    tasks = [
        (folder, name, arguments.seed, number)
        for name, kind in scenes.KINDS.items()
        for number in range(round(arguments.share * kind.count))
    ]
    with multiprocessing.get_context("spawn").Pool() as pool:
        paths = pool.starmap(collect.write, tasks, chunksize=8)
    repeats = [scenes.KINDS[name].repeats for _, name, _, _ in tasks]
    export.write(fit.fit(fit.Examples(paths), arguments.steps, arguments.seed, repeats))
    print(f"wrote {export.COMPILED}; build again to use it")


if __name__ == "__main__":
    main()
