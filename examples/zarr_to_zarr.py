"""Vesselness of a Zarr array that need not fit in memory. Run it again to finish a broken run."""

import argparse
import json
from pathlib import Path
from typing import Any

import dask.array as da
import numpy as np
import orisco.dask
import zarr
from dask.base import compute
from dask.delayed import delayed
from distributed import Client


def save(block: Any, target: Any, index: tuple[int, ...], marker: Path) -> None:
    target.blocks[index] = block
    marker.touch()


def convert(source: Path, target: Path, chunk: int, **options: Any) -> int:
    """Returns the number of chunks that were still to do."""
    scan = da.from_zarr(source, chunks=(chunk,) * 3)
    # A chunk is finished once it has a marker, so a half-written one is done again.
    progress = target.with_name(target.name + ".progress")
    asked = json.dumps([str(source.resolve()), scan.shape, chunk, options])
    record = progress / "settings.json"
    if not record.exists():
        settings = orisco.dask.estimate(scan, **options).compute()
        zarr.create_array(target, shape=scan.shape, chunks=scan.chunksize, dtype=np.float32)
        progress.mkdir(exist_ok=True)
        record.write_text(json.dumps({"asked": asked, "settings": settings}))
    recorded = json.loads(record.read_text())
    if recorded["asked"] != asked:
        raise SystemExit(f"{target} was begun with another source or other options")

    vessels = orisco.dask.vesselness(scan, **options | recorded["settings"]).to_delayed()
    output = zarr.open_array(target, mode="r+")
    tasks = [
        delayed(save)(block, output, index, marker)
        for index, block in np.ndenumerate(vessels)
        if not (marker := progress / ".".join(map(str, index))).exists()
    ]
    compute(tasks)
    return len(tasks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("--spacing", type=float, nargs=3, help="along the array's axes")
    parser.add_argument("--max-radius", type=float, help="of the widest vessels to find")
    parser.add_argument("--chunk", type=int, default=256, help="the side of a chunk, in voxels")
    parser.add_argument("--scheduler", help="a cluster's address; by default this machine is used")
    arguments = vars(parser.parse_args())
    scheduler = arguments.pop("scheduler")
    with Client(scheduler) if scheduler else Client(threads_per_worker=1, dashboard_address=None):
        print(f"computed {convert(**arguments)} chunks")


if __name__ == "__main__":
    main()
