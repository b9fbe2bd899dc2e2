"""The network in chunks: against a single call, and on two worker processes."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import numpy as np
import orisco
import zarr
from distributed import Client
from harness import WORK, Array, Cost, print_table
from scipy import spatial
from stacks import dense_tiles, mirrored

FOLDER = WORK / "chunks"
SCAN, NETWORK, SUMMARY = (FOLDER / name for name in ("scan.zarr", "n.graphml", "s.json"))
#: In voxels: how near a seam an end lies at it, and how near another it is the same.
AT_A_SEAM, SAME_END = 4, 8


def write_scan(voxels: Array, spacing: list[float]) -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    axes = [{"name": name, "type": "space", "unit": "millimeter"} for name in "zyx"]
    level = {"path": "0", "coordinateTransformations": [{"type": "scale", "scale": spacing[::-1]}]}
    attributes = {"multiscales": [{"version": "0.4", "axes": axes, "datasets": [level]}]}
    group = zarr.create_group(SCAN, zarr_format=2, attributes=attributes)
    group.create_array("0", data=voxels.T, chunks=(128, 128, 128))


def words(command: str, *options: object) -> list[str]:
    outputs = [FOLDER / "mask.zarr"] if command == "segment" else [NETWORK, "--summary", SUMMARY]
    return [sys.executable, "-m", "orisco.zarr", command, *map(str, (SCAN, *outputs, *options))]


def against_a_single_call(tile: Array, spacing: list[float], side: int = 128) -> list[object]:
    voxels = mirrored(tile, (300, 300, 300))
    write_scan(voxels, spacing)
    subprocess.run(words("centerlines", "--chunk", side, "--quiet"), check=True)
    whole = orisco.centerlines(np.ascontiguousarray(voxels.T), spacing[::-1])
    graph = nx.read_graphml(NETWORK)
    lengths, radii = np.transpose(
        [(edge["length"], edge.get("mean_radius_mm", 0)) for *_, edge in graph.edges(data=True)]
    )
    nodes = [node for _, node in graph.nodes(data=True)]
    ends = (
        np.array([[node[a] for a in "xyz"] for node in nodes if node["kind"] == "free"]) / spacing
    )
    true_ends = whole.nodes[np.array(whole.node_kinds) != "junction", ::-1] / spacing
    seams = np.arange(side, len(voxels), side) - 0.5
    at_a_seam = (np.abs(ends[..., None] - seams) < AT_A_SEAM).any((1, 2))
    is_new = spatial.KDTree(true_ends).query(ends)[0] > SAME_END
    ratios = (
        lengths.sum() / whole.summary["total_length"],
        np.average(radii, weights=lengths)
        / np.average(whole.table["mean_radius"], weights=whole.table["length"]),
        sum(node["kind"] == "junction" for node in nodes) / whole.summary["junctions"],
    )
    changes = [f"{ratio - 1:+.2%}" for ratio in ratios]
    return [len(whole.edges), *changes, f"{(at_a_seam & is_new).sum()} of {at_a_seam.sum()}"]


def peak_megabytes() -> float:
    """Not from getrusage, which a process inherits from its parent."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def on_two_workers(command: str, kills_at: str | None = None) -> Cost:
    """The memory is the larger worker's peak. One is killed at the first line that starts so."""
    shutil.rmtree(f"{NETWORK}.orisco", ignore_errors=True)
    settings = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(FOLDER)}
    with Client(n_workers=2, threads_per_worker=1, memory_limit="3GB", **settings) as client:
        start = time.perf_counter()
        line = words(command, "--scheduler", client.scheduler.address)
        with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
            for said in process.stdout or ():
                if kills_at and said.startswith(kills_at):
                    os.kill(min(client.run(os.getpid).values()), signal.SIGKILL)
                    kills_at = None
        if process.returncode or kills_at:
            sys.exit(f"{command} failed, or ended before a worker was killed")
        return Cost(time.perf_counter() - start, max(client.run(peak_megabytes).values()))


def at_scale(tile: Array, spacing: list[float]) -> None:
    rows = []
    for shape in (512, 512, 205), (1024, 1024, 512):
        write_scan(mirrored(tile, shape), spacing)
        mask, network = on_two_workers("segment"), on_two_workers("centerlines")
        rows.append(
            [
                " x ".join(map(str, shape)),
                json.loads(SUMMARY.read_text())["branches"],
                f"{network.seconds / mask.seconds:.2f}",
                round(network.seconds / np.prod(shape) * 1e9),
                round(network.megabytes),
            ]
        )
        if len(rows) == 1:
            undisturbed = NETWORK.read_bytes()
            on_two_workers("centerlines", kills_at="lines: 1 of")
            is_same = NETWORK.read_bytes() == undisturbed
    head = ["Stack", "Branches", "Time over `segment`", "Nanoseconds per voxel", "Worker, MiB"]
    print_table("The network on two worker processes", head, rows)
    print(f"\nWith a worker killed midway, the network's file is the same: {is_same}")


def main() -> None:
    tiles = dense_tiles()
    print_table(
        "300 x 300 x 300 in chunks of 128, against a single call",
        ["Stack", "Branches", "Length", "Mean radius", "Junctions", "New free ends at seams"],
        ([name, *against_a_single_call(*tile)] for name, tile in tiles.items()),
    )
    at_scale(*next(iter(tiles.values())))
    shutil.rmtree(FOLDER)
