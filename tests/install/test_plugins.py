"""GDCM and VTK are loaded when they are needed, from wherever the program was put."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
import SimpleITK as sitk


@pytest.fixture
def dicom(scan):
    voxels = sitk.GetArrayFromImage(sitk.ReadImage(scan))
    sitk.WriteImage(sitk.GetImageFromArray(voxels.clip(0).astype("u2")), "scan.dcm")
    return "scan.dcm"


@pytest.fixture
def moved(build, program):
    program("cmake")("--install", build, "--prefix", Path("prefix").resolve())
    return Path("prefix").rename("moved").resolve()


def libraries(cli, *arguments):
    environment = os.environ | {"LD_DEBUG": "files", "LD_DEBUG_OUTPUT": "loaded"}
    with subprocess.Popen(cli.words(*arguments), env=environment) as process:
        assert process.wait() == 0
    log = Path(f"loaded.{process.pid}").read_text()
    return {name for name in ("gdcm", "vtk") if f"file=lib{name}" in log}


def test_a_run_loads_only_the_libraries_that_it_needs(cli, scan, dicom):
    assert libraries(cli, "centerlines", scan, "network.vtp") == set()
    assert libraries(cli, "segment", scan, "mask.nii --preview mask.png") == {"vtk"}
    assert libraries(cli, "info", dicom) == {"gdcm"}


def test_a_moved_prefix_and_a_copied_program_find_the_plug_ins(cli, program, moved, dicom):
    for path in (moved / "bin/orisco", shutil.copy(cli.path, Path("copy").resolve())):
        program(path)("segment", dicom, "mask.nii --preview mask.png")
        assert Path("mask.png").read_bytes().startswith(b"\x89PNG")
        Path("mask.png").unlink()


def test_a_plug_in_that_does_not_load_is_told_before_the_work(program, moved, scan, dicom):
    for path in moved.glob("libexec/orisco/*.so"):
        path.write_bytes(b"damaged")
    cli = program(moved / "bin/orisco")
    assert "reading DICOM needs a plug-in" in cli.refusal(1, "info", dicom)
    assert "install Orisco again" in cli.refusal(1, "segment", scan, "mask.nii --surface wall.stl")
    assert not Path("mask.nii").exists()
