import nibabel
import orisco
import pytest
import SimpleITK as sitk
from samples import AFFINE, RAS, noise, same, write_nifti, write_nrrd


@pytest.fixture
def microns():
    return write_nrrd("a.nrrd", noise(), space_units=["um"] * 3)


@pytest.mark.parametrize("name", ["v.nrrd", "v.mha"])
def test_an_output_overlays_its_input_in_itk_and_keeps_its_true_size(cli, read, microns, name):
    assert "gives lengths in um" in cli("vesselness", microns, name).stderr
    given, written = sitk.ReadImage(microns), sitk.ReadImage(name)
    assert (written.GetSpacing(), written.GetOrigin()) == (given.GetSpacing(), given.GetOrigin())
    assert read(name).affine[:3] == pytest.approx(AFFINE[:3] / 1000)


def test_an_output_that_cannot_overlay_its_input_says_so(cli, microns):
    assert "write .nrrd to overlay" in cli("vesselness", microns, "v.nii").stderr


def test_lengths_are_printed_in_micrometres_and_taken_back(cli, read, microns):
    line = cli("vesselness", microns, "a.nii").stdout.splitlines()[0].removeprefix("using")
    assert "--min-radius 0.4um" in line
    cli("vesselness", microns, "b.nii", line)
    assert same(read("a.nii").voxels, read("b.nii").voxels)
    assert "0.5um x 0.8um x 2um" in cli("info", microns).stdout
    assert "from 0.25um to" in cli.refusal(
        2,
        "vesselness",
        write_nifti("c.nii", noise()),
        "v.nii --spacing 0.5um 1um 1um --max-radius 3",
    )


@pytest.mark.parametrize("radius", ["0.0016", "1.6um", "1.6µm", "0.0016mm", "1600nm", "2vox"])
def test_a_length_takes_any_unit(cli, microns, radius):
    assert "--max-radius 1.6um " in cli("vesselness", microns, "v.nii --max-radius", radius).stdout


def test_forms_that_differ_bring_a_notice(read):
    image = nibabel.Nifti1Image(noise().T, None)
    image.set_sform(RAS @ AFFINE, 1)
    for qform, differ in (RAS @ AFFINE, False), (AFFINE, True):
        image.set_qform(qform, 1)
        nibabel.save(image, "a.nii")
        seen = read("a.nii")
        assert ("qform and an sform" in seen.notices) == differ
        assert seen.affine == pytest.approx(AFFINE)


def test_no_result_inherits_what_the_scans_voxels_meant(cli):
    image = nibabel.Nifti1Image(noise().T, RAS @ AFFINE)
    image.header.set_intent("t test", (7,), "contrast")
    image.header["descrip"], image.header["cal_max"] = "patient", 80
    image.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"patient"))
    nibabel.save(image, "a.nii")
    cli("vesselness a.nii v.nii --direction-map d.nii")
    from_files = nibabel.load("v.nii"), nibabel.load("d.nii")
    for results in from_files, orisco.vesselness(image, direction_map=True):
        assert [r.header.get_intent() for r in results] == [("none", (), ""), ("vector", (), "")]
        for header in (result.header for result in results):
            assert b"patient" not in header.binaryblock
            assert (header["cal_max"], len(header.extensions)) == (0, 0)
    assert len(image.header.extensions) == 1


@pytest.mark.parametrize("words", ["--spacing 1,5 1,5 2,5", "--max-radius 2,5", "--spacing 1,5 2"])
def test_a_decimal_comma_is_refused(cli, scan, words):
    assert words.split()[0] in cli.refusal(2, "segment", scan, "mask.nii", words)


def test_a_least_length_that_drops_all_is_named(cli, scan):
    warning = cli("centerlines", scan, "n.vtp --spacing 1um 1um 1um --min-length 10").stderr
    assert "--min-length" in warning
    assert "--dark" not in warning
