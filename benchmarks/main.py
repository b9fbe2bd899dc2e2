"""Prints the tables of docs/benchmarks.md: all of them, or those of the parts named."""

import importlib
import sys

from harness import WORK

PARTS = "accuracy", "learning", "network", "lumen", "speed", "size", "scores", "cluster", "chunks"

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"{min(unknown)} is no benchmark; there are {', '.join(PARTS)}")
    WORK.mkdir(parents=True, exist_ok=True)
    for part in sys.argv[1:] or PARTS:
        importlib.import_module(part).main()
