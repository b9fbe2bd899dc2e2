"""Slicer's contract, checked with outside clients."""

import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import ctk_cli
import numpy as np
import pytest
import SimpleITK as sitk

OF_IMAGES = "vesselness", "score", "enhance"
COMMANDS = {f"Orisco{c.title()}": c for c in (*OF_IMAGES, "centerlines", "trace", "learn")}
each_module = pytest.mark.parametrize("name", COMMANDS)
each_image_module = pytest.mark.parametrize("name", [f"Orisco{c.title()}" for c in OF_IMAGES])


def voxels(path):
    return sitk.GetArrayFromImage(sitk.ReadImage(path))


@pytest.fixture
def folder(build):
    return build / "slicer"


@pytest.fixture
def nrrd(scan):
    sitk.WriteImage(sitk.ReadImage(scan), "in.nrrd")
    return "in.nrrd"


def as_slicer_sends(description, **given):
    """Flags in the order of the description, with each default that is not empty or false."""
    words = ["--returnparameterfile", "returns.params"]
    for parameter in ElementTree.parse(description).iterfind("parameters/*[longflag]"):
        flag = parameter.findtext("longflag")
        for value in given.get(flag, [parameter.findtext("default")]):
            if value not in (None, "", "false"):
                words += [f"--{flag}"] if value == "true" else [f"--{flag}", Path(value)]
    return words


def test_the_folder_holds_the_modules_and_their_descriptions_alone(folder, program):
    assert {path.name for path in folder.iterdir()} == {*COMMANDS, *(f"{n}.xml" for n in COMMANDS)}
    for name in COMMANDS:
        answer = program(folder / name)("--xml")
        assert (answer.stdout, answer.stderr) == ((folder / f"{name}.xml").read_text(), "")


@each_module
def test_the_description_follows_the_schema_of_ctk(folder, program, shared, name):
    for schema in (shared / "reference/slicer").glob("*.xsd"):
        Path(schema.name).write_text(schema.read_text().replace("(?:", "("))
    # CTK lacks Slicer's tables, which are declared as files are, and its flagless return values.
    description = re.sub("(</?)table", r"\1file", (folder / f"{name}.xml").read_text())
    description = re.sub(r"<name>(chosen_\w+)</name>", r"\g<0><longflag>\1</longflag>", description)
    Path("module.xml").write_text(description)
    checked = program("xmllint")("--noout --schema ctkCmdLineModule.xsd module.xml")
    assert "validates" in checked.stderr


@each_image_module
def test_ctk_cli_parses_and_runs_the_module(cli, folder, nrrd, name):
    module = ctk_cli.CLIModule(str(folder / name))
    arguments, options, _ = module.classifyParameters()
    assert [argument.channel for argument in arguments] == ["input", "output"]
    words = [module.path]
    for option in options:
        if option.default is not None and option.typ != "boolean":
            words += [option.longflag, str(option.default)]
    assert (
        ctk_cli.popenCLIExecutable([*words, nrrd, "a.nrrd"], stdout=subprocess.DEVNULL).wait() == 0
    )
    cli(COMMANDS[name], nrrd, "b.nrrd")
    assert np.array_equal(voxels("a.nrrd"), voxels("b.nrrd"))


@each_image_module
def test_a_first_click_gives_the_voxels_of_the_command_line(cli, folder, program, nrrd, name):
    cli(COMMANDS[name], nrrd, "expected.nrrd")
    # Slicer may name one file as both input and output.
    done = program(folder / name)(*as_slicer_sends(folder / f"{name}.xml"), nrrd, nrrd)
    assert np.array_equal(voxels(nrrd), voxels("expected.nrrd"))
    assert done.stderr == ""
    shares = [float(share) for share in re.findall("<filter-progress>(.*)</", done.stdout)]
    assert done.stdout.startswith("<filter-start>")
    assert len(shares) > 1
    assert shares == sorted(shares)
    assert all(re.fullmatch(r"\w+ = \S.*", line) for line in lines_of("returns.params"))


def lines_of(name):
    return Path(name).read_text().splitlines()


def test_seeds_set_the_polarity_and_all_outputs_arrive(folder, program, scan, root):
    image = sitk.ReadImage(scan)
    sitk.WriteImage(image * -1, "dark.nrrd")
    truth = sitk.ReadImage(root / "test-data/tree_truth.nii.gz")
    depth = sitk.GetArrayFromImage(sitk.SignedMaurerDistanceMap(truth))
    deepest = np.unravel_index(depth.argmin(), depth.shape)[::-1]
    seed = ",".join(map(str, image.TransformIndexToPhysicalPoint([int(i) for i in deepest])))
    outputs = {"labels": ["labels.nrrd"], "radius_map": ["radius.nrrd"], "surface": ["s.vtp"]}
    words = as_slicer_sends(folder / "OriscoVesselness.xml", seed=[seed, seed], **outputs)
    program(folder / "OriscoVesselness")(*words, "dark.nrrd v.nrrd")
    returned = dict(line.split(" = ") for line in lines_of("returns.params"))
    assert "--dark" in returned["chosen_settings"]
    assert voxels("labels.nrrd")[deepest[::-1]] == 1
    radius = voxels("radius.nrrd")[deepest[::-1]]
    assert float(returned["chosen_min_radius"]) < radius < float(returned["chosen_max_radius"])
    assert b'Name="SPACE"' in Path("s.vtp").read_bytes()


def test_a_first_click_gives_the_network_of_the_command_line(cli, folder, program, nrrd):
    cli("centerlines", nrrd, "a.vtp --table a.csv")
    words = as_slicer_sends(folder / "OriscoCenterlines.xml", table=["b.csv"])
    program(folder / "OriscoCenterlines")(*words, nrrd, "b.vtp")
    assert lines_of("b.vtp") == lines_of("a.vtp")
    assert lines_of("b.csv") == lines_of("a.csv")
    assert f"chosen_branches = {len(lines_of('a.csv')) - 1}" in lines_of("returns.params")


def test_a_learned_model_is_that_of_the_command_line(cli, folder, program, nrrd, root):
    sitk.WriteImage(2 - (sitk.ReadImage(root / "test-data/tree_truth.nii.gz") > 0), "labels.nrrd")
    cli("learn", nrrd, "labels.nrrd a.json")
    words = as_slicer_sends(folder / "OriscoLearn.xml")
    program(folder / "OriscoLearn")(*words, nrrd, "labels.nrrd b.json")
    assert lines_of("b.json") == lines_of("a.json")


def test_a_failure_is_one_line(folder, program, nrrd):
    words = as_slicer_sends(folder / "OriscoVesselness.xml", min_radius=["5"], max_radius=["2"])
    assert "above the maximum" in program(folder / "OriscoVesselness").refusal(
        2, *words, nrrd, "v.nrrd"
    )
