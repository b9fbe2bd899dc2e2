"""Dask: what the overlap costs, and a volume far larger than the workers' memory."""

import os
import runpy
import shutil
import signal
import threading
import time
from pathlib import Path

import dask.array as da
import numpy as np
import orisco.dask
import zarr
from distributed import Client
from harness import ROOT, WORK, print_table, voxels
from speed import tiled, tree

WORKERS = 2
WORKER_BYTES = 512 << 20
SIDE, CHUNK = 1024, 128


def overlap_cost() -> None:
    image = np.ascontiguousarray(voxels(tiled("large.nii", (512, 512, 256))))
    settings = orisco.estimate(image)
    start = time.perf_counter()
    whole = orisco.vesselness(image, threads=1, **settings)
    single = time.perf_counter() - start
    rows = [["One call", f"{single / image.size * 1e9:.0f}", "1", "0"]]
    for side in 256, 128:
        start = time.perf_counter()
        lazy = orisco.dask.vesselness(da.from_array(image, side, name=False), **settings)
        result = lazy.compute(scheduler="synchronous")
        seconds = time.perf_counter() - start
        error = np.abs(result - whole).max() / whole.max()
        cells = f"{seconds / image.size * 1e9:.0f}", f"{seconds / single:.2f}", f"{error:.0e}"
        rows.append([f"Chunks of {side}", *cells])
    head = ["Run", "Nanoseconds per voxel", "Ratio", "Greatest difference / peak"]
    print_table("Dask on 512 x 512 x 256, one thread", head, rows)


def kill_a_worker_midway(client: Client, progress: Path, killed: list[int]) -> None:
    while (finished := len(list(progress.glob("[0-9]*")))) < (SIDE // CHUNK) ** 3 // 2:
        time.sleep(0.5)
    os.kill(min(client.run(os.getpid).values()), signal.SIGKILL)
    killed.append(finished)


def beyond_memory() -> None:
    folder = WORK / "zarr"
    shutil.rmtree(folder, ignore_errors=True)
    tile = np.pad(voxels(tree())[:CHUNK, :CHUNK], [(0, 0), (0, 0), (0, CHUNK - 120)], "symmetric")
    source = zarr.create_array(
        folder / "scan.zarr", shape=(SIDE,) * 3, chunks=tile.shape, dtype="f4", compressors=None
    )
    for index in np.ndindex(source.cdata_shape):
        source.blocks[index] = tile
    convert = runpy.run_path(str(ROOT / "examples/zarr_to_zarr.py"))["convert"]
    killed: list[int] = []
    with Client(
        n_workers=WORKERS,
        threads_per_worker=1,
        memory_limit=WORKER_BYTES,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=str(folder),
    ) as client:
        watch = client, folder / "vessels.zarr.progress", killed
        threading.Thread(target=kill_a_worker_midway, args=watch, daemon=True).start()
        start = time.perf_counter()
        chunks = convert(folder / "scan.zarr", folder / "vessels.zarr", CHUNK, max_radius=4)
        seconds = time.perf_counter() - start

    result = zarr.open_array(folder / "vessels.zarr", mode="r")
    settings = orisco.estimate(source, max_radius=4)
    middle = (SIDE - 1) / 2
    # A row of chunks through the whole volume, against a single call for that region.
    whole = orisco.vesselness(source, region=(middle,) * 3 + (middle, 20, 20), **settings)
    row = np.s_[:, SIDE // 2 - 16 : SIDE // 2 + 16, SIDE // 2 - 16 : SIDE // 2 + 16]
    error = np.abs(result[row] - whole[row]).max() / whole[row].max()
    print_table(
        "Zarr to Zarr on two worker processes",
        ["Volume / joint memory limit", "Chunks written", "Killed after", "Seconds", "Difference"],
        [
            [
                f"{source.nbytes / WORKERS / WORKER_BYTES:.1f}",
                f"{result.nchunks_initialized} of {chunks}",
                f"{killed[0]} chunks",
                round(seconds),
                f"{error:.0e}",
            ]
        ],
    )
    shutil.rmtree(folder)


def main() -> None:
    overlap_cost()
    beyond_memory()
