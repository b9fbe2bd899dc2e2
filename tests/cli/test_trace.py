"""`orisco trace`, on vessels whose lumen is known in closed form."""

import json
from pathlib import Path

import nibabel
import numpy as np
import orisco
import pytest
import SimpleITK as sitk
from PIL import Image
from scipy import ndimage, spatial
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkFeatureEdges
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

X, Y, Z = np.indices((96, 56, 40), dtype=float)
ACROSS = np.hypot(Y - 24.3 - 0.1 * (X - 48), Z - 20.2)
#: Off the axis, in the planes across it at x = 10 and x = 86.
ENDS = np.array([[10, 20.5, 21.7], [86, 28.1, 18.5]])


def bump(length):
    return np.cos(np.pi * np.clip((X - 48) / length, -0.5, 0.5)) ** 2


def ct(*parts):
    """Each part is a depth in voxels, and its level."""
    units = np.full(X.shape, 40.0)
    for depth, level in parts:
        units += (level - units) * np.clip(0.5 + depth, 0, 1)
    noise = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=X.shape), 0.6)
    return np.float32(ndimage.gaussian_filter(units, 0.75) + 16 * noise / noise.std())


def narrowed(share):
    return (5 * (1 - share * bump(24)) - ACROSS, 380)


@pytest.mark.parametrize("share", [0.3, 0.7])
def test_a_stenosis_has_its_degree_its_place_and_its_reference(share):
    summary = orisco.trace(ct(narrowed(share)), ENDS / 2, 0.5).summary
    assert summary["stenosis_by_diameter"] == pytest.approx(100 * share, abs=4)
    assert summary["stenosis_by_area"] == pytest.approx(100 - 100 * (1 - share) ** 2, abs=5)
    assert summary["reference_diameter"] == pytest.approx(5, rel=0.02)
    assert summary["narrowest_distance"] == pytest.approx(19.1, abs=1)
    assert summary["length"] == pytest.approx(38 * np.hypot(1, 0.1), rel=0.01)
    assert summary["tortuosity"] == pytest.approx(1, abs=0.01)


def test_calcium_a_side_branch_and_a_neighbour_are_no_lumen():
    calcium = 3 - np.sqrt(((X - 48) / 2.5) ** 2 + (Y - 24.3) ** 2 + (Z - 26.7) ** 2)
    branch = np.minimum(2.5 - np.hypot(X - 28, Z - 20), Y - 23)
    neighbour = 3.5 - np.hypot(X - 68, Z - 12.7)
    scan = ct((calcium, 900), (branch, 380), (neighbour, 380), (4 - ACROSS, 380))
    table = orisco.trace(scan, ENDS).table
    assert table["diameter"] == pytest.approx(8, rel=0.1)
    assert np.median(table["mean_intensity"]) == pytest.approx(350, rel=0.1)


def test_a_flat_vessel_has_both_its_widths():
    flat = 3 * (1 - np.hypot((Y - 24.3 - 0.1 * (X - 48)) / 7.5, (Z - 20.2) / 3))
    table = orisco.trace(ct((flat, 220)), ENDS).table
    assert np.median(table["min_diameter"]) == pytest.approx(6, rel=0.06)
    assert np.median(table["max_diameter"]) == pytest.approx(15, rel=0.06)
    assert np.median(table["area"]) == pytest.approx(np.pi * 3 * 7.5, rel=0.06)


def test_it_goes_straight_through_crossings_and_has_the_curvature_of_its_arch():
    arch = 3 - np.hypot(np.hypot(X - 48, Y - 10) - 34, Z - 22)
    chord = 3 - np.hypot(Y - 24, Z - 16.5)
    lumen = orisco.trace(ct((arch, 350), (chord, 350)), [(14, 10, 23), (82, 10, 21)])
    assert lumen.summary["length"] == pytest.approx(34 * np.pi, rel=0.02)
    assert np.median(lumen.table["curvature"]) == pytest.approx(1 / 34, rel=0.2)


@pytest.mark.parametrize("clot", [40, 120])
def test_an_occlusion_is_told_and_gets_no_lumen(clot):
    lumen = orisco.trace(ct((5 - ACROSS, np.where(abs(X - 48) < 6, clot, 380))), ENDS)
    assert "no lumen" in lumen.warnings[0]
    assert lumen.summary["stenosis_by_diameter"] == 100
    assert lumen.summary["length_without_lumen"] == pytest.approx(12, abs=4)
    assert not lumen.table["measured"][abs(lumen.points[:, 0] - 48) < 3].any()


@pytest.fixture
def clicks():
    """In LPS, for cta.nii, whose grid is left-handed and covers the RAS twins too."""
    affine = np.diag([0.5, 0.5, -0.5, 1])
    affine[:3, 3] = -24, -18, 30
    nibabel.save(nibabel.Nifti1Image(ct(narrowed(0.5)), affine), "cta.nii")
    return nibabel.affines.apply_affine(affine, ENDS) * (-1, -1, 1)


def words(points):
    return [word for point in points for word in ("--point", *point)]


def test_all_files_show_the_same_lumen(cli, clicks):
    outputs = "--table rows.csv --summary all.json --plot plot.png --straightened straight.nrrd"
    said = cli(
        "trace cta.nii line.mrk.json --surface wall.vtp --labels lumen.nii", outputs, *words(clicks)
    )
    rows, summary = (
        np.genfromtxt("rows.csv", delimiter=",", names=True),
        json.loads(Path("all.json").read_text()),
    )
    assert f"stenosis by diameter {summary['stenosis_by_diameter_percent']:.0f}%" in said.stdout
    centres = np.transpose([rows[f"{axis}_mm"] for axis in "xyz"])
    (curve,) = json.loads(Path("line.mrk.json").read_text())["markups"]
    np.testing.assert_allclose([p["position"] for p in curve["controlPoints"]], centres, atol=1e-4)

    mask, truth = (
        nibabel.load("lumen.nii").get_fdata() > 0,
        (narrowed(0.5)[0] > 0) & (abs(X - 48) < 38),
    )
    assert 2 * (mask & truth).sum() / (mask.sum() + truth.sum()) > 0.96
    straight = sitk.GetArrayFromImage(sitk.ReadImage("straight.nrrd"))
    near = np.hypot(*np.indices(straight.shape[1:]) - straight.shape[1] // 2) < 8
    assert (straight[:, near] - 40).sum(1) / 340 / 4 == pytest.approx(rows["area_mm2"], abs=2)
    assert np.asarray(Image.open("plot.png")).std() > 0

    reader = vtkXMLPolyDataReader(file_name="wall.vtp")
    rims = vtkFeatureEdges(input_connection=reader.GetOutputPort(), feature_edges=False)
    rims.Update()
    assert rims.GetOutput().GetNumberOfLines() == 2 * 32
    wall = vtk_to_numpy(reader.GetOutput().GetPoints().GetData())
    outward = wall - centres[spatial.KDTree(centres).query(wall)[1]]
    assert (
        (vtk_to_numpy(reader.GetOutput().GetPointData().GetNormals()) * outward).sum(1) > 0
    ).all()


@pytest.mark.parametrize("system", ["LPS", "RAS"])
def test_slicers_lists_of_points_give_the_same_line(cli, clicks, system):
    points = (clicks * ((-1, -1, 1) if system == "RAS" else 1)).tolist()
    placed = [{"position": point} for point in points] + [{"positionStatus": "undefined"}]
    markups = {"markups": [{"coordinateSystem": system, "controlPoints": placed}]}
    Path("list.mrk.json").write_text(json.dumps(markups))
    lines = [f"# CoordinateSystem = {system}", *(f"1,{x},{y},{z},0,0,0,1" for x, y, z in points)]
    Path("list.fcsv").write_text("\r\n".join(lines))
    cli("trace cta.nii expected.vtp", *words(clicks))
    for name in "list.mrk.json", "list.fcsv":
        cli("trace cta.nii line.vtp --threads 1 --points", name)
        assert Path("line.vtp").read_bytes() == Path("expected.vtp").read_bytes()


def test_a_point_that_is_of_no_use_gets_one_line(cli, clicks):
    def refusal(point):
        return cli.refusal(2, "trace cta.nii line.vtp", *words([clicks[0], point]))

    assert "outside the scan" in refusal((0, 0, 500))
    assert "in no vessel; positions" in refusal((0, -6, 14))
    assert "read as RAS" in refusal(clicks[1] * (-1, -1, 1))
    assert "two points" in cli.refusal(2, "trace cta.nii line.vtp", *words(clicks[:1]))
    assert "no list of points" in cli.refusal(2, "trace cta.nii line.vtp --points cta.nii")
    assert not Path("line.vtp").exists()


def test_the_way_between_two_thin_vessels_leads_through_their_far_brighter_trunk(caplog):
    z, y, x = np.indices((32, 70, 70))
    trunk = np.hypot(z - 16, y - 10) < 5
    twigs = (np.hypot(z - 16, np.abs(x - 35) - 9) < 2) & (y > 10)
    light = ndimage.gaussian_filter(np.where(trunk, 400.0, 100.0 * twigs), 0.8)
    scan = light + np.random.default_rng(0).normal(50, 12, light.shape)
    lumen = orisco.trace(scan, [(16, 55, 26), (16, 55, 44)], model="fluorescence")
    assert (trunk | twigs)[*np.rint(lumen.points).astype(int).T].all()
    assert "far brighter than its points" in caplog.text


@pytest.mark.parametrize(("contrast", "warns"), [(100, True), (280, False)])
def test_a_far_fainter_point_may_lie_in_another_vessel(caplog, contrast, warns):
    z, y, x = np.indices((32, 70, 32))
    light = (np.hypot(z - 16, x - 16) < 4) * np.where(y < 35, 400.0, contrast)
    scan = ndimage.gaussian_filter(light, 0.8) + np.random.default_rng(0).normal(50, 12, y.shape)
    orisco.trace(scan, [(16, 10, 16), (16, 60, 16)], model="general")
    assert ("point 2 is far fainter than point 1" in caplog.text) == warns


@pytest.mark.parametrize(("depth", "warns"), [(4, True), (3, True), (0, False)])
def test_an_axis_beyond_a_face_of_the_scan_is_told(caplog, depth, warns):
    z, y, x = np.indices((40, 48, 80))
    slope = 0.35
    across = np.hypot((z + depth - slope * (x - 10)) / np.hypot(1, slope), y - 24)
    scan = 100 * np.clip(5.5 - across, 0, 1) + np.random.default_rng(0).normal(0, 5, z.shape)
    lumen = orisco.trace(scan, [(0, 24, 10), (60 * slope - depth, 24, 70)], model="general")
    assert ("runs outside the scan" in caplog.text) == warns
    assert not lumen.table["measured"][lumen.points[:, 0] < -0.5].any()
    assert np.abs(lumen.table["diameter"] - 10).max() < 1
