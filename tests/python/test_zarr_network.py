"""The network in chunks, against that of a single call."""

import json
import subprocess
from pathlib import Path

import networkx as nx
import nibabel
import numpy as np
import orisco
import pandas
import pytest
from ome import IN_MM, SCALE, SHIFT, write
from scipy import spatial

CENTERLINES = "centerlines in.zarr n.graphml --table t.csv --summary s.json --chunk 48"


@pytest.fixture(scope="module")
def mesh(cli, tmp_path_factory):
    """The scan and its true mask."""
    scan, truth = (tmp_path_factory.mktemp("mesh") / name for name in ("m.nii", "t.nii"))
    cli("phantom", scan, "--kind mesh --size 140 130 60 --spacing 0.7 0.7 1.5 --truth", truth)
    return [np.ascontiguousarray(nibabel.load(p).get_fdata(dtype="f4").T) for p in (scan, truth)]


def summary():
    return json.loads(Path("s.json").read_text())


def free_ends():
    nodes = [node for _, node in nx.read_graphml("n.graphml").nodes(data=True)]
    places = [
        [node[a] - SHIFT[a] / 1000 for a in "zyx"] for node in nodes if node["kind"] == "free"
    ]
    return np.reshape(places, (-1, 3))


@pytest.mark.parametrize("from_mask", [False, True])
def test_the_seams_leave_no_trace(run_zarr, mesh, from_mask):
    write("in.zarr", mesh[from_mask])
    assert run_zarr(CENTERLINES, "--from-mask" * from_mask).stderr == ""
    whole = orisco.centerlines(mesh[from_mask], IN_MM, from_mask=from_mask)
    whole.save("whole.json", "um")
    expected = json.loads(Path("whole.json").read_text())
    assert list(summary()) == list(expected)
    assert list(pandas.read_csv("t.csv")) == list(whole.to_pandas("um"))
    assert expected["junctions"] > 20
    for name in "total_length_um", "surface_area_um2", "searched_volume_um3":
        assert summary()[name] == pytest.approx(expected[name], 0.01)
    assert summary()["junctions"] == pytest.approx(expected["junctions"], 0.02)
    ends = spatial.KDTree(whole.nodes[np.array(whole.node_kinds) != "junction"])
    assert (ends.query(free_ends())[0] < 3 * max(IN_MM)).all()


def test_a_killed_run_goes_on_to_the_same_files(run_zarr, mesh):
    write("in.zarr", mesh[0][:40, :90, :90])
    words = run_zarr.words(CENTERLINES, "--threads 1")
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if line.startswith("lines: 1 of"))
        process.kill()
    assert not Path("n.graphml").exists()
    assert "chunks are finished already" in run_zarr(CENTERLINES).stdout
    assert run_zarr(CENTERLINES).stdout == "n.graphml is finished already\n"
    run_zarr("centerlines in.zarr whole.graphml --chunk 48")
    assert Path("whole.graphml").read_bytes() == Path("n.graphml").read_bytes()


def test_a_coarse_atlas_gets_rows_that_add_up_as_parquet(run_zarr, rods):
    write("in.zarr", rods(3))
    scale = {axis: 4 * step for axis, step in SCALE.items()}
    shift = {axis: SHIFT[axis] + 1.5 * step for axis, step in SCALE.items()}
    write("atlas.zarr", np.where(np.indices((10, 10, 10))[2] < 3, 7, 9), scale=scale, shift=shift)
    options = "--atlas atlas.zarr --atlas-table a.parquet --table t.parquet --summary s.json"
    run_zarr("centerlines in.zarr n.vtp --chunk 20", options)
    rows = pandas.read_parquet("a.parquet").set_index("label")
    lengths = {7: 3 * 11.5 * SCALE["x"], 9: 3 * 27.5 * SCALE["x"]}
    assert rows["total_length_um"].to_dict() == pytest.approx(lengths, rel=0.05)
    total = summary()["total_length_um"]
    assert rows["total_length_um"].sum() == pytest.approx(total, 1e-4)
    assert pandas.read_parquet("t.parquet")["length_um"].sum() == pytest.approx(total, 1e-4)


def test_mistakes_show_before_any_work(run_zarr, rods):
    write("in.zarr", rods(1))
    assert ".graphml" in run_zarr.refusal(2, "centerlines in.zarr n.txt")
    assert "--atlas" in run_zarr.refusal(2, "centerlines in.zarr n.vtp --atlas-table a.csv")
    assert "--from-mask" in run_zarr.refusal(2, "centerlines in.zarr n.vtp --from-mask --dark")
    assert "no/t.csv" in run_zarr.refusal(4, "centerlines in.zarr n.vtp --table no/t.csv")
    assert [path.name for path in Path().iterdir()] == ["in.zarr"]
