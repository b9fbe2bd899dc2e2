"""The files of `orisco centerlines`, as other programs read them."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import morphio
import networkx as nx
import nibabel
import numpy as np
import orisco
import pandas
import pytest
import SimpleITK as sitk
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader


def along_lines(data):
    return vtk_to_numpy(data.GetLines().GetConnectivityArray())


def read_vtp(path):
    reader = vtkXMLPolyDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    data = reader.GetOutput()
    points = vtk_to_numpy(data.GetPoints().GetData())[along_lines(data)]
    return data, np.split(points, vtk_to_numpy(data.GetLines().GetOffsetsArray())[1:-1])


def length(line):
    return np.linalg.norm(np.diff(line, axis=0), axis=1).sum()


def read_table(path):
    with Path(path).open() as file:
        return list(csv.DictReader(file))


@pytest.fixture
def mesh(cli):
    options = "--kind mesh --size 80 80 56 --max-radius 2.5 --noise 15"
    cli("phantom mesh.nii --truth mask.nii --network true.graphml", options)
    return "mesh.nii"


def test_the_lines_lie_in_the_vessels_of_an_oblique_scan(cli, scan, root):
    cli("centerlines", scan, "lines.vtp")
    truth = sitk.ReadImage(root / "test-data/tree_truth.nii.gz")
    near = sitk.BinaryDilate(truth > 0, (1, 1, 1))
    points = np.concatenate(read_vtp("lines.vtp")[1])
    assert len(points) > 50
    assert np.mean([near[truth.TransformPhysicalPointToIndex(p)] for p in points.tolist()]) > 0.97


def test_the_table_and_the_summary_measure_the_lines(cli, mesh):
    said = cli("centerlines", mesh, "lines.vtp --table rows.csv --summary all.json").stdout
    data, lines = read_vtp("lines.vtp")
    rows, summary = read_table("rows.csv"), json.loads(Path("all.json").read_text())
    radii = vtk_to_numpy(data.GetPointData().GetArray("Radius"))[along_lines(data)]
    own_radii = np.split(radii, np.cumsum([len(line) for line in lines])[:-1])
    for row, line, own in zip(rows, lines, own_radii, strict=True):
        assert float(row["length_mm"]) == pytest.approx(length(line))
        # A node's point has the radius of its widest branch.
        assert own[1:-1].max() <= np.float32(row["max_radius_mm"]) <= own.max()
        assert float(row["volume_mm3"]) == pytest.approx(
            np.pi * np.mean(own[1:-1] ** 2) * length(line), 0.05
        )
        assert float(row["tortuosity"]) == pytest.approx(length(line) / length(line[[0, -1]]))
    lengths = vtk_to_numpy(data.GetCellData().GetArray("length_mm"))
    assert lengths == pytest.approx([length(line) for line in lines])
    assert summary["total_length_mm"] == pytest.approx(lengths.sum())
    assert summary["length_density_mm_per_mm3"] == pytest.approx(lengths.sum() / (80 * 80 * 56))

    graph = nx.MultiGraph((tuple(line[0]), tuple(line[-1])) for line in lines)
    assert summary["junctions"] == sum(degree > 2 for _, degree in graph.degree)
    assert summary["parts"] == nx.number_connected_components(graph)
    assert f"loops {len(lines) - len(graph) + summary['parts']}," in said


@pytest.mark.parametrize("source", ["mesh.nii", "mask.nii --from-mask"])
def test_networkx_reads_the_graph_that_was_drawn(cli, mesh, source):
    cli("centerlines", source, "found.graphml")
    found, true = (
        nx.read_graphml(f"{n}.graphml", force_multigraph=True) for n in ("found", "true")
    )
    assert nx.is_isomorphic(found, true)
    assert found.size("length_mm") == pytest.approx(true.size("length_mm"), 0.03)
    ours, theirs = (
        np.array([[n[c] for c in "xyz"] for n in g.nodes.values()]) for g in (found, true)
    )
    assert np.median(np.linalg.norm(ours[:, None] - theirs, axis=2).min(axis=1)) < 1


def test_an_swc_reader_gets_trees_of_the_whole_length_in_micrometres(cli, mesh):
    warning = cli("centerlines", mesh, "trees.swc --summary all.json").stderr
    summary = json.loads(Path("all.json").read_text())
    assert summary["loops"] > 1
    assert f"{summary['loops']} loops were cut" in warning
    trees = morphio.Morphology("trees.swc")
    assert len(trees.root_sections) == summary["parts"]
    whole = sum(length(section.points) for section in trees.sections)
    assert whole == pytest.approx(1000 * summary["total_length_mm"], 1e-4)
    assert 2400 < np.median(trees.diameters) < 5000


def test_a_scan_in_micrometres_gets_its_table_in_them(cli, mesh):
    cli("centerlines mask.nii a.vtp --from-mask --table a.csv --min-length 30")
    in_micrometres = "--min-length 60um --spacing 2um 2um 2um"
    cli("centerlines mask.nii b.vtp --from-mask --table b.csv", in_micrometres)
    coarse, fine = read_table("a.csv"), read_table("b.csv")
    expected = [8 * float(row["volume_mm3"]) for row in coarse]
    assert [float(row["volume_um3"]) for row in fine] == pytest.approx(expected, 1e-4)


def test_the_preview_has_the_lines_in_its_middle_and_the_outline_to_the_right(cli, mesh):
    cli("centerlines", mesh, "lines.vtp --preview lines.png")
    picture = np.asarray(Image.open("lines.png").convert("RGB"), int)
    left, middle, right = np.array_split(picture[..., 2] - picture[..., 0], 3, axis=1)
    assert (left.max() <= 80, (middle > 80).sum() > 500, right.max() <= 80) == (True,) * 3
    assert (right < -120).sum() > (left < -120).sum() + 200


@pytest.mark.parametrize("ending", ["vtp", "graphml", "swc"])
def test_an_empty_scan_gives_an_empty_network_and_a_notice(cli, ending):
    nibabel.save(nibabel.Nifti1Image(np.zeros((30, 30, 30), "u1"), np.eye(4)), "empty.nii")
    done = cli(f"centerlines empty.nii out.{ending} --table rows.csv --preview out.png")
    assert "the network is empty" in done.stderr
    assert read_table("rows.csv") == []
    assert Path(f"out.{ending}").exists()


def test_mistakes_get_one_line_and_leave_no_file(cli, mesh):
    assert ".graphml" in cli.refusal(2, "centerlines", mesh, "out.stl")
    assert "threshold" in cli.refusal(2, "centerlines", mesh, "out.vtp --from-mask")
    assert "--dark" in cli.refusal(2, "centerlines mask.nii out.vtp --from-mask --dark")
    assert "length" in cli.refusal(2, "centerlines", mesh, "out.vtp --min-length -1")
    assert not list(Path().glob("out.*"))


@pytest.mark.parametrize("read", [nibabel.load, sitk.ReadImage])
def test_python_gives_the_network_of_the_command(cli, scan, read):
    cli("centerlines", scan, "lines.vtp --min-length 4")
    network = orisco.centerlines(read(scan), min_length=4)
    lines = read_vtp("lines.vtp")[1]
    assert network.points == pytest.approx(np.concatenate(lines), abs=1e-3)
    graph = network.to_networkx()
    assert graph.size("length") == pytest.approx(sum(map(length, lines)), 1e-4)
    for first, last, points in graph.edges(data="points"):
        ends = {tuple(graph.nodes[node]["position"]) for node in (first, last)}
        assert ends == {tuple(points[0]), tuple(points[-1])}


@pytest.mark.parametrize("order", ["C", "F"])
def test_the_positions_in_an_array_are_its_indices_times_the_spacing(order):
    mask = np.zeros((20, 30, 40), bool, order)
    mask[4:7, 19:24] = True
    network = orisco.centerlines(mask, (2, 1, 1), from_mask=True)
    assert sorted(network.nodes.round().tolist()) == [[10, 21, 0], [10, 21, 39]]
    assert network.node_kinds == ["border", "border"]
    with pytest.raises(ValueError, match="dark has no meaning"):
        orisco.centerlines(mask, from_mask=True, dark=True)


@pytest.mark.parametrize("options", [[], ["--from-mask"]])
def test_the_reference_scenes_come_out_right(cli, shared, options):
    script = shared / "reference/network_benchmark.py"
    table = subprocess.check_output([sys.executable, script, cli.path, *options], text=True)
    means = next(row for row in table.splitlines() if row.startswith("mean")).replace("%", "")
    line, centre, radius, size, junctions, loops, parts, _ = map(float, means.split()[1:])
    assert line >= (0.985 if options else 0.96)
    assert junctions >= 0.92
    assert np.less_equal([centre, radius, size, loops, parts], [0.25, 10, 3, 0.4, 0.8]).all()


def test_a_study_gets_rows_that_add_up_a_tree_from_its_root_and_a_plot(cli, mesh):
    cli("centerlines", mesh, "first.vtp")
    root = max(read_vtp("first.vtp")[1], key=len)[4]
    outputs = "--table rows.csv --summary all.json --atlas-table layers.csv --plot plot.png"
    cli("centerlines", mesh, "tree.swc --layers 20 --root", *root, outputs)
    summary, layers = json.loads(Path("all.json").read_text()), read_table("layers.csv")
    assert [row["label"] for row in layers] == ["0", "1", "2"]
    for name in "total_length_mm", "junctions", "searched_volume_mm3":
        assert sum(float(row[name]) for row in layers) == pytest.approx(summary[name], rel=1e-3)
    assert np.loadtxt("tree.swc")[0, 2:5] / 1000 == pytest.approx(root, abs=0.01)
    rows = read_table("rows.csv")
    for row in rows:
        if row["parent"]:
            assert int(rows[int(row["parent"])]["generation"]) == int(row["generation"]) - 1
    assert sum(row["parent"] != "" for row in rows) > 5
    assert np.asarray(Image.open("plot.png")).std() > 0


def test_python_saves_the_files_of_the_command(cli, scan):
    network = orisco.centerlines(nibabel.load(scan))
    for ending in "vtp", "swc", "graphml":
        cli("centerlines", scan, f"cli.{ending} --table cli.csv --summary cli.json")
    for ending in "vtp", "swc", "graphml", "csv", "json", "parquet":
        network.save(f"own.{ending}")
    graphs = [nx.read_graphml(f"{name}.graphml") for name in ("cli", "own")]
    assert graphs[1].size("length") == pytest.approx(graphs[0].size("length"), 1e-4)
    np.testing.assert_allclose(np.loadtxt("own.swc"), np.loadtxt("cli.swc"), rtol=1e-3, atol=1)
    assert Path("own.vtp").stat().st_size == Path("cli.vtp").stat().st_size
    summaries = [json.loads(Path(f"{name}.json").read_text()) for name in ("cli", "own")]
    assert summaries[1] == pytest.approx(summaries[0], 1e-3)
    for table in (
        pandas.read_csv("own.csv"),
        pandas.read_parquet("own.parquet"),
        network.to_pandas(),
    ):
        pandas.testing.assert_frame_equal(
            table, pandas.read_csv("cli.csv"), check_dtype=False, rtol=1e-3
        )
    in_um = network.to_pandas("um")["length_um"]
    assert list(in_um) == pytest.approx(1000 * network.table["length"], 1e-4)
