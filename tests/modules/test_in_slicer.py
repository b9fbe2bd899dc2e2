"""Each module through Slicer's logic, on an oblique scan, against the command line."""

import csv
from pathlib import Path

import numpy as np
import pytest
import SimpleITK as sitk
from host import FLIP, Host, points, samples
from scipy.spatial.transform import Rotation
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader


@pytest.fixture
def host(tmp_path):
    made = Host(tmp_path)
    yield made
    made.close()


@pytest.fixture
def volume(host, scan):
    """Slicer turns a left-handed scan over, so the command line gets what Slicer holds."""
    volume = host.load(scan)
    storage = host.new("VolumeArchetypeStorage")
    storage.SetFileName(str(Path("in.nrrd").resolve()))
    assert storage.WriteData(volume)
    return volume


@pytest.fixture
def apply(host, build, volume):
    return lambda name, **given: host.apply(build / f"slicer/Orisco{name}", input=volume, **given)


def assert_shows(node, path, scan):
    places, values = samples(node)
    np.testing.assert_allclose(places, samples(scan)[0], atol=1e-4)
    expected = sitk.GetArrayFromImage(sitk.ReadImage(path))
    assert expected.any()
    assert np.array_equal(values, expected.reshape(values.shape))


def assert_has_points(model, path):
    reader = vtkXMLPolyDataReader(file_name=path)
    reader.Update()
    np.testing.assert_allclose(
        points(model), vtk_to_numpy(reader.GetOutput().GetPoints().GetData())
    )


def test_vesselness(cli, host, apply, volume):
    maps = {name: host.new("ScalarVolume") for name in ("output", "radius_map", "probability")}
    maps["labels"], surface = host.new("LabelMapVolume"), host.new("Model")
    node = apply("Vesselness", surface=surface, **maps)
    more = "--radius-map radius_map.nrrd --probability probability.nrrd --labels labels.nrrd"
    said = cli("vesselness in.nrrd output.nrrd --surface s.vtp", more).stdout
    for name, shown in maps.items():
        assert_shows(shown, f"{name}.nrrd", volume)
    assert_has_points(surface, "s.vtp")
    assert f"using {node.GetParameterAsString('chosen_settings')}\n" in said


def test_centerlines(cli, host, apply):
    model, table = host.new("Model"), host.new("Table")
    node = apply("Centerlines", output=model, table=table)
    cli("centerlines in.nrrd lines.vtp --table rows.csv")
    assert_has_points(model, "lines.vtp")
    assert model.GetMesh().GetPointData().HasArray("Radius")
    head, *rows = csv.reader(Path("rows.csv").read_text().splitlines())
    assert [table.GetColumnName(i) for i in range(table.GetNumberOfColumns())] == head
    assert float(table.GetCellText(1, 3)) == float(rows[1][3])
    assert int(node.GetParameterAsString("chosen_branches")) == table.GetNumberOfRows() == len(rows)


def test_trace(cli, host, apply):
    cli("centerlines in.nrrd lines.swc")
    ends = np.loadtxt("lines.swc")[[3, 16], 2:5] / 1000
    clicks, model, table = host.new("MarkupsFiducial"), host.new("Model"), host.new("Table")
    for end in ends:
        clicks.AddControlPoint(*FLIP * end)
    node = apply("Trace", output=model, table=table, point=clicks)
    cli("trace in.nrrd line.mrk.json --table rows.csv --point", *ends[0], "--point", *ends[1])
    rows = np.genfromtxt("rows.csv", delimiter=",", skip_header=1)
    np.testing.assert_allclose(points(model), rows[:, 1:4], atol=0.02)
    assert table.GetNumberOfRows() == len(rows)
    assert node.GetParameterAsString("chosen_stenosis_by_diameter").endswith("%")
    curve, storage = host.new("MarkupsCurve"), host.new("MarkupsJsonStorage")
    storage.SetFileName(str(Path("line.mrk.json").resolve()))
    assert storage.ReadData(curve)
    assert FLIP * curve.GetNthControlPointPosition(0) == pytest.approx(rows[0, 1:4], abs=1e-4)


def test_enhance(cli, host, apply, volume):
    result = host.new("ScalarVolume")
    node = apply("Enhance", output=result)
    said = cli("enhance in.nrrd clean.nrrd").stdout
    assert_shows(result, "clean.nrrd", volume)
    assert f"--noise {float(node.GetParameterAsString('chosen_noise')):g}" in said


def test_score(cli, host, apply, volume):
    result, glyphs = host.new("VectorVolume"), host.new("Model")
    node = apply("Score", output=result, glyphs=glyphs)
    cli("score in.nrrd score.nrrd --glyphs g.vtp")
    assert_shows(result, "score.nrrd", volume)
    assert_has_points(glyphs, "g.vtp")
    assert int(node.GetParameterAsString("chosen_volumes")) == samples(result)[1].shape[1]


@pytest.mark.parametrize("turn", [(0, 0, 0), (0.3, -0.5, 0.7)])
def test_a_region_gets_the_values_of_the_whole_run(host, apply, volume, turn):
    whole, part = host.new("ScalarVolume"), host.new("ScalarVolume")
    apply("Vesselness", output=whole)
    places, values = samples(whole)
    centre, half = places.mean(axis=0) + 2, np.array([12, 3, 5])
    axes = Rotation.from_rotvec(turn).as_matrix()
    region = host.new("MarkupsROI")
    region.SetSize(2 * half)
    to_node = np.block([[FLIP[:, None] * axes, (FLIP * centre)[:, None]], [0, 0, 0, 1]])
    region.GetObjectToNodeMatrix().DeepCopy(to_node.ravel())
    region.GetObjectToNodeMatrix().Modified()
    apply("Vesselness", output=part, region=region)

    inside = (abs((places - centre) @ axes) <= half).all(axis=1)
    found = samples(part)[1]
    assert values[inside].any()
    assert np.array_equal(found[inside], values[inside])
    # Nothing is computed far beyond the scan's own box around the region.
    index = np.indices(volume.GetImageData().GetDimensions()[::-1]).reshape(3, -1).T
    assert (index[found > 0] >= index[inside].min(axis=0) - 2).all()
    assert (index[found > 0] <= index[inside].max(axis=0) + 2).all()
