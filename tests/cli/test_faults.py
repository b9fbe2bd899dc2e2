import re
import resource
import signal
import subprocess
from pathlib import Path

import pytest

USAGE, INPUT, OUTPUT = 2, 3, 4


@pytest.mark.parametrize(
    ("code", "arguments", "cause"),
    [
        (USAGE, "", "give a command"),
        (USAGE, "frangi scan.nii.gz v.nii", "no command"),
        (USAGE, "vesselness scan.nii.gz", "OUT"),
        (USAGE, "vesselness scan.nii.gz v.nii --sigma 2", "--sigma"),
        (USAGE, "vesselness scan.nii.gz v.nii --min-radius 1,5", "takes a number"),
        (USAGE, "vesselness scan.nii.gz v.nii --min-radius 4 --max-radius 2", "above the max"),
        (USAGE, "vesselness scan.nii.gz v.nii --max-radius 500", "does not fit"),
        (USAGE, "vesselness scan.nii.gz v.nii --max-radius 2furlongs", "um or vox"),
        (USAGE, "vesselness scan.nii.gz v.nii --spacing 1vox 1 1", "mm or um"),
        (USAGE, "vesselness scan.nii.gz v.nii --degree 40", "16"),
        (USAGE, "vesselness scan.nii.gz v.nii --statistics 1,2", "16 numbers"),
        (USAGE, "vesselness scan.nii.gz v.nii --hollow --weights 1", "hollow"),
        (USAGE, "segment scan.nii.gz v.nii --probability p.nii --limit 9", "no probability"),
        (USAGE, "vesselness scan.nii.gz v.nii --memory 1M", "at least --memory"),
        (USAGE, "vesselness scan.nii.gz v.nii --radius-map v.nii", "two outputs"),
        (USAGE, "score scan.nii.gz v.nii --directions 100000", "2000"),
        (INPUT, "vesselness absent.nii v.nii", "absent.nii"),
        (INPUT, "vesselness text.nii v.nii", "text.nii"),
        (INPUT, "vesselness cut.nii.gz v.nii", "truncated"),
        (INPUT, "vesselness scan.nii.gz v.nii --mask other.tif", "other.tif"),
        (INPUT, "reconstruct scan.nii.gz v.nii", "not a score"),
        (OUTPUT, "vesselness scan.nii.gz absent/v.nii", "does not exist"),
        (OUTPUT, "vesselness scan.nii.gz ./scan.nii.gz", "also an input"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(cli, scan, code, arguments, cause):
    Path("text.nii").write_text("no image\n" * 100)
    Path("cut.nii.gz").write_bytes(scan.read_bytes()[:20000])
    cli("phantom other.tif --size 20 20 20")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert cause in cli.refusal(code, arguments)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.fixture(scope="module")
def large(cli, tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "large.nii"
    cli("phantom", path, "--size 260 240 100 --noise 30")
    return path


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.usefixtures("interruptible")
def test_an_interrupted_run_leaves_the_earlier_output(cli, large, stop):
    Path("v.nii").write_text("earlier")
    words = cli.words("vesselness", large, "v.nii --threads 1")
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"using")
        process.send_signal(stop)
        assert process.wait() != 0
    assert [path.read_text() for path in Path().iterdir()] == ["earlier"]


@pytest.mark.parametrize("name", ["v.nii", "v.nii.gz", "v.nhdr"])
def test_a_write_that_runs_out_of_room_leaves_the_earlier_output(cli, scan, name):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))

    Path(name).write_text("earlier")
    assert "v." in cli.refusal(OUTPUT, "vesselness", scan, name, preexec_fn=little_room)
    assert set(Path().iterdir()) == {scan, Path(name)}
    assert Path(name).read_text() == "earlier"


@pytest.mark.parametrize("command", ["vesselness", "enhance", "segment"])
def test_the_least_memory_that_is_named_does_and_changes_no_bit(cli, program, large, command):
    least = re.search(r"--memory (\d+)M", cli.refusal(USAGE, command, large, "a.nii --memory 1M"))
    timed = program("/usr/bin/time")
    peak = timed("--format %M", cli.path, command, large, f"a.nii --memory {least[1]}M").stderr
    assert int(peak) <= int(least[1]) * 1024
    cli(command, large, "b.nii")
    assert Path("a.nii").read_bytes() == Path("b.nii").read_bytes()


def test_a_score_too_large_for_memory_is_refused_with_its_size(cli, large):
    line = cli.refusal(USAGE, "score", large, "s.nii --memory 100M")
    assert "43 volumes and takes 1024M" in line
    assert "--directions" in line
